package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/prove"
)

// On the fake clock, a command that sleeps is one that never looks at its context.
func TestAStuckCommandDeliversWhatItHasProved(t *testing.T) {
	problem := certificates.ConjectureProblem{Method: certificates.ConjectureExact, N: 3}
	result, err := prove.Conjecture(t.Context(), problem, prove.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, status := range []string{"unproved", "proved"} {
		path := filepath.Join(t.TempDir(), "proof.json")
		synctest.Test(t, func(t *testing.T) {
			var stdout, stderr strings.Builder
			a := &app{stdout: &stdout, stderr: &stderr, json: true, output: path, timeLimit: 10 * time.Second}
			cmd := &cobra.Command{Use: "stuck", RunE: func(*cobra.Command, []string) error {
				if status == "proved" {
					a.newAnswer("conjecture", result)
				}
				time.Sleep(time.Hour)
				return nil
			}}
			a.holdToLimits(cmd)
			cmd.SetContext(t.Context())
			began := time.Now()
			code := report.CodeOf(cmd.RunE(cmd, nil))
			_, missing := os.Stat(path)
			if code != report.Partial || time.Since(began) > 13*time.Second || (missing == nil) != (status == "proved") ||
				!strings.Contains(stdout.String(), `"status":"`+status+`"`) {
				t.Errorf("exit code %d after %v, with %q; the certificate: %v", code, time.Since(began), stdout.String(), missing)
			}
			time.Sleep(time.Hour)
		})
	}
}
