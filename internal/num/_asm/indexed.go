package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The kernels of this file follow indices. They check each, and return false at one out of range.

const (
	batch      = 8 // must agree with blocked.Batch
	outOfRange = LabelRef("outOfRange")
)

// checkedIndex loads an int32 that must lie in [0, limit).
func checkedIndex(from Mem, limit Op) reg.Register {
	i := GP64()
	MOVLQSX(from, i)
	CMPQ(i, limit)
	JAE(outOfRange)
	return i
}

func leaveChecked() {
	MOVB(U8(1), address(Return("ok")))
	leave()
	place(outOfRange)
	MOVB(U8(0), address(Return("ok")))
	leave()
}

// repeatUntil runs body while i < end, and increments i.
func repeatUntil(i reg.Register, end Op, body func()) {
	loop, done := newLabel("loop"), newLabel("done")
	CMPQ(i, end)
	JGE(done)
	place(loop)
	body()
	INCQ(i)
	CMPQ(i, end)
	JL(loop)
	place(done)
}

func rowCombination(s isa) {
	s.function("combineRows", "func(dst []float64, index []int32, value, b []float64, bRows, bRow int) (ok bool)")
	dst, index, count, value, b, bRow := base("dst"), base("index"), length("index"), base("value"), base("b"), stride("bRow", 8)
	factor, entries := s.vector(4), s.vector(5)
	s.sweepRuns(length("dst"), 4, func(vectors int, at func(reg.Register) Mem, mask reg.Register) {
		for u := range vectors {
			zero(s.vector(u))
		}
		k := counter()
		repeatUntil(k, count, func() {
			row := checkedIndex(Mem{Base: index, Index: k, Scale: 4}, argument("bRows"))
			IMULQ(bRow, row)
			ADDQ(b, row)
			VBROADCASTSD(Mem{Base: value, Index: k, Scale: 8}, factor)
			for u := range vectors {
				s.load(at(row).Offset(u*s.bytes()), mask, entries)
				VFMADD231PD(factor, entries, s.vector(u))
			}
		})
		for u := range vectors {
			s.store(s.vector(u), mask, at(dst).Offset(u*s.bytes()))
		}
	})
	leaveChecked()
}

// A batcher is the arithmetic of a row of batch numbers, whose sum it keeps in registers.
type batcher struct {
	element     string
	shift       int // log₂ of the bytes of a row
	clear       func()
	load, store func(Mem)
	addProduct  func(x, y Mem)
	// addMultiples adds a run of rows, and makes the sum wait for few of them.
	addMultiples func(count int, term func(i int) (factor, row Mem))
	finishedTerm func()
}

func (s isa) floatBatcher() batcher {
	each := func(body func(sum vector, offset int)) {
		for u := range batch / s.lanes {
			body(s.vector(u), u*s.bytes())
		}
	}
	t := s.vector(2)
	partial := func(offset int) vector { return s.vector(3 + offset/s.bytes()) }
	return batcher{
		element: "float64", shift: 6, finishedTerm: func() {},
		clear: func() { each(func(sum vector, _ int) { zero(sum) }) },
		load:  func(from Mem) { each(func(sum vector, at int) { VMOVUPD(from.Offset(at), sum) }) },
		store: func(to Mem) { each(func(sum vector, at int) { VMOVUPD(sum, to.Offset(at)) }) },
		addProduct: func(x, y Mem) {
			each(func(sum vector, at int) {
				VMOVUPD(x.Offset(at), t)
				VFMADD231PD(y.Offset(at), t, sum)
			})
		},
		addMultiples: func(count int, term func(int) (Mem, Mem)) {
			for i := range count {
				factor, row := term(i)
				VBROADCASTSD(factor, t)
				each(func(_ vector, at int) {
					if i == 0 {
						VMULPD(row.Offset(at), t, partial(at))
					} else {
						VFMADD231PD(row.Offset(at), t, partial(at))
					}
				})
			}
			each(func(sum vector, at int) { VADDPD(partial(at), sum, sum) })
		},
	}
}

func (s isa) pairBatcher() batcher {
	each := func(body func(sum pair, offset int)) {
		for u := range batch / s.lanes {
			body(s.pair(u), 2*u*s.bytes())
		}
	}
	xs, ys := s.pair(2), s.pair(3)
	return batcher{
		element: ddType, shift: 7,
		finishedTerm: func() { each(func(sum pair, _ int) { s.normalise(sum, sum) }) },
		clear:        func() { each(func(sum pair, _ int) { zero(sum.hi); zero(sum.lo) }) },
		load:         func(from Mem) { each(func(sum pair, at int) { s.loadPair(from.Offset(at), nil, sum) }) },
		store:        func(to Mem) { each(func(sum pair, at int) { s.storePair(sum, nil, to.Offset(at)) }) },
		addProduct: func(x, y Mem) {
			each(func(sum pair, at int) {
				s.loadPair(x.Offset(at), nil, xs)
				s.loadPair(y.Offset(at), nil, ys)
				s.accumulate(s.product(xs, ys), sum)
			})
		},
		addMultiples: func(count int, term func(int) (Mem, Mem)) {
			for i := range count {
				factor, row := term(i)
				s.broadcastPair(factor, factor.Offset(8), xs)
				each(func(sum pair, at int) {
					s.loadPair(row.Offset(at), nil, ys)
					s.accumulate(s.product(xs, ys), sum)
				})
			}
		},
	}
}

func foldProducts(s isa)    { s.foldProducts(s.floatBatcher()) }
func ddFoldProducts(s isa)  { s.foldProducts(s.pairBatcher()) }
func addSparseRows(s isa)   { s.addSparseRows(s.floatBatcher()) }
func ddAddSparseRows(s isa) { s.addSparseRows(s.pairBatcher()) }

func (s isa) foldProducts(b batcher) {
	s.function("foldProducts", "func(dst []"+b.element+", row, col []int32, p, q []"+b.element+", n, terms int) (ok bool)")
	dst, row, col, p, q, n, k := base("dst"), base("row"), base("col"), base("p"), base("q"), integer("n"), counter()
	term := clone(n)
	SHLQ(U8(b.shift), term)
	repeatUntil(k, address(Param("row").Len()), func() {
		i, j := checkedIndex(Mem{Base: row, Index: k, Scale: 4}, n), checkedIndex(Mem{Base: col, Index: k, Scale: 4}, n)
		SHLQ(U8(b.shift), i)
		SHLQ(U8(b.shift), j)
		b.clear()
		repeatUntil(counter(), argument("terms"), func() {
			b.addProduct(Mem{Base: p, Index: i, Scale: 1}, Mem{Base: q, Index: j, Scale: 1})
			b.addProduct(Mem{Base: p, Index: j, Scale: 1}, Mem{Base: q, Index: i, Scale: 1})
			b.finishedTerm()
			ADDQ(term, i)
			ADDQ(term, j)
		})
		b.store(Mem{Base: dst})
		ADDQ(U32(1<<b.shift), dst)
	})
	leaveChecked()
}

func (s isa) addSparseRows(b batcher) {
	s.function("addSparseRows", "func(dst []"+b.element+", target, start, index []int32, value, x []"+b.element+") (ok bool)")
	start, index, x, xRows, dstRows, ends := base("start"), base("index"), base("x"), length("x"), length("dst"), length("index")
	SHRQ(U8(3), xRows)
	SHRQ(U8(3), dstRows)
	INCQ(ends)
	row := counter()
	repeatUntil(row, address(Param("target").Len()), func() {
		sum := checkedIndex(Mem{Base: base("target"), Index: row, Scale: 4}, dstRows)
		SHLQ(U8(b.shift), sum)
		ADDQ(address(Param("dst").Base()), sum)
		k, end := checkedIndex(Mem{Base: start, Index: row, Scale: 4}, ends), checkedIndex(Mem{Base: start, Index: row, Scale: 4, Disp: 4}, ends)
		value := clone(k)
		SHLQ(U8(b.shift-3), value)
		ADDQ(address(Param("value").Base()), value)
		b.load(Mem{Base: sum})
		addRun := func(count int) {
			b.addMultiples(count, func(u int) (Mem, Mem) {
				i := checkedIndex(Mem{Base: index, Index: k, Scale: 4, Disp: 4 * u}, xRows)
				SHLQ(U8(b.shift), i)
				return Mem{Base: value, Disp: u << (b.shift - 3)}, Mem{Base: x, Index: i, Scale: 1}
			})
			b.finishedTerm()
			ADDQ(U8(count<<(b.shift-3)), value)
		}
		const run = 4
		SUBQ(U8(run-1), end)
		repeatUntil(k, end, func() {
			addRun(run)
			ADDQ(U8(run-1), k)
		})
		ADDQ(U8(run-1), end)
		repeatUntil(k, end, func() { addRun(1) })
		b.store(Mem{Base: sum})
	})
	leaveChecked()
}
