package audit

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
	"github.com/conecert/conecert/verify/internal/psd"
)

// blocks is a block-diagonal matrix: integers over one positive denominator. A nonnegative block is a diagonal one.
type blocks struct {
	integers    []exact.Symmetric
	denominator *big.Int
}

func emptyBlocks(shape []certificates.Block, denominator *big.Int) blocks {
	a := blocks{make([]exact.Symmetric, len(shape)), denominator}
	for b, block := range shape {
		a.integers[b].Size = block.Size
	}
	return a
}

// newBlocks keeps the order of the entries.
func newBlocks(shape []certificates.Block, entries []certificates.SDPEntry, env proof.Env) (blocks, error) {
	integers, denominator, err := clearEntries(entries, env)
	if err != nil {
		return blocks{}, err
	}
	a, counts := emptyBlocks(shape, denominator), make([]int, len(shape))
	for _, e := range entries {
		counts[e.Block]++
	}
	for b, count := range counts {
		a.integers[b].Entries = make([]exact.Entry, 0, count)
	}
	for k, e := range entries {
		block := &a.integers[e.Block]
		block.Entries = append(block.Entries, exact.Entry{Row: e.Row, Col: e.Col, Value: integers[k]})
	}
	return a, nil
}

func clearEntries(entries []certificates.SDPEntry, env proof.Env) ([]*big.Int, *big.Int, error) {
	values := make([]*big.Rat, len(entries))
	for k, e := range entries {
		values[k] = e.Value
	}
	return env.ClearDenominators(values)
}

// negativity encloses max(0, −λmin(A)) in new numbers: either both ends are 0, or they are positive and within 0.5 %.
//
// Theorem: if A + sI is PSD then −λmin ≤ s, and for any v ≠ 0, −λmin ≥ −vᵀAv/vᵀv.
func (a blocks) negativity(ctx context.Context, w certificates.LeastEigenvalue, env proof.Env) (lower, upper *big.Rat, err error) {
	lower, upper = new(big.Rat), new(big.Rat)
	if w.Shift != nil {
		upper.Set(w.Shift)
		lower, err = a.negatedQuotient(w.Block, w.Vector, env)
		if err != nil {
			return nil, nil, err
		}
		if upper.Cmp(new(big.Rat).Mul(lower, big.NewRat(1005, 1000))) > 0 {
			return nil, nil, proof.Reject("the shift exceeds what the vector shows by more than 0.5 %%")
		}
	}
	shift := new(big.Rat).Mul(upper, new(big.Rat).SetInt(a.denominator))
	for b, block := range a.integers {
		var order []int
		if b < len(w.Orders) && len(w.Orders[b]) > 0 {
			order = w.Orders[b]
		}
		block, err := shifted(block, shift, env)
		if err == nil {
			err = psd.Check(ctx, block, order, env)
		}
		if err != nil {
			return nil, nil, fmt.Errorf("block %d: %w", b+1, err)
		}
	}
	return lower, upper, nil
}

// negatedQuotient returns −vᵀAv/vᵀv in block b, which must be positive.
func (a blocks) negatedQuotient(b int, v exact.Vector, env proof.Env) (*big.Rat, error) {
	if b < 0 || b >= len(a.integers) {
		return nil, proof.Reject("the vector's block does not exist")
	}
	size, values := a.integers[b].Size, make([]*big.Rat, len(v))
	for k, t := range v {
		if t.Index < 0 || t.Index >= size || t.Value == nil {
			return nil, proof.Reject("the vector does not fit its block")
		}
		values[k] = t.Value
	}
	// The form holds an integer for each row, over the common denominator.
	const bytesPerRow = 50
	if err := env.Afford(float64(size) * float64(bytesPerRow+exact.CommonDenominator(values).BitLen()/8)); err != nil {
		return nil, err
	}
	dense := slices.Repeat([]*big.Rat{new(big.Rat)}, size)
	for _, t := range v {
		dense[t.Index] = t.Value
	}
	form := a.integers[b].QuadraticForm(dense)
	if form.Sign() >= 0 {
		return nil, proof.Reject("the vector does not make the quadratic form negative")
	}
	form.Quo(form, proof.RatDot(dense, dense))
	return form.Quo(form.Neg(form), new(big.Rat).SetInt(a.denominator)), nil
}

// shifted returns a positive multiple of a + shift·I.
func shifted(a exact.Symmetric, shift *big.Rat, env proof.Env) (exact.Symmetric, error) {
	if shift.Sign() == 0 {
		return a, nil
	}
	const bytesPerEntry = 100
	if err := env.Afford(float64(len(a.Entries)+a.Size) * float64(bytesPerEntry+shift.Denom().BitLen()/8)); err != nil {
		return a, err
	}
	entries := make([]exact.Entry, 0, len(a.Entries)+a.Size)
	for _, e := range a.Entries {
		if !shift.IsInt() {
			e.Value = new(big.Int).Mul(e.Value, shift.Denom())
		}
		entries = append(entries, e)
	}
	for i := range a.Size {
		entries = append(entries, exact.Entry{Row: i, Col: i, Value: shift.Num()})
	}
	return exact.Symmetric{Size: a.Size, Entries: entries}, nil
}
