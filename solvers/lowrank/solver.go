package lowrank

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/num/sparse"
	"github.com/conecert/conecert/internal/run"
)

const (
	// roundingMargin, times a row's absolute sum, covers the errors of a
	// floating-point factorisation and of the data.
	roundingMargin = 0x1p-46
	// suspicion is how far the least eigenvalue may lie beyond its estimate
	// within the range of V before V is taken to lack a direction.
	suspicion = 12
	// longFactorisation is the number of operations past which no factorisation
	// starts once the context has ended.
	longFactorisation = 3e10
)

// solver holds a normalised problem. All values are in its terms.
type solver struct {
	*normalised
	opts     Options
	rng      *rand.Rand
	sweeper  *sweeper
	analysis *sparse.Analysis
	factor   *sparse.Cholesky
	rowSums  []float64    // of |S|
	v        dense.Matrix // unit rows
	gradient dense.Matrix // (S + Diag(y))V
	dual     []float64    // the best feasible y so far

	lower, upper float64
	sweeps       int
	schedule     schedule
}

func newSolver(q *normalised, opts Options) (*solver, error) {
	s := &solver{normalised: q, opts: opts, rng: rand.New(rand.NewPCG(opts.Seed, 0)), analysis: sparse.Analyse(q.slack, nil)}
	s.schedule.pace = 1
	n := q.slack.Size()
	// The optimal rank is far below its bound of sqrt(2n) in practice.
	rank := int(1.8 * math.Cbrt(float64(n)))
	rank = min(rank, 24)
	if len(q.slack.Index) <= 4*n {
		rank /= 2
	}
	for _, row := range opts.Start {
		rank = max(rank, len(row))
	}
	rank = max(lanes, (rank+lanes-1)/lanes*lanes)
	if bytes := s.bytes(rank); !s.fits(rank) {
		return nil, fmt.Errorf("%w: the low-rank solver needs about %.0f MB of the %d MB allowed", ErrMemory, bytes/1e6, opts.MaxMemory/1e6)
	}
	s.sweeper, s.factor = newSweeper(q, opts.Threads), sparse.NewCholesky(q.slack, s.analysis, opts.Threads)
	s.rowSums = make([]float64, n)
	for i := range n {
		_, values := q.slack.Row(i)
		for _, x := range values {
			s.rowSums[i] += math.Abs(x)
		}
		s.upper += s.rowSums[i]
	}
	s.dual = slices.Clone(s.rowSums) // feasible by diagonal dominance
	s.start(rank)
	return s, nil
}

func (s *solver) bytes(rank int) float64 {
	n := float64(s.slack.Size())
	bytes := s.analysis.Bytes() + 24*float64(len(s.slack.Index)) + n*float64(24*rank+160)
	if s.classEnds == nil {
		bytes += 8 * n * n
	}
	return bytes
}

func (s *solver) fits(rank int) bool {
	return s.opts.MaxMemory <= 0 || s.bytes(rank) <= float64(s.opts.MaxMemory)
}

func (s *solver) start(rank int) {
	s.v = dense.New(s.slack.Size(), rank)
	if s.opts.Start != nil {
		for k, i := range s.original {
			copy(s.v.Row(k), s.opts.Start[i])
			if !toUnit(s.v.Row(k)) {
				clear(s.v.Row(k))
			}
		}
	}
	s.widen(rank)
}

// widen gives V so many columns, and some noise: sweeps never leave its range.
func (s *solver) widen(rank int) {
	old := s.v
	s.v, s.gradient = alignedMatrix(old.Rows, rank), alignedMatrix(old.Rows, rank)
	for i := range old.Rows {
		row := s.v.Row(i)
		copy(row, old.Row(i))
		for t := range row {
			row[t] += 1e-4 * s.rng.NormFloat64()
		}
		toUnit(row)
	}
}

// wantedGap is the gap to reach, but no less than rounding allows.
func (s *solver) wantedGap() float64 {
	return max(s.opts.Gap*math.Abs(s.value(s.lower)), s.opts.AbsoluteGap) / s.unit
}

// targetShift is the shift of the dual estimate that leaves the wanted gap, or
// the least that rounding allows.
func (s *solver) targetShift() float64 {
	return max(0.9*s.wantedGap(), 2e-13*s.lower, 1e-300) / float64(s.v.Rows)
}

// run alternates sweeps with attempts to make the dual estimate feasible. The
// schedule counts operations, never time, so that runs can be repeated.
func (s *solver) run(ctx context.Context) {
	n, tried := float64(s.v.Rows), 0
	for {
		estimate, spare := s.round(ctx)
		target := s.targetShift()
		if s.opts.Progress != nil {
			s.opts.Progress(s.sweeps, s.value(s.lower), s.value(s.upper))
		}
		switch {
		case s.upper-s.lower <= n*target:
			return
		case ctx.Err() != nil || s.sweeps >= s.opts.MaxSweeps:
			s.settle(ctx, max(target, 2*estimate))
			return
		case 1.5*estimate <= target:
			if s.certify(ctx, target) {
				return
			}
			if suspicion*estimate <= target {
				s.escape(spare)
			}
			tried = s.sweeps
		case s.sweeps >= 100 && s.worthFactorising(s.sweeps-tried, spare):
			if !s.certify(ctx, suspicion*estimate) {
				s.escape(spare)
			}
			tried = s.sweeps
		}
	}
}

// round adds a sixth to the sweeps, and then measures.
func (s *solver) round(ctx context.Context) (estimate float64, spare bool) {
	for left := min(max(8, s.sweeps/6), s.opts.MaxSweeps-s.sweeps); left > 0 && ctx.Err() == nil; left-- {
		s.sweeper.sweep(s.v, s.schedule.omega(s.sweeps))
		s.sweeps++
	}
	before := s.lower
	estimate, spare = s.measure()
	s.schedule.endRound(s.sweeps, (s.lower-before)/s.lower)
	return estimate, spare
}

// worthFactorising reports whether so many sweeps cost several factorisations.
// While V has a spare column, one only improves the bound so far, and can wait longer.
func (s *solver) worthFactorising(sweeps int, spare bool) bool {
	if spare {
		sweeps /= 4
	}
	sweep := float64(s.v.Cols) * float64(len(s.slack.Index)+4*s.v.Rows)
	return float64(sweeps)*sweep > 6*(s.analysis.Flops/16+100*s.analysis.Fill)
}

// certify reports whether the dual estimate plus shift is feasible, and keeps it
// if it is also the best so far.
func (s *solver) certify(ctx context.Context, shift float64) bool {
	upper := s.lower + shift*float64(s.v.Rows)
	if !s.factor.Factorise(ctx, s.slack, 0.95*shift) {
		return false
	}
	if upper < s.upper {
		s.upper = upper
		for i, y := range s.slack.Diagonal {
			s.dual[i] = y + shift
		}
	}
	return true
}

// settle finds a feasible shift for a run that is cut short.
func (s *solver) settle(ctx context.Context, shift float64) {
	if s.analysis.Flops < longFactorisation {
		ctx = run.Finishing(ctx)
	}
	for ctx.Err() == nil && s.lower+shift*float64(s.v.Rows) < s.upper && !s.certify(ctx, shift) {
		shift *= 4
	}
}

// escape reacts to a negative direction outside the range of V. While V has a
// spare column, the sweeps turn it that way by themselves.
func (s *solver) escape(spare bool) {
	rank := s.v.Cols
	if spare || rank*(rank+1)/2 > s.v.Rows {
		return
	}
	rank += lanes * (1 + rank/32)
	if s.fits(rank) {
		s.widen(rank)
		s.schedule.pace /= 2
	}
}

// measure updates the objective and the dual estimate y. It returns how far
// S + Diag(y) is from PSD within the range of V, which bounds the shift from
// below, and whether V has columns to spare.
func (s *solver) measure() (estimate float64, spare bool) {
	for i := range s.v.Rows {
		toUnit(s.v.Row(i))
	}
	s.sweeper.multiply(s.gradient, s.v)
	s.lower = 0
	for i := range s.v.Rows {
		y := -dense.Dot(s.gradient.Row(i), s.v.Row(i))
		dense.Axpy(y, s.v.Row(i), s.gradient.Row(i))
		s.slack.Diagonal[i] = y
		s.lower += y
	}
	r := s.v.Cols
	gram, projected := dense.New(r, r), dense.New(r, r)
	dense.Syrk(s.opts.Threads, true, 1, s.v, 0, gram)
	dense.Gemm(s.opts.Threads, true, false, 1, s.v, s.gradient, 0, projected)
	return leastRitzValue(gram, projected, float64(s.v.Rows))
}

// leastRitzValue returns minus the least eigenvalue of the pencil (projected,
// gram), and whether gram, of the given trace, is nearly singular.
func leastRitzValue(gram, projected dense.Matrix, trace float64) (estimate float64, singular bool) {
	r := gram.Rows
	for t := range r {
		gram.Row(t)[t] += 1e-9 * trace
	}
	if !dense.Cholesky(1, gram) {
		return 0, true
	}
	for t := range r {
		singular = singular || gram.Row(t)[t] < math.Sqrt(1e-6*trace)
	}
	dense.Trsm(1, false, false, gram, projected)
	dense.Trsm(1, true, true, gram, projected)
	values := make([]float64, r)
	if dense.SymEigen(1, projected, values, false) != nil {
		return 0, singular
	}
	return max(0, -values[0]), singular
}
