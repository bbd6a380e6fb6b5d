// Package ellipsoid checks runs of the ellipsoid method.
package ellipsoid

import (
	"context"
	"fmt"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

const (
	// guardBits is how many more bits the vector b has than the ellipsoid.
	guardBits = 16
	// shallowBits gives τ = 2^-40. A cut may miss the centre by τ of the
	// ellipsoid's reach, and Lemma 5 pays for that. It lets a replay with few
	// bits follow a run that had many.
	shallowBits = 40
	// scalarPrec is the precision of the intervals around the scalars of Lemma 5.
	scalarPrec = 128
)

// A halfspace is the set of x with normal·x ≥ level.
type halfspace struct {
	normal []*big.Int
	level  *big.Rat
}

// A convexBody is a convex set K that is proved to lie in a ball, and to hold the point of the run.
type convexBody struct {
	center    []*big.Rat
	radius    *big.Rat
	objective []*big.Rat
	// holdsBall reports whether K is known to hold the ball of this positive radius around the centre.
	holdsBall func(radius *big.Rat) bool
	// halfspace returns one that holds all of K, or rejects the cut. The cut has one field set.
	halfspace func(certificates.EllipsoidCut) (halfspace, error)
}

// An encloser bounds the maximum of the objective over K, from a run.
type encloser func(context.Context, convexBody, *certificates.EllipsoidRun, proof.Env) (lower, upper *big.Rat, err error)

// enclose is encloseAt with the bits that the run asks for.
func enclose(ctx context.Context, body convexBody, run *certificates.EllipsoidRun, env proof.Env) (lower, upper *big.Rat, err error) {
	// By Lemma 4 a step costs at most two bits, so more than this would only take memory.
	if most := 5*len(run.Cuts) + 256; run.Bits < 0 || run.Bits > most {
		return nil, nil, proof.Reject("a replay of %s takes from 0 to %d bits, not %d", proof.SayCount(len(run.Cuts), "step", "steps"), most, run.Bits)
	}
	return encloseAt(ctx, body, run, uint(run.Bits), env)
}

// encloseAt encloses the maximum of the objective over K by replaying a run with so many bits.
//
// Theorem: let lower be the value of a point of K, and K⁺ the points of K worth
// at least that. The first ball holds K⁺. If an ellipsoid holds K⁺, a cut keeps
// K⁺ on its side of the centre, and the step passes Lemma 5, then the next
// ellipsoid holds K⁺ too. So the maximum over any of them is an upper bound.
func encloseAt(ctx context.Context, body convexBody, run *certificates.EllipsoidRun, bits uint, env proof.Env) (lower, upper *big.Rat, err error) {
	e, err := newReplay(body, bits, env)
	if err != nil {
		return nil, nil, err
	}
	lower = proof.RatDot(body.objective, run.Point)
	c, scale := exact.ClearDenominators(body.objective)
	better := halfspace{c, new(big.Rat).Mul(lower, new(big.Rat).SetInt(scale))}
	least := e.reach(c, proof.IntDot(c, e.times(c)))
	for k, cut := range run.Cuts {
		if err := proof.Stopped(ctx); err != nil {
			return nil, nil, err
		}
		keep, fields := better, countFields(cut)
		if fields > 1 {
			err = proof.Reject("the cut names more than one inequality")
		} else if fields == 1 {
			keep, err = body.halfspace(cut)
		}
		if err != nil {
			return nil, nil, fmt.Errorf("step %d: %w", k+1, err)
		}
		g := e.times(keep.normal)
		form := proof.IntDot(keep.normal, g)
		if fields == 0 {
			least = proof.IntMin(least, e.reach(c, form))
		}
		if err := e.step(keep, g, form); err != nil {
			return nil, nil, fmt.Errorf("step %d: %w", k+1, err)
		}
	}
	least = proof.IntMin(least, e.reach(c, proof.IntDot(c, e.times(c))))
	upper = new(big.Rat).SetFrac(least, new(big.Int).Lsh(scale, e.bits))
	return lower, upper.Mul(upper, body.radius).Add(upper, proof.RatDot(body.objective, body.center)), nil
}

func countFields(cut certificates.EllipsoidCut) (count int) {
	for _, present := range []bool{cut.Row != nil, len(cut.Set) > 0, len(cut.Vector) > 0} {
		if present {
			count++
		}
	}
	return count
}

// A replay is the set of points (center + radius·z)/denominator with
// (z−x)ᵀA⁻¹(z−x) ≤ 1, where x and A ≻ 0 count units of η = 2^-bits.
type replay struct {
	center              []*big.Int
	radius, denominator *big.Int
	bits                uint
	x                   []*big.Int
	a                   [][]*big.Int // the lower triangle
	// inverse holds a number that is at least ‖A⁻¹‖.
	inverse exact.Interval
	workers int
}

func newReplay(body convexBody, bits uint, env proof.Env) (*replay, error) {
	n := len(body.center)
	if err := env.Afford(float64(n) * float64(n+8) * (64 + float64(bits)/8)); err != nil {
		return nil, err
	}
	integers, denominator := exact.ClearDenominators(append([]*big.Rat{body.radius}, body.center...))
	e := &replay{center: integers[1:], radius: integers[0], denominator: denominator,
		bits: bits, x: proof.IntZeros(n), inverse: ratio(1, 1)}
	words := float64(bits) / 64
	e.workers = env.Workers(float64(n) * float64(n) / 2 * words * words)
	for i := range n {
		e.a = append(e.a, proof.IntZeros(i+1))
		e.a[i][i].Lsh(big.NewInt(1), e.bits)
	}
	return e, nil
}

// times returns A·v.
func (e *replay) times(v []*big.Int) []*big.Int {
	image, term := proof.IntZeros(len(v)), new(big.Int)
	for j, weight := range v {
		for i := 0; i < len(v) && weight.Sign() != 0; i++ {
			image[i].Add(image[i], term.Mul(weight, e.a[max(i, j)][min(i, j)]))
		}
	}
	return image
}

// reach returns cᵀx + √(cᵀAc), the maximum of cᵀz, rounded up to units of η. form is cᵀAc.
func (e *replay) reach(c []*big.Int, form *big.Int) *big.Int {
	root, _ := exact.IntInterval(new(big.Int).Lsh(form, e.bits), scalarPrec).Sqrt() // A ≻ 0
	sum := exact.Ceil(root.Upper())
	return sum.Add(sum, proof.IntDot(c, e.x))
}

// step replaces the ellipsoid by one that holds its part in keep. With a the normal, g = Aa and form = aᵀAa.
func (e *replay) step(keep halfspace, g []*big.Int, form *big.Int) error {
	if form.Sign() == 0 {
		return proof.Reject("the cut has no direction")
	}
	// excess/unit is by how much the centre lies inside keep, in aᵀz and units of η.
	excess := new(big.Int).Lsh(proof.IntDot(keep.normal, e.center), e.bits)
	excess.Add(excess, new(big.Int).Mul(e.radius, proof.IntDot(keep.normal, e.x))).Mul(excess, keep.level.Denom())
	level := new(big.Int).Mul(keep.level.Num(), e.denominator)
	excess.Sub(excess, level.Lsh(level, e.bits))
	if excess.Sign() > 0 {
		unit := new(big.Int).Mul(e.radius, keep.level.Denom())
		allowed := new(big.Int).Lsh(form, e.bits)
		allowed.Mul(allowed, unit).Mul(allowed, unit)
		square := new(big.Int).Mul(excess, excess)
		square.Lsh(square, 2*shallowBits)
		if len(g) == 1 || square.Cmp(allowed) > 0 {
			return proof.Reject("the centre satisfies the inequality of the cut, so cutting there could lose the optimum")
		}
	}
	if len(g) == 1 {
		return e.bisect(g[0].Sign())
	}
	if err := e.proveContainment(keep.normal, form); err != nil {
		return err
	}
	e.move(g, form)
	return nil
}

// bisect is the step in one dimension. It rounds nothing, for A is a power of 4.
func (e *replay) bisect(side int) error {
	square := e.a[0][0]
	square.Rsh(square, 2)
	if square.Sign() == 0 {
		return proof.Reject("%d bits are too few to halve the interval again", e.bits)
	}
	half := new(big.Int).Lsh(big.NewInt(int64(side)), (uint(square.BitLen()-1)+e.bits)/2)
	e.x[0].Add(e.x[0], half)
	return nil
}

// proveContainment is Lemma 5 for the coming step. Let (x′, A′) be its exact
// result, with A′ = f·(A − 2bbᵀ/(n+1)) and f = (2n²+3)/(2n²).
//
// By Sherman and Morrison, ‖A′⁻¹‖ ≤ μ = (‖A⁻¹‖ + 2‖a‖²/((n−1)·aᵀAa))/f. In the
// norm of A′, the kept half lies within √q of x′, where q = 2n⁴/(2n⁴+n²−3); a cut
// shallow by τ adds at most 2τ, and rounding x′ at most η√(nμ). The rounded
// matrix is at least (1 − nημ)·A′. So (√q + 2τ + η√(nμ))² < 1 − nημ is enough,
// and then the rounded matrix is positive definite, with an inverse of at most μ/(1 − nημ).
func (e *replay) proveContainment(normal []*big.Int, form *big.Int) error {
	// Every divisor and radicand below is positive: n ≥ 2, form > 0 and room > distance² ≥ 0.
	n, one, bits := int64(len(normal)), ratio(1, 1), int(e.bits)
	thinness, _ := exact.IntInterval(proof.IntDot(normal, normal), scalarPrec).Quo(exact.IntInterval(form, scalarPrec))
	mu := e.inverse.Add(thinness.Scale(bits).Mul(ratio(2, n-1))).Mul(ratio(2*n*n, 2*n*n+3))
	nMu := mu.Mul(ratio(n, 1))
	q := ratio(n*n, n*n-1).Mul(ratio(2*n*n, 2*n*n+3))
	rootQ, _ := q.Sqrt()
	rootNMu, _ := nMu.Sqrt()
	distance := rootQ.Add(one.Scale(1 - shallowBits)).Add(rootNMu.Scale(-bits))
	room := one.Sub(nMu.Scale(-bits))
	if !room.Sub(distance.Square()).Positive() {
		return proof.Reject("at %d bits, Lemma 5 does not show that the rounded ellipsoid contains the kept half", bits)
	}
	e.inverse, _ = mu.Quo(room)
	return nil
}

func ratio(p, q int64) exact.Interval {
	quotient, _ := exact.Int64Interval(p, scalarPrec).Quo(exact.Int64Interval(q, scalarPrec))
	return quotient
}

// move sets x and A to the exact step, with an error below η in every entry.
//
// b = Aa/√(aᵀAa) is found to within 2·2^-fine, and |bᵢ| ≤ √Aᵢᵢ ≤ 2^(fine−bits−guard),
// so bᵢbⱼ is off by less than η/2^13. Flooring 2bᵢbⱼ costs at most f/(n+1) ≤ 11/24
// of η in the result, and the last rounding, to nearest, a half.
func (e *replay) move(g []*big.Int, form *big.Int) {
	widest, length := e.bits, uint(proof.LongestBits(g))
	for i := range g {
		widest = max(widest, uint(e.a[i][i].BitLen()))
	}
	fine := e.bits + (widest-e.bits+1)/2 + guardBits
	reciprocal := new(big.Int).Lsh(big.NewInt(1), 2*(fine+length)-e.bits)
	reciprocal.Sqrt(reciprocal.Quo(reciprocal, form))
	b := proof.IntZeros(len(g))
	for i := range b {
		b[i].Rsh(b[i].Mul(g[i], reciprocal), length)
	}
	n := int64(len(g))
	successor, factor := big.NewInt(n+1), big.NewInt(2*n*n+3)
	half := new(big.Int).Mul(big.NewInt(n*n), successor)
	divisor := new(big.Int).Lsh(half, 1)
	proof.Parallel(e.workers, len(e.a), func(k int) {
		var twice, sum, rest big.Int
		i := len(e.a) - 1 - k // the longest rows start first
		for j, entry := range e.a[i] {
			twice.Rsh(twice.Mul(b[i], b[j]), 2*fine-e.bits-1)
			sum.Sub(sum.Mul(entry, successor), &twice)
			entry.DivMod(twice.Add(twice.Mul(&sum, factor), half), divisor, &rest)
		}
		twice.Div(sum.Rsh(b[i], fine-e.bits-1), successor)
		e.x[i].Add(e.x[i], twice.Rsh(twice.Add(&twice, big.NewInt(1)), 1))
	})
}
