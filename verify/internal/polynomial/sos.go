package polynomial

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
	"github.com/conecert/conecert/verify/internal/psd"
)

// CheckSOS decides whether a polynomial p is a sum of squares, or nonnegative.
//
// Theorem: if m·p = Σ wᵢqᵢ² with all wᵢ ≥ 0, and m is such a sum too and not the
// zero polynomial, then p ≥ 0 where m > 0, which is a dense set, and so
// everywhere. With m = 1, p is a sum of squares. If p is negative at a point, it
// is neither. If a linear functional L has L(p) < 0, and the matrix L(ab) over the
// monomials a, b that the squares could have is PSD, then p is not a sum of squares.
func CheckSOS(ctx context.Context, s *certificates.SOS, env proof.Env) (proof.Finding, error) {
	problem, w := &s.Problem, &s.Witness
	c, p := checker{ctx, env, len(problem.Variables)}, problem.Polynomial.Exact()
	subject, variables := sayPolynomial(problem.Polynomial, problem.Variables), sayVariables(problem.Variables)
	var sentence string
	var err error
	status := certificates.Refuted
	switch {
	case w.Identity != nil && len(w.Point)+len(w.Moments) == 0:
		status, err = certificates.Proved, c.checkIdentity(p, w.Identity, problem.Nonnegative)
		sentence = fmt.Sprintf("For all real %s, %s is nonnegative", variables, subject)
		if !problem.Nonnegative {
			sentence += ", being a sum of squares of polynomials"
		}
	case w.Identity == nil && len(w.Moments) == 0:
		err = c.checkNegative(p, w.Point)
		sentence = fmt.Sprintf("For some real %s, %s is negative, so it is not a sum of squares", variables, subject)
	case w.Identity == nil && len(w.Point) == 0 && !problem.Nonnegative:
		err = c.checkMoments(p, w.Moments)
		sentence = "No sum of squares of real polynomials equals " + subject
	default:
		err = proof.Reject("the witness must be an identity, a point or, against a sum of squares only, moments")
	}
	return proof.Verdict(status, "%s.", sentence), err
}

func (c checker) checkIdentity(p exact.Polynomial, w *certificates.SOSIdentity, mayMultiply bool) error {
	if len(w.Multiplier) > 0 {
		if !mayMultiply {
			return proof.Reject("a multiplier does not show that the polynomial is a sum of squares")
		}
		multiplier, err := c.sumOfSquares(w.Multiplier)
		if err != nil {
			return err
		}
		if len(multiplier) == 0 {
			return proof.Reject("the multiplier is zero")
		}
		p, err = c.mul(multiplier, p)
		if err != nil {
			return err
		}
	}
	sum, err := c.sumOfSquares(w.Squares)
	if err != nil {
		return err
	}
	return wantEqual(p, sum)
}

func (c checker) sumOfSquares(squares []certificates.Square) (exact.Polynomial, error) {
	sum := exact.Polynomial{}
	for k, square := range squares {
		if square.Weight.Sign() < 0 {
			return nil, proof.Reject("square %d has a negative weight", k)
		}
		root, err := c.read(square.Root)
		if err != nil {
			return nil, err
		}
		if err := c.addProduct(sum, root.Scaled(square.Weight), root); err != nil {
			return nil, err
		}
	}
	return sum, nil
}

func (c checker) checkNegative(p exact.Polynomial, point []*big.Rat) error {
	if err := c.checkPoint(point, p.Degree()); err != nil {
		return err
	}
	if p.Value(point).Sign() >= 0 {
		return proof.Reject("the polynomial is not negative at the point")
	}
	return nil
}

func (c checker) checkMoments(p exact.Polynomial, witness certificates.Polynomial) error {
	moments, err := c.read(witness)
	if err != nil {
		return err
	}
	value := new(big.Rat)
	for m, x := range moments {
		if p[m] != nil {
			value.Add(value, new(big.Rat).Mul(x, p[m]))
		}
	}
	if value.Sign() >= 0 {
		return proof.Reject("the functional is not negative on the polynomial")
	}
	basis, err := p.SquareBasis(c.ctx)
	if err != nil {
		return proof.Undecided("%v", err)
	}
	if err := c.env.Afford(float64(len(basis)) * float64(len(basis)) * float64(50+coefficientBits(moments)/8)); err != nil {
		return err
	}
	matrix, zero := make([][]*big.Rat, len(basis)), new(big.Rat)
	for i, a := range basis {
		for _, b := range basis[:i+1] {
			matrix[i] = append(matrix[i], cmp.Or(moments[a.Mul(b)], zero))
		}
	}
	if err := psd.Check(c.ctx, exact.SymmetricFromRows(matrix), nil, c.env); err != nil {
		return fmt.Errorf("the moment matrix: %w", err)
	}
	return nil
}
