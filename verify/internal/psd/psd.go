// Package psd decides whether a symmetric matrix is positive semidefinite.
package psd

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// NotPSDError says that a matrix A is proved not to be positive semidefinite.
// It wraps ErrRejected.
type NotPSDError struct {
	// Vector is a v for which v'Av < 0 was checked exactly. Its zero entries
	// may share one value.
	Vector []*big.Rat
}

// Error states the refutation, without its vector.
func (e *NotPSDError) Error() string { return "the matrix is not positive semidefinite" }

// Unwrap returns ErrRejected.
func (e *NotPSDError) Unwrap() error { return proof.ErrRejected }

// Check decides whether a is positive semidefinite.
//
// A nil error guarantees that it is. An error that wraps ErrRejected means
// that it is not (a *NotPSDError), or that the arguments are malformed. One
// that wraps ErrUndecided means that ctx ended or a limit was reached.
//
// Row order[k] is eliminated k-th; nil is the natural order. The order affects
// time and memory, never the truth of the answer.
//
// Theorem: a symmetric matrix is PSD exactly if each of its connected
// components is. Each is decided by diagonal dominance, by a Cholesky
// factorisation with a bounded residual, or by exact elimination.
func Check(ctx context.Context, a exact.Symmetric, order []int, env proof.Env) error {
	if err := psdCheckShape(a, order); err != nil {
		return err
	}
	var undecided error
	for _, m := range psdComponents(a, order) {
		v, err := m.decide(ctx, env)
		if v != nil {
			return m.refutation(a.Size, v)
		}
		if err != nil {
			undecided = err // another component may still refute
		}
	}
	return undecided
}

func psdCheckShape(a exact.Symmetric, order []int) error {
	if a.Size < 0 || a.Size > math.MaxInt32 {
		return proof.Reject("a matrix cannot have %d rows", a.Size)
	}
	for _, e := range a.Entries {
		if min(e.Row, e.Col) < 0 || max(e.Row, e.Col) >= a.Size || e.Value == nil {
			return proof.Reject("entry (%d, %d) has no value or lies outside a matrix of %d rows", e.Row, e.Col, a.Size)
		}
	}
	if order == nil {
		return nil
	}
	if len(order) != a.Size {
		return proof.Reject("the elimination order has %d entries for %d rows", len(order), a.Size)
	}
	seen := make([]bool, a.Size)
	for _, i := range order {
		if i < 0 || i >= a.Size || seen[i] {
			return proof.Reject("the elimination order is not a permutation: it has %d twice or out of range", i)
		}
		seen[i] = true
	}
	return nil
}

// errPSDPrecision is how one attempt says that it decided nothing.
var errPSDPrecision = errors.New("too little precision")

// decide returns nil, nil if m is PSD, and a checked vector if it is not. The
// methods that it calls answer in the same way.
func (m *psdMatrix) decide(ctx context.Context, env proof.Env) ([]big.Int, error) {
	if m.dominant() {
		return nil, nil
	}
	if v := m.obviousVector(); v != nil {
		return m.checked(v)
	}
	pattern, err := psdAnalyse(ctx, m, env)
	if err != nil {
		return nil, err
	}
	// No precision proves a singular matrix, so exact elimination runs along,
	// on a fraction of the work. It ends early when size or rank is small.
	elimination := psdElimination{matrix: m, pattern: pattern}
	enough := 4*slices.Max(m.exponents()) + 64 // twice the entries' length, and a word
	for words := 1; ; words *= 2 {
		v, err := m.attempt(ctx, pattern, words, env)
		if !errors.Is(err, errPSDPrecision) {
			return v, err
		}
		if words > 1 && 64*words >= enough {
			break
		}
		v, err = elimination.run(ctx, pattern.products*float64(words)*float64(words)/2, env)
		if v != nil || err == nil {
			return v, nil
		}
	}
	return elimination.run(ctx, psdExactWork, env)
}

// attempt tries one Cholesky factorisation, with numbers of so many words.
func (m *psdMatrix) attempt(ctx context.Context, pattern *psdPattern, words int, env proof.Env) ([]big.Int, error) {
	factorise := psdCholesky
	if env.Method == proof.MethodBigFloat {
		factorise = psdIntervalCholesky
	}
	v, err := factorise(ctx, m, pattern, words, -1, env)
	if words == 2 && errors.Is(err, errPSDPrecision) {
		// A singular leading part may hide a plainly negative direction behind
		// it. Raising the diagonal gets past that part.
		return factorise(ctx, m, pattern, 1, +2, env)
	}
	return v, err
}

// checked returns v if v'Mv < 0. Every refutation passes through here.
func (m *psdMatrix) checked(v []big.Int) ([]big.Int, error) {
	var total, sum, term big.Int
	for j := range v {
		if v[j].Sign() == 0 {
			continue
		}
		sum.SetInt64(0)
		for _, e := range m.columns[j] {
			sum.Add(&sum, term.Mul(e.value, &v[e.row]))
		}
		sum.Add(sum.Lsh(&sum, 1), term.Mul(m.diagonal[j], &v[j]))
		total.Add(&total, term.Mul(&sum, &v[j]))
	}
	if total.Sign() >= 0 {
		return nil, errPSDPrecision
	}
	return v, nil
}

// checkedScaled is checked for a vector that is meant for M_ij / 2^(e_i + e_j).
func (m *psdMatrix) checkedScaled(v []big.Int, env proof.Env) ([]big.Int, error) {
	exponents := m.exponents()
	largest := slices.Max(exponents)
	if err := env.Afford(float64(len(v)) * float64(largest) / 4); err != nil {
		return nil, err
	}
	for j := range v {
		v[j].Lsh(&v[j], uint(largest-exponents[j]))
	}
	return m.checked(v)
}

// refutation extends v with zeros to the matrix that m is a component of.
func (m *psdMatrix) refutation(size int, v []big.Int) *NotPSDError {
	vector, zero := make([]*big.Rat, size), new(big.Rat)
	for i := range vector {
		vector[i] = zero
	}
	for j, i := range m.original {
		vector[i] = new(big.Rat).SetInt(&v[j])
	}
	return &NotPSDError{vector}
}

// MayContinue reports whether there is time left, and room for so many bytes.
func MayContinue(ctx context.Context, bytes float64, env proof.Env) error {
	if err := ctx.Err(); err != nil {
		return fmt.Errorf("%w: %w", proof.ErrUndecided, err)
	}
	return env.Afford(bytes)
}

// psdEach calls body for 0..n-1: on several threads if the work, counted in
// word products, repays starting them.
func psdEach(env proof.Env, n int, work float64, body func(i int)) {
	if work > 3e5 {
		proof.Parallel(env.Threads, n, body)
		return
	}
	for i := range n {
		body(i)
	}
}
