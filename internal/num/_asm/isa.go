package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// isa hides the differences between the two instruction sets, so that each kernel is written once.
// Vector registers are numbered by hand; general ones are left to avo.
type isa struct {
	name                  string
	lanes, registers      int
	tileRows, tileVectors int // must agree with the engines in package dense
}

var (
	avx2   = isa{name: "AVX2", lanes: 4, registers: 16, tileRows: 6, tileVectors: 2}
	avx512 = isa{name: "AVX512", lanes: 8, registers: 32, tileRows: 8, tileVectors: 3}
)

type vector = reg.VecPhysical

func (s isa) wide() bool { return s.lanes == 8 }
func (s isa) bytes() int { return 8 * s.lanes }

func (s isa) function(name, signature string) {
	TEXT(name+s.name, NOSPLIT, signature)
	labels = 0
}

func leave() {
	VZEROUPPER()
	RET()
}

func (s isa) vector(i int) vector {
	spec := reg.S256
	if s.wide() {
		spec = reg.S512
	}
	return reg.Vector.Lookup(reg.Index(i), spec).(vector)
}

// spare counts the registers from the top.
func (s isa) spare(i int) vector { return s.vector(s.registers - 1 - i) }

func zero(v vector) { VXORPD(v.AsX(), v.AsX(), v.AsX()) }

// mask returns mask register i. AVX2 has none, and gives up spare register i.
func (s isa) mask(i int) reg.Register {
	if s.wide() {
		return []reg.Register{reg.K1, reg.K2}[i]
	}
	return s.spare(i)
}

var laneNumbers Mem

func declareLaneNumbers() {
	laneNumbers = GLOBL("laneNumbers", RODATA|NOPTR)
	for i := range avx512.lanes * avx512.tileVectors {
		DATA(8*i, U64(i))
	}
}

// setMask makes mask i select the lanes of the v-th vector of a row that lie before count.
// It overwrites spare register i.
func (s isa) setMask(i int, count reg.Register, v int) reg.Register {
	t := s.spare(i)
	if s.wide() {
		VPBROADCASTQ(count, t)
	} else {
		VMOVQ(count, t.AsX())
		VPBROADCASTQ(t.AsX(), t)
	}
	VPCMPGTQ(laneNumbers.Offset(v*s.bytes()), t, s.mask(i))
	return s.mask(i)
}

// load zeroes the lanes outside mask, whose memory it does not touch. A nil mask selects all.
func (s isa) load(from Mem, mask reg.Register, to vector) {
	switch {
	case mask == nil:
		VMOVUPD(from, to)
	case s.wide():
		VMOVUPD_Z(from, mask, to)
	default:
		VMASKMOVPD(from, mask, to)
	}
}

func (s isa) store(from vector, mask reg.Register, to Mem) {
	switch {
	case mask == nil:
		VMOVUPD(from, to)
	case s.wide():
		VMOVUPD(from, mask, to)
	default:
		VMASKMOVPD(from, mask, to)
	}
}

// keep zeroes the lanes of v outside mask.
func (s isa) keep(mask reg.Register, v vector) {
	switch {
	case mask == nil:
	case s.wide():
		VMOVAPD_Z(v, mask, v)
	default:
		VANDPD(mask, v, v)
	}
}

// one fills v with 1.0.
func one(v vector) {
	bits := GP64()
	MOVQ(U64(0x3ff0000000000000), bits)
	VMOVQ(bits, v.AsX())
	VBROADCASTSD(v.AsX(), v)
}

// sumLanes returns the sum of v's lanes as the named result. Both registers must be below 16.
func (s isa) sumLanes(v, t vector, result string) {
	if s.wide() {
		VEXTRACTF64X4(U8(1), v, t.AsY())
		VADDPD(t.AsY(), v.AsY(), v.AsY())
	}
	VEXTRACTF128(U8(1), v.AsY(), t.AsX())
	VADDPD(t.AsX(), v.AsX(), v.AsX())
	VUNPCKHPD(v.AsX(), v.AsX(), t.AsX())
	VADDSD(t.AsX(), v.AsX(), v.AsX())
	VMOVSD(v.AsX(), address(Return(result)))
}

// sweep runs body over count float64s: unroll vectors at a time, then one, then a last one under
// mask 0. Body is told which of the unrolled vectors it has, and how to address it in a slice.
func (s isa) sweep(count reg.Register, unroll int, body func(u int, at func(reg.Register) Mem, mask reg.Register)) {
	s.sweepRuns(count, unroll, func(vectors int, at func(reg.Register) Mem, mask reg.Register) {
		for u := range vectors {
			body(u, func(base reg.Register) Mem { return at(base).Offset(u * s.bytes()) }, mask)
		}
	})
}

// sweepRuns is sweep for a body that takes a run of vectors at once, and is told where it starts.
func (s isa) sweepRuns(count reg.Register, unroll int, body func(vectors int, at func(reg.Register) Mem, mask reg.Register)) {
	i, left := GP64(), GP64()
	XORQ(i, i)
	MOVQ(count, left)
	at := func(base reg.Register) Mem { return Mem{Base: base, Index: i, Scale: 8} }
	steps := []int{unroll, 1}
	if unroll == 1 {
		steps = steps[:1]
	}
	for _, step := range steps {
		loop, test := newLabel("sweep"), newLabel("test")
		JMP(test)
		place(loop)
		body(step, at, nil)
		ADDQ(U8(step*s.lanes), i)
		SUBQ(U8(step*s.lanes), left)
		place(test)
		CMPQ(left, U8(step*s.lanes))
		JGE(loop)
	}
	done := newLabel("swept")
	TESTQ(left, left)
	JZ(done)
	body(1, at, s.setMask(0, left, 0))
	place(done)
}

var labels int

func newLabel(name string) LabelRef {
	labels++
	return LabelRef(fmt.Sprint(name, labels))
}

func place(l LabelRef) { Label(string(l)) }

// choose emits body for each value in [low, high], and a binary search that runs the one for
// selector. A body must end in a jump or a return.
func choose(selector reg.Register, low, high int, body func(value int)) {
	if low == high {
		body(low)
		return
	}
	middle, above := (low+high)/2, newLabel("above")
	CMPQ(selector, U8(middle))
	JG(above)
	choose(selector, low, middle, body)
	place(above)
	choose(selector, middle+1, high, body)
}
