package conic

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/num/arith"
)

// mixedSparsity has equations from one entry to full blocks, so that every formula for a row is
// used, and batches hold several kinds of row and a last one is short.
func mixedSparsity(rng *rand.Rand) *certificates.SDPProblem {
	p := &certificates.SDPProblem{Blocks: []certificates.Block{
		{Cone: certificates.ConePSD, Size: 41}, {Cone: certificates.ConePSD, Size: 5}, {Cone: certificates.ConeNonnegative, Size: 6},
	}}
	for matrix := 1; matrix <= 45; matrix++ {
		p.Costs = append(p.Costs, big.NewRat(1, 1))
		for range 1 + []int{0, 1, 4, 20, 70, 600}[matrix%6] {
			b := []int{0, 0, 0, 0, 1, 2}[rng.IntN(6)]
			i, j := rng.IntN(p.Blocks[b].Size), rng.IntN(p.Blocks[b].Size)
			if b == 2 {
				j = i
			}
			p.Entries = append(p.Entries, certificates.SDPEntry{Matrix: matrix, Block: b, Row: min(i, j), Col: max(i, j), Value: big.NewRat(1+rng.Int64N(9), 3)})
		}
	}
	p.Normalize()
	return p
}

func TestSchurComplementMatchesItsDefinition(t *testing.T) {
	p := mixedSparsity(rand.New(rand.NewPCG(1, 2)))
	l := newLayout(p, ScalingOf(p))
	t.Run("float64", func(t *testing.T) { checkSchur(t, newState(newData(l, arith.Float64()), 2, nil)) })
	t.Run("double-double", func(t *testing.T) { checkSchur(t, newState(newData(l, arith.DoubleDouble()), 2, nil)) })
}

// checkSchur compares each column with A·H(Fⱼ), which the cones compute by whole products.
func checkSchur[T any](t *testing.T, s *state[T]) {
	k, rng := s.k, rand.New(rand.NewPCG(3, 4))
	for b, c := range s.cones {
		z := part(&s.blocks[b], s.z)
		c.setIdentity(k.FromFloat(30), k.FromFloat(30), z)
		for at := range z {
			z[at] = k.Add(z[at], k.FromFloat(rng.Float64()))
		}
		for at, x := range c.values() {
			c.values()[at] = k.Add(x, k.FromFloat(rng.Float64()))
		}
		if matrix, isMatrix := c.(*psdCone[T]); isMatrix {
			k.Symmetrize(matrix.x)
		}
	}
	if !s.factorCones(s.z, s.one) {
		t.Fatal("the point is outside its cones")
	}
	s.formSchur(t.Context())
	schur := s.schur.(*denseSchur[T])
	formed, m := slices.Clone(schur.m.Data), len(s.order)
	for j := range m {
		y, f, want := make([]T, m), make([]T, s.positions), make([]T, m)
		y[j] = s.one
		s.addAdjoint(f, y)
		s.eachCone(func(c cone[T], b *blockLayout) { c.sampleResponse(part(b, s.sample), part(b, f)) })
		s.addImage(want, s.sample)
		for i, got := range schur.m.Row(j)[:j+1] {
			scale := math.Sqrt(k.Float(schur.diagonal(i)) * k.Float(want[j]))
			if off := math.Abs(k.Float(k.Sub(got, want[i]))); !(off <= math.Ldexp(scale, 8-k.Bits())) {
				t.Fatalf("entry (%d, %d) is %v, want %v", j, i, got, want[i])
			}
		}
	}

	// A failed factorisation must leave enough to try again.
	if schur.factor(t.Context(), k.FromFloat(-0.999)) {
		t.Fatal("an indefinite matrix was factorised")
	}
	schur.mirror(true)
	for j := range m {
		for i, got := range schur.m.Row(j)[:j] {
			if k.Float(k.Sub(got, formed[j*schur.m.Stride+i])) != 0 {
				t.Fatalf("entry (%d, %d) was not restored", j, i)
			}
		}
	}
}
