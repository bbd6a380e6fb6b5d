package limbs

import (
	"math"
	"slices"
	"sync"

	"github.com/conecert/conecert/internal/num/dense"
)

// A Factor is a matrix whose entry (i, t) is Data[i*RowStep+t*Step].
type Factor struct {
	Rows, RowStep, Step int
	Data                []Float
}

// At returns entry (i, t).
func (f Factor) At(i, t int) *Float { return &f.Data[i*f.RowStep+t*f.Step] }

const (
	// The mostDigits slices or fewer of `deepest` terms, each a product of two digits, add up exactly in float64.
	digitBits, deepest       = 20, 256
	guardBits                = 16 // for the products of low digits that are left out
	mostDigits               = 32
	digitsPerWord, digitMask = wordBits / digitBits, 1<<digitBits - 1
	tileRows, tileCols       = 64, 112
)

// SplitPays reports whether Split is faster than sums of products, for factors of those sizes.
func SplitPays(rows, cols, depth int) bool {
	const least = 12
	return min(rows, cols, depth) >= least
}

// A workspace holds the digits of two tiles, and their products.
type workspace struct {
	left, right, products []float64
	leftTops, rightTops   [max(tileRows, tileCols)]int
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

func matrix(buffer *[]float64, rows, cols int) dense.Matrix {
	*buffer = slices.Grow((*buffer)[:0], rows*cols)
	return dense.Matrix{Rows: rows, Cols: cols, Stride: cols, Data: (*buffer)[:rows*cols]}
}

// Split multiplies a by bᵀ, whose rows have depth entries, in the way of Ozaki, Ogita, Oishi and Rump: it cuts each row
// into digits, and multiplies those exactly in float64. So an error is small beside the largest entries of the two rows.
// It hands entry (i, j) to add in one or more parts, never two at once. It ends early once stopped says so.
func (p Precision) Split(threads int, a, b Factor, depth int, stopped func() bool, add func(i, j int, part *Float)) {
	down, across := (a.Rows+tileRows-1)/tileRows, (b.Rows+tileCols-1)/tileCols
	dense.Parallel(threads, down*across, func(_, tile int) {
		w := workspaces.Get().(*workspace)
		defer workspaces.Put(w)
		i, j := tile/across*tileRows, tile%across*tileCols
		for t := 0; t < depth && !stopped(); t += deepest {
			left := Factor{min(tileRows, a.Rows-i), a.RowStep, a.Step, a.Data[i*a.RowStep+t*a.Step:]}
			right := Factor{min(tileCols, b.Rows-j), b.RowStep, b.Step, b.Data[j*b.RowStep+t*b.Step:]}
			w.multiply(p, left, right, min(deepest, depth-t), func(r, c int, part *Float) { add(i+r, j+c, part) })
		}
	})
}

func (w *workspace) multiply(p Precision, a, b Factor, depth int, add func(i, j int, part *Float)) {
	count := (p.Bits() + guardBits + digitBits - 1) / digitBits
	left, right := matrix(&w.left, a.Rows, count*depth), matrix(&w.right, b.Rows, count*depth)
	// With the slices of one factor in reverse, all products of one weight are a single product of matrices.
	for i := range a.Rows {
		w.leftTops[i] = a.cut(i, depth, count, left.Row(i), 0, depth)
	}
	for j := range b.Rows {
		w.rightTops[j] = b.cut(j, depth, count, right.Row(j), (count-1)*depth, -depth)
	}
	products := matrix(&w.products, count*a.Rows, b.Rows)
	for d := range count {
		width := (d + 1) * depth
		dense.Gemm(1, false, true, 1, left.View(0, 0, a.Rows, width), right.View(0, right.Cols-width, b.Rows, width), 0, products.View(d*a.Rows, 0, a.Rows, b.Rows))
	}
	sum, part := Sum{Precision: p}, Float{}
	for i := range a.Rows {
		for j := range b.Rows {
			sum.addDigits(products.Data[i*b.Rows+j:], a.Rows*b.Rows, count, w.leftTops[i]+w.rightTops[j]-2*digitBits)
			part = sum.Take()
			add(i, j, &part)
		}
	}
}

// addDigits adds the whole numbers digits[d*step]·2^(exponent−d·digitBits) for d < count. It carries first, so that several fit a word.
func (s *Sum) addDigits(digits []float64, step, count, exponent int) {
	var words [mostDigits/digitsPerWord + 1]int64
	var carry int64
	for d := count - 1; d > 0; d-- {
		carry += int64(digits[d*step])
		word, place := uint(d-1)/digitsPerWord, uint(d-1)%digitsPerWord
		words[word] |= carry & digitMask << ((digitsPerWord - 1 - place) * digitBits)
		carry >>= digitBits
	}
	s.addWord(carry+int64(digits[0]), exponent)
	for w, word := range words[:(count+digitsPerWord-2)/digitsPerWord] {
		s.addWord(word, exponent-(w+1)*digitsPerWord*digitBits)
	}
}

// cut writes digit s of entry t of row i to digits[first+s*step+t]. The digits start below bit top, which it returns.
func (f Factor) cut(i, depth, count int, digits []float64, first, step int) (top int) {
	top = math.MinInt32 / 4
	for t := range depth {
		if x := f.At(i, t); x.size > 0 {
			top = max(top, x.topBit())
		}
	}
	for t := range depth {
		x := f.At(i, t)
		sign, offset := int64(x.Sign()), wordBits*int(x.exponent)-top
		for s, at := 0, first+t; s < count; {
			word := x.bitsAfter(offset + s*digitBits)
			for end := min(count, s+digitsPerWord); s < end; s, at, word = s+1, at+step, word<<digitBits {
				digits[at] = float64(sign * int64(word>>(wordBits-digitBits)))
			}
		}
	}
	return top
}

// bitsAfter returns the word that follows so many bits of the limbs, which have zeros all around.
func (x *Float) bitsAfter(offset int) (word uint64) {
	i, shift := offset>>6, uint(offset&(wordBits-1))
	if uint(i) < mostLimbs {
		word = x.limb[i] << shift
	}
	if uint(i+1) < mostLimbs {
		word |= x.limb[i+1] >> 1 >> (wordBits - 1 - shift)
	}
	return word
}
