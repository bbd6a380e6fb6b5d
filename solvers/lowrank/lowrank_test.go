package lowrank

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify"
)

// addEdge adds an edge's share of a quarter of the Laplacian.
func (p *Problem) addEdge(u, v int, weight float64) {
	p.Entries = append(p.Entries, Entry{u, v, -weight / 4}, Entry{u, u, weight / 4}, Entry{v, v, weight / 4})
}

func cycle(n int) Problem {
	p := Problem{Size: n}
	for i := range n {
		p.addEdge(i, (i+1)%n, 1)
	}
	return p
}

func spinGlass(rows, cols int) Problem {
	rng, p := rand.New(rand.NewPCG(1, 1)), Problem{Size: rows * cols}
	for i := range rows {
		for j := range cols {
			p.addEdge(i*cols+j, i*cols+(j+1)%cols, float64(2*rng.IntN(2)-1))
			p.addEdge(i*cols+j, (i+1)%rows*cols+j, float64(2*rng.IntN(2)-1))
		}
	}
	return p
}

func randomProblem(n int, density, scale float64) Problem {
	rng, p := rand.New(rand.NewPCG(2, 2)), Problem{Size: n}
	for i := range n {
		p.Diagonal = append(p.Diagonal, math.Exp(rng.NormFloat64()))
		for j := range i + 1 {
			if rng.Float64() < density {
				p.Entries = append(p.Entries, Entry{i, j, scale * rng.NormFloat64()})
			}
		}
	}
	return p
}

// exactSlack returns a positive multiple of Diag(y) - C.
func exactSlack(p Problem, y []float64) exact.Symmetric {
	a := exact.Symmetric{Size: p.Size}
	var values []*big.Rat
	add := func(i, j int, x float64) {
		a.Entries, values = append(a.Entries, exact.Entry{Row: i, Col: j}), append(values, new(big.Rat).SetFloat64(x))
	}
	for _, e := range p.Entries {
		add(e.Row, e.Col, -e.Value)
	}
	for i, x := range y {
		add(i, i, x)
	}
	integers, _ := exact.ClearDenominators(values)
	for k, x := range integers {
		a.Entries[k].Value = x
	}
	return a
}

func dot(x, y []float64) (sum float64) {
	for k := range x {
		sum += x[k] * y[k]
	}
	return sum
}

// solveAndCheck proves the dual point feasible, and recomputes both values.
func solveAndCheck(ctx context.Context, t *testing.T, p Problem, opts Options) *Result {
	t.Helper()
	r, err := Solve(ctx, p, opts)
	if err != nil {
		t.Fatal(err)
	}
	if err := verify.PSD(context.Background(), exactSlack(p, r.Y), r.Order, verify.Options{}); err != nil {
		t.Fatal(err)
	}
	near := func(what string, got, want float64) {
		if !(math.Abs(got-want) <= 1e-12*math.Abs(want)) {
			t.Fatalf("%s is %v; want %v", what, got, want)
		}
	}
	var lower, upper float64
	for _, e := range p.Entries {
		term := e.Value * dot(r.V[e.Row], r.V[e.Col])
		lower += term
		if e.Row != e.Col {
			lower += term
		}
	}
	for i, y := range r.Y {
		d := 1.0
		if p.Diagonal != nil {
			d = p.Diagonal[i]
		}
		near("a squared norm", dot(r.V[i], r.V[i]), d)
		upper += d * y
	}
	near("Lower", r.Lower, lower)
	near("Upper", r.Upper, upper)
	return r
}

func TestSolveEnclosesTheValueOfOddCycles(t *testing.T) {
	for _, n := range []int{3, 5, 101} {
		want := float64(n) * (1 + math.Cos(math.Pi/float64(n))) / 2
		r := solveAndCheck(context.Background(), t, cycle(n), Options{Gap: 1e-10})
		if r.Lower > want*(1+1e-14) || r.Upper < want || r.Upper-r.Lower > 1e-10*want {
			t.Errorf("%d vertices: [%v, %v] for %v", n, r.Lower, r.Upper, want)
		}
	}
}

func TestSolveReachesItsGap(t *testing.T) {
	for name, p := range map[string]Problem{
		"no rows":       {},
		"no entries":    {Size: 3},
		"only diagonal": {Size: 2, Entries: []Entry{{0, 0, -3}, {1, 1, 0.1}}},
		"spin glass":    spinGlass(16, 20),
		"isolated rows": randomProblem(200, 0.01, 1),
		"dense":         randomProblem(150, 1, 1),
		"tiny":          randomProblem(30, 0.5, 1e-200),
		"huge":          randomProblem(30, 0.5, 1e200),
	} {
		t.Run(name, func(t *testing.T) {
			r := solveAndCheck(context.Background(), t, p, Options{Gap: 1e-8})
			if !r.Converged || r.Upper-r.Lower > 1e-8*math.Abs(r.Lower) {
				t.Errorf("[%v, %v] after %d sweeps", r.Lower, r.Upper, r.Sweeps)
			}
		})
	}
}

// If C projects onto a random subspace and d is its diagonal, the only optimum is X = C.
func TestSolveRaisesTheRank(t *testing.T) {
	const n, rank = 90, 11
	rng, p := rand.New(rand.NewPCG(3, 3)), Problem{Size: n}
	var basis [][]float64
	for range rank {
		x := make([]float64, n)
		for i := range x {
			x[i] = rng.NormFloat64()
		}
		for _, earlier := range basis {
			overlap := dot(x, earlier)
			for i := range x {
				x[i] -= overlap * earlier[i]
			}
		}
		toUnit(x)
		basis = append(basis, x)
	}
	for i := range n {
		for j := range i + 1 {
			var entry float64
			for _, x := range basis {
				entry += x[i] * x[j]
			}
			p.Entries = append(p.Entries, Entry{i, j, entry})
			if i == j {
				p.Diagonal = append(p.Diagonal, entry)
			}
		}
	}
	r := solveAndCheck(context.Background(), t, p, Options{Gap: 1e-7})
	if !r.Converged || len(r.V[0]) < rank || math.Abs(r.Lower-rank) > 1e-5 {
		t.Errorf("[%v, %v] with %d columns; want %d for both", r.Lower, r.Upper, len(r.V[0]), rank)
	}
}

// An over-relaxation that only ever rises never gets there.
func TestSolveANearlyCompleteGraph(t *testing.T) {
	rng, p := rand.New(rand.NewPCG(4, 4)), Problem{Size: 64}
	for i := range p.Size {
		for j := range i {
			if rng.IntN(40) > 0 {
				p.addEdge(i, j, 1)
			}
		}
	}
	if r := solveAndCheck(context.Background(), t, p, Options{Gap: 1e-9, MaxSweeps: 15_000}); !r.Converged {
		t.Errorf("[%v, %v] after %d sweeps", r.Lower, r.Upper, r.Sweeps)
	}
}

func TestSolveEndsWhereRoundingAllowsNoMore(t *testing.T) {
	zero := cycle(40)
	zero.Entries = append(zero.Entries, Entry{0, 0, -40})
	for _, p := range []Problem{zero, spinGlass(6, 6)} {
		r, err := Solve(context.Background(), p, Options{Gap: 1e-30})
		if err != nil || r.Converged || r.Upper-r.Lower > 1e-10 || r.Sweeps > 20_000 {
			t.Errorf("[%v, %v] after %d sweeps, %v", r.Lower, r.Upper, r.Sweeps, err)
		}
	}
}

func TestSolveCutShortIsStillFeasible(t *testing.T) {
	p := spinGlass(16, 20)
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	stopped := solveAndCheck(ctx, t, p, Options{Progress: func(sweeps int, _, _ float64) {
		if sweeps > 30 {
			cancel()
		}
	}})
	for _, r := range []*Result{stopped, solveAndCheck(context.Background(), t, p, Options{MaxSweeps: 35})} {
		if r.Converged || r.Sweeps > 50 || r.Upper > 1.02*r.Lower {
			t.Errorf("[%v, %v] after %d sweeps", r.Lower, r.Upper, r.Sweeps)
		}
	}
	solveAndCheck(ctx, t, p, Options{})
}

func TestSolveFromAStart(t *testing.T) {
	p := randomProblem(200, 0.05, 1)
	cold := solveAndCheck(context.Background(), t, p, Options{})
	if warm := solveAndCheck(context.Background(), t, p, Options{Start: cold.V}); !warm.Converged || warm.Sweeps > cold.Sweeps/2 {
		t.Errorf("%d sweeps from the solution, %d from nothing", warm.Sweeps, cold.Sweeps)
	}
	saddle := [][]float64{{1}, {1}, {math.NaN()}, {}, {-1}}
	if r := solveAndCheck(context.Background(), t, cycle(5), Options{Start: saddle}); !r.Converged {
		t.Errorf("[%v, %v] from a start of rank one", r.Lower, r.Upper)
	}
}

func TestSweepsDoNotDependOnThreads(t *testing.T) {
	p := spinGlass(90, 90)
	one, _ := Solve(context.Background(), p, Options{MaxSweeps: 8, Threads: 1})
	three, _ := Solve(context.Background(), p, Options{MaxSweeps: 8, Threads: 3})
	if !reflect.DeepEqual(one.V, three.V) {
		t.Error("V differs")
	}
}

func TestSolveRefuses(t *testing.T) {
	for name, p := range map[string]Problem{
		"negative size":   {Size: -1},
		"index":           {Size: 2, Entries: []Entry{{0, 2, 1}}},
		"not a number":    {Size: 2, Entries: []Entry{{0, 1, math.NaN()}}},
		"overflow":        {Size: 2, Entries: []Entry{{0, 1, 1e308}, {0, 1, 1e308}}},
		"value overflows": {Size: 2, Entries: []Entry{{0, 1, 1e308}}},
		"short diagonal":  {Size: 2, Diagonal: []float64{1}},
		"zero diagonal":   {Size: 1, Diagonal: []float64{0}},
	} {
		if _, err := Solve(context.Background(), p, Options{}); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	if _, err := Solve(context.Background(), spinGlass(20, 20), Options{MaxMemory: 100_000}); !errors.Is(err, ErrMemory) {
		t.Errorf("got %v; want ErrMemory", err)
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, c := range []struct {
		name string
		p    Problem
		gap  float64
	}{
		{"torus-800", spinGlass(8, 100), 5e-8}, {"torus-20000", spinGlass(100, 200), 5e-6},
		{"sparse-5000", randomProblem(5000, 0.001, 1), 5e-7}, {"dense-500", randomProblem(500, 1, 1), 5e-8},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if r, err := Solve(context.Background(), c.p, Options{Gap: c.gap}); err != nil || !r.Converged {
					b.Fatal("not solved", err)
				}
			}
		})
	}
}
