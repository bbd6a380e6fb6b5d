package factor

import (
	"math/big"
	"slices"
)

// arithmetic holds the numbers of fixedCholesky: the factor L, the open
// panel's numerators N_ij = B_ij - sum L_ik L_jk, and the pivots' squares
// D_i = B_ii - sum L_ik^2, both summed over the columns done so far. Rows r and
// columns c count within a panel. Different rows may be worked on concurrently.
type arithmetic interface {
	// setDiagonal sets D_i.
	setDiagonal(i int, x *big.Int)
	// open starts the next panel, with all numerators zero.
	open(panel *panel)
	// set sets a numerator.
	set(r, c int, x *big.Int)
	// subtract lowers each numerator (r, columns[t]) by the dot product of rows
	// i and from+t of the source panel.
	subtract(r int, columns []int, source, i, from int)
	// finish computes row r of L. It returns the column at which D_i ceased to
	// be positive, or -1. The panel's own rows above r must be finished.
	finish(r int) int
	// numerator and factor read a number of the open panel and of L.
	numerator(dst *big.Int, r, c int) *big.Int
	factor(dst *big.Int, panel, r, c int) *big.Int
	// digits gives up a panel of the finished L, laid out as in a Panel.
	digits(panel int) []int64
}

// fixedFactor is the state of fixedCholesky.
type fixedFactor struct {
	*search
	arithmetic
	words, bits int
	place       []int // where each row is in the open panel
}

// A shift is added to the diagonal, in units of a row's rounding errors.
type shift int64

const (
	lowered shift = -1 // leaves a residual that is diagonally dominant
	raised  shift = +2 // can only give a negative direction
)

// fixedCholesky factorises in fixed point. Let p = 62·words, and let S be A with
// rows and columns scaled by powers of two so that all |S_ij| < 4^p. Let B be S
// rounded down to integers, plus shift·(degree_i + 1)·2^p on the diagonal. In integers,
//
//	L_ij = (B_ij - sum_{k<j} L_ik L_jk) / L_jj    rounded towards zero
//	L_ii = sqrt(B_ii - sum_{k<i} L_ik^2)          rounded down.
//
// If every radicand of the lowered matrix is positive, the kernel will accept L: off
// the diagonal, S - LL' is a remainder below L_jj < 2^p and a little rounding, and on
// it at least (degree_i + 1)·2^p. If one is not, the hint is a vector.
//
// The diagonal of A must be positive.
func (s *search) fixedCholesky(words int, shift shift) (Hint, error) {
	if err := s.mayContinue(s.pattern.memory(words)); err != nil {
		return Hint{}, err
	}
	f := fixedFactor{search: s, words: words, bits: digitBits * words, place: make([]int, s.matrix.Size())}
	if words == 1 {
		f.arithmetic = newNarrow(s.pattern)
	} else {
		f.arithmetic = newWide(s.pattern, f.bits)
	}
	var x, margin big.Int
	for i, degree := range s.pattern.degree {
		margin.Lsh(margin.SetInt64(int64(shift)*int64(degree+1)), uint(f.bits))
		s.scaled(s.matrix.Diagonal(&x, i), i, i, f.bits)
		f.setDiagonal(i, x.Add(&x, &margin))
	}
	for k := range s.pattern.panels {
		panel := &s.pattern.panels[k]
		if v := f.load(panel); v != nil {
			return Hint{Vector: v}, nil
		}
		for _, u := range panel.updates {
			if err := s.ctx.Err(); err != nil {
				return Hint{}, err
			}
			f.update(u)
		}
		if r, c := f.finishPanel(panel); c >= 0 {
			return s.unscaled(f.negativeDirection(k, r, c))
		}
	}
	if shift == raised {
		return Hint{}, errPrecision
	}
	hint := Hint{Scale: s.scale(f.bits)}
	for k, panel := range s.pattern.panels {
		hint.Panels = append(hint.Panels, Panel{Rows: panel.rows, Width: panel.stride(), Digits: f.digits(k)})
	}
	return hint, nil
}

// load opens a panel with its entries of B. One that breaks the bound on S
// exceeds its two diagonal entries, which gives a negative direction.
func (f *fixedFactor) load(panel *panel) []big.Int {
	f.open(panel)
	for r, i := range panel.rows {
		f.place[i] = r
	}
	var x big.Int
	for c, j := range panel.rows[:panel.width] {
		for k := range f.matrix.Below(j) {
			i := f.matrix.Row(j, k)
			if f.matrix.Value(&x, j, k).BitLen() > f.exponents[i]+f.exponents[j] {
				return pairVector(f.matrix, j, k)
			}
			f.set(f.place[i], c, f.scaled(&x, i, j, f.bits))
		}
	}
	return nil
}

// update subtracts from the open panel what an earlier one contributes.
func (f *fixedFactor) update(u update) {
	source := &f.pattern.panels[u.source]
	rows := source.rows[u.from:]
	columns := make([]int, u.to-u.from)
	for t := range columns {
		columns[t] = f.place[rows[t]]
	}
	f.each(len(rows), f.work(len(rows), len(columns), source.width), func(t int) {
		f.subtract(f.place[rows[t]], columns[:min(t, len(columns))], u.source, u.from+t, u.from)
	})
}

func (f *fixedFactor) work(rows, columns, length int) float64 {
	return float64(rows) * float64(columns*(length+8)) * float64(f.words) * float64(f.words)
}

// finishPanel returns the first row that fails and its column, or column -1.
func (f *fixedFactor) finishPanel(panel *panel) (r, c int) {
	for r := range panel.width {
		if c := f.finish(r); c >= 0 {
			return r, c
		}
	}
	failed := make([]int, len(panel.rows)-panel.width)
	f.each(len(failed), f.work(len(failed), panel.width, panel.width/2), func(t int) {
		failed[t] = f.finish(panel.width + t)
	})
	if t := slices.IndexFunc(failed, func(c int) bool { return c >= 0 }); t >= 0 {
		return panel.width + t, failed[t]
	}
	return 0, -1
}

// negativeDirection guesses a vector for S after row r of panel k failed at column c.
// It is negative on those two rows of the Schur complement, and solves L'v = 0
// in the columns before them.
func (f *fixedFactor) negativeDirection(k, r, c int) []big.Int {
	v := make([]big.Int, len(f.place))
	var x, sum, term big.Int
	rows := f.pattern.panels[k].rows
	v[rows[r]].Lsh(big.NewInt(-1), uint(f.bits))
	sum.Lsh(f.numerator(&sum, r, c), uint(f.bits))
	f.factor(&x, k, c, c)
	v[rows[c]].Quo(&sum, term.Mul(&x, &x))
	for last := rows[c]; k >= 0; k-- {
		panel := &f.pattern.panels[k]
		for c := min(panel.width, last-panel.rows[0]) - 1; c >= 0; c-- {
			sum.SetInt64(0)
			for r := c + 1; r < len(panel.rows); r++ {
				if known := &v[panel.rows[r]]; known.Sign() != 0 {
					sum.Sub(&sum, term.Mul(f.factor(&x, k, r, c), known))
				}
			}
			v[panel.rows[c]].Quo(&sum, f.factor(&x, k, c, c))
		}
	}
	return v
}
