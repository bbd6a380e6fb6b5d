package gram

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/conic"
)

// Precisions are the rungs, in bits, on which programs are solved: float64, double-double, and big.Float.
var Precisions = []int{53, 104, 192, 384, 768, 1536, 3072, 6144, 12288, 24576, 49152}

const digitsPerBit = math.Ln2 / math.Ln10

// seconds estimates the work of one solve, in seconds of one core.
func (s *system) seconds(bits int) float64 {
	m := float64(len(s.pivots.rows))
	terms, cubes := make([]float64, len(s.blocks)), 0.0
	for _, c := range s.columns {
		terms[c.block] += float64(len(c.reduced))
	}
	sparse := 0.0
	for b, block := range s.blocks {
		n := float64(len(block.Basis))
		cubes += 20 * n * n * n
		sparse += min(2*terms[b]*terms[b], terms[b]*(n*n+m)+min(m, terms[b])*n*n*n)
	}
	dense := m*m*m/3 + cubes
	switch words := float64(bits) / 64; {
	case bits <= Precisions[0]:
		return 0.002 + 25*(dense/2e10+sparse/1e9)
	case bits <= Precisions[1]:
		return 0.004 + 25*(dense/1e9+sparse/2e8)
	default:
		return 0.01 + 10*words*(dense+sparse)*(2e-8+words*words*5e-10)
	}
}

// A solver keeps the iterate of one SDP, to go on from it in more bits.
type solver struct {
	layout
	conic  *conic.Solver
	blocks map[int][][]*big.Float
}

func (l layout) newSolver(stage string, opts Options) (*solver, error) {
	l.problem.Normalize()
	steps := 0
	c, err := conic.New(l.problem, conic.Options{Threads: opts.Threads, MaxMemory: opts.MaxMemory, Observe: func(conic.Iteration) {
		if steps++; opts.Progress != nil {
			opts.Progress(stage, steps)
		}
	}})
	if err != nil {
		return nil, memoryError{err}
	}
	return &solver{layout: l, conic: c}, nil
}

// A memoryError is a refusal by the interior-point method.
type memoryError struct{ error }

func (memoryError) Unwrap() error { return ErrMemory }

// run iterates in at least so many bits until the gap is 2^-gapBits, or it stalls. It reports whether it got there.
func (s *solver) run(ctx context.Context, bits, gapBits int) (bool, error) {
	s.blocks = map[int][][]*big.Float{}
	goal := conic.Goal{Digits: float64(gapBits) * digitsPerBit, Persist: true}
	for rung := 1; s.conic.Bits() < bits; rung++ {
		if s.conic.Bits() >= Precisions[rung] {
			continue
		}
		s.conic.Run(ctx, goal)
		if err := s.conic.Climb(ctx, conic.Goal{Digits: float64(Precisions[rung]-65) * digitsPerBit / 1.5}); err != nil {
			return false, memoryError{err}
		}
	}
	reached := s.conic.Run(ctx, goal) == conic.Reached
	if status := s.status(); math.IsNaN(status.Gap+status.PrimalValue+status.DualValue) || math.IsInf(status.PrimalValue+status.DualValue, 0) {
		return false, fmt.Errorf("the interior-point method broke down: %w", ErrBoundary)
	}
	return reached, nil
}

func (s *solver) status() conic.Iteration { return s.conic.Status(conic.Goal{}) }

// accuracy returns the bits to which the iterate is optimal and feasible.
func (s *solver) accuracy() int {
	status := s.status()
	worst := max(status.Gap, status.PrimalResidual, status.DualResidual)
	return int(min(max(-worst/digitsPerBit, 0), float64(status.Bits)))
}

// entry returns an entry of X.
func (s *solver) entry(block, i, j int) *big.Rat {
	if s.blocks[block] == nil {
		s.blocks[block] = s.conic.X(block)
	}
	if s.problem.Blocks[block].Cone != certificates.ConePSD {
		i = 0
	}
	x, _ := s.blocks[block][i][j].Rat(nil)
	return x
}

// values returns the entry of X for each column.
func (s *solver) values() []*big.Rat {
	values := make([]*big.Rat, len(s.columns))
	for k, c := range s.columns {
		at := s.places[c.block]
		values[k] = s.entry(at.block, at.index+c.i, at.index+c.j)
	}
	return values
}
