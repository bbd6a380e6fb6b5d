package factor

import (
	"math/big"
	"math/bits"
)

// narrow is arithmetic for factors of one word.
//
// Nothing overflows: an entry joins row i of L only if D_i stays positive, so
// the squares in a row sum to less than B_ii < 2^125. By Cauchy-Schwarz every
// partial dot product of two rows is below 2^125, and every numerator below 2^126.
type narrow struct {
	panels     []narrowPanel
	current    *panel
	numerators []int128
	squares    []int128 // D
	// Storage not yet given to a panel.
	freeCells  []int64
	freeExcess []int128
}

// narrowPanel stores x + 2^63 for each entry x, row by row, as math/bits only
// multiplies unsigned words. Since (x + 2^63)(y + 2^63) = xy + h(x) + h(y) with
// h(x) = 2^63 x + 2^125, a row's excess is the sum of h left of the diagonal.
type narrowPanel struct {
	width, stride int
	cells         []int64
	excess        []int128
}

// bias adds 2^63 to a word, or takes it away, by exclusive or.
const bias = -1 << 63

func newNarrow(p *pattern) *narrow {
	return &narrow{
		panels:     make([]narrowPanel, 0, len(p.panels)),
		numerators: make([]int128, p.largest),
		squares:    make([]int128, len(p.degree)),
		freeCells:  make([]int64, int(p.cells)),
		freeExcess: make([]int128, int(p.heights)),
	}
}

func (a *narrow) setDiagonal(i int, x *big.Int) { a.squares[i] = toInt128(x) }

func (a *narrow) open(panel *panel) {
	height, area := len(panel.rows), len(panel.rows)*panel.stride()
	a.current = panel
	a.panels = append(a.panels, narrowPanel{panel.width, panel.stride(), a.freeCells[:area:area], a.freeExcess[:height]})
	a.freeCells, a.freeExcess = a.freeCells[area:], a.freeExcess[height:]
	clear(a.numerators[:height*panel.width])
}

func (a *narrow) set(r, c int, x *big.Int) { a.numerators[r*a.current.width+c] = toInt128(x) }

func (a *narrow) subtract(r int, columns []int, source, i, from int) {
	p := &a.panels[source]
	numerators := a.numerators[r*a.current.width:]
	row, excess := p.cells[i*p.stride:][:p.width], p.excess[i]
	for t, c := range columns {
		sum := numerators[c].add(excess).add(p.excess[from+t])
		numerators[c] = sum.sub(wordDot(row, p.cells[(from+t)*p.stride:]))
	}
}

func (a *narrow) finish(r int) int {
	p := &a.panels[len(a.panels)-1]
	numerators, row := a.numerators[r*p.width:], p.cells[r*p.stride:]
	square, excess := a.squares[a.current.rows[r]], int128{}
	for c := range min(r, p.width) {
		other := p.cells[c*p.stride:]
		numerator := numerators[c].add(excess).add(p.excess[c]).sub(wordDot(row[:c], other))
		numerators[c] = numerator
		sign, pivot := numerator.signMask(), uint64(other[c]^bias)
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
		row[c] = x ^ bias
		excess = excess.add(int128{uint64(x>>1 + 1<<61), uint64(x) << 63})
	}
	a.squares[a.current.rows[r]], p.excess[r] = square, excess
	if r < p.width {
		row[r] = int64(square.sqrtDown()) ^ bias
	}
	return -1
}

func (a *narrow) numerator(dst *big.Int, r, c int) *big.Int {
	x := a.numerators[r*a.current.width+c]
	return dst.Add(dst.Lsh(dst.SetInt64(int64(x.high)), 64), new(big.Int).SetUint64(x.low))
}

func (a *narrow) factor(dst *big.Int, panel, r, c int) *big.Int {
	p := &a.panels[panel]
	return dst.SetInt64(p.cells[r*p.stride+c] ^ bias)
}

// digits takes the bias off in place.
func (a *narrow) digits(k int) []int64 {
	p := &a.panels[k]
	for r := range p.excess {
		for c := range min(r+1, p.width) {
			p.cells[r*p.stride+c] ^= bias
		}
	}
	return p.cells
}

// wordDot returns the dot product of u with the start of v, both read as unsigned.
func wordDot(u, v []int64) (sum int128) {
	v = v[:len(u)]
	product := func(a, b int64) int128 { return product128(uint64(a), uint64(b)) }
	k := 0
	for ; k+4 <= len(u); k += 4 {
		a, b := (*[4]int64)(u[k:k+4]), (*[4]int64)(v[k:k+4])
		sum = sum.add(product(a[0], b[0])).add(product(a[1], b[1]))
		sum = sum.add(product(a[2], b[2])).add(product(a[3], b[3]))
	}
	for ; k < len(u); k++ {
		sum = sum.add(product(u[k], v[k]))
	}
	return sum
}
