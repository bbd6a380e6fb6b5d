package problem_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/conic/conictest"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/face"
)

var mixed = []problem.Block{{Cone: problem.PSD, Size: 5}, {Cone: problem.Nonnegative, Size: 3}, {Cone: problem.SecondOrder, Size: 4}}

func randomProblem(seed uint64) *problem.Problem {
	return conictest.Random(rand.New(rand.NewPCG(seed, 0)), 9, mixed...)
}

func vector(values ...int64) exact.Vector {
	return exact.SparseVector(problem.Convert(values, func(v int64) *big.Rat { return big.NewRat(v, 1) }))
}

// The scaled data must give ⟨Fᵢ,X⟩ and ⟨Σ yᵢFᵢ − F₀, X⟩ as exact arithmetic does, in the units that Scaling states.
func TestDataMatchesTheExactProblem(t *testing.T) {
	p, x := randomProblem(1), randomProblem(2).Matrices()[0]
	for k, e := range p.Entries { // so that the rows get scales of their own
		p.Entries[k].Value = new(big.Rat).Mul(e.Value, exact.Pow2(3*(e.Row+e.Col)*(1-e.Block/2)))
	}
	scale := problem.ScalingOf(p)
	d := problem.NewData(problem.NewLayout(p, scale), arith.Float64())
	sample := make([]float64, d.Positions)
	for _, e := range x {
		block := &d.Blocks[e.Block]
		for at := range block.Row {
			if int(block.Row[at]) != e.Row || int(block.Col[at]) != e.Col {
				continue
			}
			exponent := scale.Cost - scale.Index[e.Block][e.Row] - scale.Index[e.Block][e.Col]
			if block.IsMatrix() {
				exponent++
			}
			problem.Part(block, sample)[at] = d.K.FromRat(e.Value, exponent)
		}
	}
	residual, scaledY, y := make([]float64, 9), make([]float64, 9), make([]*big.Rat, 9)
	d.Residual(residual, sample)
	for j, i := range d.Order {
		want := new(big.Rat).Sub(p.Costs[i], conictest.Product(p.Matrices()[i+1], x))
		got := math.Ldexp(residual[j], -scale.Row[i+1]-scale.Cost)
		conictest.WantNear(t, "a residual", want, got, 1e-12*math.Abs(got))
		y[i] = big.NewRat(int64(i-3), 1)
		scaledY[j] = d.K.FromRat(y[i], scale.Row[0]-scale.Row[i+1])
	}
	slack := make([]float64, d.Positions)
	d.AddAdjoint(slack, scaledY)
	d.K.Axpy(-1, d.Objective, slack)
	got := math.Ldexp(d.K.Dot(slack, sample), -scale.Row[0]-scale.Cost)
	conictest.WantNear(t, "⟨Z,X⟩", conictest.Product(p.Slack(y), x), got, 1e-12*math.Abs(got))
}

func TestScalingUndoesABadOne(t *testing.T) {
	p := randomProblem(3)
	for k, e := range p.Entries {
		exponent := 40 * (e.Matrix % 3)
		if e.Block < 2 {
			exponent += 25*(e.Row+e.Col) - 70*e.Block
		}
		p.Entries[k].Value = exact.Pow2(exponent)
	}
	p.Costs = bignum.ZeroRats(len(p.Costs))
	scale := problem.ScalingOf(p)
	for _, e := range p.Entries {
		size := bignum.Log2(e.Value) + scale.Row[e.Matrix] + scale.Index[e.Block][e.Row] + scale.Index[e.Block][e.Col]
		if size > 0 || size < -4 {
			t.Errorf("entry %v is scaled to 2^%d", e, size)
		}
	}
	if cone := scale.Index[2]; slices.Min(cone) != slices.Max(cone) {
		t.Errorf("the second-order block has the scales %v, which change its cone", cone)
	}
}

func TestComposedFacesRestrictAsTwoSteps(t *testing.T) {
	p := randomProblem(4)
	outer := []certificates.FacePart{
		{Block: 0, Cone: problem.PSD, Basis: []exact.Vector{vector(1, 0, 2, 0, 0), vector(0, 1, -1, 0, 3), vector(0, 0, 0, 1, 1)}},
		problem.Selection(1, mixed[1], problem.Nonnegative, []int{0, 1, 2}),
		problem.Selection(2, mixed[2], problem.SecondOrder, []int{0, 1, 2, 3}),
	}
	inner := []certificates.FacePart{
		{Block: 0, Cone: problem.PSD, Basis: []exact.Vector{vector(1, 1, 0), vector(0, 2, -1)}},
		{Block: 1, Cone: problem.Nonnegative, Basis: []exact.Vector{problem.Unit(2)}},
		{Block: 2, Cone: problem.SecondOrder},
	}
	got, want := p.Restrict(problem.ComposeFaces(outer, inner)), p.Restrict(outer).Restrict(inner)
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOppositeFacesAreOrthogonalAndInTheCone(t *testing.T) {
	spans := []face.Span{
		{Basis: []exact.Vector{vector(1, 0, 2, 0, -1), vector(0, 1, 3, 0, 0)}, Pivots: []int{0, 1}},
		face.Coordinates([]int{1}),
		{Basis: []exact.Vector{{{Index: 0, Value: big.NewRat(1, 1)}, {Index: 1, Value: big.NewRat(3, 5)}, {Index: 3, Value: big.NewRat(-4, 5)}}}, Pivots: []int{0}},
	}
	opposites := problem.Opposites(mixed, spans)
	for b, rank := range []int{3, 2, 1} {
		if len(opposites[b].Basis) != rank {
			t.Fatalf("block %d: %v, want rank %d", b, opposites[b], rank)
		}
		for _, u := range opposites[b].Basis {
			full := bignum.ZeroRats(mixed[b].Size)
			for _, term := range u {
				full[term.Index] = term.Value
			}
			for _, v := range spans[b].Basis {
				conictest.WantNear(t, "a product", v.Dot(full), 0, 0)
			}
		}
	}
	if parts, inCone := problem.FaceOf(mixed, opposites); !inCone || len(parts) != 3 {
		t.Errorf("the face is %v", parts)
	}
	spans[2].Basis[0] = vector(1, 1, 1, 0)
	if _, inCone := problem.FaceOf(mixed, spans); inCone {
		t.Error("a ray outside the second-order cone makes a face")
	}
}

func TestSpanEquationsHoldExactlyInTheSpan(t *testing.T) {
	// The slack [[y₁, y₂], [y₂, 4]] has the range (1, 2) at y = (1, 2) alone.
	p := conictest.Read(t, "2;1;2;0 0;0 1 2 2 -4;1 1 1 1 1;2 1 1 2 1")
	equations := p.SpanEquations([]face.Span{{Basis: []exact.Vector{vector(1, 2)}, Pivots: []int{0}}}, func(int) bool { return false })
	for y, want := range map[[2]int64]bool{{1, 2}: true, {2, 4}: false, {0, 2}: false} {
		point := []*big.Rat{big.NewRat(y[0], 1), big.NewRat(y[1], 1), big.NewRat(1, 1)}
		fails := slices.ContainsFunc(equations, func(c problem.Column) bool { return c.Equation(2).Dot(point).Sign() != 0 })
		if fails == want {
			t.Errorf("y = %v: the equations hold: %v", y, !fails)
		}
	}
}

func TestNumbersPastTheRangeOfFloats(t *testing.T) {
	k := arith.BigFloat(t.Context(), 128)
	x := problem.PowerOfTwo(k, -5000)
	ratio := new(big.Rat).Quo(problem.Decimal(k, x, 7, 100), exact.Pow2(-4993))
	conictest.WantNear(t, "the relative error", ratio.Sub(ratio, big.NewRat(1, 1)), 0, 0x1p-100)
}
