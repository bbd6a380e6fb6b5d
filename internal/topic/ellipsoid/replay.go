package ellipsoid

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/precision"
	"github.com/conecert/conecert/internal/topic"
	method "github.com/conecert/conecert/solvers/ellipsoid"
	"github.com/conecert/conecert/verify"
)

// replay has the run checked with as few bits as will follow it. With all the
// bits of the run, the checker meets the very same ellipsoids.
func (t task) replay(ctx context.Context, course *method.Result, opts Options) (topic.Result, int, error) {
	most := min(course.Plan.Bits, 5*len(course.Reasons)+256) // the theorem's 5N, for the steps that were made
	first := 3*course.BitsNeeded/2 + 128                     // with room for the checker's own rounding
	reached := within(certificates.Range{Lower: course.Lower, Upper: course.Upper}, opts.Eps)
	_, inner, _ := t.body.Balls()
	plan := &certificates.EllipsoidPlan{Bits: course.Plan.Bits, Eps: opts.Eps, Inner: inner}
	var failure error
	for bits := range precision.Doubling(first, most) {
		opts.Report(fmt.Sprintf("replaying at %d bits", bits), 0, 0)
		body := t.certify(certificates.EllipsoidRun{Bits: bits, Point: t.shorten(course, bits), Cuts: course.Reasons, Plan: plan})
		proved, err := verify.Witness(ctx, body, opts.Checking())
		switch {
		case errors.Is(err, verify.ErrMemory):
			return topic.Result{}, 0, err
		case err != nil:
			failure = err
		case bits == most || !reached || within(proved.Claim().Range(), opts.Eps):
			return topic.NewResult(body, proved, roundedClaim(proved.Claim(), opts.Eps)), bits, nil
		}
	}
	return topic.Result{Reason: "the checker could not follow the run: " + failure.Error()}, most, nil
}

// shorten returns the best point with about as many bits as the replay has. It
// is first drawn towards a₀, so that the inner ball keeps it in the body.
func (t task) shorten(course *method.Result, bits int) []*big.Rat {
	// Bisection adds only a bit a step, and a run that never left a₀ has nothing to drop.
	if bits == course.Plan.Bits || len(course.Best) == 1 || len(course.Reasons) == 0 {
		return course.Best
	}
	center, inner, _ := t.body.Balls()
	// Each coordinate moves by less than r/2^bits, within a ball n times as wide.
	places := -exact.Magnitude(new(big.Rat).Mul(inner, exact.Pow2(-bits)))
	keep := new(big.Rat).Mul(big.NewRat(int64(-len(center)), 1), exact.Pow2(-bits))
	keep.Add(keep, big.NewRat(1, 1))
	point := make([]*big.Rat, len(center))
	for i, a := range center {
		x := new(big.Rat).Sub(course.Best[i], a)
		point[i] = exact.RoundDown(x.Add(x.Mul(x, keep), a), places)
	}
	return point
}

// roundedClaim rounds outward, to three figures of the width but not far below ε, and stays within ε if the bounds are.
func roundedClaim(claim certificates.Claim, eps *big.Rat) certificates.Claim {
	const belowEps, tries = 28, 20
	width := new(big.Rat).Sub(claim.Upper, claim.Lower)
	first := min(2-exact.Magnitude(width), belowEps-exact.Magnitude(eps))
	for places := first; places < first+tries && width.Sign() > 0; places++ {
		outer := certificates.Bounds(exact.RoundDown(claim.Lower, places), exact.RoundUp(claim.Upper, places))
		if width.Cmp(eps) > 0 || within(outer.Range(), eps) {
			return outer
		}
	}
	return claim
}
