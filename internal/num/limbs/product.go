package limbs

import "math/bits"

// plus returns c + x·y.
func (c column) plus(x, y uint64) column {
	top, bottom := bits.Mul64(x, y)
	low, carry := bits.Add64(c.low, bottom, 0)
	middle, carry := bits.Add64(c.middle, top, carry)
	high, _ := bits.Add64(c.high, 0, carry)
	return column{low, middle, high}
}

// addColumnsPlain adds the products a[i]·b[d−i] to columns[d], with a sign of 0 or all ones.
func addColumnsPlain(columns []column, sign uint64, a, b []uint64) {
	for d := range columns {
		var sum column
		for i, j := min(d, len(a)-1), max(0, d-len(a)+1); uint(i) < uint(len(a)) && uint(j) < uint(len(b)); i, j = i-1, j+1 {
			sum = sum.plus(a[i], b[j])
		}
		columns[d].add(sign, sum)
	}
}

// addColumns is addColumnsPlain written out, for the loops cost more than their products.
func addColumns(columns []column, sign uint64, a, b *[mostLimbs]uint64) {
	var zero column
	if len(columns) == 0 {
		return
	}
	columns[0].add(sign, zero.plus(a[0], b[0]))
	if len(columns) == 1 {
		return
	}
	columns[1].add(sign, zero.plus(a[0], b[1]).plus(a[1], b[0]))
	if len(columns) == 2 {
		return
	}
	columns[2].add(sign, zero.plus(a[0], b[2]).plus(a[1], b[1]).plus(a[2], b[0]))
	if len(columns) == 3 {
		return
	}
	columns[3].add(sign, zero.plus(a[0], b[3]).plus(a[1], b[2]).plus(a[2], b[1]).plus(a[3], b[0]))
	if len(columns) == 4 {
		return
	}
	columns[4].add(sign, zero.plus(a[0], b[4]).plus(a[1], b[3]).plus(a[2], b[2]).plus(a[3], b[1]).plus(a[4], b[0]))
	if len(columns) == 5 {
		return
	}
	columns[5].add(sign, zero.plus(a[0], b[5]).plus(a[1], b[4]).plus(a[2], b[3]).plus(a[3], b[2]).plus(a[4], b[1]).
		plus(a[5], b[0]))
	if len(columns) == 6 {
		return
	}
	columns[6].add(sign, zero.plus(a[0], b[6]).plus(a[1], b[5]).plus(a[2], b[4]).plus(a[3], b[3]).plus(a[4], b[2]).
		plus(a[5], b[1]).plus(a[6], b[0]))
	if len(columns) == 7 {
		return
	}
	columns[7].add(sign, zero.plus(a[0], b[7]).plus(a[1], b[6]).plus(a[2], b[5]).plus(a[3], b[4]).plus(a[4], b[3]).
		plus(a[5], b[2]).plus(a[6], b[1]).plus(a[7], b[0]))
	if len(columns) == 8 {
		return
	}
	columns[8].add(sign, zero.plus(a[0], b[8]).plus(a[1], b[7]).plus(a[2], b[6]).plus(a[3], b[5]).plus(a[4], b[4]).
		plus(a[5], b[3]).plus(a[6], b[2]).plus(a[7], b[1]).plus(a[8], b[0]))
	if len(columns) == 9 {
		return
	}
	columns[9].add(sign, zero.plus(a[0], b[9]).plus(a[1], b[8]).plus(a[2], b[7]).plus(a[3], b[6]).plus(a[4], b[5]).
		plus(a[5], b[4]).plus(a[6], b[3]).plus(a[7], b[2]).plus(a[8], b[1]).plus(a[9], b[0]))
	if len(columns) == 10 {
		return
	}
	columns[10].add(sign, zero.plus(a[1], b[9]).plus(a[2], b[8]).plus(a[3], b[7]).plus(a[4], b[6]).plus(a[5], b[5]).
		plus(a[6], b[4]).plus(a[7], b[3]).plus(a[8], b[2]).plus(a[9], b[1]))
}
