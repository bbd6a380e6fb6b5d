package eigenvalues

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/verify"
)

func withDigits(digits int) topic.Options {
	return topic.Options{Settings: run.Settings{Threads: 1}, Digits: digits}
}

func encloses(t *testing.T, name string, result topic.Result, err error, want *big.Rat, digits int) {
	t.Helper()
	claim := result.Proved.Claim()
	if err != nil || !result.Complete || !claim.Range().Reaches(digits, false) || claim.Lower.Cmp(want) > 0 || claim.Upper.Cmp(want) < 0 {
		t.Errorf("%s: want %s, got %q %s %v", name, want, result.Proved.Statement(), result.Reason, err)
	}
}

func matrixOf(n int, entry func(i, j int) *big.Rat) certificates.Matrix {
	rows := make([][]*big.Rat, n)
	for i := range rows {
		for j := range n {
			rows[i] = append(rows[i], entry(i, j))
		}
	}
	return *certificates.NewMatrix(rows)
}

// hidden returns HDH for the reflection H = I − 2J/n, which has the eigenvalues d.
func hidden(d []*big.Rat) certificates.Matrix {
	trace, c := new(big.Rat), big.NewRat(2, int64(len(d)))
	for _, x := range d {
		trace.Add(trace, x)
	}
	return matrixOf(len(d), func(i, j int) *big.Rat {
		x := new(big.Rat).Mul(c, trace)
		x.Mul(c, x.Sub(x.Sub(x, d[i]), d[j]))
		if i == j {
			x.Add(x, d[i])
		}
		return x
	})
}

func TestEigenvalueSumsInClusters(t *testing.T) {
	for name, spectrum := range map[string]string{
		"apart":     "7 3 1/3 -2 -9",
		"clustered": "1.00000000000000000000000001 1.000000000000000000000000000000001 1 1 0.999999999999 -1",
		"graded":    "1e30 1 1e-12 1e-24 1e-36 0 -1e-40",
		"repeated":  strings.Repeat("2 ", 40) + "0",
		"crowded":   "2.0000000000000000000001 " + strings.Repeat("2 ", 40) + "0",
	} {
		var d []*big.Rat
		for field := range strings.FieldsSeq(spectrum) {
			x, _ := exact.Parse(field)
			d = append(d, x)
		}
		for _, digits := range []int{7, 60, 200} {
			largest, smallest := new(big.Rat), new(big.Rat)
			for k := 1; k <= min(len(d), 6) && len(d)*k*digits < 2600; k++ {
				for atBottom, want := range map[bool]*big.Rat{false: largest.Add(largest, d[k-1]), true: smallest.Add(smallest, d[len(d)-k])} {
					problem := &certificates.EigenvalueProblem{Matrix: hidden(d), Count: k, Smallest: atBottom}
					result, err := Enclose(t.Context(), problem, withDigits(digits))
					encloses(t, fmt.Sprint(name, k, atBottom, digits), result, err, want, digits)
				}
			}
		}
	}
}

func TestEigenvalueFarBelowTheNorm(t *testing.T) {
	hilbert := matrixOf(12, func(i, j int) *big.Rat { return big.NewRat(1, int64(i+j+1)) })
	opts := withDigits(7)
	opts.Relative = true
	result, err := Enclose(t.Context(), &certificates.EigenvalueProblem{Matrix: hilbert, Count: 1, Smallest: true}, opts)
	claim := result.Proved.Claim()
	if err != nil || !claim.Range().Reaches(7, true) || claim.Lower.FloatString(22) != "0.0000000000000001047946" {
		t.Errorf("got %q, %v", result.Proved.Statement(), err)
	}
}

// Enclose would answer a weak witness with more bits, so each is checked here alone.
func TestEachWitnessIsAsGoodAsItsBits(t *testing.T) {
	spectrum := []*big.Rat{big.NewRat(7, 1), big.NewRat(3, 1), big.NewRat(1, 3), big.NewRat(-2, 1), big.NewRat(-9, 1)}
	problem := &certificates.EigenvalueProblem{Matrix: hidden(spectrum), Count: 2}
	s, err := newSolver(t.Context(), problem, 1)
	if err != nil {
		t.Fatal(err)
	}
	witnesses := map[int]certificates.FanWitness{11: s.rough()}
	for _, digits := range []int{30, 300} {
		witnesses[digits], err = s.refined(t.Context(), s.bitsFor(exact.Pow10(-digits)), func(int) {})
		if err != nil {
			t.Fatal(err)
		}
	}
	for digits, witness := range witnesses {
		proved, err := verify.Witness(t.Context(), &certificates.EigenvalueSum{Problem: *problem, Witness: witness}, verify.Options{})
		encloses(t, fmt.Sprint(digits, " digits"), topic.Result{Proved: proved, Complete: true}, err, big.NewRat(10, 1), digits)
	}
}

func TestTheMemoryLimit(t *testing.T) {
	problem := &certificates.EigenvalueProblem{Matrix: matrixOf(4, func(i, j int) *big.Rat { return big.NewRat(1, int64(i+j+1)) }), Count: 1}
	opts := withDigits(1e6)
	opts.MaxMemory = 100
	if _, err := Enclose(t.Context(), problem, opts); !errors.Is(err, run.ErrMemory) {
		t.Errorf("with no room to start: %v", err)
	}
	opts.MaxMemory = 10e6
	result, err := Enclose(t.Context(), problem, opts)
	if err != nil || result.Complete || result.Certificate == nil || !strings.HasPrefix(result.Reason, "more precision needs") {
		t.Errorf("with no room to refine: %q, %v", result.Reason, err)
	}
}
