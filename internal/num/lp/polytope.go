package lp

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/bignum"
)

// The ways in which a set of inequalities fails to be a convex body.
var (
	ErrEmpty     = errors.New("the polytope is empty")
	ErrUnbounded = errors.New("the polyhedron is unbounded")
	ErrFlat      = errors.New("the polytope is flat")
)

// A Polytope is Ax <= b in integers, without the rows that name no variable.
type Polytope struct {
	dimension int
	a         [][]*big.Int
	b         []*big.Int
	source    []int      // the index of each row in the problem
	factor    []*big.Int // what that row was multiplied by
}

// NewPolytope prepares p for the programs below.
func NewPolytope(p *certificates.Polytope) (*Polytope, error) {
	q := &Polytope{dimension: p.Dimension}
	for i, row := range p.Rows {
		integers, factor := exact.ClearDenominators(row)
		normal := make([]*big.Int, p.Dimension)
		for j := range normal {
			normal[j] = new(big.Int).Neg(integers[j+1])
		}
		if bignum.Dot(normal, normal).Sign() == 0 {
			if row[0].Sign() < 0 {
				return nil, fmt.Errorf("%w: no point satisfies row %d", ErrEmpty, i+1)
			}
			continue
		}
		q.a, q.b = append(q.a, normal), append(q.b, integers[0])
		q.source, q.factor = append(q.source, i), append(q.factor, factor)
	}
	if len(q.a) == 0 {
		return nil, fmt.Errorf("%w: no row restricts it", ErrUnbounded)
	}
	return q, nil
}

// Maximize returns the maximum of c'x over a polytope that is not empty. The
// multipliers are for the rows of the problem, as they were given.
func (p *Polytope) Maximize(ctx context.Context, c []*big.Int) (Solution, error) {
	s, err := Maximize(ctx, p.a, p.b, c)
	if errors.Is(err, ErrNoBound) {
		return s, ErrUnbounded
	}
	for k, row := range s.Rows {
		s.Rows[k] = p.source[row]
		s.Weights[k].Mul(s.Weights[k], new(big.Rat).SetInt(p.factor[row]))
	}
	return s, err
}

// A Ball has an exact centre and radius.
type Ball struct {
	Center []*big.Rat
	Radius *big.Rat
}

// InnerBall returns a ball inside the polytope, with short decimals, whose
// radius is at least three quarters of the largest. Its error may wrap
// ErrEmpty, ErrFlat or ErrUnbounded; a ball does not show that p is bounded.
func (p *Polytope) InnerBall(ctx context.Context) (Ball, error) {
	// Chebyshev's program, max r with a'x + |a|·r <= b, with each norm rounded
	// up and the radius counted in units of 2^normBits.
	const normBits = 8
	rows := make([][]*big.Int, len(p.a))
	for i, normal := range p.a {
		norm := bignum.Dot(normal, normal)
		norm.Sqrt(norm.Lsh(norm, 2*normBits))
		rows[i] = append(slices.Clip(normal), norm.Add(norm, big.NewInt(1)))
	}
	s, err := Maximize(ctx, rows, p.b, append(bignum.Zeros(p.dimension), big.NewInt(1)))
	switch {
	case errors.Is(err, ErrNoBound):
		return Ball{}, fmt.Errorf("%w: it holds balls of every size", ErrUnbounded)
	case err != nil:
		return Ball{}, err
	case s.Value.Sign() < 0:
		return Ball{}, fmt.Errorf("%w: rows %s contradict each other", ErrEmpty, p.nameRows(s.Rows))
	case s.Value.Sign() == 0:
		return Ball{}, fmt.Errorf("%w: rows %s hold only as equations, so it has no interior", ErrFlat, p.nameRows(s.Rows))
	}
	radius := s.Value.Mul(s.Value, exact.Pow2(normBits))
	// Rounding moves the centre by less than a twentieth of the radius.
	places := -exact.Magnitude(new(big.Rat).Quo(radius, big.NewRat(20*int64(p.dimension), 1)))
	ball := Ball{Radius: exact.RoundDown(radius.Mul(radius, big.NewRat(19, 20)), places)}
	for _, x := range s.Point[:p.dimension] {
		ball.Center = append(ball.Center, exact.RoundDown(x, places))
	}
	return ball, nil
}

// nameRows lists rows as a person counts them in the problem.
func (p *Polytope) nameRows(rows []int) string {
	text := ""
	for k, row := range slices.Sorted(slices.Values(rows)) {
		if k > 0 {
			text += ", "
		}
		text += fmt.Sprint(p.source[row] + 1)
	}
	return text
}

// Box returns, for each variable in turn, the maxima of -x and of x over a
// polytope that is not empty. Its error may wrap ErrUnbounded.
func (p *Polytope) Box(ctx context.Context) ([]Solution, error) {
	var box []Solution
	for side := range 2 * p.dimension {
		c := bignum.Zeros(p.dimension)
		c[side/2].SetInt64(int64(2*(side%2) - 1))
		s, err := p.Maximize(ctx, c)
		if errors.Is(err, ErrUnbounded) {
			return nil, fmt.Errorf("%w: variable %d has no %s bound", err, side/2+1, [2]string{"lower", "upper"}[side%2])
		} else if err != nil {
			return nil, err
		}
		box = append(box, s)
	}
	return box, nil
}

// RequireBounded is Box's error alone, by one program where there is none: rows
// of full rank whose slacks have a bounded sum leave no direction free.
func (p *Polytope) RequireBounded(ctx context.Context) error {
	slacks := bignum.Zeros(p.dimension)
	for _, normal := range p.a {
		for j, entry := range normal {
			slacks[j].Sub(slacks[j], entry)
		}
	}
	if s, err := p.Maximize(ctx, slacks); err == nil && s.Rank == p.dimension {
		return nil
	}
	_, err := p.Box(ctx)
	return err
}
