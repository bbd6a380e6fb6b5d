package trig

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/precision"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/verify"
)

// Ray encloses the largest λ for which λX + (1 − λ)I lies in TA. Floats locate it,
// so that the checker sees only two points of the ray.
func Ray(ctx context.Context, problem *certificates.TrigRayProblem, opts topic.Options) (topic.Result, error) {
	if err := (&certificates.TrigRay{Problem: *problem}).Validate(); err != nil {
		return topic.Result{}, err
	}
	s := &raySearch{problem: problem, limit: problem.Limit(), opts: opts, checker: topic.NewChecker(opts)}
	failure := s.climb(ctx)
	if s.body == nil && (errors.Is(failure, run.ErrMemory) || errors.Is(failure, verify.ErrMemory)) {
		return topic.Result{}, failure
	}
	var result topic.Result
	if s.body != nil {
		result = topic.NewResult(s.body, s.proved, opts.Rounded(s.proved.Claim()))
	}
	return s.checker.Conclude(ctx, result, failure), nil
}

// A raySearch keeps the last enclosure that the checker accepted.
type raySearch struct {
	problem *certificates.TrigRayProblem
	limit   *big.Rat // λ = t·limit
	opts    topic.Options
	checker *topic.Checker
	body    *certificates.TrigRay
	proved  verify.Proved
}

// checkerSpareBits keep the width of the checker's intervals below the rounding errors of the search.
const checkerSpareBits = 16

// climb raises the precision until the digits are proved.
func (s *raySearch) climb(ctx context.Context) error {
	proving := run.Finishing(ctx)
	if s.limit.Sign() == 0 {
		return s.check(proving, certificates.TrigRayWitness{Bits: 1, Inside: s.limit})
	}
	const margins = 7 // in bits: the witness is up to 128 times as wide as the accuracy
	noise := 8 + bits.Len(uint(s.problem.Matrix.Rows))
	goal := max(precision.Float-noise, int(float64(s.opts.Digits)/precision.DigitsPerBit)+1+margins)
	// Near a vertex the eigenvalue is the square of the distance, and takes twice the bits.
	mostBits := min(4*(goal+noise), certificates.MaxTrigBits-checkerSpareBits)
	d := newDirection(&s.problem.Matrix, s.limit)
	c := crossing{inside: new(big.Rat), step: big.NewRat(1, 1)}
	for working := precision.Float; ; working = min(precision.Next(working, goal+noise), mostBits) {
		next, failure := s.locate(ctx, d, c, working, min(goal, working-noise))
		if failure == nil && (ctx.Err() == nil || c.vector == nil) {
			c = next
		}
		if working == precision.Float && s.tryExactEnds(ctx, c, goal+noise) {
			return nil
		}
		failure = cmp.Or(failure, ctx.Err())
		if failure != nil {
			_ = s.check(proving, s.witness(c)) // what fewer bits have found is still worth a proof
			return failure
		}
		if c.accuracy < goal && working < mostBits {
			continue
		}
		failure = s.check(proving, s.witness(c))
		switch {
		case failure == nil && s.proved.Claim().Range().Reaches(s.opts.Digits, s.opts.Relative):
			return nil
		case errors.Is(failure, verify.ErrMemory):
			return failure
		case ctx.Err() != nil:
			return ctx.Err()
		case working == mostBits:
			return fmt.Errorf("%d bits do not locate the end of the ray to %d digits; ask for fewer", working, s.opts.Digits)
		}
	}
}

// locate runs the search in the arithmetic that has so many bits.
func (s *raySearch) locate(ctx context.Context, d *direction, from crossing, working, accuracy int) (crossing, error) {
	const bytesPerEntry = 400 // the direction, and the headers of four numbers
	n := float64(d.size)
	if err := s.opts.Afford("the sine matrix", n*n*(bytesPerEntry+float64(working)/2)); err != nil {
		return from, err
	}
	s.opts.Report(fmt.Sprintf("the end of the ray at %d bits", working), 0, 0)
	switch working {
	case precision.Float:
		return locate(ctx, arith.Float64(), d, from, accuracy, s.opts.Threads), nil
	case precision.DoubleDouble:
		return locate(ctx, arith.DoubleDouble(), d, from, accuracy, s.opts.Threads), nil
	}
	return locate(ctx, arith.BigFloat(ctx, working), d, from, accuracy, s.opts.Threads), nil
}

// witness puts a short decimal on each side of a crossing.
func (s *raySearch) witness(c crossing) certificates.TrigRayWitness {
	w := certificates.TrigRayWitness{Bits: c.bits + checkerSpareBits, Inside: new(big.Rat)}
	if c.vector == nil {
		return w
	}
	margin := new(big.Rat).Mul(c.inside, exact.Pow2(-c.accuracy))
	margin.Add(margin, c.step).Mul(margin, s.limit)
	places := -exact.Magnitude(margin)
	inside := new(big.Rat).Mul(c.inside, s.limit)
	if inside.Cmp(margin) > 0 {
		w.Inside = exact.RoundDown(inside.Sub(inside, margin), places)
	}
	end := new(big.Rat).Mul(c.estimate(), s.limit)
	end = exact.RoundUp(end.Add(end, margin), places)
	const trusted = 10 // in bits: a step that is a larger share of t says little about the far side
	if end.Cmp(s.limit) < 0 && bignum.Log2(c.inside)-bignum.Log2(c.step) >= trusted {
		w.End, w.Vector = end, c.vector
	}
	return w
}

func (s *raySearch) check(ctx context.Context, w certificates.TrigRayWitness) error {
	s.opts.Report(fmt.Sprintf("sines at %d bits", w.Bits), 0, 0)
	body := &certificates.TrigRay{Problem: *s.problem, Witness: w}
	proved, err := s.checker.Witness(ctx, body)
	if err == nil {
		s.body, s.proved = body, proved
	}
	return err
}

// tryExactEnds tries the rational ends that the checker can prove, if the crossing is next to one: where an
// entry becomes ±1, where a triangle inequality becomes tight, and where all entries become 0 or ±1/3.
func (s *raySearch) tryExactEnds(ctx context.Context, c crossing, working int) bool {
	const near = 1e-6 // float64 finds a double root only to about 10⁻⁸
	if c.vector == nil {
		return false
	}
	estimate, _ := c.estimate().Float64()
	proves := func(t *big.Rat, w certificates.TrigRayWitness) bool {
		if at, _ := t.Float64(); math.Abs(at-estimate) > near {
			return false
		}
		w.Bits = min(working+checkerSpareBits, certificates.MaxTrigBits)
		w.Inside = new(big.Rat).Mul(t, s.limit)
		if len(w.Vector)+len(w.Triangle) > 0 {
			w.End = w.Inside
		}
		return s.check(ctx, w) == nil
	}
	if proves(big.NewRat(1, 1), certificates.TrigRayWitness{}) {
		return true
	}
	if rows, t := tightestTriangle(&s.problem.Matrix, s.limit, c.vector); t != nil && proves(t, certificates.TrigRayWitness{Triangle: rows}) {
		return true
	}
	// Null vectors there are the marks of an affine Dynkin diagram, whose largest divides 12.
	return proves(big.NewRat(1, 3), certificates.TrigRayWitness{Vector: roundVector(c.vector, big.NewRat(12, 1))})
}

// tightestTriangle returns the first t at which a triangle inequality through one row becomes tight, and
// its three rows. That row is where the null vector is largest. If there is no triangle, t is nil.
func tightestTriangle(x *certificates.Matrix, limit *big.Rat, null []*big.Rat) (rows []int, t *big.Rat) {
	apex := 0
	for i, value := range null {
		if value.Num().CmpAbs(null[apex].Num()) > 0 {
			apex = i
		}
	}
	d, steepest := x.Dense(), new(big.Rat)
	for i := range d {
		for j := range i {
			if i == apex || j == apex {
				continue
			}
			// The four inequalities say that λ(|a + b| − c) and λ(|a − b| + c) are at most 1.
			a, b, c := d[apex][i], d[apex][j], d[i][j]
			sum, difference := new(big.Rat).Add(a, b), new(big.Rat).Sub(a, b)
			for _, slope := range []*big.Rat{sum.Abs(sum).Sub(sum, c), difference.Abs(difference).Add(difference, c)} {
				if slope.Cmp(steepest) > 0 {
					rows, steepest = []int{apex, i, j}, slope
				}
			}
		}
	}
	if rows == nil {
		return nil, nil
	}
	return rows, steepest.Inv(steepest.Mul(steepest, limit))
}
