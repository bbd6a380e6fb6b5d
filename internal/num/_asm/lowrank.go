package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// countUp runs body, at least once, while counter rises by step towards end.
func countUp(counter reg.Register, step int, end Op, body func()) {
	loop := newLabel("loop")
	place(loop)
	body()
	ADDQ(U8(step), counter)
	CMPQ(counter, end)
	JL(loop)
}

func counter() reg.Register {
	r := GP64()
	XORQ(r, r)
	return r
}

func element(slice, index reg.Register) Mem { return Mem{Base: slice, Index: index, Scale: 8} }

// gatherRows holds a row's sums in registers, so it has one body for each number of octets.
func gatherRows(s isa) {
	s.function("gatherRows", "func(dst *float64, rows int, start *int, index *int32, value, v *float64, stride, octets int)")
	dst, start, index, value, v := integer("dst"), integer("start"), integer("index"), integer("value"), integer("v")
	step, rows := stride("stride", 8), integer("rows")
	choose(integer("octets"), 1, 4, func(octets int) {
		vectors, t := 8*octets/s.lanes, counter()
		countUp(t, 1, rows, func() {
			k, end, empty := GP64(), GP64(), newLabel("empty")
			MOVQ(element(start, t), k)
			MOVQ(element(start, t).Offset(8), end)
			CMPQ(k, end)
			JGE(empty)
			for u := range vectors {
				VMOVUPD(Mem{Base: dst, Disp: u * s.bytes()}, s.vector(u))
			}
			addNeighbours(s, vectors, k, end, index, value, v, step)
			for u := range vectors {
				VMOVUPD(s.vector(u), Mem{Base: dst, Disp: u * s.bytes()})
			}
			place(empty)
			ADDQ(step, dst)
		})
		leave()
	})
}

// addNeighbours adds to the first vector registers the rows of v for the entries from k to end, of which there is one or more.
func addNeighbours(s isa, vectors int, k, end, index, value, v, step reg.Register) {
	countUp(k, 1, end, func() {
		row := GP64()
		MOVLQSX(Mem{Base: index, Index: k, Scale: 4}, row)
		IMULQ(step, row)
		ADDQ(v, row)
		VBROADCASTSD(element(value, k), s.vector(15))
		for u := range vectors {
			VFMADD231PD(Mem{Base: row, Disp: u * s.bytes()}, s.vector(15), s.vector(u))
		}
	})
}

// surveyRows is gatherRows from zero and then measureRows, while the sums are still in registers.
func surveyRows(s isa) {
	s.function("surveyRows", "func(pairs *[2]float64, x, dst *float64, rows int, start *int, index *int32, value, v *float64, octets int)")
	pairs, x, dst, start := integer("pairs"), integer("x"), integer("dst"), integer("start")
	index, value, v, rows := integer("index"), integer("value"), integer("v"), integer("rows")
	gg, gx, t := s.vector(12), s.vector(13), s.vector(14)
	choose(integer("octets"), 1, 4, func(octets int) {
		vectors, r, step := 8*octets/s.lanes, counter(), GP64()
		MOVQ(U32(64*octets), step)
		countUp(r, 1, rows, func() {
			k, end, empty := GP64(), GP64(), newLabel("empty")
			for u := range vectors {
				zero(s.vector(u))
			}
			MOVQ(element(start, r), k)
			MOVQ(element(start, r).Offset(8), end)
			CMPQ(k, end)
			JGE(empty)
			addNeighbours(s, vectors, k, end, index, value, v, step)
			place(empty)
			zero(gg)
			zero(gx)
			for u := range vectors {
				VMOVUPD(s.vector(u), Mem{Base: dst, Disp: u * s.bytes()})
				VFMADD231PD(s.vector(u), s.vector(u), gg)
				VFMADD231PD(Mem{Base: x, Disp: u * s.bytes()}, s.vector(u), gx)
			}
			storeSums(s, gg, gx, t, Mem{Base: pairs})
			ADDQ(step, dst)
			ADDQ(step, x)
			ADDQ(U8(16), pairs)
		})
		leave()
	})
}

// storeSums stores the sums of the lanes of gg and gx as a pair. Interleaving the two lets one chain of additions sum both.
func storeSums(s isa, gg, gx, t vector, pair Mem) {
	VUNPCKHPD(gx, gg, t)
	VUNPCKLPD(gx, gg, gg)
	VADDPD(t, gg, gg)
	if s.wide() {
		VEXTRACTF64X4(U8(1), gg, t.AsY())
		VADDPD(t.AsY(), gg.AsY(), gg.AsY())
	}
	VEXTRACTF128(U8(1), gg.AsY(), t.AsX())
	VADDPD(t.AsX(), gg.AsX(), gg.AsX())
	VMOVUPD(gg.AsX(), pair)
}

// eachRowPair runs body for each row of x and g, with the address of its pair.
func eachRowPair(s isa, name string, body func(pair Mem, along func(func(x, g Mem)))) {
	s.function(name, "func(pairs *[2]float64, rows int, x, sums *float64, cols int)")
	pairs, x, g, cols := integer("pairs"), integer("x"), integer("sums"), integer("cols")
	countUp(counter(), 1, integer("rows"), func() {
		body(Mem{Base: pairs}, func(step func(x, g Mem)) {
			k := counter()
			countUp(k, s.lanes, cols, func() { step(element(x, k), element(g, k)) })
		})
		LEAQ(element(x, cols), x)
		LEAQ(element(g, cols), g)
		ADDQ(U8(16), pairs)
	})
	leave()
}

func measureRows(s isa) {
	gg, gx, t := s.vector(0), s.vector(1), s.vector(2)
	eachRowPair(s, "measureRows", func(pair Mem, along func(func(x, g Mem))) {
		zero(gg)
		zero(gx)
		along(func(x, g Mem) {
			VMOVUPD(g, t)
			VFMADD231PD(t, t, gg)
			VFMADD231PD(x, t, gx)
		})
		storeSums(s, gg, gx, t, pair)
	})
}

// weighRows takes as many pairs at a time as a vector has lanes, so it may pass the last row.
func weighRows(s isa) {
	s.function("weighRows", "func(pairs *[2]float64, rows int, omega, nudge float64)")
	pairs := integer("pairs")
	unit, minusOmega, keep, nudge := s.vector(0), s.vector(1), s.vector(2), s.vector(3)
	gg, gx, a, t := s.vector(4), s.vector(5), s.vector(6), s.vector(7)
	one(unit)
	VBROADCASTSD(address(Param("omega")), t)
	VBROADCASTSD(address(Param("nudge")), nudge)
	VSUBPD(t, unit, keep)
	zero(minusOmega)
	VSUBPD(t, minusOmega, minusOmega)
	countUp(counter(), s.lanes, integer("rows"), func() {
		low, high := Mem{Base: pairs}, Mem{Base: pairs, Disp: s.bytes()}
		VMOVUPD(low, t)
		VUNPCKLPD(high, t, gg)
		VUNPCKHPD(high, t, gx)
		VSQRTPD(gg, a)
		VFMADD213PD(nudge, keep, a)
		// The squared length is a² + b(2a·gx + b·gg), for b = -omega.
		VADDPD(gx, gx, gx)
		VMULPD(minusOmega, gg, gg)
		VFMADD231PD(a, gx, gg)
		VMULPD(minusOmega, gg, gg)
		VFMADD231PD(a, a, gg)
		VSQRTPD(gg, gg)
		VDIVPD(gg, unit, gg)
		VMULPD(gg, a, a)
		VMULPD(gg, minusOmega, gg)
		VUNPCKLPD(gg, a, t)
		VMOVUPD(t, low)
		VUNPCKHPD(gg, a, t)
		VMOVUPD(t, high)
		LEAQ(high.Offset(s.bytes()), pairs)
	})
	leave()
}

func combineRows(s isa) {
	a, b, t := s.vector(0), s.vector(1), s.vector(2)
	eachRowPair(s, "combineRows", func(pair Mem, along func(func(x, g Mem))) {
		VBROADCASTSD(pair, a)
		VBROADCASTSD(pair.Offset(8), b)
		along(func(x, g Mem) {
			VMULPD(x, a, t)
			VFMADD231PD(g, b, t)
			VMOVUPD(t, x)
		})
	})
}
