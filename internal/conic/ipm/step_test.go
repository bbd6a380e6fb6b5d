package ipm

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/conecert/conecert/internal/conic/conictest"
	"github.com/conecert/conecert/internal/conic/kkt"
	"github.com/conecert/conecert/internal/conic/problem"
)

func TestRepeatedCorrectorsSaveIterations(t *testing.T) {
	const order = 60
	rng := rand.New(rand.NewPCG(1, 2))
	var edges [][2]int
	for i := range order {
		for j := range i {
			if rng.IntN(2) == 0 {
				edges = append(edges, [2]int{j, i})
			}
		}
	}
	p, goal := conictest.Theta(rng, 1, order, edges), Goal{Digits: 7}
	plain, plainIterations := counted(t, p)
	plain.Method().(*Method[float64]).correctors = 0
	s, iterations := counted(t, p)
	if plain.Run(t.Context(), goal) != Reached || s.Run(t.Context(), goal) != Reached || *iterations > *plainIterations-2 {
		t.Errorf("%d iterations, and %d with one corrector", *iterations, *plainIterations)
	}
	conictest.WantNear(t, "the value", new(big.Rat).SetFloat64(s.Status(goal).DualValue), plain.Status(goal).DualValue, 1e-5)
}

// robustStability is sup λ with [[−AᵀP − PA − D, −PB], [−BᵀP, D]] ⪰ λI and P ⪰ I, for random A and B and a diagonal D.
// Such systems of control theory have a Schur complement that float64 cannot hold near the optimum.
func robustStability(rng *rand.Rand, n int) *problem.Problem {
	p := &problem.Problem{Blocks: []problem.Block{{Cone: problem.PSD, Size: 2 * n}, {Cone: problem.PSD, Size: n}}}
	add := func(matrix, block, i, j int, value int64) {
		p.Entries = append(p.Entries, problem.Entry{Matrix: matrix, Block: block, Row: min(i, j), Col: max(i, j), Value: big.NewRat(value, 1)})
	}
	variable := func(cost int64) int {
		p.Costs = append(p.Costs, big.NewRat(cost, 1))
		return len(p.Costs)
	}
	ab := make([][]int64, n)
	for i := range ab {
		for range 2 * n {
			ab[i] = append(ab[i], rng.Int64N(201)-100)
		}
	}
	addRow := func(matrix, i, from int) { // of −P·[A B], and its mirror image
		for j, value := range ab[from] {
			if j == i {
				value *= 2
			}
			add(matrix, 0, i, j, -value)
		}
	}
	for i := range n {
		add(0, 1, i, i, 1)
		d := variable(0)
		add(d, 0, i, i, -10_000)
		add(d, 0, n+i, n+i, 1)
		for j := i; j < n; j++ {
			entry := variable(0)
			add(entry, 1, i, j, 1)
			if addRow(entry, i, j); j > i {
				addRow(entry, j, i)
			}
		}
	}
	lambda := variable(1)
	for i := range 2 * n {
		add(lambda, 0, i, i, 1)
	}
	p.Normalize()
	return p
}

// factorOnly solves no more closely than its factor does.
type factorOnly struct{ kkt.Solver[float64] }

func (f factorOnly) SolveClosely(h []float64, _ float64) ([]float64, bool) {
	return f.Solve(h, nil), false
}

func TestCloseSolvesKeepXFeasibleWhereTheFactorFails(t *testing.T) {
	// feasibleDigits adds up, over a few problems, the digits of the last iterate that is feasible to 12 digits.
	feasibleDigits := func(wrap func(kkt.Solver[float64]) kkt.Solver[float64]) (sum float64) {
		for seed := range uint64(12) {
			s, _ := counted(t, robustStability(rand.New(rand.NewPCG(seed, 2)), 10))
			m, digits := s.Method().(*Method[float64]), 0.0
			m.system = wrap(m.system)
			m.run(t.Context(), Goal{Digits: 13}, func(it Iteration) {
				if it.PrimalResidual < -12 {
					digits = -it.Gap
				}
			})
			sum += digits
		}
		return sum
	}
	plain := feasibleDigits(func(s kkt.Solver[float64]) kkt.Solver[float64] { return factorOnly{s} })
	mended := feasibleDigits(func(s kkt.Solver[float64]) kkt.Solver[float64] { return s })
	if mended < plain+2 {
		t.Errorf("%.1f digits in all, and %.1f with the factor alone", mended, plain)
	}
}
