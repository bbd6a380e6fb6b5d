package psd

import (
	"context"
	"math/big"
	"slices"

	"github.com/conecert/conecert/verify/internal/proof"
)

// psdArithmetic holds the numbers of psdCholesky: the factor L, the open
// panel's numerators N_ij = B_ij - sum L_ik L_jk, and the pivots' squares
// D_i = B_ii - sum L_ik^2, both summed over the columns done so far. Rows r and
// columns c count within a panel. Different rows may be worked on concurrently.
type psdArithmetic interface {
	// setDiagonal sets D_i.
	setDiagonal(i int, x *big.Int)
	// open starts the next panel, with all numerators zero.
	open(panel *psdPanel)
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
}

// psdFactoriser is the state of psdCholesky.
type psdFactoriser struct {
	psdArithmetic
	matrix      *psdMatrix
	pattern     *psdPattern
	env         proof.Env
	words, bits int
	exponents   []int
	place       []int // where each row is in the open panel
}

// psdCholesky is the integer proof. Let p = 64 words - 2, and let S be M with
// rows and columns scaled by powers of two so that all |S_ij| < 4^p. Let B be S
// rounded down to integers, less degree_i 2^p on the diagonal (for shift = -1;
// with a positive shift only a refutation counts). Compute, in integers,
//
//	L_ij = (B_ij - sum_{k<j} L_ik L_jk) / L_jj    rounded towards zero
//	L_ii = sqrt(B_ii - sum_{k<i} L_ik^2)          rounded down.
//
// Theorem: if every radicand is positive, M is PSD. For let E = S - LL'. Off
// the pattern E_ij = 0. On it, E_ij is a remainder of at most L_jj - 1 < 2^p - 1
// plus a rounding error below 1, and E_ii >= degree_i 2^p. So E is diagonally
// dominant, and S = LL' + E is a sum of two PSD matrices.
//
// The diagonal of M must be positive.
func psdCholesky(ctx context.Context, m *psdMatrix, pattern *psdPattern, words int, shift int64, env proof.Env) ([]big.Int, error) {
	f := psdFactoriser{matrix: m, pattern: pattern, env: env, words: words, bits: 64*words - 2}
	if err := MayContinue(ctx, pattern.memory(words), env); err != nil {
		return nil, err
	}
	f.exponents, f.place = m.exponents(), make([]int, len(m.columns))
	if words == 1 {
		f.psdArithmetic = newPSDNarrow(pattern)
	} else {
		f.psdArithmetic = newPSDWide(pattern, f.bits)
	}
	var x, margin big.Int
	for i, d := range m.diagonal {
		margin.Lsh(margin.SetInt64(shift*int64(pattern.degree[i])), uint(f.bits))
		f.setDiagonal(i, x.Add(f.scaled(&x, d, i, i), &margin))
	}
	for k := range pattern.panels {
		panel := &pattern.panels[k]
		if v := f.load(panel); v != nil {
			return m.checked(v)
		}
		for _, u := range panel.updates {
			if err := MayContinue(ctx, 0, env); err != nil {
				return nil, err
			}
			f.update(panel, u)
		}
		if r, c := f.finishPanel(panel); c >= 0 {
			return m.checkedScaled(f.negativeDirection(k, r, c), env)
		}
	}
	if shift >= 0 {
		return nil, errPSDPrecision
	}
	return nil, nil
}

// memory estimates the bytes that psdCholesky allocates.
func (p *psdPattern) memory(words int) float64 {
	if words == 1 {
		return 8*p.cells + 16*p.heights + 16*float64(p.largest)
	}
	w := float64(words)
	return 8*w*p.cells + (96+24*w)*p.heights + (80+16*w)*float64(p.largest)
}

// scaled sets dst to S_ij rounded down, given x = M_ij.
func (f *psdFactoriser) scaled(dst, x *big.Int, i, j int) *big.Int {
	shift := 2*f.bits - f.exponents[i] - f.exponents[j]
	if shift < 0 {
		return dst.Rsh(x, uint(-shift))
	}
	return dst.Lsh(x, uint(shift))
}

// load opens a panel with its entries of B. One that breaks the bound on S
// exceeds its two diagonal entries, which gives a negative direction.
func (f *psdFactoriser) load(panel *psdPanel) []big.Int {
	f.open(panel)
	for r, i := range panel.rows {
		f.place[i] = r
	}
	var x big.Int
	for c, j := range panel.rows[:panel.width] {
		// A short loop of its own lets the processor fetch many values at once.
		for _, e := range f.matrix.columns[j] {
			if e.value.BitLen() > f.exponents[e.row]+f.exponents[j] {
				return f.matrix.pairVector(j, e)
			}
		}
		for _, e := range f.matrix.columns[j] {
			f.set(f.placeIn(panel, e.row), c, f.scaled(&x, e.value, e.row, j))
		}
	}
	return nil
}

// placeIn finds row i in the open panel. Its check takes psdAnalyse out of the
// proof: a product that fell outside the pattern could not be lost silently.
func (f *psdFactoriser) placeIn(panel *psdPanel, i int) int {
	r := f.place[i]
	if panel.rows[r] != i {
		panic("verify: the factor's pattern is not closed")
	}
	return r
}

// update subtracts from the open panel what an earlier one contributes.
func (f *psdFactoriser) update(panel *psdPanel, u psdUpdate) {
	source := &f.pattern.panels[u.source]
	rows := source.rows[u.from:]
	columns := make([]int, u.to-u.from)
	for t := range columns {
		columns[t] = f.placeIn(panel, rows[t])
	}
	psdEach(f.env, len(rows), f.work(len(rows), len(columns), source.width), func(t int) {
		f.subtract(f.placeIn(panel, rows[t]), columns[:min(t, len(columns))], u.source, u.from+t, u.from)
	})
}

func (f *psdFactoriser) work(rows, columns, length int) float64 {
	return float64(rows) * float64(columns*(length+8)) * float64(f.words) * float64(f.words)
}

// finishPanel returns the first row that fails and its column, or column -1.
func (f *psdFactoriser) finishPanel(panel *psdPanel) (r, c int) {
	for r := range panel.width {
		if c := f.finish(r); c >= 0 {
			return r, c
		}
	}
	failed := make([]int, len(panel.rows)-panel.width)
	psdEach(f.env, len(failed), f.work(len(failed), panel.width, panel.width/2), func(t int) {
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
func (f *psdFactoriser) negativeDirection(k, r, c int) []big.Int {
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
