package factor

import (
	"math/big"

	"github.com/conecert/conecert/exact"
)

// wide is arithmetic for factors of any number of bits.
type wide struct {
	pattern    *pattern
	bits       int
	panels     []*exact.Rows
	current    *panel
	numerators []big.Int
	squares    []big.Int // D, until the row's pivot replaces it
}

func newWide(p *pattern, bits int) *wide {
	return &wide{pattern: p, bits: bits, numerators: make([]big.Int, p.largest), squares: make([]big.Int, len(p.degree))}
}

func (a *wide) setDiagonal(i int, x *big.Int) { a.squares[i].Set(x) }

func (a *wide) open(panel *panel) {
	a.current = panel
	a.panels = append(a.panels, exact.EmptyRows(len(panel.rows), panel.width, a.bits))
	for k := range len(panel.rows) * panel.width {
		a.numerators[k].SetInt64(0)
	}
}

func (a *wide) set(r, c int, x *big.Int) { a.numerators[r*a.current.width+c].Set(x) }

func (a *wide) subtract(r int, columns []int, source, i, from int) {
	var dot big.Int
	for t, c := range columns {
		numerator := &a.numerators[r*a.current.width+c]
		numerator.Sub(numerator, a.panels[source].Dot(&dot, i, from+t))
	}
}

func (a *wide) finish(r int) int {
	factor, rows, width := a.panels[len(a.panels)-1], a.current.rows, a.current.width
	square := &a.squares[rows[r]]
	var x, scratch big.Int
	for c := range min(r, width) {
		// Row r has c entries so far, so the product stops before column c.
		numerator := &a.numerators[r*width+c]
		numerator.Sub(numerator, factor.Dot(&scratch, r, c))
		x.QuoRem(numerator, &a.squares[rows[c]], &scratch)
		if square.Sub(square, scratch.Mul(&x, &x)).Sign() <= 0 {
			return c
		}
		factor.Append(r, &x)
	}
	if r < width {
		square.Sqrt(square)
	}
	return -1
}

func (a *wide) numerator(dst *big.Int, r, c int) *big.Int {
	return dst.Set(&a.numerators[r*a.current.width+c])
}

func (a *wide) factor(dst *big.Int, panel, r, c int) *big.Int {
	if r == c {
		return dst.Set(&a.squares[a.pattern.panels[panel].rows[c]])
	}
	return a.panels[panel].At(dst, r, c)
}

// digits lets go of the panel's own numbers, so that the factor is not held twice.
func (a *wide) digits(k int) []int64 {
	panel, planes := &a.pattern.panels[k], a.bits/digitBits
	digits := make([]int64, len(panel.rows)*planes*panel.stride())
	var x, low big.Int
	mask := big.NewInt(1<<digitBits - 1)
	for r := range panel.rows {
		for c := range min(r+1, panel.width) {
			sign := int64(a.factor(&x, k, r, c).Sign())
			x.Abs(&x)
			for t := range planes {
				digits[(r*planes+t)*panel.stride()+c] = sign * low.And(&x, mask).Int64()
				x.Rsh(&x, digitBits)
			}
		}
	}
	a.panels[k] = nil
	return digits
}
