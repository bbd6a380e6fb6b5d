package trig

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/prooftest"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/trig/cases"
)

func rayThrough(n int, entry func(i, j int) string) *certificates.TrigRayProblem {
	x := cases.UnitDiagonal(n, func(i, j int) *big.Rat { return prooftest.Numbers(entry(i, j))[0] })
	return &certificates.TrigRayProblem{Matrix: *certificates.NewMatrix(x)}
}

// rayBelow takes the entries below the diagonal, row by row.
func rayBelow(n int, text string) *certificates.TrigRayProblem {
	return rayThrough(n, func(i, j int) string { return strings.Fields(text)[i*(i-1)/2+j] })
}

func toDigits(digits int) topic.Options {
	return topic.Options{Settings: run.Settings{Threads: 1}, Digits: digits, Relative: true}
}

func TestRaysWithRationalEnds(t *testing.T) {
	for name, c := range map[string]struct {
		problem *certificates.TrigRayProblem
		want    string
	}{
		"a facet":            {rayBelow(3, "-0.1 -0.25 -0.7"), "20/21"},
		"a facet with signs": {rayBelow(3, "0.1 0.25 -0.7"), "20/21"},
		"a facet in a block": {rayBelow(5, "0.1 0 0 0 0 2 0 0 2 0"), "1/4"},
		"a vertex":           {rayThrough(6, func(_, _ int) string { return "1/7" }), "7"},
		"twin rows":          {rayBelow(4, "1/2 0.1 0.1 0.05 0.05 0.02"), "2"},
		"a far end":          {rayBelow(2, "1e-400"), "1" + strings.Repeat("0", 400)},
		"rational sines":     {rayBelow(5, "7 7 0 7 0 0 7 0 0 0"), "1/21"},
		"no unit diagonal":   {&certificates.TrigRayProblem{Matrix: *certificates.NewMatrix(prooftest.Rows("2"))}, "0"},
	} {
		result, err := Ray(t.Context(), c.problem, toDigits(20))
		claim := result.Proved.Claim()
		if err != nil || !result.Complete || claim.Status != certificates.Optimal || claim.Lower.RatString() != c.want {
			t.Errorf("%s: %+v, %q, %v; want %s", name, claim, result.Reason, err, c.want)
		}
	}
}

// With −1 off the diagonal the least eigenvalue is 1 − (n − 1)·sin(πλ/2). A second block that ends
// slightly later must not be taken for the first, although float64 cannot tell them apart.
func TestRaysEncloseTheClosedForm(t *testing.T) {
	const prec = 1200
	for _, n := range []int{4, 9} {
		angle, _ := exact.RatInterval(big.NewRat(1, int64(n-1)), prec).Asin()
		want, _ := angle.Scale(1).Quo(exact.Pi(prec))
		for _, second := range []string{"0", "-1", "-0.999999999999999999", "-0.9999999999999999999999999999999999999999"} {
			problem := rayThrough(2*n, func(i, j int) string { return []string{"-1", "0", second}[i/n+j/n] })
			for _, digits := range []int{1, 20, 35, 120} {
				result, err := Ray(t.Context(), problem, toDigits(digits))
				got := result.Proved.Claim().Range()
				if err != nil || !result.Complete || !got.Reaches(digits, true) || got.Lower.Cmp(want.Lower()) > 0 || got.Upper.Cmp(want.Upper()) < 0 {
					t.Errorf("n = %d, second block %s, %d digits: %v, %q, %v", n, second, digits, got, result.Reason, err)
				}
			}
		}
	}
}

func TestRaysAgreeWithMembershipAndTakeOneCheck(t *testing.T) {
	rng := rand.New(rand.NewPCG(14, 3))
	for n := 4; n <= 12; n++ {
		problem := rayThrough(n, func(_, _ int) string { return big.NewRat(rng.Int64N(2001)-1000, 997).String() })
		opts, checks := toDigits(20), 0
		opts.Progress = func(stage string, _, _ int64) {
			if strings.HasPrefix(stage, "sines") {
				checks++
			}
		}
		result, err := Ray(t.Context(), problem, opts)
		if err != nil || !result.Complete || checks != 1 {
			t.Fatalf("n = %d: %d checks, %q, %v", n, checks, result.Reason, err)
		}
		claim := result.Proved.Claim()
		for lambda, want := range map[*big.Rat]certificates.Status{claim.Lower: certificates.Proved, claim.Upper: certificates.Refuted} {
			member, err := Membership(t.Context(), &certificates.TrigProblem{Matrix: problem.Matrix, Lambda: lambda}, toDigits(1))
			if got := member.Proved.Claim().Status; err != nil || got != want {
				t.Errorf("n = %d, λ = %v: %s, %v", n, lambda, got, err)
			}
		}
	}
}

func TestRaysThatEndJustShortOfTwinRows(t *testing.T) {
	for _, zeros := range []int{5, 14, 25} {
		hair := strings.Repeat("0", zeros) + "1"
		result, err := Ray(t.Context(), rayBelow(4, "1 0.3 0.3"+hair+" 0.1 0.1"+hair+" 0.2"), toDigits(30))
		if err != nil || !result.Complete || result.Proved.Claim().Upper.Cmp(big.NewRat(1, 1)) >= 0 {
			t.Errorf("%d zeros: %+v, %q, %v", zeros, result.Proved.Claim(), result.Reason, err)
		}
	}
}

func TestAStoppedRayKeepsWhatFloatsFound(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	opts := toDigits(100)
	opts.Progress = func(stage string, _, _ int64) {
		if strings.Contains(stage, "104 bits") {
			cancel()
		}
	}
	result, err := Ray(ctx, rayThrough(4, func(_, _ int) string { return "-1" }), opts)
	if err != nil || result.Complete || !result.Proved.Claim().Range().Reaches(9, true) {
		t.Errorf("%+v, %v", result, err)
	}
}

func TestRaysThatAreRefused(t *testing.T) {
	if _, err := Ray(t.Context(), rayBelow(3, "0 0 0"), toDigits(7)); err == nil || !strings.Contains(err.Error(), "no end") {
		t.Errorf("the identity: %v", err)
	}
	opts := toDigits(7)
	opts.MaxMemory = 1000
	if _, err := Ray(t.Context(), rayBelow(3, "0.1 0.2 0.3"), opts); !errors.Is(err, run.ErrMemory) {
		t.Errorf("no memory: %v", err)
	}
}
