// Package panel computes Σ PPᵀ exactly, for tall and narrow integer matrices P.
// That is the product of a factor with its transpose, and also a Gram matrix.
package panel

import (
	"math/big"

	"github.com/conecert/conecert/verify/internal/proof"
)

// DigitBits is the length of a digit.
const DigitBits = 62

// Widest is a good limit on the columns of a panel: long products, and little padding.
const Widest = 64

// bias makes every digit nonnegative, and the sum of two still fits a word.
const bias = 1 << DigitBits

// New returns a panel of zeros, with room for at least width columns of entries of so many bits.
func New(rows []int, width, bits int) proof.Panel {
	width += width % 2
	planes := max(1, (bits+DigitBits-1)/DigitBits)
	return proof.Panel{Rows: rows, Width: width, Digits: make([]int64, len(rows)*planes*width)}
}

// Planes returns the number of digits of each entry.
func Planes(p proof.Panel) int { return len(p.Digits) / len(p.Rows) / p.Width }

// Set writes x·2^exponent, which must be whole and fit, to row r and column c.
func Set(p proof.Panel, r, c int, x *big.Int, exponent int) {
	planes := Planes(p)
	for t := range planes {
		p.Digits[(r*planes+t)*p.Width+c] = int64(x.Sign()) * int64(digitAt(x, DigitBits*t-exponent))
	}
}

// Valid reports whether p has the shape that proof.Panel describes, within n rows.
func Valid(p proof.Panel, n int) bool {
	return Ascending(p.Rows, n) && p.Width > 0 && p.Width%2 == 0 && Planes(p) > 0
}

// Ascending reports whether there are rows, and they rise strictly from 0 or more to less than n.
func Ascending(rows []int, n int) bool {
	previous := -1
	for _, i := range rows {
		if i <= previous {
			return false
		}
		previous = i
	}
	return 0 <= previous && previous < n
}
