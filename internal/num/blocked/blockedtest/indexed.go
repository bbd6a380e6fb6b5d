package blockedtest

import "github.com/conecert/conecert/internal/num/blocked"

func (t *trial[T]) indices(count, limit int) []int32 {
	index := make([]int32, count)
	for k := range index {
		index[k] = t.rng.Int32N(int32(limit))
	}
	return index
}

func (t *trial[T]) batch(rows int) blocked.Matrix[T] {
	for {
		if m := t.random(rows, blocked.Batch, false); m.Stride == blocked.Batch {
			return m
		}
	}
}

func (t *trial[T]) indexed() {
	for n := 1; n < 45; n++ {
		t.describe("indexed routines of order %d", n)
		count := t.rng.IntN(20)
		row, col, value := t.indices(count, n), t.indices(count, n), t.random(1, count, false).Row(0)
		combined := func(b blocked.Matrix[T], from, to int32, j int) (sum T) {
			for k := from; k < to; k++ {
				sum = t.Add(sum, t.Mul(value[k], b.Row(int(row[k]))[j]))
			}
			return sum
		}
		cut := t.rng.Int32N(int32(count) + 1)
		start := []int32{0, cut, cut, int32(count)}
		if count > 0 && t.coin() {
			value[0] = t.From(1)
		}
		b, dst := t.random(n, n, false), t.random(3, n, false)
		t.MultiplySparse(dst, start, row, value, b)
		t.expect(dst, count, func(i, j int) T { return combined(b, start[i], start[i+1], j) })

		terms := t.rng.IntN(5)
		p, q, folded := t.batch(terms*n), t.batch(terms*n), t.batch(count)
		t.FoldProducts(folded, row, col, p, q, n)
		t.expect(folded, 2*terms, func(k, lane int) (sum T) {
			for i, j := int(row[k]), int(col[k]); i < p.Rows; i, j = i+n, j+n {
				sum = t.Add(sum, t.Add(t.Mul(p.Row(i)[lane], q.Row(j)[lane]), t.Mul(p.Row(j)[lane], q.Row(i)[lane])))
			}
			return sum
		})

		x, sums := t.batch(n), t.batch(4)
		old := t.clone(sums)
		t.AddSparseRows(sums, []int32{3, 2, 0}, start, row, value, x)
		ranges := [4][2]int32{0: {cut, int32(count)}, 3: {0, cut}}
		t.expect(sums, count, func(i, lane int) T { return t.Add(old.Row(i)[lane], combined(x, ranges[i][0], ranges[i][1], lane)) })
	}
	t.badIndices()
}

func (t *trial[T]) badIndices() {
	x, dst, zero, value := t.batch(3), t.batch(1), []int32{0}, []T{t.From(1)}
	x.Data = x.Data[: 3*blocked.Batch : 3*blocked.Batch]
	for _, index := range []int32{-1, 3} {
		bad := []int32{index}
		for i, call := range []func(){
			func() { t.MultiplySparse(dst, []int32{0, 1}, bad, value, x) },
			func() { t.FoldProducts(dst, bad, zero, x, x, 3) },
			func() { t.FoldProducts(dst, zero, bad, x, x, 3) },
			func() { t.AddSparseRows(dst, bad, []int32{0, 1}, zero, value, x) },
			func() { t.AddSparseRows(dst, zero, []int32{0, 1}, bad, value, x) },
			func() { t.AddSparseRows(dst, zero, []int32{min(index, 0), max(index, 1)}, zero, value, x) },
		} {
			if !panics(call) {
				t.t.Errorf("call %d accepted the index %d", i, index)
			}
		}
	}
}
