package sparse

import (
	"math/rand/v2"
	"testing"

	"github.com/conecert/conecert/internal/num/arith"
)

func TestFactorInEveryArithmetic(t *testing.T) {
	t.Run("float64", func(t *testing.T) { testFactor(t, arith.Float64()) })
	t.Run("double-double", func(t *testing.T) { testFactor(t, arith.DoubleDouble()) })
	t.Run("big", func(t *testing.T) { testFactor(t, arith.BigFloat(t.Context(), 256)) })
}

// testFactor solves with diagonally dominant matrices of small integers, whose products with integers are exact.
func testFactor[T any](t *testing.T, k arith.Kernels[T]) {
	rng := rand.New(rand.NewPCG(5, 5))
	for _, n := range []int{1, 2, 9, 60} {
		var entries []Entry
		for i := range n {
			j, v := rng.IntN(n), float64(1+rng.IntN(5))
			entries = append(entries, Entry{i, j, v}, Entry{i, i, v + 2}, Entry{j, j, v}, Entry{i, (i + 1) % n, 1}, Entry{i, i, 1})
		}
		m := New(n, entries)
		diagonal, values, x := make([]T, n), make([]T, len(m.Value)), make([]T, n)
		for at, v := range m.Value {
			values[at] = k.FromFloat(v)
		}
		for i := range n {
			index, value := m.Row(i)
			sum := m.Diagonal[i] * float64(i)
			for at, j := range index {
				sum += value[at] * float64(j)
			}
			diagonal[i], x[i] = k.FromFloat(m.Diagonal[i]), k.FromFloat(sum)
		}
		factor := NewFactor(k, m, Analyse(m, nil), 1)
		diagonal[n/2] = k.Neg(diagonal[n/2])
		if factor.Factorise(t.Context(), diagonal, values) {
			t.Fatalf("n = %d: an indefinite matrix was factorised", n)
		}
		diagonal[n/2] = k.Neg(diagonal[n/2])
		if !factor.Factorise(t.Context(), diagonal, values) {
			t.Fatalf("n = %d: a definite matrix was refused", n)
		}
		factor.Solve(x)
		for i := range x {
			if miss := k.Log2(k.Sub(x[i], k.FromFloat(float64(i)))); !(miss < float64(14-k.Bits())) {
				t.Errorf("n = %d: x[%d] is off by 2^%.0f", n, i, miss)
			}
		}
	}
}
