package ellipsoid

import (
	"context"
	"fmt"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// CheckPolytope encloses the value of a linear program.
//
// Theorem: a nonnegative combination of rows holds on the polytope. If such
// combinations bound every variable on both sides, and each corner of that box
// lies in the ball, then so does the polytope, and enclose applies.
func CheckPolytope(ctx context.Context, c *certificates.EllipsoidPolytope, env proof.Env) (proof.Finding, error) {
	return checkPolytope(ctx, c, enclose, env)
}

func checkPolytope(ctx context.Context, c *certificates.EllipsoidPolytope, follow encloser, env proof.Env) (proof.Finding, error) {
	p, w := &c.Problem.Polytope, &c.Witness
	if err := proof.WantVector("the point", w.Run.Point, p.Dimension); err != nil {
		return proof.Finding{}, err
	}
	for i, row := range p.Rows {
		if proof.Slack(row, w.Run.Point).Sign() < 0 {
			return proof.Finding{}, proof.Reject("the point violates row %d", i)
		}
	}
	if err := checkOuterBall(p, w); err != nil {
		return proof.Finding{}, err
	}
	sign, sense := big.NewRat(1, 1), "maximum"
	if c.Problem.Minimize {
		sign, sense = big.NewRat(-1, 1), "minimum"
	}
	body := convexBody{center: w.Center, radius: w.Radius, halfspace: func(cut certificates.EllipsoidCut) (halfspace, error) {
		if cut.Row == nil || *cut.Row < 0 || *cut.Row >= len(p.Rows) {
			return halfspace{}, proof.Reject("the cut names no row of the polytope")
		}
		row := p.Rows[*cut.Row]
		normal, factor := exact.ClearDenominators(row[1:])
		level := new(big.Rat).Neg(row[0])
		return halfspace{normal, level.Mul(level, new(big.Rat).SetInt(factor))}, nil
	}}
	body.holdsBall = func(radius *big.Rat) bool { return holdsBall(p, w.Center, radius) }
	for _, coefficient := range c.Problem.Objective[1:] {
		body.objective = append(body.objective, new(big.Rat).Mul(sign, coefficient))
	}
	lower, upper, err := follow(ctx, body, &w.Run, env)
	if err != nil {
		return proof.Finding{}, err
	}
	if c.Problem.Minimize {
		lower, upper = upper.Neg(upper), lower.Neg(lower)
	}
	constant, subject := c.Problem.Objective[0], fmt.Sprintf("The %s of the objective over %s", sense, proof.SayPolytope(p))
	return proof.Enclosure(subject, certificates.Bounds(lower.Add(lower, constant), upper.Add(upper, constant))), nil
}

// holdsBall reports whether each row b + aᵀx ≥ 0 has a slack of at least radius·‖a‖ at the centre.
func holdsBall(p *certificates.Polytope, center []*big.Rat, radius *big.Rat) bool {
	for _, row := range p.Rows {
		slack, needed := proof.Slack(row, center), proof.RatDot(row[1:], row[1:])
		needed.Mul(needed, radius).Mul(needed, radius)
		if slack.Sign() < 0 || new(big.Rat).Mul(slack, slack).Cmp(needed) < 0 {
			return false
		}
	}
	return true
}

func checkOuterBall(p *certificates.Polytope, w *certificates.EllipsoidPolytopeWitness) error {
	if err := proof.WantVector("the centre", w.Center, p.Dimension); err != nil {
		return err
	}
	if len(w.Box) != 2*p.Dimension || w.Radius == nil || w.Radius.Sign() <= 0 {
		return proof.Reject("the ball needs a positive radius and two bounds on each variable")
	}
	corner := new(big.Rat)
	for j := range w.Center {
		farthest := new(big.Rat)
		for side, sign := range []*big.Rat{big.NewRat(1, 1), big.NewRat(-1, 1)} {
			sum, err := proof.CombineRows(p, w.Box[2*j+side])
			if err != nil {
				return err
			}
			for k, entry := range sum[1:] {
				if k == j && entry.Cmp(sign) != 0 || k != j && entry.Sign() != 0 {
					return proof.Reject("combination %d of the box is not a bound on variable %d", 2*j+side, j)
				}
			}
			// The sum is sum[0] ± xⱼ ≥ 0, so its value at the centre is the distance to that side.
			distance := proof.Slack(sum, w.Center)
			square := new(big.Rat).Mul(distance, distance)
			if square.Cmp(farthest) > 0 {
				farthest = square
			}
		}
		corner.Add(corner, farthest)
	}
	if corner.Cmp(new(big.Rat).Mul(w.Radius, w.Radius)) > 0 {
		return proof.Reject("the first ball does not hold the box around the polytope")
	}
	return nil
}
