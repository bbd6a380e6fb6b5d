package factor

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// floatMargin is taken from the diagonal for each entry of a row, to outweigh
// that entry's rounding error, which is a few times 2⁻⁵³.
const floatMargin = 0x1p-50

// A cell is the bits of a float64. The finished factor is rounded to integers in the same memory.
type cell = int64

func value(c cell) float64 { return math.Float64frombits(uint64(c)) }

func cellOf(x float64) cell { return cell(math.Float64bits(x)) }

// A floatFactor is the state of floatCholesky.
type floatFactor struct {
	*search
	panels  []Panel
	squares []float64 // each diagonal entry, less the squares in its row of L so far
	columns []float64 // scratch for update
	place   []int     // where each row is in the open panel
}

// floatCholesky factorises, in float64, the matrix scaled to a diagonal in [1/4, 1).
// It is the usual hint, at less than half the cost of one in integers.
func (s *search) floatCholesky() (Hint, error) {
	if err := s.mayContinue(s.pattern.memory(1)); err != nil {
		return Hint{}, err
	}
	n := s.matrix.Size()
	f := floatFactor{search: s, squares: make([]float64, n), place: make([]int, n), panels: make([]Panel, 0, len(s.pattern.panels))}
	var x big.Int
	for i := range n {
		f.squares[i] = f.float(s.matrix.Diagonal(&x, i), i, i) - float64(s.pattern.degree[i]+1)*floatMargin
	}
	for k := range s.pattern.panels {
		panel := &s.pattern.panels[k]
		if !f.load(panel) {
			return Hint{}, errPrecision
		}
		for _, u := range panel.updates {
			if err := s.ctx.Err(); err != nil {
				return Hint{}, err
			}
			f.update(f.panels[k], u)
		}
		if !f.finish(f.panels[k], panel.width) {
			return Hint{}, errPrecision
		}
	}
	for _, panel := range f.panels {
		for k, c := range panel.Digits {
			panel.Digits[k] = int64(value(c) * (1 << digitBits))
		}
	}
	return Hint{Scale: s.scale(digitBits), Panels: f.panels}, nil
}

// float returns the scaled entry (i, j), given x = A_ij. Its three highest words are enough.
func (f *floatFactor) float(x *big.Int, i, j int) (top float64) {
	words := x.Bits()
	skipped := max(0, len(words)-3)
	for _, word := range slices.Backward(words[skipped:]) {
		top = top*(1<<bits.UintSize) + float64(word)
	}
	// Entries far below the rounding errors are dropped, since subnormal numbers are slow.
	const negligible, exponentBias = -300, 1023
	exponent := skipped*bits.UintSize - f.exponents[i] - f.exponents[j]
	if exponent < negligible {
		return 0
	}
	return float64(x.Sign()) * top * math.Float64frombits(uint64(exponent+exponentBias)<<52)
}

// load opens a panel with its entries of the matrix. It reports false if one exceeds its two diagonal entries.
func (f *floatFactor) load(panel *panel) bool {
	stride := panel.stride()
	cells := make([]cell, len(panel.rows)*stride)
	f.panels = append(f.panels, Panel{Rows: panel.rows, Width: stride, Digits: cells})
	for r, i := range panel.rows {
		f.place[i] = r
	}
	var x big.Int
	for c, j := range panel.rows[:panel.width] {
		for k := range f.matrix.Below(j) {
			i := f.matrix.Row(j, k)
			if f.matrix.Value(&x, j, k).BitLen() > f.exponents[i]+f.exponents[j] {
				return false
			}
			cells[f.place[i]*stride+c] = cellOf(f.float(&x, i, j))
		}
	}
	return true
}

func row(p Panel, r int) []cell { return p.Digits[r*p.Width:][:p.Width] }

// update subtracts from the open panel what an earlier one contributes, two rows by two columns at a time.
func (f *floatFactor) update(open Panel, u update) {
	source := f.panels[u.source]
	height, width := len(source.Rows), source.Width
	// Reading a cell as a float takes an instruction, so the rows that are read often are copied.
	f.columns = appendValues(f.columns[:0], source.Digits[u.from*width:u.to*width])
	column := func(c int) []float64 { return f.columns[(c-u.from)*width:][:width] }
	work := float64(height-u.from) * float64(len(f.columns)) / 2
	f.each((height-u.from+1)/2, work, func(pair int) {
		r0 := u.from + 2*pair
		r1 := min(r0+1, height-1)
		var room [2 * widest]float64
		rows := appendValues(appendValues(room[:0], row(source, r0)), row(source, r1))
		target0, target1 := row(open, f.place[source.Rows[r0]]), row(open, f.place[source.Rows[r1]])
		last := min(r1, u.to) - 1
		for c0 := u.from; c0 <= last; c0 += 2 {
			c1 := min(c0+1, last)
			p00, p01, p10, p11 := floatDots(rows[:width], rows[width:], column(c0), column(c1))
			// All four are read before any is written, so a row or column that stands twice is lowered once.
			k0, k1 := f.place[source.Rows[c0]], f.place[source.Rows[c1]]
			p00, p01, p10, p11 = value(target0[k0])-p00, value(target0[k1])-p01, value(target1[k0])-p10, value(target1[k1])-p11
			target0[k0], target0[k1], target1[k0], target1[k1] = cellOf(p00), cellOf(p01), cellOf(p10), cellOf(p11)
		}
	})
}

func appendValues(values []float64, cells []cell) []float64 {
	for _, c := range cells {
		values = append(values, value(c))
	}
	return values
}

// finish turns the open panel into columns of L. It reports false if a pivot is not positive.
func (f *floatFactor) finish(open Panel, width int) bool {
	solve := func(r int) {
		cells, square := row(open, r), f.squares[open.Rows[r]]
		for c := range min(r, width) {
			above := row(open, c)
			x := (value(cells[c]) - floatDot(cells[:c], above)) / value(above[c])
			cells[c] = cellOf(x)
			square -= x * x
		}
		f.squares[open.Rows[r]] = square
	}
	for r := range width {
		solve(r)
		row(open, r)[r] = cellOf(math.Sqrt(f.squares[open.Rows[r]]))
	}
	below := len(open.Rows) - width
	f.each(below, float64(below)*float64(width*width)/2, func(t int) { solve(width + t) })
	for _, i := range open.Rows {
		if square := f.squares[i]; square <= 0 || math.IsNaN(square) {
			return false
		}
	}
	return true
}

// floatDots returns the dot products of two rows with two others.
func floatDots(u0, u1, v0, v1 []float64) (p00, p01, p10, p11 float64) {
	u1, v0, v1 = u1[:len(u0)], v0[:len(u0)], v1[:len(u0)]
	for k := range u0 {
		x0, x1, y0, y1 := u0[k], u1[k], v0[k], v1[k]
		p00 += x0 * y0
		p01 += x0 * y1
		p10 += x1 * y0
		p11 += x1 * y1
	}
	return p00, p01, p10, p11
}

// floatDot returns the dot product of u with the start of v.
func floatDot(u, v []cell) float64 {
	v = v[:len(u)]
	var even, odd float64
	k := 0
	for ; k+1 < len(u); k += 2 {
		even += value(u[k]) * value(v[k])
		odd += value(u[k+1]) * value(v[k+1])
	}
	if k < len(u) {
		even += value(u[k]) * value(v[k])
	}
	return even + odd
}
