package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func tileSignature(element string) string {
	return "func(m, n, k int, a []" + element + ", aRow, aCol int, b []" + element + ", bRow int, c []" + element +
		", cRow, first int, alpha, beta " + element + ")"
}

func (s isa) sum(row, v int) vector { return s.vector(row*s.tileVectors + v) }

// tile holds a block of C in registers. It has a loop of its own for every height and number of
// vectors, so that an edge costs no more than its size.
func tile(s isa) {
	s.function("tile", tileSignature("float64"))
	m, n, k := integer("m"), integer("n"), integer("k")
	a, aCol := newRows(base("a"), stride("aRow", 8)), stride("aCol", 8)
	b, bRow := base("b"), stride("bRow", 8)
	vectors := GP64()
	LEAQ(Mem{Base: n, Disp: s.lanes - 1}, vectors)
	SHRQ(U8(s.lanes/4+1), vectors)
	choose(vectors, 1, s.tileVectors, func(vectors int) {
		mask, finish := s.setMask(0, n, vectors-1), newLabel("finish")
		for row := range s.tileRows {
			for v := range vectors {
				zero(s.sum(row, v))
			}
		}
		choose(m, 1, s.tileRows, func(height int) {
			if height == s.tileRows && vectors == s.tileVectors {
				s.prefetchTile(k)
			}
			loop := newLabel("loop")
			place(loop)
			s.rankOne(height, vectors, a, b, mask)
			a.advance(aCol)
			ADDQ(bRow, b)
			DECQ(k)
			JNZ(loop)
			JMP(finish)
		})
		place(finish)
		s.finishTile(m, n, vectors)
	})
}

// prefetchTile asks for C when the product is long enough to hide the wait.
func (s isa) prefetchTile(k reg.Register) {
	skip := newLabel("short")
	CMPQ(k, U8(48))
	JL(skip)
	c, cRow := base("c"), stride("cRow", 8)
	for range s.tileRows {
		width := s.tileVectors * s.bytes()
		for offset := 0; offset < width; offset += 64 {
			PREFETCHT0(Mem{Base: c, Disp: offset})
		}
		PREFETCHT0(Mem{Base: c, Disp: width - 8})
		ADDQ(cRow, c)
	}
	place(skip)
}

func (s isa) rankOne(height, vectors int, a rows, b, lastMask reg.Register) {
	for v := range vectors {
		var mask reg.Register
		if v == vectors-1 {
			mask = lastMask
		}
		s.load(Mem{Base: b, Disp: v * s.bytes()}, mask, s.spare(2+v))
	}
	for row := range height {
		VBROADCASTSD(a.at(row), s.spare(1))
		for v := range vectors {
			VFMADD231PD(s.spare(2+v), s.spare(1), s.sum(row, v))
		}
	}
}

// finishTile writes alpha·sum + beta·C, without masks where the tile is whole.
func (s isa) finishTile(m, n reg.Register, vectors int) {
	c, cRow, first := base("c"), stride("cRow", 8), integer("first")
	alpha, beta, old := s.spare(1), s.spare(2), s.spare(3)
	VBROADCASTSD(argument("alpha"), alpha)
	VBROADCASTSD(argument("beta"), beta)
	betaBits, count := GP64(), GP64()
	MOVQ(argument("beta"), betaBits)
	SHLQ(U8(1), betaBits) // drops the sign of -0
	write := func(masked, readC bool) {
		done := newLabel("done")
		for row := range s.tileRows {
			if masked {
				rowLength(n, first, row, count)
			}
			for v := range vectors {
				var mask reg.Register
				if masked {
					mask = s.setMask(0, count, v)
				}
				at := Mem{Base: c, Disp: v * s.bytes()}
				VMULPD(alpha, s.sum(row, v), s.sum(row, v))
				if readC {
					s.load(at, mask, old)
					VFMADD231PD(old, beta, s.sum(row, v))
				}
				s.store(s.sum(row, v), mask, at)
			}
			ADDQ(cRow, c)
			DECQ(m)
			JZ(done)
		}
		place(done)
		leave()
	}
	ragged := newLabel("ragged")
	rowLength(n, first, 0, count)
	CMPQ(count, U8(vectors*s.lanes))
	JL(ragged)
	for _, masked := range []bool{false, true} {
		if masked {
			place(ragged)
		}
		overwrite := newLabel("overwrite")
		TESTQ(betaBits, betaBits)
		JZ(overwrite)
		write(masked, true)
		place(overwrite)
		write(masked, false)
	}
}

// rowLength sets count = min(n, first+row).
func rowLength(n, first reg.Register, row int, count reg.Register) {
	LEAQ(Mem{Base: first, Disp: row}, count)
	CMPQ(count, n)
	CMOVQGT(n, count)
}

func diagonalSolve(s isa)    { diagonal(s, "diagonalSolve", true) }
func diagonalMultiply(s isa) { diagonal(s, "diagonalMultiply", false) }

// diagonal applies a small lower triangle, or its inverse, to the rows of b. The steps may be
// negative, which serves an upper triangle.
func diagonal(s isa, name string, solve bool) {
	s.function(name, "func(m, n int, l *float64, lRow, lCol int, b *float64, bRow int)")
	m, l, lRow, lCol := integer("m"), integer("l"), stride("lRow", 8), stride("lCol", 8)
	pivot := func(row int) vector { return s.vector(s.tileRows + row) }
	entry, product := s.spare(1), s.spare(2)
	ready, next := newLabel("ready"), clone(l)
	one(entry)
	for row := range s.tileRows {
		if solve {
			VDIVSD(Mem{Base: next}, entry.AsX(), pivot(row).AsX())
			VBROADCASTSD(pivot(row).AsX(), pivot(row))
		} else {
			VBROADCASTSD(Mem{Base: next}, pivot(row))
		}
		ADDQ(lRow, next)
		ADDQ(lCol, next)
		CMPQ(m, U8(row+1))
		JE(ready)
	}
	place(ready)
	s.sweep(integer("n"), 1, func(_ int, at func(reg.Register) Mem, mask reg.Register) {
		b, bRow, entries := integer("b"), stride("bRow", 8), newRows(clone(l), lCol)
		done := newLabel("done")
		for row := range s.tileRows {
			x := s.vector(row)
			s.load(at(b), mask, x)
			if !solve {
				VMULPD(pivot(row), x, product)
			}
			for col := range row {
				VBROADCASTSD(entries.at(col), entry)
				if solve {
					VFNMADD231PD(s.vector(col), entry, x)
				} else {
					VFMADD231PD(s.vector(col), entry, product)
				}
			}
			if solve {
				VMULPD(pivot(row), x, x)
				s.store(x, mask, at(b))
			} else {
				s.store(product, mask, at(b))
			}
			CMPQ(m, U8(row+1))
			JE(done)
			ADDQ(bRow, b)
			entries.advance(lRow)
		}
		place(done)
	})
	leave()
}
