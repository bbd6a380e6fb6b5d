package audit

import (
	"math"
	"math/big"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/dense"
)

// A block is one symmetric matrix. It is put in integers only if floats cannot show it definite.
type block struct {
	index, size int
	entries     []problem.Entry
	order       []int
	integers    exact.Symmetric
	denominator *big.Int
}

// inFloats reports whether a + shift·I is definite by more than rounding can hide.
// If it is not, it may guess an eigenvector of the least eigenvalue. A large sparse block gets neither.
func (a *block) inFloats(shift *big.Rat, threads int) (definite bool, guess []*big.Rat) {
	const small, leastShare = 200, 16 // below that order, or with a 16th of the entries, a dense copy costs little
	const leastDiagonal = 1e-200      // far above where products underflow
	n := a.size
	if n > small && len(a.entries)/n < n/leastShare {
		return false, nil
	}
	floats := arith.Float64()
	load := func(matrix dense.Matrix) dense.Matrix {
		clear(matrix.Data)
		for _, e := range a.entries {
			matrix.Row(e.Col)[e.Row] = floats.FromRat(e.Value, 0)
		}
		return matrix
	}
	// Demmel's bound on the backward error of Cholesky's method, with room for the conversion.
	margin := float64(n+3) * float64(n) * 0x1p-52
	matrix, added := load(dense.New(n, n)), floats.FromRat(shift, 0)
	inRange := true
	for i := range n {
		entry := &matrix.Row(i)[i]
		*entry += added - margin*(math.Abs(*entry)+added)
		inRange = inRange && *entry > leastDiagonal
	}
	if inRange && dense.Cholesky(threads, matrix) {
		return true, nil
	}
	values := make([]float64, n)
	if dense.SymEigen(threads, load(matrix), values, true) != nil || !(values[0] < -added) {
		return false, nil
	}
	for _, x := range matrix.Row(0) {
		guess = append(guess, big.NewRat(int64(x*0x1p53), 1))
	}
	return false, guess
}

func (a *block) clearDenominators() {
	if a.denominator != nil {
		return
	}
	var integers []*big.Int
	integers, a.denominator = exact.ClearDenominators(problem.Convert(a.entries, valueOf))
	a.integers = exact.Symmetric{Size: a.size, Entries: make([]exact.Entry, len(integers))}
	for k, e := range a.entries {
		a.integers.Entries[k] = exact.Entry{Row: e.Row, Col: e.Col, Value: integers[k]}
	}
}

// shifted returns a positive multiple of a + shift·I.
func (a *block) shifted(shift *big.Rat) exact.Symmetric {
	a.clearDenominators()
	if shift.Sign() == 0 {
		return a.integers
	}
	scaled := new(big.Rat).Mul(shift, new(big.Rat).SetInt(a.denominator))
	entries := append(make([]exact.Entry, 0, len(a.entries)+a.size), a.integers.Entries...)
	for k := 0; k < len(entries) && !scaled.IsInt(); k++ {
		entries[k].Value = new(big.Int).Mul(entries[k].Value, scaled.Denom())
	}
	for i := range a.size {
		entries = append(entries, exact.Entry{Row: i, Col: i, Value: scaled.Num()})
	}
	return exact.Symmetric{Size: a.size, Entries: entries}
}

// negatedQuotient returns −vᵀAv/vᵀv, or 0 for v = 0.
func (a *block) negatedQuotient(v []*big.Rat) *big.Rat {
	a.clearDenominators()
	form := a.integers.QuadraticForm(v)
	if form.Sign() == 0 {
		return form
	}
	form.Quo(form, exact.SparseVector(v).Dot(v))
	return form.Quo(form.Neg(form), new(big.Rat).SetInt(a.denominator))
}
