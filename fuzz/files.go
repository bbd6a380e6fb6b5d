package fuzz

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/formats"
)

// An inputFile is a counterexample as conecert reads it.
type inputFile struct {
	command    string // all that stands between "conecert " and the name
	name, text string
}

// script returns shell commands that write the file and run conecert on it.
// A here-document would not survive the indentation of go test.
func (f inputFile) script() string {
	var script strings.Builder
	script.WriteString(`  printf '%s\n'`)
	for line := range strings.Lines(f.text) {
		fmt.Fprintf(&script, " \\\n    '%s'", strings.TrimSuffix(line, "\n"))
	}
	fmt.Fprintf(&script, " > %s\n  conecert %s%s", f.name, f.command, f.name)
	return script.String()
}

// fileOf returns an argument of a property as a file, if some command reads its type, and says what that command tells.
func fileOf(argument any) (file inputFile, purpose string, ok bool) {
	switch a := argument.(type) {
	case interface{ asFile() (inputFile, string) }:
		file, purpose = a.asFile()
		return file, purpose, true
	case ElliptopePoint:
		return matrixFile("trig member", a.Matrix()), "to see whether it lies in TA", true
	case [][]*big.Rat:
		if isSymmetric(a) {
			return matrixFile("psd", a), "to see whether it is positive semidefinite", true
		}
	}
	return inputFile{}, "", false
}

func isSymmetric(a [][]*big.Rat) bool {
	for i, row := range a {
		if len(row) != len(a) {
			return false
		}
		for j, x := range row[:i+1] {
			if x == nil || a[j][i] == nil || x.Cmp(a[j][i]) != 0 {
				return false
			}
		}
	}
	return len(a) > 0
}

func matrixFile(command string, a [][]*big.Rat) inputFile {
	var text strings.Builder
	for _, row := range a {
		entries := make([]string, len(row))
		for j, x := range row {
			entries[j] = x.RatString()
		}
		fmt.Fprintln(&text, strings.Join(entries, " "))
	}
	return inputFile{command + " ", "counterexample.txt", text.String()}
}

// graphFile writes DIMACS, which keeps isolated vertices and is read in one way only.
func graphFile(command string, g *certificates.Graph) inputFile {
	var text strings.Builder
	fmt.Fprintln(&text, "p edge", g.Vertices, len(g.Edges))
	for k, e := range g.Edges {
		fmt.Fprint(&text, "e ", e.U+1, " ", e.V+1)
		if g.Weights != nil {
			fmt.Fprint(&text, " ", exact.Format(g.Weights[k]))
		}
		fmt.Fprintln(&text)
	}
	return inputFile{command + " ", "counterexample.col", text.String()}
}

func sdpFile(p *certificates.SDPProblem) inputFile {
	var text strings.Builder
	if err := formats.WriteSDPA(&text, p, "a planted program"); err != nil {
		panic("fuzz: a planted program cannot be written: " + err.Error())
	}
	return inputFile{"solve ", "counterexample.dat-s", text.String()}
}
