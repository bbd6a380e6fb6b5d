package exact

import (
	"math/big"
	"math/bits"
)

const (
	// digitBias is added to each signed digit, as math/bits only multiplies
	// unsigned words.
	digitBias = 1 << (bits.UintSize - 1)
	// maxPlanes bounds the padding that one long entry forces on its row.
	// Beyond it, math/big multiplies as fast.
	maxPlanes = 24
)

// Rows holds rows of integers in a form made for exact dot products. Rows may
// differ in length: missing entries are zero. At and Dot may be called
// concurrently, also while other rows are appended to.
type Rows struct{ rows []packedRow }

// packedRow writes each entry as the sum of d_t 2^(Wt), with W the word size
// and signed digits -2^(W-1) <= d_t < 2^(W-1). Plane t holds d_t + digitBias
// for every entry. A row with no planes keeps its entries in long instead.
type packedRow struct {
	length, capacity int
	digits           []uint   // plane t starts at t*capacity
	sums             []triple // of each plane
	long             []*big.Int
}

// triple is an integer of three words, in two's complement.
type triple struct{ low, mid, high uint }

func (x triple) add(y triple) triple {
	low, carry := bits.Add(x.low, y.low, 0)
	mid, carry := bits.Add(x.mid, y.mid, carry)
	high, _ := bits.Add(x.high, y.high, carry)
	return triple{low, mid, high}
}

func (x triple) sub(y triple) triple {
	low, borrow := bits.Sub(x.low, y.low, 0)
	mid, borrow := bits.Sub(x.mid, y.mid, borrow)
	high, _ := bits.Sub(x.high, y.high, borrow)
	return triple{low, mid, high}
}

// NewRows copies rows, whose entries may have any size.
func NewRows(rows [][]*big.Int) *Rows {
	r := &Rows{make([]packedRow, len(rows))}
	for i, row := range rows {
		size := 0
		for _, x := range row {
			size = max(size, orZero(x).BitLen())
		}
		r.rows[i] = emptyRow(len(row), size)
		for _, x := range row {
			r.Append(i, x)
		}
	}
	return r
}

// EmptyRows returns count empty rows, each with room for capacity entries of
// at most bitLen bits.
func EmptyRows(count, capacity, bitLen int) *Rows {
	r := &Rows{make([]packedRow, max(count, 0))}
	for i := range r.rows {
		r.rows[i] = emptyRow(max(capacity, 0), max(bitLen, 0))
	}
	return r
}

// planesFor leaves two spare bits: one for the sign, one for the carry out of
// the lower digits.
func planesFor(bitLen int) int { return (bitLen + 1 + bits.UintSize) / bits.UintSize }

func emptyRow(capacity, bitLen int) packedRow {
	planes := planesFor(bitLen)
	if planes > maxPlanes {
		return packedRow{capacity: capacity}
	}
	return packedRow{capacity: capacity, digits: make([]uint, planes*capacity), sums: make([]triple, planes)}
}

// Append adds a copy of x to row i. It panics if there is no such row, or no room in it for x.
func (r *Rows) Append(i int, x *big.Int) {
	x = orZero(x)
	row := &r.rows[i]
	if row.length == row.capacity || row.sums != nil && planesFor(x.BitLen()) > len(row.sums) {
		panic("exact: entry does not fit its row")
	}
	if row.sums == nil {
		row.long = append(row.long, new(big.Int).Set(x))
	}
	// The stored digits are the words of x + (digitBias, ..., digitBias).
	magnitude, carry := x.Bits(), uint(0)
	for t := range row.sums {
		var word, digit uint
		if t < len(magnitude) {
			word = uint(magnitude[t])
		}
		if x.Sign() < 0 {
			digit, carry = bits.Sub(digitBias, word, carry)
		} else {
			digit, carry = bits.Add(digitBias, word, carry)
		}
		row.digits[t*row.capacity+row.length] = digit
		row.sums[t] = row.sums[t].add(triple{low: digit})
	}
	row.length++
}

// row returns an empty row for one that does not exist.
func (r *Rows) row(i int) *packedRow {
	if i < 0 || i >= len(r.rows) {
		return new(packedRow)
	}
	return &r.rows[i]
}

// At sets dst to entry k of row i and returns dst.
func (r *Rows) At(dst *big.Int, i, k int) *big.Int {
	dst = orZero(dst)
	row := r.row(i)
	if k < 0 || k >= row.length {
		return dst.SetInt64(0)
	}
	if row.sums == nil {
		return dst.Set(row.long[k])
	}
	words, borrow := dst.Bits()[:0], uint(0)
	for t := range row.sums {
		var word uint
		word, borrow = bits.Sub(row.digits[t*row.capacity+k], digitBias, borrow)
		words = append(words, big.Word(word))
	}
	return setTwosComplement(dst, words)
}

// Dot sets dst to the dot product of rows i and j and returns dst. Once dst
// has grown it allocates nothing, unless entries exceed about 1500 bits.
//
// Nothing overflows: each word of the result collects, for fewer than 2^W
// stored digits, a product of at most 2^(2W-2), and a triple holds 2^(3W-1).
func (r *Rows) Dot(dst *big.Int, i, j int) *big.Int {
	dst = orZero(dst)
	x, y := r.row(i), r.row(j)
	n := min(x.length, y.length)
	if x.sums == nil || y.sums == nil {
		return r.dotLong(dst, i, j, n)
	}
	words := dst.Bits()[:0]
	var sum triple
	for t := range len(x.sums) + len(y.sums) - 1 {
		for s := max(0, t-len(y.sums)+1); s <= min(t, len(x.sums)-1); s++ {
			u, sumU := x.plane(s, n)
			v, sumV := y.plane(t-s, n)
			sum = sum.add(dotWords(u, v)).sub(excess(sumU.add(sumV), n))
		}
		words = append(words, big.Word(sum.low))
		sum = triple{sum.mid, sum.high, uint(int(sum.high) >> (bits.UintSize - 1))}
	}
	return setTwosComplement(dst, append(words, big.Word(sum.low), big.Word(sum.mid)))
}

func (r *Rows) dotLong(dst *big.Int, i, j, n int) *big.Int {
	var x, y, term big.Int
	dst.SetInt64(0)
	for k := range n {
		dst.Add(dst, term.Mul(r.At(&x, i, k), r.At(&y, j, k)))
	}
	return dst
}

// plane returns the first n stored digits of plane t, and their sum.
func (row *packedRow) plane(t, n int) ([]uint, triple) {
	digits := row.digits[t*row.capacity:][:n]
	if n == row.length {
		return digits, row.sums[t]
	}
	var low, mid, carry uint
	for _, d := range digits {
		low, carry = bits.Add(low, d, 0)
		mid, _ = bits.Add(mid, 0, carry)
	}
	return digits, triple{low, mid, 0}
}

// excess returns what the bias B adds to a dot product of n stored digits u, v
// that sum to total: uv - (u-B)(v-B) = B(u + v) - B^2.
func excess(total triple, n int) triple {
	const w = bits.UintSize
	scaled := triple{total.low << (w - 1), total.low>>1 | total.mid<<(w-1), total.mid>>1 | total.high<<(w-1)}
	return scaled.sub(triple{0, uint(n) << (w - 2), uint(n) >> 2})
}

func dotWords(u, v []uint) (sum triple) {
	v = v[:len(u)]
	k := 0
	for ; k+4 <= len(u); k += 4 {
		a, b := (*[4]uint)(u[k:k+4]), (*[4]uint)(v[k:k+4])
		sum = sum.addProduct(a[0], b[0]).addProduct(a[1], b[1]).addProduct(a[2], b[2]).addProduct(a[3], b[3])
	}
	for ; k < len(u); k++ {
		sum = sum.addProduct(u[k], v[k])
	}
	return sum
}

func (x triple) addProduct(a, b uint) triple {
	high, low := bits.Mul(a, b)
	x.low, low = bits.Add(x.low, low, 0)
	x.mid, low = bits.Add(x.mid, high, low)
	x.high, _ = bits.Add(x.high, 0, low)
	return x
}

// setTwosComplement sets dst to the signed integer in words, which it takes over.
func setTwosComplement(dst *big.Int, words []big.Word) *big.Int {
	if words[len(words)-1] < digitBias {
		return dst.SetBits(words)
	}
	var word, borrow uint
	for t := range words {
		word, borrow = bits.Sub(0, uint(words[t]), borrow)
		words[t] = big.Word(word)
	}
	return dst.Neg(dst.SetBits(words))
}
