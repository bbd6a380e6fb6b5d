package transform

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/conic/conictest"
	"github.com/conecert/conecert/internal/conic/ipm"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/conic/round"
	"github.com/conecert/conecert/internal/num/face"
	"github.com/conecert/conecert/solvers/lowrank"
)

// Each test solves a reduced problem once, with no fallback, and has the lifted solution checked against the original.

func solve(t *testing.T, p *problem.Problem, digits float64) (*ipm.Solver, *round.Rounder) {
	t.Helper()
	s, err := ipm.New(p, ipm.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s.Run(t.Context(), ipm.Goal{Digits: digits})
	return s, round.New(s)
}

// lifted returns the lifts of both sides.
func lifted(t *testing.T, r Reduction) (w certificates.SDPWitness) {
	t.Helper()
	const digits = 7
	s, rounder := solve(t, r.Problem, digits)
	w.X = r.LiftX(rounder.Point(t.Context(), ipm.Goal{Digits: digits}))
	w.Y, _ = r.LiftInside(t.Context(), round.PointEqualities(r.Problem).Complete(s.Y()), digits)
	return w
}

func wantEnclosed(t *testing.T, p *problem.Problem, w certificates.SDPWitness, value float64) {
	t.Helper()
	claim := conictest.Proves(t, p, w)
	conictest.WantNear(t, "the lower bound", claim.Lower, value, 1e-5)
	conictest.WantNear(t, "the upper bound", claim.Upper, value, 1e-5)
}

func wantBlocks(t *testing.T, r Reduction, want string) {
	t.Helper()
	if got := fmt.Sprint(r.Problem.Blocks); got != want {
		t.Fatalf("blocks %s, want %s", got, want)
	}
}

func independent(t *testing.T, r Reduction) Reduction {
	t.Helper()
	dependent, ray := FindDependencies(t.Context(), r.Problem)
	if ray != nil {
		t.Fatal("consistent equations have the ray", ray)
	}
	return r.DropEquations(dependent)
}

func TestSplitBlocks(t *testing.T) {
	p := conictest.Read(t, "1;1;6;1;0 1 1 3 1;0 1 2 4 2;1 1 1 1 1;1 1 2 2 1;1 1 3 3 1;1 1 4 4 1;1 1 6 6 1")
	r := Identity(p).SplitBlocks()
	wantBlocks(t, r, "[{psd 2} {psd 2} {nonnegative 1}]")
	wantEnclosed(t, p, lifted(t, r), 2)
	if r.IsIdentity() || !Identity(r.Problem).SplitBlocks().IsIdentity() {
		t.Error("splitting must change a problem once")
	}
}

func TestGatherFree(t *testing.T) {
	p := conictest.Read(t, "2;2;2 -2;1 3;0 1 1 2 1;1 1 1 1 1;2 1 2 2 1;0 2 1 1 4;2 2 1 1 1;0 2 2 2 -12;2 2 2 2 -3")
	r, changed := Identity(p).GatherFree()
	r = r.SplitBlocks()
	wantBlocks(t, r, "[{psd 2} {free 1}]")
	wantEnclosed(t, p, lifted(t, r), 12.25)
	if _, again := r.GatherFree(); !changed || again {
		t.Error("gathering must change a problem once")
	}
}

func TestDropEquations(t *testing.T) {
	p := conictest.Read(t, "4;1;2;0 5 1 4;0 1 1 2 1;2 1 1 1 1;2 1 2 2 1;3 1 1 1 1;4 1 2 2 1")
	r := independent(t, Identity(p))
	if len(r.Problem.Costs) != 2 {
		t.Fatalf("%d equations are left", len(r.Problem.Costs))
	}
	wantEnclosed(t, p, lifted(t, r), 4)

	for _, cost := range []int64{4, 6} {
		p.Costs[1] = big.NewRat(cost, 1)
		_, ray := FindDependencies(t.Context(), p)
		if claim := conictest.Proves(t, p, certificates.SDPWitness{NoX: Identity(p).LiftRay(ray)}); claim.Status != certificates.DualInfeasible {
			t.Errorf("1 + 4 = %d: %v", cost, claim)
		}
	}
}

// exposeX returns the multipliers that the auxiliary program finds, and the spans of their matrix.
func exposeX(t *testing.T, p *problem.Problem) ([]*big.Rat, []face.Span) {
	t.Helper()
	scaling, tolerance := problem.ScalingOf(p), round.Tolerances[1]
	solver, rounder := solve(t, AuxiliaryForX(p, scaling), 7)
	if err := solver.RaisePrecision(t.Context(), 0); err != nil {
		t.Fatal(err)
	}
	solver.Run(t.Context(), ipm.Goal{Digits: 24})
	spans, rational := rounder.Spans(ipm.Dual, tolerance)
	if !rational {
		t.Fatal("no rational face")
	}
	return round.SnapY(t.Context(), ExposingSlack(p, scaling), spans, rounder.GuessY(tolerance)), spans
}

func TestFaceOfX(t *testing.T) {
	// Unit vectors that add up to 0, so X₁₂ = −1/2.
	p := conictest.Read(t, "4;1;3;1 1 1 0;0 1 1 2 1;1 1 1 1 1;2 1 2 2 1;3 1 3 3 1;4 1 1 1 1;4 1 2 2 1;4 1 3 3 1;4 1 1 2 1;4 1 1 3 1;4 1 2 3 1")
	w, spans := exposeX(t, p)
	r, found := Identity(p).OnFaceOfX(w, spans)
	if !found || r.Scope != FaceOfX || ShowsInfeasible(p, spans) {
		t.Fatalf("multipliers %v with the spans %v", w, spans)
	}
	wantBlocks(t, r, "[{psd 2}]")
	wantEnclosed(t, p, lifted(t, independent(t, r)), -1)
}

func TestARayOnAFaceBecomesAChain(t *testing.T) {
	p := conictest.Read(t, "2;1;2;0 2;1 1 1 1 1;2 1 1 2 1") // X₁₁ = 0 and X₁₂ = 1
	r, _ := Identity(p).OnFaceOfX([]*big.Rat{big.NewRat(1, 1), new(big.Rat)}, []face.Span{face.Coordinates([]int{0})})
	_, ray := FindDependencies(t.Context(), r.Problem)
	chain := r.LiftRay(ray)
	if claim := conictest.Proves(t, p, certificates.SDPWitness{NoX: chain}); claim.Status != certificates.DualInfeasible || len(chain) != 2 {
		t.Errorf("%v from %v", claim, chain)
	}
}

func TestFaceOfY(t *testing.T) {
	// y₁ ≥ 0.1, y₂ ≥ 0.7 and y₁ + y₂ ≤ 0.8 leave one point, and y₁ ≥ 0 has room.
	p := conictest.Read(t, "2;1;-4;1 2;0 1 1 1 0.1;0 1 2 2 0.7;0 1 3 3 -0.8;1 1 1 1 1;1 1 3 3 -1;2 1 2 2 1;2 1 3 3 -1;1 1 4 4 1")
	_, rounder := solve(t, AuxiliaryForY(p, problem.ScalingOf(p)), 12)
	spans, _ := rounder.Spans(ipm.Primal, round.Tolerances[0])
	r, found := Identity(p).OnFaceOfY(spans)
	if !found || r.Scope != FaceOfY || ShowsInfeasible(p, spans) {
		t.Fatalf("spans %v", spans)
	}
	wantBlocks(t, r, "[{nonnegative 1} {free 3}]")
	r, _ = r.GatherFree()
	w := lifted(t, r.SplitBlocks())
	if w.X != nil {
		t.Error("a point of the relaxed (X) was lifted")
	}
	conictest.WantNear(t, "the upper bound", conictest.Proves(t, p, w).Upper, 1.5, 0)
}

func TestAuxiliaryProgramsSeeAnInterior(t *testing.T) {
	p := conictest.Read(t, "1;1;2;1;0 1 1 2 -2;1 1 1 1 1;1 1 2 2 2")
	forX, _ := solve(t, AuxiliaryForX(p, problem.ScalingOf(p)), 7)
	forY, _ := solve(t, AuxiliaryForY(p, problem.ScalingOf(p)), 7)
	if x, y := forX.Status(ipm.Goal{}).PrimalValue, forY.Status(ipm.Goal{}).DualValue; x < 0.01 || y > -0.01 {
		t.Errorf("values %v and %v, want a positive and a negative one", x, y)
	}
}

func TestRayProblem(t *testing.T) {
	p := conictest.Read(t, "1;1;2;1;0 1 1 2 1;1 1 1 1 1;1 1 2 2 -1")
	ray := LiftImprovingRay(p, lifted(t, Identity(RayProblem(p))).X)
	if claim := conictest.Proves(t, p, certificates.SDPWitness{NoYRay: ray}); claim.Status != certificates.PrimalInfeasible {
		t.Error(claim)
	}
}

func TestFixedDiagonal(t *testing.T) {
	// 2·X₁₁ = 2 and X₂₂ + slack = 4, so 2·X₁₂ is at most 4.
	const equations = "2;2;2 -1;2 4;0 1 1 2 1;1 1 1 1 2;2 1 2 2 1;2 2 1 1 1"
	p := conictest.Read(t, equations)
	f := FindFixedDiagonal(p)
	if f == nil {
		t.Fatal("not recognised")
	}
	result, err := lowrank.Solve(t.Context(), f.LowRank(), lowrank.Options{Gap: 1e-7, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	wantEnclosed(t, p, certificates.SDPWitness{X: f.LiftX(result.V, 0), Y: f.LiftY(result.Y, 0), Orders: f.LiftOrder(result.Order)}, 4)
	for reason, entry := range map[string]string{"an entry off the diagonal": ";1 1 1 2 1", "a shared row": ";1 1 2 2 1", "a cap that should not be met": ";0 1 2 2 -1"} {
		if FindFixedDiagonal(conictest.Read(t, equations+entry)) != nil {
			t.Errorf("recognised with %s", reason)
		}
	}
}

func TestFixedDiagonalKeepsTheLengthsOfRowsExactly(t *testing.T) {
	const n, loss = 200, 1e-5
	for diagonal, exactly := range map[string]bool{"1": true, "2.25": true, "1e30": false, "1/3": false} {
		rng := rand.New(rand.NewPCG(1, 2))
		var text strings.Builder
		fmt.Fprintf(&text, "%d;1;%d;%s", n, n, strings.Repeat(diagonal+" ", n))
		for i := 1; i <= n; i++ {
			fmt.Fprintf(&text, ";%d 1 %d %d 1", i, i, i)
			for j := 1; j < i; j++ {
				if rng.IntN(10) == 0 {
					fmt.Fprintf(&text, ";0 1 %d %d -1", j, i)
				}
			}
		}
		p := conictest.Read(t, text.String())
		f := FindFixedDiagonal(p)
		result, err := lowrank.Solve(t.Context(), f.LowRank(), lowrank.Options{Gap: 1e-7, Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		scale, _ := p.Costs[0].Float64()
		x := f.LiftX(result.V, loss*scale)
		lower := conictest.Proves(t, p, certificates.SDPWitness{X: x}).Lower
		conictest.WantNear(t, "the bound with the diagonal "+diagonal, lower.Quo(lower, p.Costs[0]), result.Lower/scale, loss)
		if (x.Face == nil) != exactly {
			t.Errorf("diagonal %s: got %d parts", diagonal, len(x.Face))
		}
		for _, row := range x.Blocks[len(x.Blocks)-1].Factor {
			if len(row) >= len(result.V[0]) || slices.ContainsFunc(row, func(entry *big.Int) bool { return entry.BitLen() > 20 }) {
				t.Fatalf("diagonal %s: the row %v is long", diagonal, row)
			}
		}
	}
}

func TestFixedDiagonalSpendsTheLossOnShorterNumbers(t *testing.T) {
	// A triangle with unequal sides, so that no number is short by chance.
	p := conictest.Read(t, "3;1;3;1 2 300;0 1 1 2 -7;0 1 1 3 -0.3;0 1 2 3 -0.4;1 1 1 1 1;2 1 2 2 1;3 1 3 3 1")
	f := FindFixedDiagonal(p)
	result, err := lowrank.Solve(t.Context(), f.LowRank(), lowrank.Options{Gap: 1e-7, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	lift := func(loss float64) (claim certificates.Claim, xBits, yBits int) {
		w := certificates.SDPWitness{X: f.LiftX(result.V, loss), Y: f.LiftY(result.Y, loss)}
		return conictest.Proves(t, p, w), -w.X.Blocks[len(w.X.Blocks)-1].Exponent, w.Y[0].Denom().BitLen()
	}
	full, fullX, fullY := lift(0)
	for _, loss := range []float64{1e-2, 1e-5, 1e-8} {
		short, xBits, yBits := lift(loss)
		conictest.WantNear(t, "the loss of the lower bound", new(big.Rat).Sub(full.Lower, short.Lower), 0, loss)
		conictest.WantNear(t, "the loss of the upper bound", new(big.Rat).Sub(short.Upper, full.Upper), 0, loss)
		if xBits >= fullX || yBits >= fullY {
			t.Errorf("loss %g: X has %d of %d bits, and y %d of %d", loss, xBits, fullX, yBits, fullY)
		}
	}
}
