package trig

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/bignum"
)

// A direction is the matrix D = limit·(X − I), whose largest entry is ±1. The sine
// matrix of I + tD is positive definite for 0 ≤ t < t*, and singular at some t* ≤ 1.
type direction struct {
	size    int
	values  []*big.Rat // the different entries, so that each sine is computed once
	entries []directionEntry
}

// A directionEntry is a nonzero entry below the diagonal.
type directionEntry struct{ row, col, value int }

func newDirection(x *certificates.Matrix, limit *big.Rat) *direction {
	d, known := &direction{size: x.Rows}, map[string]int{}
	for _, e := range x.Entries {
		if e.Col >= e.Row {
			continue
		}
		key := e.Value.RatString()
		index, found := known[key]
		if !found {
			index, known[key] = len(d.values), len(d.values)
			d.values = append(d.values, new(big.Rat).Mul(e.Value, limit))
		}
		d.entries = append(d.entries, directionEntry{e.Row, e.Col, index})
	}
	return d
}

// A crossing is an estimate of t*. Nothing in it is proved.
type crossing struct {
	inside *big.Rat   // a t whose sine matrix has a Cholesky factor
	step   *big.Rat   // Newton's step from there to t*
	vector []*big.Rat // the least eigenvector there, or nil
	// bits is the precision of the arithmetic, and accuracy how many bits of t* were sought in it.
	bits, accuracy int
}

func (c crossing) estimate() *big.Rat { return new(big.Rat).Add(c.inside, c.step) }

// A locator finds t* in one arithmetic.
type locator[T any] struct {
	*direction
	k            arith.Kernels[T]
	threads      int
	rates        []T // π/2 times each value
	sines, slope []T // of each value: sin(rate·t), and its derivative
	factor       arith.Matrix[T]
}

// locate improves a crossing until it is accurate to so many bits, or ctx ends.
//
// It is Newton's method on the least eigenvalue. Each trial stops short of Newton's target, so
// that it has a Cholesky factor for inverse iteration. Far from t*, or after trials that fail, it bisects.
func locate[T any](ctx context.Context, k arith.Kernels[T], d *direction, from crossing, accuracy, threads int) crossing {
	const curvature = 6 // in bits: a relative step s is taken to miss by at most 64s²
	l := newLocator(k, d, threads)
	best, low, high := from, new(big.Rat), big.NewRat(1, 1)
	// The trial is target − span/2^trust. The first repeats the given point, which rounding may have misjudged.
	target, span, trust := from.inside, from.inside, accuracy
	for range 4 * accuracy { // a double root, as at a vertex, gains one bit a trial
		trial := new(big.Rat).Mul(span, exact.Pow2(-trust))
		trial.Sub(target, trial)
		if trust < 2 || trial.Cmp(low) <= 0 || trial.Cmp(high) >= 0 {
			trial.Add(low, high).Mul(trial, big.NewRat(1, 2))
		}
		next, inside := l.probe(ctx, trial)
		if ctx.Err() != nil {
			break
		}
		if inside {
			best, low = next, trial
			target, span = next.estimate(), next.step
			agreed := bignum.Log2(low) - bignum.Log2(span)
			if agreed >= accuracy {
				break
			}
			trust = min(agreed-curvature, accuracy+2-agreed)
		} else {
			high = trial
			trust /= 2
		}
		if bignum.Log2(high)-bignum.Log2(new(big.Rat).Sub(high, low)) > accuracy {
			break
		}
	}
	if room := new(big.Rat).Sub(high, best.inside); room.Sign() > 0 && room.Cmp(best.step) < 0 {
		best.step = room
	}
	best.bits, best.accuracy = k.Bits(), accuracy
	return best
}

func newLocator[T any](k arith.Kernels[T], d *direction, threads int) *locator[T] {
	l := &locator[T]{direction: d, k: k, threads: threads, factor: arith.NewMatrix[T](d.size, d.size),
		sines: make([]T, len(d.values)), slope: make([]T, len(d.values))}
	halfPi := k.FromRat(exact.Pi(uint(k.Bits())+16).Lower(), -1)
	for _, value := range d.values {
		l.rates = append(l.rates, k.Mul(halfPi, k.FromRat(value, 0)))
	}
	return l
}

// probe returns the crossing as seen from t, or false if the sine matrix there has no Cholesky factor.
func (l *locator[T]) probe(ctx context.Context, t *big.Rat) (crossing, bool) {
	k, at := l.k, l.k.FromRat(t, 0)
	for i, rate := range l.rates {
		if ctx.Err() != nil {
			return crossing{}, false
		}
		sin, cos := sinCos(k, k.Mul(rate, at))
		l.sines[i], l.slope[i] = sin, k.Mul(rate, cos)
	}
	clear(l.factor.Data)
	for i := range l.size {
		l.factor.Row(i)[i] = k.FromFloat(1)
	}
	for _, e := range l.entries {
		l.factor.Row(e.row)[e.col] = l.sines[e.value]
	}
	if !k.Cholesky(l.threads, l.factor) {
		return crossing{}, false
	}
	eigenvalue, v := l.leastEigenpair()
	var halfSlope T
	for _, e := range l.entries {
		halfSlope = k.Add(halfSlope, k.Mul(l.slope[e.value], k.Mul(v[e.row], v[e.col])))
	}
	c := crossing{inside: t, step: big.NewRat(1, 1)} // no hint, unless the eigenvalue falls
	if step := k.Div(eigenvalue, k.Mul(k.FromFloat(-2), halfSlope)); k.Big(step).Sign() > 0 {
		k.Big(step).Rat(c.step)
	}
	for _, x := range v {
		c.vector = append(c.vector, new(big.Rat).SetInt(k.Round(x, k.Bits())))
	}
	return c, true
}

// leastEigenpair runs inverse iteration on the factor, and returns a unit vector. It starts afresh each
// time, since an earlier vector may be orthogonal to the eigenvector that has since become the least.
func (l *locator[T]) leastEigenpair() (eigenvalue T, v []T) {
	const rounds = 6 // near t* each round gains as many bits as t has
	k, rng := l.k, rand.New(rand.NewPCG(1, 1))
	for range l.size {
		v = append(v, k.FromFloat(rng.NormFloat64()))
	}
	previous := make([]T, l.size)
	for range rounds {
		copy(previous, v)
		k.Trsv(false, l.factor, v)
		k.Trsv(true, l.factor, v)
		square := k.Dot(v, v)
		eigenvalue = k.Div(k.Dot(previous, v), square)
		k.Scale(k.Div(k.FromFloat(1), k.Sqrt(square)), v)
	}
	return eigenvalue, v
}

// sinCos sums both Taylor series, for |x| ≤ π/2.
func sinCos[T any](k arith.Scalars[T], x T) (sin, cos T) {
	size := k.Log2(x)
	term, termSize := k.FromFloat(1), 0.0 // ±xⁿ/n!, and its logarithm
	for n := 0; termSize > -float64(k.Bits()); n++ {
		if n%2 == 0 {
			cos = k.Add(cos, term)
		} else {
			sin, term = k.Add(sin, term), k.Neg(term)
		}
		term = k.Div(k.Mul(term, x), k.FromFloat(float64(n+1)))
		termSize += size - math.Log2(float64(n+1))
	}
	return sin, cos
}
