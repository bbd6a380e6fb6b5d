package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const moveSignature = "func(m, n int, dst []float64, dstRow int, src []float64, srcRow int)"

func copyBlock(s isa) {
	s.function("copyBlock", moveSignature)
	m, n := integer("m"), integer("n")
	dst, dstRow, src, srcRow := base("dst"), stride("dstRow", 8), base("src"), stride("srcRow", 8)
	loop := newLabel("row")
	place(loop)
	s.sweep(n, s.tileVectors, func(u int, at func(reg.Register) Mem, mask reg.Register) {
		s.load(at(src), mask, s.vector(u))
		s.store(s.vector(u), mask, at(dst))
	})
	ADDQ(dstRow, dst)
	ADDQ(srcRow, src)
	DECQ(m)
	JNZ(loop)
	leave()
}

// transpose walks along each band of source rows, a square of registers at a time.
func transpose(s isa) {
	s.function("transpose", moveSignature)
	m, n := integer("m"), GP64()
	dstBand, dstRow, srcBand, srcRow := base("dst"), stride("dstRow", 8), base("src"), stride("srcRow", 8)
	dst, src := GP64(), GP64()
	band, square, edge, next := newLabel("band"), newLabel("square"), newLabel("edge"), newLabel("next")
	place(band)
	Load(Param("n"), n)
	MOVQ(dstBand, dst)
	MOVQ(srcBand, src)
	place(square)
	for _, left := range []reg.Register{m, n} {
		CMPQ(left, U8(s.lanes))
		JL(edge)
	}
	for _, masked := range []bool{false, true} {
		var loadMask, storeMask reg.Register
		if masked {
			place(edge)
			loadMask, storeMask = s.setMask(0, n, 0), s.setMask(1, m, 0)
		}
		from := clone(src)
		s.eachRow(masked, m, func(i int) {
			s.load(Mem{Base: from}, loadMask, s.vector(i))
			ADDQ(srcRow, from)
		})
		columns := s.transposeSquare()
		s.eachRow(masked, n, func(i int) {
			s.store(columns[i], storeMask, Mem{Base: dst})
			ADDQ(dstRow, dst)
		})
		if !masked {
			JMP(next)
		}
	}
	place(next)
	ADDQ(U8(s.bytes()), src)
	SUBQ(U8(s.lanes), n)
	JG(square)
	ADDQ(U8(s.bytes()), dstBand)
	LEAQ(Mem{Base: srcBand, Index: srcRow, Scale: uint8(s.lanes)}, srcBand)
	SUBQ(U8(s.lanes), m)
	JG(band)
	leave()
}

// eachRow emits body for the rows of a square; if limited, only the first count of them run.
func (s isa) eachRow(limited bool, count reg.Register, body func(i int)) {
	done := newLabel("done")
	for i := range s.lanes {
		body(i)
		if limited && i < s.lanes-1 {
			CMPQ(count, U8(i+1))
			JE(done)
		}
	}
	if limited {
		place(done)
	}
}

// transposeSquare transposes the first registers by rounds of shuffles and returns the columns.
func (s isa) transposeSquare() []vector {
	var from, to []vector
	for i := range s.lanes {
		from, to = append(from, s.vector(i)), append(to, s.vector(s.lanes+i))
	}
	for gap := 1; gap < s.lanes; gap *= 2 {
		for i := range s.lanes {
			if i&gap != 0 {
				continue
			}
			x, y := from[i], from[i+gap]
			switch {
			case gap == 1:
				VUNPCKLPD(y, x, to[i])
				VUNPCKHPD(y, x, to[i+gap])
			case s.wide():
				VSHUFF64X2(U8(0x88), y, x, to[i])
				VSHUFF64X2(U8(0xdd), y, x, to[i+gap])
			default:
				VPERM2F128(U8(0x20), y, x, to[i])
				VPERM2F128(U8(0x31), y, x, to[i+gap])
			}
		}
		from, to = to, from
	}
	return from
}
