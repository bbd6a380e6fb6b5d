// Package bodies holds the separation oracles of the convex bodies that the
// ellipsoid method can run on with a certificate.
package bodies

import (
	"context"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/lp"
	"github.com/conecert/conecert/solvers/ellipsoid"
)

type balls struct {
	center       []*big.Rat
	inner, outer *big.Rat
}

// Balls returns a₀, r and R.
func (b *balls) Balls() (center []*big.Rat, inner, outer *big.Rat) { return b.center, b.inner, b.outer }

// A Polytope separates by the row that is violated most.
type Polytope struct {
	balls
	// Box proves the outer ball: see certificates.EllipsoidPolytopeWitness.
	Box  [][]certificates.Multiplier
	rows []halfspace
}

// A halfspace is offset + normal·x ≥ 0.
type halfspace struct {
	normal []*big.Int
	offset *big.Rat
	norm   *big.Float // of the normal, times the denominator of the offset
}

// NewPolytope finds the two balls by linear programs. Its error may wrap
// lp.ErrEmpty, lp.ErrFlat or lp.ErrUnbounded.
func NewPolytope(ctx context.Context, problem *certificates.Polytope) (*Polytope, error) {
	program, err := lp.NewPolytope(problem)
	if err != nil {
		return nil, err
	}
	ball, err := program.InnerBall(ctx)
	if err != nil {
		return nil, err
	}
	box, err := program.Box(ctx)
	if err != nil {
		return nil, err
	}
	p := &Polytope{balls: balls{ball.Center, ball.Radius, farthestCorner(ball.Center, box)}}
	for _, side := range box {
		var combination []certificates.Multiplier
		for k, row := range side.Rows {
			combination = append(combination, certificates.Multiplier{Index: row, Weight: side.Weights[k]})
		}
		p.Box = append(p.Box, combination)
	}
	for _, row := range problem.Rows {
		normal, factor := exact.ClearDenominators(row[1:])
		offset := new(big.Rat).Mul(row[0], new(big.Rat).SetInt(factor))
		norm := new(big.Float).SetPrec(32).SetInt(bignum.Dot(normal, normal))
		norm.Mul(norm.Sqrt(norm), new(big.Float).SetInt(offset.Denom()))
		p.rows = append(p.rows, halfspace{normal, offset, norm})
	}
	return p, nil
}

// farthestCorner returns a short decimal that is at least the distance from center to any point of the box.
func farthestCorner(center []*big.Rat, box []lp.Solution) *big.Rat {
	square := new(big.Rat)
	for j, x := range center {
		reach := new(big.Rat).Add(box[2*j].Value, x)
		if above := new(big.Rat).Sub(box[2*j+1].Value, x); above.Cmp(reach) > 0 {
			reach = above
		}
		square.Add(square, reach.Mul(reach, reach))
	}
	root, _ := exact.RatInterval(square, 64).Sqrt()
	return exact.RoundUp(root.Upper(), 2-exact.Magnitude(root.Upper()))
}

// Separate returns the row from which x is farthest outside, or nil.
func (p *Polytope) Separate(x ellipsoid.Point) *ellipsoid.Cut {
	var cut *ellipsoid.Cut
	deepest, term := new(big.Float), new(big.Int)
	for i, row := range p.rows {
		slack := bignum.Dot(row.normal, x.Numerators)
		slack.Mul(slack, row.offset.Denom()).Add(slack, term.Mul(row.offset.Num(), x.Denominator))
		if slack.Sign() >= 0 {
			continue
		}
		depth := new(big.Float).SetPrec(32).SetInt(slack)
		depth.Quo(depth, row.norm)
		if depth.Cmp(deepest) < 0 {
			deepest, cut = depth, &ellipsoid.Cut{Inward: row.normal, Reason: certificates.EllipsoidCut{Row: &i}}
		}
	}
	return cut
}
