package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	ddType     = "struct{ Hi, Lo float64 }"
	ddTileRows = 4 // must agree with the engines in package dd
	// ddRun products are added between normalisations, which keeps low parts within a few ulps.
	ddRun = 8
)

// pair is a vector of double-doubles. Its lanes are in the order that unpacking leaves them in,
// which packing undoes.
type pair struct{ hi, lo vector }

func (s isa) pair(i int) pair { return pair{s.vector(2 * i), s.vector(2*i + 1)} }

// scratch names the registers that the operations below overwrite. Masks live there too.
func (s isa) scratch() (t0, t1, t2, t3 vector) { return s.spare(0), s.spare(1), s.spare(2), s.spare(3) }

func (s isa) broadcastPair(hi, lo Mem, to pair) {
	VBROADCASTSD(hi, to.hi)
	VBROADCASTSD(lo, to.lo)
}

func (s isa) pairArgument(name string, to pair) {
	s.broadcastPair(address(Param(name).Field("Hi")), address(Param(name).Field("Lo")), to)
}

// halfMasks selects the first floats float64s of two vectors, or all if floats is nil.
func (s isa) halfMasks(floats reg.Register) (first, second reg.Register) {
	if floats == nil {
		return nil, nil
	}
	return s.setMask(0, floats, 0), s.setMask(1, floats, 1)
}

func (s isa) loadPair(from Mem, floats reg.Register, to pair) {
	_, _, t2, t3 := s.scratch()
	first, second := s.halfMasks(floats)
	s.load(from, first, t2)
	s.load(from.Offset(s.bytes()), second, t3)
	VUNPCKLPD(t3, t2, to.hi)
	VUNPCKHPD(t3, t2, to.lo)
}

func (s isa) storePair(from pair, floats reg.Register, to Mem) {
	_, _, t2, t3 := s.scratch()
	first, second := s.halfMasks(floats)
	VUNPCKLPD(from.lo, from.hi, t2)
	VUNPCKHPD(from.lo, from.hi, t3)
	s.store(t2, first, to)
	s.store(t3, second, to.Offset(s.bytes()))
}

// product leaves x·y, not normalised, in the first two scratch registers.
func (s isa) product(x, y pair) pair {
	hi, lo, _, _ := s.scratch()
	VMULPD(x.hi, y.hi, hi)
	VMOVAPD(hi, lo)
	VFMSUB231PD(x.hi, y.hi, lo)
	VFMADD231PD(x.hi, y.lo, lo)
	VFMADD231PD(x.lo, y.hi, lo)
	return pair{hi, lo}
}

// accumulate adds x to sum by Knuth's two-sum, without normalising. It overwrites x.
func (s isa) accumulate(x, sum pair) {
	_, _, total, part := s.scratch()
	VADDPD(x.hi, sum.hi, total)
	VSUBPD(sum.hi, total, part)
	VSUBPD(part, x.hi, x.hi)
	VSUBPD(part, total, part)
	VSUBPD(part, sum.hi, part)
	VMOVAPD(total, sum.hi)
	VADDPD(x.hi, x.lo, x.lo)
	VADDPD(x.lo, sum.lo, sum.lo)
	VADDPD(part, sum.lo, sum.lo)
}

// normalise is Dekker's fast two-sum. After cancellation it may err by an ulp of the low part,
// which is no more than the sum has erred already.
func (s isa) normalise(x, to pair) {
	_, _, total, part := s.scratch()
	VADDPD(x.lo, x.hi, total)
	VSUBPD(x.hi, total, part)
	VSUBPD(part, x.lo, to.lo)
	VMOVAPD(total, to.hi)
}

func ddTile(s isa) {
	s.function("tile", tileSignature(ddType))
	m, n, k := integer("m"), integer("n"), integer("k")
	a, aCol := newRows(base("a"), stride("aRow", 16)), stride("aCol", 16)
	b, bRow := base("b"), stride("bRow", 16)
	as, bs := s.pair(ddTileRows), s.pair(ddTileRows+1)
	for i := range 2 * ddTileRows {
		zero(s.vector(i))
	}
	finish, narrow := newLabel("finish"), newLabel("narrow")
	loops := func(floats reg.Register) {
		choose(m, 1, ddTileRows, func(height int) {
			loop := newLabel("loop")
			place(loop)
			s.loadPair(Mem{Base: b}, floats, bs)
			for row := range height {
				s.broadcastPair(a.at(row), a.at(row).Offset(8), as)
				s.accumulate(s.product(as, bs), s.pair(row))
			}
			ADDQ(aCol, a.first)
			ADDQ(bRow, b)
			DECQ(k)
			TESTQ(U32(ddRun-1), k)
			JNZ(loop)
			for row := range height {
				s.normalise(s.pair(row), s.pair(row))
			}
			TESTQ(k, k)
			JNZ(loop)
			JMP(finish)
		})
	}
	CMPQ(n, U8(s.lanes))
	JL(narrow)
	loops(nil)
	place(narrow)
	floats := clone(n)
	ADDQ(n, floats)
	loops(floats)
	place(finish)
	s.finishPairs(m, n)
}

func (s isa) finishPairs(m, n reg.Register) {
	c, cRow, first := base("c"), stride("cRow", 16), integer("first")
	factor, old := s.pair(ddTileRows), s.pair(ddTileRows+1)
	betaBits, floats, done := GP64(), GP64(), newLabel("done")
	MOVQ(address(Param("beta").Field("Hi")), betaBits)
	SHLQ(U8(1), betaBits)
	for row := range ddTileRows {
		sum, write := s.pair(row), newLabel("write")
		rowLength(n, first, row, floats)
		ADDQ(floats, floats)
		s.pairArgument("alpha", factor)
		s.normalise(s.product(factor, sum), sum)
		TESTQ(betaBits, betaBits)
		JZ(write)
		s.pairArgument("beta", factor)
		s.loadPair(Mem{Base: c}, floats, old)
		s.accumulate(s.product(factor, old), sum)
		s.normalise(sum, sum)
		place(write)
		s.storePair(sum, floats, Mem{Base: c})
		ADDQ(cRow, c)
		DECQ(m)
		JZ(done)
	}
	place(done)
	leave()
}

// sweepPairs runs body along the slice x, at a byte offset. The last, partial vector is told how
// many float64s are left.
func (s isa) sweepPairs(body func(at func(reg.Register) Mem, floats reg.Register)) {
	left, i := length("x"), GP64()
	ADDQ(left, left)
	XORQ(i, i)
	at := func(base reg.Register) Mem { return Mem{Base: base, Index: i, Scale: 8} }
	loop, test, done := newLabel("sweep"), newLabel("test"), newLabel("swept")
	JMP(test)
	place(loop)
	body(at, nil)
	ADDQ(U8(2*s.lanes), i)
	SUBQ(U8(2*s.lanes), left)
	place(test)
	CMPQ(left, U8(2*s.lanes))
	JGE(loop)
	TESTQ(left, left)
	JZ(done)
	body(at, left)
	place(done)
}

func ddDot(s isa) {
	s.function("dot", "func(x, y []"+ddType+") (hi, lo float64)")
	x, y, sum, xs, ys := base("x"), base("y"), s.pair(0), s.pair(1), s.pair(2)
	zero(sum.hi)
	zero(sum.lo)
	s.sweepPairs(func(at func(reg.Register) Mem, floats reg.Register) {
		s.loadPair(at(x), floats, xs)
		s.loadPair(at(y), floats, ys)
		s.accumulate(s.product(xs, ys), sum)
		s.normalise(sum, sum)
	})
	for gap := s.lanes / 2; gap > 0; gap /= 2 {
		foldLanes(gap, sum.hi, xs.hi)
		foldLanes(gap, sum.lo, xs.lo)
		s.accumulate(xs, sum)
	}
	s.normalise(sum, sum)
	VMOVSD(sum.hi.AsX(), address(Return("hi")))
	VMOVSD(sum.lo.AsX(), address(Return("lo")))
	leave()
}

// foldLanes moves lanes gap to 2·gap−1 to the front.
func foldLanes(gap int, from, to vector) {
	switch gap {
	case 4:
		VEXTRACTF64X4(U8(1), from, to.AsY())
	case 2:
		VEXTRACTF128(U8(1), from.AsY(), to.AsX())
	default:
		VUNPCKHPD(from.AsX(), from.AsX(), to.AsX())
	}
}

func ddAxpy(s isa) {
	s.function("axpy", "func(alpha "+ddType+", x, y []"+ddType+")")
	x, y, alpha, xs, ys := base("x"), base("y"), s.pair(0), s.pair(1), s.pair(2)
	s.pairArgument("alpha", alpha)
	s.sweepPairs(func(at func(reg.Register) Mem, floats reg.Register) {
		s.loadPair(at(x), floats, xs)
		s.loadPair(at(y), floats, ys)
		s.accumulate(s.product(alpha, xs), ys)
		s.normalise(ys, ys)
		s.storePair(ys, floats, at(y))
	})
	leave()
}

func ddScale(s isa) {
	s.function("scale", "func(alpha "+ddType+", x []"+ddType+")")
	x, alpha, xs := base("x"), s.pair(0), s.pair(1)
	s.pairArgument("alpha", alpha)
	s.sweepPairs(func(at func(reg.Register) Mem, floats reg.Register) {
		s.loadPair(at(x), floats, xs)
		s.normalise(s.product(alpha, xs), xs)
		s.storePair(xs, floats, at(x))
	})
	leave()
}
