package trig

import "math/bits"

// A seriesRing multiplies power series over a prime field by the
// number-theoretic transform, at lengths that are powers of two, from 4.
//
// The transform splits a polynomial modulo x^(2h) − w² into its remainders
// modulo x^h − w and x^h + w, starting from x^length − 1. Block b of any level
// has w = roots[b] and splits into the blocks 2b and 2b+1 of the next.
type seriesRing struct {
	primeField
	roots, inverseRoots []uint64
}

// transformLength returns the least power of two that is at least n, and at least 4.
func transformLength(n int) int { return max(4, 1<<bits.Len(uint(n-1))) }

// newSeriesRing serves lengths up to the given one, which must divide q − 1.
func newSeriesRing(q uint64, length int) *seriesRing {
	f := newPrimeField(q)
	nonSquare := 2
	for f.power(f.element(nonSquare), q/2) == f.element(1) {
		nonSquare++
	}
	table := func(generator uint64) []uint64 {
		roots := append(make([]uint64, 0, length/2), f.element(1))
		for len(roots) < length/2 {
			step := f.power(generator, (q-1)/uint64(4*len(roots)))
			for _, w := range roots {
				roots = append(roots, f.mul(w, step))
			}
		}
		return roots
	}
	return &seriesRing{f, table(f.element(nonSquare)), table(f.inverse(f.element(nonSquare)))}
}

// cachedLength is a length at which all levels of a transform run in cache.
const cachedLength = 4096

func (r *seriesRing) forward(a []uint64, block int) {
	if half := len(a) / 2; len(a) > cachedLength {
		r.split(a, r.roots[block:block+1])
		r.forward(a[:half], 2*block)
		r.forward(a[half:], 2*block+1)
		return
	}
	for count := 1; count < len(a); count *= 2 {
		r.split(a, r.roots[block*count:][:count])
	}
}

// backward undoes forward, except for a factor len(a).
func (r *seriesRing) backward(a []uint64, block int) {
	if half := len(a) / 2; len(a) > cachedLength {
		r.backward(a[:half], 2*block)
		r.backward(a[half:], 2*block+1)
		r.join(a, r.inverseRoots[block:block+1])
		return
	}
	r.joinFours(a, r.inverseRoots[block*len(a)/2:], r.inverseRoots[block*len(a)/4:])
	for count := len(a) / 8; count >= 1; count /= 2 {
		r.join(a, r.inverseRoots[block*count:][:count])
	}
}

// split runs one level on a, which has a block for each root.
func (f primeField) split(a, roots []uint64) {
	half := len(a) / len(roots) / 2
	for b, w := range roots {
		low, high := a[2*b*half:][:half], a[(2*b+1)*half:][:half]
		for i, x := range low {
			y := f.mul(high[i], w)
			low[i], high[i] = f.add(x, y), f.sub(x, y)
		}
	}
}

func (f primeField) join(a, inverseRoots []uint64) {
	half := len(a) / len(inverseRoots) / 2
	for b, w := range inverseRoots {
		low, high := a[2*b*half:][:half], a[(2*b+1)*half:][:half]
		for i, x := range low {
			y := high[i]
			low[i], high[i] = f.add(x, y), f.mul(x+f.q-y, w)
		}
	}
}

// joinFours is join on the two levels whose blocks are too short to pay for a loop each.
func (f primeField) joinFours(a, ofPairs, ofFours []uint64) {
	for b, w := range ofFours[:len(a)/4] {
		x, v := (*[4]uint64)(a[4*b:]), (*[2]uint64)(ofPairs[2*b:])
		y0, y1 := f.add(x[0], x[1]), f.mul(x[0]+f.q-x[1], v[0])
		y2, y3 := f.add(x[2], x[3]), f.mul(x[2]+f.q-x[3], v[1])
		x[0], x[2] = f.add(y0, y2), f.mul(y0+f.q-y2, w)
		x[1], x[3] = f.add(y1, y3), f.mul(y1+f.q-y3, w)
	}
}

// prepare fills factor so that multiplyBy multiplies by the polynomial a, and returns it.
func (r *seriesRing) prepare(factor, a []uint64) []uint64 {
	scale := r.inverse(r.element(len(factor)))
	for i, x := range a {
		factor[i] = r.mul(x, scale)
	}
	clear(factor[len(a):])
	r.forward(factor, 0)
	return factor
}

// multiplyBy sets work to a times a prepared factor modulo x^len(factor) − 1,
// and returns it. a may be a part of work.
func (r *seriesRing) multiplyBy(factor, a, work []uint64) []uint64 {
	work = r.transform(work[:len(factor)], a)
	for i, x := range factor {
		work[i] = r.mul(work[i], x)
	}
	r.backward(work, 0)
	return work
}

// transform sets z to the transform of a, and returns it.
func (r *seriesRing) transform(z, a []uint64) []uint64 {
	clear(z[copy(z, a):])
	r.forward(z, 0)
	return z
}
