package psd

import (
	"math/big"
	"math/bits"
)

// int128 is an integer in two's complement. Its arithmetic is modulo 2^128, so
// a result is right whenever the true value lies within 2^127 of zero.
type int128 struct{ high, low uint64 }

func (x int128) add(y int128) int128 {
	low, carry := bits.Add64(x.low, y.low, 0)
	high, _ := bits.Add64(x.high, y.high, carry)
	return int128{high, low}
}

func (x int128) sub(y int128) int128 {
	low, borrow := bits.Sub64(x.low, y.low, 0)
	high, _ := bits.Sub64(x.high, y.high, borrow)
	return int128{high, low}
}

// negateIf returns -x if mask is all ones, and x if it is zero.
func (x int128) negateIf(mask uint64) int128 {
	return int128{x.high ^ mask, x.low ^ mask}.sub(int128{mask, mask})
}

// signMask is all ones if x is negative, else zero.
func (x int128) signMask() uint64 { return uint64(int64(x.high) >> 63) }

func product128(a, b uint64) int128 {
	high, low := bits.Mul64(a, b)
	return int128{high, low}
}

// toInt128 converts an x with |x| < 2^127.
func toInt128(x *big.Int) int128 {
	var halves [2]uint64
	for t, word := range x.Bits() {
		halves[t*bits.UintSize/64] |= uint64(word) << (t * bits.UintSize % 64)
	}
	return int128{halves[1], halves[0]}.negateIf(uint64(int64(x.Sign()) >> 1))
}

// sqrtDown returns the integer square root of 0 < x < 2^126, by Newton's method
// from above. It stops only at a root with x/root >= root.
func (x int128) sqrtDown() uint64 {
	length := bits.Len64(x.low)
	if x.high != 0 {
		length = 64 + bits.Len64(x.high)
	}
	for root := uint64(1) << ((length + 1) / 2); ; {
		quotient, _ := bits.Div64(x.high, x.low, root)
		if quotient >= root {
			return root
		}
		root = (root + quotient) / 2
	}
}

// psdNarrow is psdArithmetic for factors of one word.
//
// Nothing overflows: an entry joins row i of L only if D_i stays positive, so
// the squares in a row sum to less than B_ii < 2^125. By Cauchy-Schwarz every
// partial dot product of two rows is below 2^125, and every numerator below 2^126.
type psdNarrow struct {
	panels     []psdNarrowPanel
	current    *psdPanel
	numerators []int128
	squares    []int128 // D
	// Storage not yet given to a panel.
	freeCells  []uint64
	freeExcess []int128
}

// psdNarrowPanel stores x + 2^63 for each entry x, row by row, as math/bits only
// multiplies unsigned words. Since (x + 2^63)(y + 2^63) = xy + h(x) + h(y) with
// h(x) = 2^63 x + 2^125, a row's excess is the sum of h left of the diagonal.
type psdNarrowPanel struct {
	width  int
	cells  []uint64
	excess []int128
}

const psdNarrowBias = 1 << 63

func newPSDNarrow(p *psdPattern) *psdNarrow {
	return &psdNarrow{
		panels:     make([]psdNarrowPanel, 0, len(p.panels)),
		numerators: make([]int128, p.largest),
		squares:    make([]int128, len(p.degree)),
		freeCells:  make([]uint64, int(p.cells)),
		freeExcess: make([]int128, int(p.heights)),
	}
}

func (a *psdNarrow) setDiagonal(i int, x *big.Int) { a.squares[i] = toInt128(x) }

func (a *psdNarrow) open(panel *psdPanel) {
	height, area := len(panel.rows), len(panel.rows)*panel.width
	a.current = panel
	a.panels = append(a.panels, psdNarrowPanel{panel.width, a.freeCells[:area], a.freeExcess[:height]})
	a.freeCells, a.freeExcess = a.freeCells[area:], a.freeExcess[height:]
	clear(a.numerators[:area])
}

func (a *psdNarrow) set(r, c int, x *big.Int) { a.numerators[r*a.current.width+c] = toInt128(x) }

func (a *psdNarrow) subtract(r int, columns []int, source, i, from int) {
	p := &a.panels[source]
	numerators := a.numerators[r*a.current.width:]
	row, excess := p.cells[i*p.width:][:p.width], p.excess[i]
	for t, c := range columns {
		sum := numerators[c].add(excess).add(p.excess[from+t])
		numerators[c] = sum.sub(psdDot(row, p.cells[(from+t)*p.width:]))
	}
}

func (a *psdNarrow) finish(r int) int {
	p := &a.panels[len(a.panels)-1]
	numerators, row := a.numerators[r*p.width:], p.cells[r*p.width:]
	square, excess := a.squares[a.current.rows[r]], int128{}
	for c := range min(r, p.width) {
		other := p.cells[c*p.width:]
		numerator := numerators[c].add(excess).add(p.excess[c]).sub(psdDot(row[:c], other))
		numerators[c] = numerator
		sign, pivot := numerator.signMask(), other[c]-psdNarrowBias
		size := numerator.negateIf(sign)
		if size.high >= pivot {
			return c // the quotient exceeds 2^64
		}
		quotient, _ := bits.Div64(size.high, size.low, pivot)
		square = square.sub(product128(quotient, quotient))
		if quotient >= 1<<63 || square.signMask() != 0 || square == (int128{}) {
			return c
		}
		x := int64((quotient ^ sign) - sign)
		row[c] = uint64(x) + psdNarrowBias
		excess = excess.add(int128{uint64(x>>1 + 1<<61), uint64(x) << 63})
	}
	a.squares[a.current.rows[r]], p.excess[r] = square, excess
	if r < p.width {
		row[r] = square.sqrtDown() + psdNarrowBias
	}
	return -1
}

func (a *psdNarrow) numerator(dst *big.Int, r, c int) *big.Int {
	x := a.numerators[r*a.current.width+c]
	return dst.Add(dst.Lsh(dst.SetInt64(int64(x.high)), 64), new(big.Int).SetUint64(x.low))
}

func (a *psdNarrow) factor(dst *big.Int, panel, r, c int) *big.Int {
	p := &a.panels[panel]
	return dst.SetInt64(int64(p.cells[r*p.width+c] - psdNarrowBias))
}

// psdDot returns the dot product of u with the start of v.
func psdDot(u, v []uint64) (sum int128) {
	v = v[:len(u)]
	k := 0
	for ; k+4 <= len(u); k += 4 {
		a, b := (*[4]uint64)(u[k:k+4]), (*[4]uint64)(v[k:k+4])
		sum = sum.add(product128(a[0], b[0])).add(product128(a[1], b[1]))
		sum = sum.add(product128(a[2], b[2])).add(product128(a[3], b[3]))
	}
	for ; k < len(u); k++ {
		sum = sum.add(product128(u[k], v[k]))
	}
	return sum
}
