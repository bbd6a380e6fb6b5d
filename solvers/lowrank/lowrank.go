// Package lowrank solves semidefinite programs in which only the diagonal is fixed,
//
//	max <C, X> with diag X = d, X PSD,   and   min d'y with Diag(y) - C PSD,
//
// in the form X = VV' of Burer and Monteiro. Its results are floating-point
// estimates, made so that a checker can prove them.
// Max-Cut is solved through it, and so is any SDP of this form.
package lowrank

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/conecert/conecert/internal/num/sparse"
	"github.com/conecert/conecert/internal/run"
)

// ErrMemory means that the solve would exceed Options.MaxMemory.
var ErrMemory = run.ErrMemory

// Entry sets position (Row, Col) of C, and its mirror image. Indices start at 0.
type Entry struct {
	Row, Col int
	Value    float64
}

// Problem is max <C, X> with diag X = d and X PSD.
type Problem struct {
	Size     int
	Entries  []Entry   // of C; those at the same position add up
	Diagonal []float64 // d, positive; nil means all ones
}

// Options tune a solve. The zero value is ready to use.
type Options struct {
	// The solve ends when Upper - Lower is at most Gap·|Lower| or AbsoluteGap.
	// Gap defaults to 1e-6; about 1e-11 is the least that can be reached.
	Gap, AbsoluteGap float64
	MaxSweeps        int // 0 means 200,000
	Seed             uint64
	Threads          int         // 0 means all cores
	MaxMemory        int64       // in bytes; 0 means no limit
	Start            [][]float64 // the V of a similar problem of the same size
	// Progress, if set, is called now and then with the bounds so far.
	Progress func(sweeps int, lower, upper float64)
}

// Result is a primal and a dual point, both feasible up to rounding.
type Result struct {
	V [][]float64 // rows of equal length; row i has squared norm d_i
	// Y makes Diag(Y) - C positive definite, by a margin that covers the rounding
	// of C to float64. Round it upward.
	Y            []float64
	Order        []int   // a fill-reducing elimination order for Diag(Y) - C
	Lower, Upper float64 // <C, VV'> and d'Y
	Sweeps       int
	Converged    bool // whether the gap that was asked for is reached
}

// Solve returns the best pair that it has found when the gap is reached, the
// sweeps are used up or ctx ends. Errors are a malformed problem and ErrMemory.
func Solve(ctx context.Context, p Problem, opts Options) (*Result, error) {
	if err := p.validate(opts.Start); err != nil {
		return nil, err
	}
	if !(opts.Gap > 0) {
		opts.Gap = 1e-6
	}
	if opts.MaxSweeps <= 0 {
		opts.MaxSweeps = 200_000
	}
	opts.Threads = run.Threads(opts.Threads)
	if p.Size == 0 {
		return &Result{Converged: true}, nil
	}
	scaled := normalise(p)
	if size := math.Abs(scaled.constant) + 2*scaled.unit*float64(len(scaled.slack.Index)); !(size <= math.MaxFloat64) {
		return nil, errors.New("the objective is beyond the range of float64")
	}
	s, err := newSolver(scaled, opts)
	if err != nil {
		return nil, err
	}
	s.run(ctx)
	return s.result(), nil
}

func (p Problem) validate(start [][]float64) error {
	if p.Size < 0 || p.Size > math.MaxInt32 {
		return fmt.Errorf("a matrix cannot have %d rows", p.Size)
	}
	if p.Diagonal != nil && len(p.Diagonal) != p.Size || start != nil && len(start) != p.Size {
		return fmt.Errorf("the diagonal and the start must have %d rows", p.Size)
	}
	for _, e := range p.Entries {
		if min(e.Row, e.Col) < 0 || max(e.Row, e.Col) >= p.Size || math.IsNaN(e.Value) || math.IsInf(e.Value, 0) {
			return fmt.Errorf("entry (%d, %d) is not finite or lies outside a matrix of %d rows", e.Row, e.Col, p.Size)
		}
	}
	for i, d := range p.Diagonal {
		if !(d > 0) || math.IsInf(d, 0) {
			return fmt.Errorf("diagonal entry %d is %v, and must be positive", i, d)
		}
	}
	return nil
}

// normalised is a problem with d = 1, written as max constant - unit·<S, X>,
// where S has a zero diagonal and entries of at most 1. Its rows are sorted into
// classes that can be updated together.
type normalised struct {
	slack          *sparse.Matrix // S; the solver keeps its dual estimate on the diagonal
	unit, constant float64
	original       []int     // each row's index in the problem
	classEnds      []int     // nil if S is handled as dense
	d, own         []float64 // d_i and C_ii d_i, by index in the problem
}

func normalise(p Problem) *normalised {
	q := &normalised{d: make([]float64, p.Size)}
	for i := range q.d {
		q.d[i] = 1
	}
	copy(q.d, p.Diagonal)
	entries := make([]sparse.Entry, 0, len(p.Entries))
	for _, e := range p.Entries {
		if e.Value != 0 {
			entries = append(entries, sparse.Entry{Row: e.Row, Col: e.Col, Value: e.Value * math.Sqrt(q.d[e.Row]) * math.Sqrt(q.d[e.Col])})
		}
	}
	c := sparse.New(p.Size, entries)
	q.own = c.Diagonal
	for _, x := range q.own {
		q.constant += x
	}
	for _, x := range c.Value {
		q.unit = max(q.unit, math.Abs(x))
	}
	if q.unit == 0 {
		q.unit = 1
	}
	for k := range c.Value {
		c.Value[k] /= -q.unit
	}
	q.original, q.classEnds = sweepOrder(c)
	q.slack = c.Permuted(q.original)
	clear(q.slack.Diagonal)
	return q
}

// value turns -<S, X>, or the sum of a dual point, into the problem's terms.
func (q *normalised) value(x float64) float64 { return q.constant + q.unit*x }

func (s *solver) result() *Result {
	n := s.slack.Size()
	r := &Result{V: make([][]float64, n), Y: make([]float64, n), Order: make([]int, n), Sweeps: s.sweeps}
	for k, i := range s.original {
		r.V[i] = s.v.Row(k)[:s.v.Cols:s.v.Cols]
		root := math.Sqrt(s.d[i])
		for t := range r.V[i] {
			r.V[i][t] *= root
		}
		y := s.own[i] + s.unit*s.dual[k] + roundingMargin*(math.Abs(s.own[i])+s.unit*s.rowSums[k])
		r.Y[i] = y / s.d[i]
		r.Upper += y
		r.Order[k] = s.original[s.analysis.Order[k]]
	}
	r.Lower = s.value(s.lower)
	r.Converged = s.upper-s.lower <= s.wantedGap()
	return r
}
