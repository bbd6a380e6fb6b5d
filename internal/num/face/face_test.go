package face

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/arith"
)

// gramOf returns Σ (r+1)/7·v·vᵀ over the vectors, plus 2^noise on the diagonal.
func gramOf[T any](k arith.Kernels[T], n int, vectors [][]T, noise int) arith.Matrix[T] {
	a := arith.NewMatrix[T](n, n)
	for i := range n {
		a.Row(i)[i] = k.FromRat(one, noise)
		for r, v := range vectors {
			k.Axpy(k.Mul(k.FromRat(big.NewRat(int64(r+1), 7), 0), v[i]), v, a.Row(i))
		}
	}
	return a
}

func TestRationalRange(t *testing.T) {
	t.Run("float64", func(t *testing.T) { testRationalRange(t, arith.Float64()) })
	t.Run("double-double", func(t *testing.T) { testRationalRange(t, arith.DoubleDouble()) })
	t.Run("big", func(t *testing.T) { testRationalRange(t, arith.BigFloat(t.Context(), 192)) })
}

func testRationalRange[T any](t *testing.T, k arith.Kernels[T]) {
	const n = 6
	rng := rand.New(rand.NewPCG(1, 2))
	for count := range n + 1 {
		vectors, fractions, reference := make([][]T, count), make([][]*big.Rat, count), exact.Echelon{Columns: n}
		for r := range count {
			for range n {
				x := big.NewRat(rng.Int64N(5)-2, 1)
				vectors[r], fractions[r] = append(vectors[r], k.FromRat(x, 0)), append(fractions[r], x)
			}
			reference.Add(exact.SparseVector(fractions[r]))
		}
		bits := float64(k.Bits())
		f := Factorise(k, gramOf(k, n, vectors, 6-k.Bits()), math.Inf(-1))
		rank := f.Rank(-bits / 2)
		rows := f.Range(rank)
		span, found := rows.Rational(nil, 16-bits)
		if !found || rank != reference.Rank() {
			t.Fatalf("%d vectors: rank %d, want %d; recognised: %v", count, rank, reference.Rank(), found)
		}
		kernel, complement := rows.Kernel(), span.Complement(n)
		if len(complement.Basis) != n-rank || len(kernel) != n-rank {
			t.Fatalf("kernels of %d and %d vectors at rank %d", len(complement.Basis), len(kernel), rank)
		}
		for c, null := range complement.Basis {
			if slices.ContainsFunc(fractions, func(v []*big.Rat) bool { return null.Dot(v).Sign() != 0 }) {
				t.Errorf("%v is not orthogonal to %v", null, fractions)
			}
			for _, term := range null {
				want, _ := term.Value.Float64()
				if got, _ := kernel[c][term.Index].Float64(); math.Abs(got-want) > 1e-9 {
					t.Errorf("the numerical kernel has %g for %g", got, want)
				}
			}
		}
	}
}

func TestRationalUndoesScaling(t *testing.T) {
	rows := Echelon[float64]{K: arith.Float64(), Size: 2, Pivots: []int{0}, Rows: [][]float64{{1, 1.0 / 3}}}
	span, found := rows.Rational([]int{1, 4}, -45)
	if !found || span.Basis[0][1].Value.Cmp(big.NewRat(8, 3)) != 0 {
		t.Errorf("got %v, %v", span, found)
	}
}

func TestFractionKnowsPowersOfTen(t *testing.T) {
	got, convincing := Fraction(arith.Float64(), 3e-9/7, 0, -65)
	if !convincing || got.Cmp(big.NewRat(3, 7e9)) != 0 {
		t.Errorf("got %v, %v", got, convincing)
	}
}

// The kernel is (1, √2, 1 + √2). The only rational vectors orthogonal to it are the multiples of (1, 1, −1).
func TestRelationsFindTheRationalPartOfAnIrrationalRange(t *testing.T) {
	k := arith.BigFloat(t.Context(), 192)
	number := k.FromFloat
	vectors := [][]*big.Float{{number(1), number(1), number(-1)}, {k.Sqrt(number(2)), number(-1), number(0)}}
	f := Factorise(k, gramOf(k, 3, vectors, -150), -75)
	rows := f.Range(f.Rank(-75))
	if span, found := rows.Rational(nil, -140); found {
		t.Errorf("√2 was taken for a fraction: %v", span)
	}
	guesses := Relations(t.Context(), rows.Kernel(), 140)
	if len(guesses) == 0 || len(guesses[0].Vectors) != 1 {
		t.Fatalf("got %v", guesses)
	}
	v := guesses[0].Vectors[0]
	if got := [3]int64{v[0].Int64(), v[1].Int64(), v[2].Int64()}; got != [3]int64{1, 1, -1} && got != [3]int64{-1, -1, 1} {
		t.Errorf("got %v", got)
	}
}
