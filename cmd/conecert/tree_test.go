package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/prove"
)

func TestOnlyAnotherRunsCertificateIsKeptAsPrevious(t *testing.T) {
	pentagon := certificates.Graph{Vertices: 5, Edges: []certificates.Edge{{U: 0, V: 1}, {U: 0, V: 4}, {U: 1, V: 2}, {U: 2, V: 3}, {U: 3, V: 4}}}
	strong, err := prove.Stable(t.Context(), certificates.GraphProblem{Graph: pentagon}, prove.Options{Exact: true})
	if err != nil {
		t.Fatal(err)
	}
	// Too little memory to read a file stands for too little time.
	path := filepath.Join(t.TempDir(), "proof.json")
	newRun := func() *app { return &app{ctx: t.Context(), stderr: new(strings.Builder), output: path, maxMemory: 1} }
	finish := func(a *app) (isKept bool) {
		weak := &certificates.Certificate{Claim: certificates.Bounds(nil, strong.Certificate.Claim.Upper), Body: strong.Certificate.Body}
		out := a.newAnswer("stable", prove.Result{Certificate: weak})
		if err := a.keepStronger(out, path); err != nil {
			t.Fatal(err)
		}
		_, err := os.Stat(path + ".previous")
		return err == nil
	}
	own := newRun()
	own.checkpointer()(strong)
	if finish(own) {
		t.Error("a run kept a copy of its own checkpoint")
	}
	if !finish(newRun()) {
		t.Error("another run replaced a file that it could not read")
	}
}
