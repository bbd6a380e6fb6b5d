package trig

import "slices"

// evenPowers returns A⁰, A², …, A^(2·most), each with as many terms as a.
func (r *seriesRing) evenPowers(a []uint64, most int) [][]uint64 {
	length := transformLength(2 * len(a))
	factor, work := make([]uint64, length), make([]uint64, length)
	square := r.multiplyBy(r.prepare(factor, a), a, work)[:len(a)]
	r.prepare(factor, square)
	powers := [][]uint64{make([]uint64, len(a))}
	powers[0][0] = r.element(1)
	for j := range most {
		powers = append(powers, slices.Clone(r.multiplyBy(factor, powers[j], work)[:len(a)]))
	}
	return powers
}

// powerStride is how many powers share the transforms of one. More would leave the cache.
const powerStride = 16

// oddPowers returns, on its k-th call, the first len(a) − k terms of A^(2k+1).
// One power in powerStride is transformed, and multiplied by A², A⁴, … in turn.
func (r *seriesRing) oddPowers(a []uint64) func() []uint64 {
	products := newShortProducts(r, len(a))
	var byEven [][]uint64
	for _, even := range r.evenPowers(a, min(powerStride, len(a)))[1:] {
		byEven = append(byEven, products.windows(even))
	}
	power, k := a, -1
	return func() []uint64 {
		k++
		if k == 0 {
			return a
		}
		step := (k - 1) % powerStride
		if step == 0 {
			products.setBase(power)
		}
		power = products.baseTimes(byEven[step], len(a)-k)
		return power
	}
}

// shortProducts gives the first terms of the products of one series, the base,
// with many factors, by the method of overlap-save.
//
// Cut the base into pieces of g terms, and let window d of a factor be its 4g terms
// from the position (d − 3)·g on, with zeros outside it. In the cyclic product of a
// piece and a window, the last 3g terms do not wrap round. For piece c and window
// s + 2 − c, they are what that piece adds to the 3g terms of the product from s·g on.
// So those terms take one backward transform, of a sum over c. That is a third fewer
// points than the whole product has, in transforms that are short.
type shortProducts struct {
	*seriesRing
	g, pieces int
	// The transforms are stored by point: base[i·pieces + c] is point i of piece c.
	base, product, work []uint64
}

// newShortProducts serves series of up to so many terms, if r serves twice as many and at least 4.
func newShortProducts(r *seriesRing, terms int) *shortProducts {
	g := transformLength(terms/6) / 4 // 12 to 24 pieces balance the sums against the transforms
	pieces := 3 * ((terms-1)/(3*g) + 1)
	return &shortProducts{r, g, pieces, make([]uint64, 4*g*pieces), make([]uint64, g*pieces), make([]uint64, 4*g)}
}

// windows prepares a factor. It stores them as base is stored, but last first, so that both are read forwards.
func (p *shortProducts) windows(factor []uint64) []uint64 {
	padded, table := make([]uint64, (p.pieces+3)*p.g), make([]uint64, len(p.base))
	scale := p.mul(p.inverse(p.element(len(p.work))), p.square) // undoes the factors of backward and dot
	for i, x := range factor {
		padded[3*p.g+i] = p.mul(x, scale)
	}
	for d := range p.pieces {
		for i, x := range p.transform(p.work, padded[d*p.g:][:4*p.g]) {
			table[i*p.pieces+p.pieces-1-d] = x
		}
	}
	return table
}

// setBase takes a base that is known to len(a) terms.
func (p *shortProducts) setBase(a []uint64) {
	clear(p.base)
	for c := 0; c*p.g < len(a); c++ {
		for i, x := range p.transform(p.work, a[c*p.g:min(len(a), (c+1)*p.g)]) {
			p.base[i*p.pieces+c] = x
		}
	}
}

// baseTimes returns so many terms of the product with a prepared factor, valid until the next call.
func (p *shortProducts) baseTimes(windows []uint64, terms int) []uint64 {
	for s := 0; s*p.g < terms; s += 3 {
		for i := range p.work {
			row := i * p.pieces
			p.work[i] = p.dot(p.base[row:row+s+3], windows[row+p.pieces-s-3:])
		}
		p.backward(p.work, 0)
		copy(p.product[s*p.g:], p.work[p.g:])
	}
	return p.product[:terms]
}
