package trig

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify/internal/proof"
)

// CheckRay encloses λ*, the largest λ for which Y(λ) = λX + (1 − λ)I lies in TA. There is
// a largest, as TA is compact and holds I, and X ≠ I. X itself need not lie in TA.
//
// Theorem: write S(λ) = sin[πY(λ)/2].
//   - If Y(l) is in TA, then l ≤ λ*, by definition.
//   - λ* is at most the problem's Limit, past which the diagonal or an entry keeps Y out of TA.
//   - If u ≥ 0 and S(u) is not positive definite, then λ* ≤ u.
//
// The last is starshapedness (Ageron, arXiv:2107.00574) with its margin. Suppose u < λ*, and let
// t = u/λ* and Z = S(λ*) ⪰ 0. Then S(u) = sin[t·arcsin Z] + (1 − sin(πt/2))·I. For t in [0, 1] the series
// of sin(t·arcsin x) has no negative coefficient (see checkStarshaped) and converges on [−1, 1], so
// by Schur's product theorem the first term is PSD. As t < 1, the second is positive definite.
//
// The rule holds on the boundary too, so a ray that ends at a rational λ can have equal bounds.
func CheckRay(ctx context.Context, t *certificates.TrigRay, env proof.Env) (proof.Finding, error) {
	p, w := &t.Problem, &t.Witness
	if w.Bits < 1 || w.Bits > certificates.MaxTrigBits {
		return proof.Finding{}, proof.Reject("the precision must be from 1 to %d bits", certificates.MaxTrigBits)
	}
	upper := p.Limit()
	if w.End != nil {
		y, err := rayPoint(p, w.End, w.Bits, env)
		if err == nil {
			err = checkNotDefinite(ctx, y, w, env)
		}
		if err != nil {
			return proof.Finding{}, fmt.Errorf("the end of the ray: %w", err)
		}
		upper = w.End
	} else if len(w.Vector)+len(w.Triangle) > 0 {
		return proof.Finding{}, proof.Reject("a vector or a triangle needs the end that it is about")
	}
	y, err := rayPoint(p, w.Inside, w.Bits, env)
	if err == nil {
		err = proveSines(ctx, y, uint(w.Bits), env)
	}
	if err != nil {
		return proof.Finding{}, fmt.Errorf("the inner point of the ray: %w", err)
	}
	given := strings.TrimSuffix(sayGiven(&p.Matrix, p.UnitDiagonal), ",")
	subject := fmt.Sprintf("For the %s, the largest λ with λX + (1 − λ)I in the trigonometric approximation TA", given)
	return proof.Enclosure(subject, certificates.Bounds(w.Inside, upper)), nil
}

// rayPoint returns Y(λ), for a λ from 0 to the problem's Limit.
func rayPoint(p *certificates.TrigRayProblem, lambda *big.Rat, bits int, env proof.Env) ([][]*big.Rat, error) {
	if lambda == nil || lambda.Sign() < 0 {
		return nil, proof.Reject("λ must be at least 0")
	}
	if err := affordSines(p.Matrix.Rows, bits+lambda.Num().BitLen()+lambda.Denom().BitLen(), env); err != nil {
		return nil, err
	}
	y := (&certificates.TrigProblem{Matrix: p.Matrix, Lambda: lambda}).Point()
	if fault := entryFault(y); fault != "" {
		return nil, proof.Reject("%s", fault)
	}
	return y, nil
}

// checkNotDefinite proves that sin[πY/2] is not positive definite: its form is at most 0 at a
// vector other than 0, or three of its rows hold the Gram matrix of three vectors in a plane.
func checkNotDefinite(ctx context.Context, y [][]*big.Rat, w *certificates.TrigRayWitness, env proof.Env) error {
	if len(w.Triangle) > 0 {
		rows := slices.Compact(slices.Sorted(slices.Values(w.Triangle)))
		if len(w.Vector) > 0 || len(w.Triangle) != 3 || len(rows) != 3 || rows[0] < 0 || rows[2] >= len(y) {
			return proof.Reject("a triangle needs three different rows of the matrix, and no vector")
		}
		if !isPlanar(y, rows) {
			return proof.Reject("no triangle inequality is tight on the rows of the triangle")
		}
		return nil
	}
	form, err := encloseForm(ctx, y, certificates.TrigWitness{Bits: w.Bits, Vector: w.Vector}, env)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(w.Vector, func(x *big.Rat) bool { return x.Sign() != 0 }) {
		return proof.Reject("the vector is 0")
	}
	if !form.Neg().Nonnegative() {
		return proof.Reject("at %d bits, the form of the sine matrix may be positive at the vector", w.Bits)
	}
	return nil
}
