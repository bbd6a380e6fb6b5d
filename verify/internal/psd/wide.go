package psd

import (
	"math/big"

	"github.com/conecert/conecert/exact"
)

// psdWide is psdArithmetic for factors of any number of bits.
type psdWide struct {
	pattern    *psdPattern
	bits       int
	panels     []*exact.Rows
	current    *psdPanel
	numerators []big.Int
	squares    []big.Int // D, until the row's pivot replaces it
}

func newPSDWide(p *psdPattern, bits int) *psdWide {
	return &psdWide{pattern: p, bits: bits, numerators: make([]big.Int, p.largest), squares: make([]big.Int, len(p.degree))}
}

func (a *psdWide) setDiagonal(i int, x *big.Int) { a.squares[i].Set(x) }

func (a *psdWide) open(panel *psdPanel) {
	a.current = panel
	a.panels = append(a.panels, exact.EmptyRows(len(panel.rows), panel.width, a.bits))
	for k := range len(panel.rows) * panel.width {
		a.numerators[k].SetInt64(0)
	}
}

func (a *psdWide) set(r, c int, x *big.Int) { a.numerators[r*a.current.width+c].Set(x) }

func (a *psdWide) subtract(r int, columns []int, source, i, from int) {
	var dot big.Int
	for t, c := range columns {
		numerator := &a.numerators[r*a.current.width+c]
		numerator.Sub(numerator, a.panels[source].Dot(&dot, i, from+t))
	}
}

func (a *psdWide) finish(r int) int {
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

func (a *psdWide) numerator(dst *big.Int, r, c int) *big.Int {
	return dst.Set(&a.numerators[r*a.current.width+c])
}

func (a *psdWide) factor(dst *big.Int, panel, r, c int) *big.Int {
	if r == c {
		return dst.Set(&a.squares[a.pattern.panels[panel].rows[c]])
	}
	return a.panels[panel].At(dst, r, c)
}
