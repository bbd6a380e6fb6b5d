package ipm

import (
	"fmt"

	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/cost"
	"github.com/conecert/conecert/internal/num/precision"
)

// coneNumbers counts the numbers that the cones hold, with the copies that a witness takes.
func coneNumbers(p *problem.Problem, threads int) float64 {
	const (
		perEntry       = 11 // its indices and value, in the layout, the sparse factors and the copies for threads
		perRow         = 40 // vectors of the iterate and its workspace
		perMatrixEntry = 20 // seven matrices of the cone, two in reserve, and the copies and integers of the rounding
		perThread      = 2  // matrices of workspace for the Schur complement
	)
	count, largest := perEntry*float64(len(p.Entries)), 0.0
	for _, block := range p.Blocks {
		n := float64(block.Size)
		count += perRow * n
		if block.IsMatrix() {
			count, largest = count+perMatrixEntry*n*n, max(largest, n*n)
		}
	}
	return count + perThread*float64(min(threads, len(p.Costs)))*largest
}

func (s *Solver) numbers() float64 {
	return coneNumbers(s.layout.Problem, s.opts.Threads) + s.plan.Numbers()
}

func (s *Solver) afford(numbers float64, bits int) error {
	return s.opts.Afford(fmt.Sprintf("the interior-point method at %d bits", bits), numbers*cost.NumberBytes(bits))
}

// AffordDigits returns an error that wraps run.ErrMemory if so many digits do not fit even by tightening, which takes the fewest bits.
func (s *Solver) AffordDigits(digits int) error {
	const spare = 128 // about the most that the sizes of the iterate, the guard bits and whole words add
	work := fmt.Sprintf("the interior-point method for %d digits", digits)
	return s.opts.Afford(work, s.tighteningBytes(int(float64(digits)/precision.DigitsPerBit)+spare))
}

// tighteningBytes counts the anchor, and a method of so many bits beside it.
func (s *Solver) tighteningBytes(bits int) float64 {
	return s.numbers() * (cost.NumberBytes(s.Bits()) + cost.NumberBytes(bits))
}

// vectorWork is about the multiplications of an iteration for each entry of a vector.
const vectorWork = 20

// Work estimates the multiplications of one iteration. It decides how far optional searches go.
func (s *Solver) Work() float64 {
	const products = 8 // of whole matrices, counting the factorisations and the inverse
	work := s.plan.Work()
	for b := range s.layout.Blocks {
		block := &s.layout.Blocks[b]
		n, rows := float64(block.Size), float64(len(block.Reach))
		work += vectorWork * n
		if block.IsMatrix() {
			work += products*n*n*n + rows*float64(2*len(block.Row)+len(block.Equations.Index)/2)
		}
	}
	return work
}
