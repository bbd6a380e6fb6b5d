package ellipsoid

import (
	"context"
	"fmt"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// mostBits keeps 2^bits and its square within the range of an exact.Interval.
const mostBits = 1 << 26

// A Repeat is a run that can be repeated at any precision.
type Repeat struct {
	Run   *certificates.EllipsoidRun
	check func(context.Context, encloser, proof.Env) (proof.Finding, error)
}

// NewRepeat returns the run of a body, if its kind has one.
func NewRepeat(body certificates.Body) (Repeat, error) {
	switch c := body.(type) {
	case *certificates.EllipsoidPolytope:
		return repeatOf(c, &c.Witness.Run, checkPolytope), nil
	case *certificates.EllipsoidForest:
		return repeatOf(c, &c.Witness.Run, checkForest), nil
	case *certificates.EllipsoidTheta:
		return repeatOf(c, &c.Witness.Run, checkTheta), nil
	}
	return Repeat{}, fmt.Errorf("a certificate of kind %s holds no ellipsoid run to replay", body.Kind())
}

func repeatOf[B certificates.Body](body B, run *certificates.EllipsoidRun, check func(context.Context, B, encloser, proof.Env) (proof.Finding, error)) Repeat {
	return Repeat{run, func(ctx context.Context, follow encloser, env proof.Env) (proof.Finding, error) {
		return check(ctx, body, follow, env)
	}}
}

// Precisions lists what the run's own p may be, the likeliest first. Without a plan, a
// whole number of rounds of 5n² steps suggests 5N; and a run with few bits is replayed with all of them.
func (r Repeat) Precisions() []int {
	if r.Run.Plan != nil {
		return []int{r.Run.Plan.Bits}
	}
	n, steps := int64(len(r.Run.Point)), len(r.Run.Cuts)
	if n > 0 && int64(steps)%(5*n*n) == 0 {
		return []int{5 * steps, r.Run.Bits}
	}
	return []int{r.Run.Bits}
}

// At checks a valid body as its kind's checker does, but with so many bits: the theorem
// at encloseAt holds for any. It also returns N, which without a plan is the number of cuts.
func (r Repeat) At(ctx context.Context, bits int, env proof.Env) (found proof.Finding, planned int64, err error) {
	if bits < 0 {
		return found, 0, proof.Reject("a run cannot have %d bits", bits)
	}
	if bits > mostBits {
		return found, 0, proof.Undecided("%d bits are past the limit of %d", bits, mostBits)
	}
	follow := func(ctx context.Context, body convexBody, run *certificates.EllipsoidRun, env proof.Env) (lower, upper *big.Rat, err error) {
		planned, err = plannedSteps(body, run)
		if err != nil {
			return nil, nil, err
		}
		return encloseAt(ctx, body, run, uint(bits), env)
	}
	found, err = r.check(ctx, follow, env)
	return found, planned, err
}

// plannedSteps returns N = 5n²⌈ln(2R²‖c‖/(rε))⌉ of Grötschel, Lovász and Schrijver. No bound rests on it.
func plannedSteps(body convexBody, run *certificates.EllipsoidRun) (int64, error) {
	plan := run.Plan
	switch {
	case plan == nil:
		return int64(len(run.Cuts)), nil
	case plan.Eps == nil || plan.Inner == nil || plan.Eps.Sign() <= 0 || plan.Inner.Sign() <= 0:
		return 0, proof.Reject("the plan needs a positive ε and a positive inner radius")
	case !body.holdsBall(plan.Inner):
		return 0, proof.Reject("the inner ball of the plan is not known to lie in the body")
	}
	rounds, err := logarithm(body, plan)
	if err != nil {
		return 0, err
	}
	n := int64(len(body.center))
	steps := new(big.Int).Mul(big.NewInt(5*n*n), rounds)
	if !steps.IsInt64() || steps.Int64() < int64(len(run.Cuts)) {
		return 0, proof.Reject("a run of %d steps does not fit the N = %v of its plan", len(run.Cuts), steps)
	}
	return steps.Int64(), nil
}

// logarithm returns ⌈ln(2‖c‖/(rε))⌉ for the body scaled to R = 1, with c and ε scaled
// by a power of two to ‖c‖ ≥ 1, and ε capped at r. For c = 0 it returns 0.
func logarithm(body convexBody, plan *certificates.EllipsoidPlan) (*big.Int, error) {
	square := proof.RatDot(body.objective, body.objective)
	if square.Sign() == 0 {
		return new(big.Int), nil
	}
	square.Mul(square, body.radius).Mul(square, body.radius)
	eps, r := new(big.Rat).Set(plan.Eps), new(big.Rat).Quo(plan.Inner, body.radius)
	if square.Cmp(big.NewRat(1, 1)) < 0 {
		k := (square.Denom().BitLen()-square.Num().BitLen())/2 + 1
		square.Mul(square, exact.Pow2(2*k))
		eps.Mul(eps, exact.Pow2(k))
	}
	if eps.Cmp(r) > 0 {
		eps.Set(r)
	}
	divisor := eps.Mul(eps, r)
	square.Quo(square, divisor).Quo(square, divisor).Mul(square, big.NewRat(4, 1))
	// Only an ε that was chosen for the purpose brings the logarithm this near an integer.
	const prec = 1024
	twice, _ := exact.RatInterval(square, prec).Log() // the square is positive
	ln := twice.Scale(-1)
	ceiling := exact.Ceil(ln.Upper())
	if ceiling.Cmp(exact.Ceil(ln.Lower())) != 0 {
		return nil, proof.Undecided("the logarithm in N is too close to an integer")
	}
	return ceiling, nil
}
