package blockedtest

import (
	"math"
	"slices"

	"github.com/conecert/conecert/internal/num/blocked"
)

func (t *trial[T]) products() {
	for m := range 10 {
		for n := range 27 {
			t.product(m, n, t.rng.IntN(12), t.coin())
		}
	}
	for _, n := range t.Sizes {
		t.product(n, t.size(), t.size(), false)
		t.product(t.size(), n, t.size(), t.coin())
		t.product(n, n, t.size(), true)
		k, trans := t.size(), t.coin()
		a, c := t.random(n, k, trans), t.matrix(n, n, func(int, int) T { return t.forbidden() })
		t.describe("Syrk %d×%d, trans %v", n, k, trans)
		t.Syrk(t.workers(), trans, t.From(1), a, t.From(0), c)
		t.expect(c, k, lower(t.times(k, entries(a, trans), entries(a, !trans)), t.forbidden()))
	}
}

func (t *trial[T]) product(m, n, k int, onlyLower bool) {
	transA, transB, threads, overwrite := t.coin(), t.coin(), t.workers(), t.coin()
	a, b, old := t.random(m, k, transA), t.random(k, n, transB), t.random(m, n, false)
	alpha, beta, gemm := t.number(), t.number(), t.Gemm
	if overwrite {
		beta = t.From(0)
	}
	if onlyLower {
		gemm = t.GemmLower
	}
	c := t.matrix(m, n, func(i, j int) T {
		if overwrite && (j <= i || !onlyLower) {
			return t.forbidden()
		}
		return old.Row(i)[j]
	})
	t.describe("product %d×%d×%d, trans %v %v, lower %v, %d threads", m, n, k, transA, transB, onlyLower, threads)
	gemm(threads, transA, transB, alpha, a, b, beta, c)
	ab := t.times(k, entries(a, transA), entries(b, transB))
	t.expect(c, k, func(i, j int) T {
		if onlyLower && j > i {
			return old.Row(i)[j]
		}
		return t.Add(t.Mul(alpha, ab(i, j)), t.Mul(beta, old.Row(i)[j]))
	})
}

func (t *trial[T]) triangular() {
	for _, n := range t.Sizes {
		l, trapped := t.triangle(n)
		for variant := range 4 {
			right, trans := variant&1 != 0, variant&2 != 0
			applied := func(b blocked.Matrix[T]) func(i, j int) T {
				if right {
					return t.times(n, entries(b, false), entries(l, trans))
				}
				return t.times(n, entries(l, trans), entries(b, false))
			}
			b := t.random(n, t.rng.IntN(60), right)
			t.describe("triangle on %d×%d, right %v, trans %v", b.Rows, b.Cols, right, trans)
			x, y := t.clone(b), t.clone(b)
			t.Trmm(t.workers(), right, trans, trapped, y)
			t.expect(y, n, applied(b))
			t.Trsm(t.workers(), right, trans, trapped, x)
			t.expect(b, n, applied(x))
			t.intact(x)
		}
	}
}

func (t *trial[T]) identity(i, j int) (entry T) {
	if i == j {
		return t.From(1)
	}
	return entry
}

// definite returns l·lᵀ, with NaN above the diagonal.
func (t *trial[T]) definite(l blocked.Matrix[T]) blocked.Matrix[T] {
	a := t.matrix(l.Rows, l.Rows, func(int, int) T { return t.forbidden() })
	t.Syrk(1, false, t.From(1), l, t.From(0), a)
	return a
}

func (t *trial[T]) cholesky() {
	for _, n := range t.Sizes {
		l, trapped := t.triangle(n)
		a := t.definite(l)
		factor, inverse := t.clone(a), t.clone(trapped)
		t.describe("Cholesky of order %d", n)
		if !t.Cholesky(t.workers(), factor) {
			t.t.Fatalf("%s: refused", t.what)
		}
		t.expect(factor, n, entries(trapped, false))

		t.describe("TriangularInverse of order %d", n)
		t.TriangularInverse(t.workers(), inverse)
		t.compare(n, n, n, t.times(n, entries(l, false), lower(entries(inverse, false), t.From(0))), t.identity)
		t.expect(inverse, 0, lower(entries(inverse, false), t.forbidden()))

		t.describe("Inverse of order %d", n)
		t.Inverse(t.workers(), factor)
		whole := func(i, j int) T { return a.Row(max(i, j))[min(i, j)] }
		t.compare(n, n, n, t.times(n, whole, entries(factor, false)), t.identity)
		t.intact(factor)
	}
}

func (t *trial[T]) refusals() {
	for _, n := range t.Sizes[1:] {
		l, _ := t.triangle(n)
		good := t.definite(l)
		for _, bad := range []float64{0, -1, math.NaN(), math.Inf(1)} {
			a, i := t.clone(good), t.rng.IntN(n)
			j := i
			if !(bad <= 0) && t.coin() {
				j = t.rng.IntN(i + 1)
			}
			a.Row(i)[j] = t.From(bad)
			if t.Cholesky(t.workers(), a) {
				t.t.Errorf("Cholesky of order %d accepted %v at (%d, %d)", n, bad, i, j)
			}
		}
	}
	square, short := t.random(9, 9, false), t.random(9, 9, false)
	short.Data = short.Data[:80]
	for name, call := range map[string]func(){
		"misfit factors": func() { t.Gemm(1, false, false, t.From(1), square, t.random(8, 9, false), t.From(0), t.clone(square)) },
		"short result":   func() { t.Gemm(1, false, false, t.From(1), square, square, t.From(0), short) },
		"short triangle": func() { t.Trsm(1, false, false, short, square) },
		"short vector":   func() { t.Axpy(t.From(1), square.Data[:20], short.Data[:19]) },
	} {
		if !panics(call) {
			t.t.Errorf("%s: no panic", name)
		}
	}
}

func panics(call func()) (did bool) {
	defer func() { did = recover() != nil }()
	call()
	return false
}

func (t *trial[T]) moves() {
	for _, n := range t.Sizes {
		t.describe("moves of order %d", n)
		a := t.random(n, t.size(), false)
		b := t.random(a.Rows, a.Cols, true)
		t.Transpose(b, a)
		t.expect(b, 0, entries(a, true))

		a = t.random(n, n, false)
		b = t.clone(a)
		t.MirrorLower(b)
		t.expect(b, 0, func(i, j int) T { return a.Row(max(i, j))[min(i, j)] })
		b = t.clone(a)
		t.Symmetrize(b)
		t.expect(b, 0, func(i, j int) T { return t.Mul(t.Add(a.Row(i)[j], a.Row(j)[i]), t.From(0.5)) })
	}
}

func (t *trial[T]) vectors() {
	for n := range 75 {
		t.describe("vectors of length %d", n)
		x, y, alpha := t.random(1, n, false), t.random(1, n, false), t.number()
		t.compare(1, 1, n, func(int, int) T { return t.Dot(x.Row(0), y.Data) }, t.times(n, entries(x, false), entries(y, true)))
		index := t.indices(n, n)
		t.compare(1, 1, n, func(int, int) T { return t.SparseDot(index, x.Row(0), y.Row(0)) },
			t.times(n, entries(x, false), func(i, _ int) T { return y.Data[index[i]] }))
		z := t.clone(y)
		t.Axpy(alpha, x.Row(0), z.Data)
		t.expect(z, 1, func(_, j int) T { return t.Add(y.Data[j], t.Mul(alpha, x.Data[j])) })
		z = t.clone(y)
		t.Scale(alpha, z.Row(0))
		t.expect(z, 1, func(_, j int) T { return t.Mul(alpha, y.Data[j]) })

		for _, trans := range []bool{false, true} {
			k, beta := t.rng.IntN(40), t.number()
			a, v := t.random(n, k, trans), t.random(1, k, false)
			z = t.clone(y)
			t.Gemv(trans, alpha, a, v.Row(0), beta, z.Row(0))
			av := t.times(k, entries(v, false), entries(a, !trans))
			t.expect(z, k, func(_, j int) T { return t.Add(t.Mul(alpha, av(0, j)), t.Mul(beta, y.Data[j])) })

			l, trapped := t.triangle(n)
			z = t.clone(y)
			t.Trsv(trans, trapped, z.Row(0))
			t.expect(y, n, t.times(n, entries(z, false), entries(l, !trans)))
			t.intact(z)
		}
	}
}

// threads checks that the number of threads changes no bit.
func (t *trial[T]) threads() {
	l, _ := t.triangle(slices.Max(t.Sizes))
	a := t.definite(l)
	var results []blocked.Matrix[T]
	for _, threads := range []int{1, 2, 7} {
		b := t.clone(a)
		t.Cholesky(threads, b)
		t.Inverse(threads, b)
		results = append(results, b)
		for i := range b.Rows {
			if !slices.Equal(b.Row(i), results[0].Row(i)) {
				t.t.Fatalf("row %d of the inverse differs on %d threads", i, threads)
			}
		}
	}
}
