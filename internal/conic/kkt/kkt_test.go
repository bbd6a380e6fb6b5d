package kkt

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/conecert/conecert/internal/conic/cone"
	"github.com/conecert/conecert/internal/conic/conictest"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/bignum"
)

// mixed has every cone, every formula for a row, batches with several kinds of row, and a short last one.
func mixed() *problem.Problem {
	return conictest.Random(rand.New(rand.NewPCG(1, 2)), 45,
		problem.Block{Cone: problem.PSD, Size: 23}, problem.Block{Cone: problem.Free, Size: 3}, problem.Block{Cone: problem.PSD, Size: 7},
		problem.Block{Cone: problem.Nonnegative, Size: 30}, problem.Block{Cone: problem.SecondOrder, Size: 9})
}

// ring is a cycle of 2×2 blocks, each shared by two equations, and two free variables.
func ring(m int) *problem.Problem {
	p := &problem.Problem{Costs: bignum.ZeroRats(m), Blocks: slices.Repeat([]problem.Block{{Cone: problem.PSD, Size: 2}}, m)}
	p.Blocks = append(p.Blocks, problem.Block{Cone: problem.Free, Size: 2})
	for i := range m {
		p.Entries = append(p.Entries,
			problem.Entry{Matrix: i + 1, Block: i, Value: big.NewRat(2, 1)},
			problem.Entry{Matrix: i + 1, Block: (i + 1) % m, Value: big.NewRat(1, 3)},
			problem.Entry{Matrix: i + 1, Block: (i + 1) % m, Col: 1, Value: big.NewRat(1, 1)})
		if i < 6 {
			p.Entries = append(p.Entries, problem.Entry{Matrix: i + 1, Block: m, Row: i % 2, Col: i % 2, Value: big.NewRat(1, 1)})
		}
	}
	p.Normalize()
	return p
}

// Every solver passes one suite, in every arithmetic. A new solver adds a problem that is planned for it.
func TestSolvers(t *testing.T) {
	for name, p := range map[string]*problem.Problem{"dense": mixed(), "sparse": ring(400)} {
		l := problem.NewLayout(p, problem.RowScaling(p))
		plan, m := NewPlan(l), float64(len(p.Costs))
		if isSparse := plan.Numbers() < m*m && plan.Work() < m*m; isSparse != (name == "sparse") {
			t.Fatalf("%s: the plan holds %v numbers", name, plan.Numbers())
		}
		t.Run(name+"/float64", func(t *testing.T) { suite(t, plan, problem.NewData(l, arith.Float64())) })
		t.Run(name+"/double-double", func(t *testing.T) { suite(t, plan, problem.NewData(l, arith.DoubleDouble())) })
		t.Run(name+"/big.Float", func(t *testing.T) { suite(t, plan, problem.NewData(l, arith.BigFloat(t.Context(), 192))) })
	}
}

func suite[T any](t *testing.T, plan *Plan, d *problem.Data[T]) {
	rng := rand.New(rand.NewPCG(3, 4))
	cones := newCones(d)
	solver := New(plan, d, cones, 2)
	for _, factor := range []func(context.Context) bool{solver.Factor, solver.FactorAside, solver.Factor} {
		moveCones(t, d, cones, rng)
		if !factor(t.Context()) {
			t.Fatal("a definite system was not factorised")
		}
		checkSolve(t, d, cones, solver, conictest.Vector(d.K, rng, len(d.Order), 1), conictest.Vector(d.K, rng, d.Positions, 1))
	}
	checkSolve(t, d, cones, solver, conictest.Vector(d.K, rng, len(d.Order), 1), nil)
	checkGram(t, d, conictest.Vector(d.K, rng, len(d.Order), 1))

	stopped, stop := context.WithCancel(t.Context())
	stop()
	if solver.Factor(stopped) {
		t.Error("a factorisation succeeded after its context ended")
	}
}

func newCones[T any](d *problem.Data[T]) (cones []cone.Cone[T]) {
	for b := range d.Blocks {
		cones = append(cones, cone.KindOf[T](d.Blocks[b].Block).New(d, b, 1))
	}
	return cones
}

func moveCones[T any](t *testing.T, d *problem.Data[T], cones []cone.Cone[T], rng *rand.Rand) {
	for b, c := range cones {
		random := func() []T { return conictest.Vector(d.K, rng, len(d.Blocks[b].Row), 1) }
		z := random()
		c.SetIdentity(d.K.FromFloat(30), d.K.FromFloat(30), z)
		d.K.Axpy(d.One, random(), z)
		d.K.Axpy(d.One, c.Expand(random()), c.X())
		if !c.Factor(z, d.One) {
			t.Fatal("the point is outside its cone")
		}
	}
}

func wantZero[T any](t *testing.T, d *problem.Data[T], name string, x []T) {
	t.Helper()
	const conditionBits = 24
	if size := d.LogNorm(x); !(size < float64(conditionBits-d.K.Bits())) {
		t.Errorf("%s is off by 2^%.0f", name, size)
	}
}

// checkSolve puts the solution into the two equations of Solver, applying H by whole products.
func checkSolve[T any](t *testing.T, d *problem.Data[T], cones []cone.Cone[T], solver Solver[T], h, residual []T) {
	dy, dz, sample := slices.Clone(h), make([]T, d.Positions), make([]T, d.Positions)
	freeStep := solver.Solve(dy, residual)
	d.AddAdjoint(dz, dy)
	for b, c := range cones {
		block := &d.Blocks[b]
		c.SampleH(problem.Part(block, sample), problem.Part(block, dz))
		if block.Cone != problem.Free {
			continue
		}
		d.K.Axpy(d.MinusOne, freeStep, problem.Part(block, sample))
		if residual != nil {
			d.K.Axpy(d.One, problem.Part(block, residual), problem.Part(block, dz))
		}
		wantZero(t, d, "Bᵀ·dy + r", problem.Part(block, dz))
	}
	d.K.Scale(d.MinusOne, h)
	d.AddImage(h, sample)
	wantZero(t, d, "A·H·Aᵀ·dy − B·ξ − h", h)
}

func checkGram[T any](t *testing.T, d *problem.Data[T], h []T) {
	var zero T
	gram, _ := Gram(d, 2)
	// A failed factorisation must leave enough to try again.
	if gram.Factor(t.Context(), d.K.FromFloat(-0.999)) || !gram.Factor(t.Context(), zero) {
		t.Fatal("the Gram matrix must be definite, and not so without its diagonal")
	}
	y, f := slices.Clone(h), make([]T, d.Positions)
	gram.Solve(y)
	d.AddAdjoint(f, y)
	for b := range d.Blocks {
		part := problem.Part(&d.Blocks[b], f)
		for at, value := range part {
			part[at] = d.K.Mul(value, d.K.FromFloat(-d.Blocks[b].Weight(int32(at))))
		}
	}
	d.AddImage(h, f)
	wantZero(t, d, "G·y − h", h)
}

func TestDependentEquationsAreRegularised(t *testing.T) {
	p := conictest.Read(t, "3;1;-2;1 1 0;1 1 1 1 1;2 1 1 1 1") // a repeated equation, and an empty one
	l := problem.NewLayout(p, problem.RowScaling(p))
	d := problem.NewData(l, arith.Float64())
	cones := newCones(d)
	z := make([]float64, 2)
	cones[0].SetIdentity(1, 1, z)
	solver := New(NewPlan(l), d, cones, 1)
	if !cones[0].Factor(z, 1) || !solver.Factor(t.Context()) {
		t.Fatal("not factorised")
	}
	checkSolve(t, d, cones, solver, []float64{0, 1, 1}, nil)
}
