package prove_test

import (
	"context"
	"errors"
	"math/big"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic/polynomial/polytest"
	"github.com/conecert/conecert/prove"
	"github.com/conecert/conecert/verify"
)

// An entry is a function of package prove, bound to a small problem.
type entry func(context.Context, prove.Options) error

func bind[P, O, R any](f func(context.Context, P, O) (R, error), problem P, options func(prove.Options) O) entry {
	return func(ctx context.Context, opts prove.Options) error {
		_, err := f(ctx, problem, options(opts))
		return err
	}
}

// entries leaves out the relatives of MaxCut, which share its one path.
func entries(t *testing.T) map[string]entry {
	t.Helper()
	source, err := formats.NewSource("f", strings.NewReader("VER\n3\nOBJSENSE\nMIN\nVAR\n2 1\nQ 2\nCON\n1 1\nL= 1\nOBJACOORD\n1\n0 1\nACOORD\n1\n0 1 1\nBCOORD\n1\n0 -1\n"))
	if err != nil {
		t.Fatal(err)
	}
	conic, err := formats.ReadCBF(source)
	if err != nil {
		t.Fatal(err)
	}
	plain := func(o prove.Options) prove.Options { return o }
	ellipsoid := func(o prove.Options) prove.EllipsoidOptions { return prove.EllipsoidOptions{Options: o, Precision: 64} }
	quartic := sosProblem(t, "x^4 + y^4 + x*y + 3", false)
	pentagon := cycleGraph(5)
	graph := certificates.GraphProblem{Graph: pentagon}
	identity := certificates.NewMatrix([][]*big.Rat{wholeNumbers(1, 0), wholeNumbers(0, 1)})
	corners := &certificates.PointSet{Dimension: 2, Points: [][]*big.Rat{wholeNumbers(0, 0), wholeNumbers(1, 0), wholeNumbers(0, 1)}}
	return map[string]entry{
		"SDP":               bind(prove.SDP, sdpOf(t, sdpCycleCut(5, "")), plain),
		"Conic":             bind(prove.Conic, conic, plain),
		"PSD":               bind(prove.PSD, identity, plain),
		"Determinant":       bind(prove.Determinant, parabola(), plain),
		"EigenvalueSum":     bind(prove.EigenvalueSum, &certificates.EigenvalueProblem{Matrix: *identity, Count: 1}, plain),
		"JohnOuter":         bind(prove.JohnOuter, corners, plain),
		"JohnInner":         bind(prove.JohnInner, &unitTriangle, plain),
		"SumOfSquares":      bind(prove.SumOfSquares, quartic, plain),
		"Theta":             bind(prove.Theta, certificates.ThetaProblem{Graph: pentagon}, plain),
		"Stable":            bind(prove.Stable, graph, plain),
		"Color":             bind(prove.Color, graph, plain),
		"Trig":              bind(prove.Trig, &certificates.TrigProblem{Matrix: *identity}, plain),
		"Conjecture":        bind(prove.Conjecture, certificates.ConjectureProblem{Method: certificates.ConjectureExact, N: 10}, plain),
		"EllipsoidPolytope": bind(prove.EllipsoidPolytope, &certificates.LinearProgram{Polytope: unitTriangle, Objective: wholeNumbers(0, 2, 3)}, ellipsoid),
		"EllipsoidForest":   bind(prove.EllipsoidForest, &pentagon, ellipsoid),
		"EllipsoidTheta":    bind(prove.EllipsoidTheta, &certificates.Graph{Vertices: 2}, ellipsoid),
		"MaxCut":            bind(prove.MaxCut, &pentagon, func(o prove.Options) prove.CutOptions { return prove.CutOptions{Options: o} }),
		"Shannon":           bind(prove.Shannon, graph, func(o prove.Options) prove.ShannonOptions { return prove.ShannonOptions{Options: o} }),
		"Minimum": bind(prove.Minimum, polytest.Program(t, "x^4 + y^4 + x*y"),
			func(o prove.Options) prove.MinimumOptions { return prove.MinimumOptions{Options: o} }),
		"Kissing": bind(prove.Kissing, certificates.KissingProblem{Dimension: 3, Cos: big.NewRat(1, 2)},
			func(o prove.Options) prove.KissingOptions { return prove.KissingOptions{Options: o, Degree: 6} }),
		"TrigClaims": func(ctx context.Context, opts prove.Options) error {
			_, err := prove.TrigClaims(ctx, opts)
			return err
		},
	}
}

func TestEveryRefusalOfAnEstimateIsErrMemory(t *testing.T) {
	for name, solve := range entries(t) {
		if err := solve(t.Context(), prove.Options{MaxMemory: 1}); !errors.Is(err, prove.ErrMemory) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestARefusalByTheCheckerIsBothErrors(t *testing.T) {
	err := entries(t)["Conjecture"](t.Context(), prove.Options{MaxMemory: 1})
	if !errors.Is(err, prove.ErrMemory) || !errors.Is(err, verify.ErrMemory) {
		t.Errorf("got %v", err)
	}
}

// The observer stands in for numbers that outgrow their estimate. On the fake clock the watch is sure to see them.
func TestEveryEntryStopsWhenTheHeapOutgrowsTheLimit(t *testing.T) {
	for name, solve := range entries(t) {
		runtime.GC()
		runtime.GC() // a sync.Pool outlives one collection, and freed later it would hide as much growth
		synctest.Test(t, func(t *testing.T) {
			grow := sync.OnceFunc(func() {
				held := make([]byte, 1.25*run.LeastMemory)
				runtime.GC()
				time.Sleep(time.Second)
				runtime.KeepAlive(held)
			})
			err := solve(t.Context(), prove.Options{Threads: 1, MaxMemory: run.LeastMemory, Progress: func(prove.Progress) { grow() }})
			time.Sleep(time.Minute) // for the work that was abandoned
			if !errors.Is(err, prove.ErrMemory) || !strings.Contains(err.Error(), "outgrew") {
				t.Errorf("%s: got %v", name, err)
			}
		})
	}
}

// A limit that lets an entry start is met later, by a solver or the checker.
func TestALaterRefusalIsErrMemoryToo(t *testing.T) {
	all := entries(t)
	delete(all, "TrigClaims") // it is Trig, a thousand times
	for name, solve := range all {
		for limit := int64(300); limit < 1e6; limit *= 4 {
			if err := solve(t.Context(), prove.Options{MaxMemory: limit}); err != nil && !errors.Is(err, prove.ErrMemory) {
				t.Errorf("%s in %d bytes: got %v", name, limit, err)
			}
		}
	}
}

// parabola has G(y) = Diag(y, 2 − y).
func parabola() *certificates.DeterminantProblem {
	return &certificates.DeterminantProblem{
		Variables: 1,
		Blocks:    []certificates.Block{{Cone: certificates.ConePSD, Size: 2}},
		Entries: []certificates.SDPEntry{
			{Row: 1, Col: 1, Value: big.NewRat(-2, 1)},
			{Matrix: 1, Value: big.NewRat(1, 1)},
			{Matrix: 1, Row: 1, Col: 1, Value: big.NewRat(-1, 1)},
		},
	}
}

// The observer stands in for a step that never looks at its context: it sticks at its k-th call.
func TestAbandonedSearchesLeaveCertificatesThatCheck(t *testing.T) {
	pentagon := cycleGraph(5)
	for name, solve := range map[string]func(context.Context, prove.Options) (prove.Result, error){
		"SDP": func(ctx context.Context, o prove.Options) (prove.Result, error) {
			r, err := prove.SDP(ctx, sdpOf(t, sdpCycleCut(5, "")), o)
			return r.Result, err
		},
		"Determinant": func(ctx context.Context, o prove.Options) (prove.Result, error) {
			r, err := prove.Determinant(ctx, parabola(), o)
			return r.Result, err
		},
		"MaxCut": func(ctx context.Context, o prove.Options) (prove.Result, error) {
			g := cycleGraph(31)
			r, err := prove.MaxCut(ctx, &g, prove.CutOptions{Options: prove.Options{Threads: 1, Progress: o.Progress}})
			return r.Result, err
		},
		"Ellipsoid": func(ctx context.Context, o prove.Options) (prove.Result, error) {
			r, err := prove.EllipsoidForest(ctx, &pentagon, prove.EllipsoidOptions{Options: o, Precision: 64})
			return r.Result, err
		},
	} {
		kept := 0
		for k := int64(1); k < 40; k += 6 {
			synctest.Test(t, func(t *testing.T) {
				defer time.Sleep(2 * time.Hour) // for the work that was abandoned
				ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second)
				defer cancel()
				var calls atomic.Int64
				began := time.Now()
				result, err := solve(ctx, prove.Options{Digits: 40, Threads: 1, Progress: func(prove.Progress) {
					if calls.Add(1) == k {
						time.Sleep(time.Hour)
					}
				}})
				if err == nil && result.Certificate != nil && !result.Complete {
					kept++
					_, err = verify.Certificate(t.Context(), result.Certificate, verify.Options{})
				}
				if err != nil || time.Since(began) > 13*time.Second || result.Complete == (result.Reason != "") {
					t.Errorf("%s, stuck at %d: got %v and %q after %v", name, k, err, result.Reason, time.Since(began))
				}
			})
		}
		if kept == 0 {
			t.Errorf("%s never kept a bound", name)
		}
	}
}
