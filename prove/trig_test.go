package prove

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify"
)

func ExampleConjecture() {
	result, _ := Conjecture(context.Background(), certificates.ConjectureProblem{Method: certificates.ConjectureExact, N: 100}, Options{})
	fmt.Println(result.Proved.Statement())
	// Output: Hirschfeld's identity p(n,k) = γ(n,k) holds for all 0 ≤ k ≤ n ≤ 100.
}

func ExampleTrig() {
	one, x := big.NewRat(1, 1), big.NewRat(-2, 5)
	matrix := certificates.NewMatrix([][]*big.Rat{{one, x, x}, {x, one, x}, {x, x, one}})
	for _, lambda := range []*big.Rat{nil, big.NewRat(5, 6)} {
		result, _ := Trig(context.Background(), &certificates.TrigProblem{Matrix: *matrix, Lambda: lambda}, Options{})
		fmt.Println(result.Proved.Claim().Status)
	}
	// Output:
	// refuted
	// proved
}

func ExampleTrigClaims() {
	results, _ := TrigClaims(context.Background(), Options{})
	for _, r := range results {
		fmt.Println(r.Claim, r.Status)
	}
	// Output:
	// conjecture-4.9 proved
	// starshaped proved
	// balls tested
	// three-vertices tested
	// edges tested
	// two-faces refuted
	// vertex-cone tested
	// edge-cone proved
	// local-vertex tested
	// conjecture-4.19 refuted
}

func TestConjectureKeepsTheRowsFinishedBeforeAnInterruption(t *testing.T) {
	for method, c := range map[certificates.ConjectureMethod]struct{ least, most int }{
		certificates.ConjectureExact: {101, 199}, certificates.ConjectureModular: {25, 25},
	} {
		ctx, stop := context.WithCancel(t.Context())
		result, err := Conjecture(ctx, certificates.ConjectureProblem{Method: method, N: 200}, Options{Threads: 1, Progress: func(p Progress) {
			if strings.HasSuffix(p.Stage, " 200") && p.Done > 0 && p.Done >= p.Total*3/4 {
				stop()
			}
		}})
		stop()
		if err != nil || result.Complete || result.Certificate == nil {
			t.Fatalf("%s: %+v, %v", method, result, err)
		}
		again, err := verify.Certificate(t.Context(), result.Certificate, verify.Options{})
		if n := result.Certificate.Body.(*certificates.Conjecture).Problem.N; err != nil || n < c.least || n > c.most || again.Statement() != result.Proved.Statement() {
			t.Errorf("%s: kept n = %d: %q, %v", method, n, result.Proved.Statement(), err)
		}
	}
}

func TestConjectureRefusesMemoryBeforeStarting(t *testing.T) {
	_, err := Conjecture(t.Context(), certificates.ConjectureProblem{Method: certificates.ConjectureModular, N: 1e7},
		Options{MaxMemory: 1e9, Progress: func(Progress) { t.Error("work began") }})
	if !errors.Is(err, verify.ErrMemory) {
		t.Errorf("got %v", err)
	}
}
