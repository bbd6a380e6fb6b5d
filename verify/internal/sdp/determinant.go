package sdp

import (
	"context"
	"fmt"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/conic"
	"github.com/conecert/conecert/verify/internal/proof"
)

// CheckDeterminant encloses the supremum of ln det G(y).
//
// Theorem: the value of the problem's Program is −sup det G(y)^(1/d), so a point
// of it with t > 0 has G(y) ≻ 0 and ln det G(y) ≥ d·ln t, and a bound t ≤ T gives
// ln det G(y) ≤ d·ln T. If T ≤ 0, or it has no point, then no y has G(y) ≻ 0.
func CheckDeterminant(ctx context.Context, c *certificates.Determinant, env proof.Env) (proof.Finding, error) {
	if c.Witness.Program.Algebraic != nil {
		return proof.Finding{}, proof.Reject("the witness of a determinant has no algebraic points")
	}
	d := c.Problem.Blocks[0].Size
	prec, err := proof.IntervalPrecision(c.Witness.Bits)
	if err == nil {
		err = env.Afford(200 * float64(d) * float64(d))
	}
	if err != nil {
		return proof.Finding{}, err
	}
	negated, err := conic.Bounds(ctx, c.Problem.Program(), &c.Witness.Program, env)
	if err != nil {
		return proof.Finding{}, err
	}
	subject := fmt.Sprintf("ln det G(y), for this %d×%d matrix G in %s under its constraints,", d, d, proof.SayCount(c.Problem.Variables, "variable", "variables"))
	if negated.Status == certificates.PrimalInfeasible || negated.Lower != nil && negated.Lower.Sign() >= 0 {
		return proof.Finding{Claim: certificates.Claim{Status: certificates.Infeasible}, Statement: func(certificates.Claim) string {
			return "The domain of " + subject + " is empty: no feasible y makes G(y) positive definite."
		}}, nil
	}
	for _, value := range []*big.Rat{negated.Lower, negated.Upper} {
		const longest = 1 << 27 // half the bits of the largest end that an interval can have
		if value != nil && max(value.Num().BitLen(), value.Denom().BitLen()) > longest {
			return proof.Finding{}, proof.Undecided("the determinant is past the range of the intervals")
		}
	}
	end := func(value *big.Rat, side func(exact.Interval) *big.Rat) *big.Rat {
		if value == nil || value.Sign() >= 0 || ctx.Err() != nil {
			return nil
		}
		log, _ := exact.RatInterval(value, prec).Neg().Log() // within that range, both ends are positive
		return side(log.Mul(exact.Int64Interval(int64(d), prec)))
	}
	bounds := certificates.Bounds(end(negated.Upper, exact.Interval.Lower), end(negated.Lower, exact.Interval.Upper))
	if err := proof.Stopped(ctx); err != nil {
		return proof.Finding{}, err
	}
	return proof.Finding{Claim: bounds, Statement: proof.SaySubject("The supremum of " + subject)}, nil
}
