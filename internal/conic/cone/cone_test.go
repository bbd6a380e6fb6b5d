package cone

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/conecert/conecert/internal/conic/conictest"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
)

// Every cone passes one suite, in every arithmetic. A new cone adds a case here.
var coneCases = map[string]coneCase{
	"nonnegative":        {problem.Block{Cone: problem.Nonnegative, Size: 4}, 8, []float64{0, 3, 0, 1}, "[[{1 1/1}] [{3 1/1}]]"},
	"second-order":       {problem.Block{Cone: problem.SecondOrder, Size: 3}, 8, []float64{5, 3, -4}, "[[{0 1/1} {1 3/5} {2 -4/5}]]"},
	"psd":                {problem.Block{Cone: problem.PSD, Size: 2}, 8, []float64{9, -6, -6, 4}, "[[{0 1/1} {1 -2/3}]]"},
	"psd, every formula": {block: problem.Block{Cone: problem.PSD, Size: 12}, equations: 12},
	"psd, Lanczos":       {block: problem.Block{Cone: problem.PSD, Size: smallBlock + 2}, equations: 6},
	"psd, sparse slack":  {block: problem.Block{Cone: problem.PSD, Size: 180}, equations: 4},
	"free":               {block: problem.Block{Cone: problem.Free, Size: 4}, equations: 8},
}

type coneCase struct {
	block     problem.Block
	equations int
	// boundary, if given, is a point whose face has this basis.
	boundary []float64
	basis    string
}

func TestCones(t *testing.T) {
	for name, c := range coneCases {
		t.Run(name+"/float64", func(t *testing.T) { suite(t, arith.Float64(), c) })
		t.Run(name+"/double-double", func(t *testing.T) { suite(t, arith.DoubleDouble(), c) })
		if c.block.Size < smallBlock {
			t.Run(name+"/big.Float", func(t *testing.T) { suite(t, arith.BigFloat(t.Context(), 192), c) })
		}
	}
}

// A fixture is a cone at a random pair inside it.
type fixture[T any] struct {
	*problem.Data[T]
	Cone[T]
	t    *testing.T
	kind Kind[T]
	rng  *rand.Rand
	z    []T
}

func suite[T any](t *testing.T, k arith.Kernels[T], c coneCase) {
	f := &fixture[T]{t: t, kind: KindOf[T](c.block), rng: rand.New(rand.NewPCG(1, 2))}
	p := conictest.Random(f.rng, c.equations, c.block)
	f.Data = problem.NewData(problem.NewLayout(p, problem.RowScaling(p)), k)
	f.Cone, f.z = f.kind.New(f.Data, 0, 2), make([]T, f.Positions)

	size := float64(4 * c.block.Size)
	f.SetIdentity(k.FromFloat(size), k.FromFloat(2*size), f.z)
	f.wantEqual("⟨X,Z⟩ at the identity", f.product(f.X(), f.z), k.FromFloat(2*size*size*float64(f.Degree())))
	k.Axpy(f.One, f.Expand(f.random()), f.X())
	if f.Degree() > 0 {
		k.Axpy(f.One, f.random(), f.z)
	}
	if !f.Factor(f.z, f.One) {
		t.Fatal("a point near the identity is outside the cone")
	}
	f.checkH()
	f.checkSchurRows()
	if f.Degree() > 0 {
		f.checkNewtonEquation()
		f.checkLimits()
	}
	if c.boundary != nil {
		f.checkBoundary(problem.Convert(c.boundary, k.FromFloat), c)
	}
}

func (f *fixture[T]) random() []T { return conictest.Vector(f.K, f.rng, f.Positions, 1) }

// product returns ⟨X,Z⟩.
func (f *fixture[T]) product(x, z []T) T {
	sample := make([]T, len(z))
	f.Sample(sample, x)
	return f.K.Dot(sample, z)
}

// form returns ⟨u,H(v)⟩.
func (f *fixture[T]) form(u, v []T) T {
	sample := make([]T, len(v))
	f.SampleH(sample, v)
	return f.K.Dot(u, sample)
}

func (f *fixture[T]) wantEqual(name string, got, want T) {
	f.t.Helper()
	if off := f.K.Log2(f.K.Sub(got, want)); !(off <= max(f.K.Log2(want), 0)+14-float64(f.K.Bits())) {
		f.t.Errorf("%s is %v, want %v", name, got, want)
	}
}

func (f *fixture[T]) checkH() {
	u, v := f.random(), f.random()
	f.wantEqual("⟨u,H(v)⟩", f.form(u, v), f.form(v, u))
	if !f.K.Positive(f.form(u, u)) {
		f.t.Error("H is not positive definite")
	}
	clear(f.DX())
	f.SubtractH(v)
	f.wantEqual("⟨u,−H(v)⟩", f.product(f.DX(), u), f.K.Neg(f.form(u, v)))
}

func (f *fixture[T]) checkSchurRows() {
	m := len(f.Order)
	matrices := make([][]T, m)
	for j := range m {
		y, row := make([]T, m), make([]T, j+1)
		y[j], matrices[j] = f.One, make([]T, f.Positions)
		f.AddAdjoint(matrices[j], y)
		f.AddSchurRow(row, j, &Scratch[T]{})
		for i, got := range row {
			f.wantEqual(fmt.Sprintf("entry (%d, %d)", j, i), got, f.form(matrices[i], matrices[j]))
		}
	}
}

// In every direction of the literature, H(Z) = X, and a step changes ⟨X,Z⟩ to degree·target.
func (f *fixture[T]) checkNewtonEquation() {
	k, u, dz := f.K, f.random(), f.random()
	f.wantEqual("⟨u,H(Z)⟩", f.form(u, f.z), f.product(f.X(), u))
	target := k.FromFloat(3)
	change := k.Sub(k.FromFloat(3*float64(f.Degree())), f.product(f.X(), f.z))
	f.SetTarget(target, dz, false)
	f.SubtractH(dz)
	f.wantEqual("⟨dX,Z⟩ + ⟨X,dZ⟩", k.Add(f.product(f.DX(), f.z), f.product(f.X(), dz)), change)
	secondOrder := f.product(f.DX(), dz)
	f.SetTarget(target, dz, true)
	f.wantEqual("the corrected ⟨dX,Z⟩", f.product(f.DX(), f.z), k.Sub(change, secondOrder))
}

func (f *fixture[T]) checkLimits() {
	k, x, dz := f.K, slices.Clone(f.X()), f.random()
	k.Axpy(k.FromFloat(-0.1), f.z, dz)
	copy(f.DX(), f.Expand(dz))
	const far = 1e6
	primal, dual := f.PrimalLimit(far), f.DualLimit(f.z, dz, far)
	if f.PrimalLimit(primal/2) != primal/2 || f.DualLimit(f.z, dz, dual/2) != dual/2 {
		f.t.Error("a short step is not allowed in full")
	}
	for _, shares := range [][2]float64{{0.97, 0.97}, {1.05, 0}, {0, 1.05}} {
		z := slices.Clone(f.z)
		copy(f.X(), x)
		k.Axpy(k.FromFloat(shares[0]*primal), f.DX(), f.X())
		k.Axpy(k.FromFloat(shares[1]*dual), dz, z)
		if inside := f.Factor(z, f.One); inside != (shares[0]+shares[1] > 1.5) {
			f.t.Errorf("at %v of the limits, inside is %v", shares, inside)
		}
	}
}

// checkBoundary moves a point of the boundary inside by a small multiple of the identity.
func (f *fixture[T]) checkBoundary(x []T, c coneCase) {
	const depth = 0x1p-40
	k := f.K
	f.SetIdentity(k.FromFloat(depth), f.One, f.z)
	k.Axpy(f.One, f.X(), x)
	for radius, want := range map[float64]bool{depth / 3: true, depth * 1.1: false} {
		if _, inside := f.kind.Inside(k, 1, x, k.FromFloat(radius)); inside != want {
			f.t.Errorf("a ball of radius %v at depth %v: inside is %v", radius, depth, inside)
		}
	}
	near := Approximation[T]{Values: x, Exponents: make([]int, c.block.Size), Threshold: -20, Tolerance: -30}
	if span, rational := f.kind.Span(k, near); !rational || fmt.Sprint(span.Basis) != c.basis {
		f.t.Errorf("the face has the basis %v, want %s", span.Basis, c.basis)
	}
	near.Threshold = -45
	if span, _ := f.kind.Span(k, near); len(span.Basis) != c.block.Size {
		f.t.Errorf("an inner point has the face %v", span.Basis)
	}
}

func TestFreeVariablesHaveNoBoundaryAndNoSlack(t *testing.T) {
	k, kind := arith.Float64(), KindOf[float64](problem.Block{Cone: problem.Free, Size: 2})
	x := []float64{-1, 0}
	_, inside := kind.Inside(k, 1, x, 100)
	primal, _ := kind.Span(k, Approximation[float64]{Values: x})
	dual, _ := kind.Span(k, Approximation[float64]{Values: x, Dual: true})
	if !inside || len(primal.Basis) != 2 || len(dual.Basis) != 0 {
		t.Errorf("inside: %v, spans %v and %v", inside, primal, dual)
	}
}

func TestADenseObjectiveLeavesTheStepsSparse(t *testing.T) {
	const n = 60
	rng := rand.New(rand.NewPCG(1, 2))
	p := conictest.Theta(rng, 1, n, conictest.Band(n, 2))
	d := problem.NewData(problem.NewLayout(p, problem.RowScaling(p)), arith.Float64())
	c, z := KindOf[float64](p.Blocks[0]).New(d, 0, 2).(*psdCone[float64]), conictest.Vector(d.K, rng, d.Positions, 1)
	whole := conictest.Vector(d.K, rng, d.Positions, 1)
	c.SetIdentity(n, n, z)
	d.K.Axpy(1, whole, z)
	d.K.Axpy(1, c.Expand(conictest.Vector(d.K, rng, d.Positions, 1)), c.X())
	if !c.Factor(z, 1) || c.slack == nil || c.slack.positions == d.Positions {
		t.Fatal("the fixture has no sparse part")
	}
	step, pattern := make([]float64, d.Positions), c.slack
	d.AddAdjoint(step, conictest.Vector(d.K, rng, len(d.Order), 1))
	for name, dz := range map[string][]float64{"a step of y": step, "a dense step": whole} {
		got, want := make([]float64, d.Positions), make([]float64, d.Positions)
		c.slack = nil
		c.SampleH(want, dz)
		c.slack = pattern
		c.SampleH(got, dz)
		d.K.Axpy(-1, want, got)
		if off := d.LogNorm(got[:pattern.positions]); !(off < -40) {
			t.Errorf("the sample of %s is off by 2^%.0f", name, off)
		}
	}
}
