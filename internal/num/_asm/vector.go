package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (s isa) broadcast(name string, i int) vector {
	VBROADCASTSD(argument(name), s.vector(i))
	return s.vector(i)
}

func dot(s isa) {
	s.function("dot", "func(x, y []float64) (sum float64)")
	x, y := base("x"), base("y")
	for u := range 4 {
		zero(s.vector(u))
	}
	s.sweep(length("x"), 4, func(u int, at func(reg.Register) Mem, mask reg.Register) {
		s.load(at(x), mask, s.vector(4))
		s.load(at(y), mask, s.vector(5))
		VFMADD231PD(s.vector(4), s.vector(5), s.vector(u))
	})
	VADDPD(s.vector(1), s.vector(0), s.vector(0))
	VADDPD(s.vector(3), s.vector(2), s.vector(2))
	VADDPD(s.vector(2), s.vector(0), s.vector(0))
	s.sumLanes(s.vector(0), s.vector(1), "sum")
	leave()
}

func axpy(s isa) {
	s.function("axpy", "func(alpha float64, x, y []float64)")
	alpha, x, y := s.broadcast("alpha", 0), base("x"), base("y")
	s.sweep(length("x"), 4, func(_ int, at func(reg.Register) Mem, mask reg.Register) {
		s.load(at(x), mask, s.vector(1))
		s.load(at(y), mask, s.vector(2))
		VFMADD231PD(alpha, s.vector(1), s.vector(2))
		s.store(s.vector(2), mask, at(y))
	})
	leave()
}

func scale(s isa) {
	s.function("scale", "func(alpha float64, x []float64)")
	alpha, x := s.broadcast("alpha", 0), base("x")
	s.sweep(length("x"), 4, func(_ int, at func(reg.Register) Mem, mask reg.Register) {
		s.load(at(x), mask, s.vector(1))
		VMULPD(alpha, s.vector(1), s.vector(1))
		s.store(s.vector(1), mask, at(x))
	})
	leave()
}

func rotate(s isa) {
	s.function("rotate", "func(x, y []float64, cos, sin float64)")
	cos, sin, x, y := s.broadcast("cos", 0), s.broadcast("sin", 1), base("x"), base("y")
	xs, ys, turned := s.vector(2), s.vector(3), s.vector(4)
	s.sweep(length("x"), 1, func(_ int, at func(reg.Register) Mem, mask reg.Register) {
		s.load(at(x), mask, xs)
		s.load(at(y), mask, ys)
		VMULPD(cos, xs, turned)
		VFNMADD231PD(sin, ys, turned)
		VMULPD(cos, ys, ys)
		VFMADD231PD(sin, xs, ys)
		s.store(turned, mask, at(x))
		s.store(ys, mask, at(y))
	})
	leave()
}

func dotRows(s isa) {
	s.function("dotRows", "func(a []float64, aRow int, x []float64) (s0, s1, s2, s3 float64)")
	s.fourRows(length("x"), true, false)
}

func axpyRows(s isa) {
	s.function("axpyRows", "func(a []float64, aRow int, y []float64, c0, c1, c2, c3 float64)")
	s.fourRows(length("y"), false, true)
}

func dotAxpyRows(s isa) {
	s.function("dotAxpyRows", "func(a []float64, aRow int, x, y []float64, c0, c1, c2, c3 float64) (s0, s1, s2, s3 float64)")
	s.fourRows(length("x"), true, true)
}

// fourRows reads four rows once, to multiply them by x, to add multiples of them to y, or both.
func (s isa) fourRows(count reg.Register, dots, adds bool) {
	row, step := []reg.Register{base("a")}, stride("aRow", 8)
	for i := range 3 {
		row = append(row, GP64())
		LEAQ(Mem{Base: row[i], Index: step, Scale: 1}, row[i+1])
	}
	var x, y reg.Register
	if dots {
		x = base("x")
		for i := range 4 {
			zero(s.vector(i))
		}
	}
	if adds {
		y = base("y")
		for i := range 4 {
			s.broadcast(fmt.Sprint("c", i), 4+i)
		}
	}
	xs, ys, entries := s.vector(8), s.vector(9), s.vector(10)
	s.sweep(count, 1, func(_ int, at func(reg.Register) Mem, mask reg.Register) {
		if dots {
			s.load(at(x), mask, xs)
		}
		if adds {
			s.load(at(y), mask, ys)
		}
		for i := range 4 {
			s.load(at(row[i]), mask, entries)
			if dots {
				VFMADD231PD(entries, xs, s.vector(i))
			}
			if adds {
				VFMADD231PD(entries, s.vector(4+i), ys)
			}
		}
		if adds {
			s.store(ys, mask, at(y))
		}
	})
	if dots {
		for i := range 4 {
			s.sumLanes(s.vector(i), xs, fmt.Sprint("s", i))
		}
	}
	leave()
}

// overPoles runs body with the poles in one register and (pole − origin) − offset in another.
// It uses registers 0 to 3.
func (s isa) overPoles(body func(pole, distance vector, at func(reg.Register) Mem, mask reg.Register)) {
	origin, offset, poles := s.broadcast("origin", 0), s.broadcast("offset", 1), base("poles")
	pole, distance := s.vector(2), s.vector(3)
	s.sweep(length("poles"), 1, func(_ int, at func(reg.Register) Mem, mask reg.Register) {
		s.load(at(poles), mask, pole)
		VSUBPD(origin, pole, distance)
		VSUBPD(offset, distance, distance)
		body(pole, distance, at, mask)
	})
}

func poleSums(s isa) {
	s.function("poleSums", "func(poles, z []float64, origin, offset float64) (value, slope float64)")
	z, value, slope, zs := base("z"), s.vector(4), s.vector(5), s.vector(6)
	zero(value)
	zero(slope)
	s.overPoles(func(_, t vector, at func(reg.Register) Mem, mask reg.Register) {
		s.load(at(z), mask, zs)
		VDIVPD(t, zs, t)
		s.keep(mask, t)
		VFMADD231PD(t, zs, value)
		VFMADD231PD(t, t, slope)
	})
	s.sumLanes(value, zs, "value")
	s.sumLanes(slope, zs, "slope")
	leave()
}

func poleQuotients(s isa) {
	s.function("poleQuotients", "func(dst, poles, z []float64, origin, offset float64)")
	dst, z, zs := base("dst"), base("z"), s.vector(4)
	s.overPoles(func(_, distance vector, at func(reg.Register) Mem, mask reg.Register) {
		s.load(at(z), mask, zs)
		VDIVPD(distance, zs, zs)
		s.store(zs, mask, at(dst))
	})
	leave()
}

func poleProducts(s isa) {
	s.function("poleProducts", "func(dst, poles []float64, origin, offset, own float64)")
	dst, own, product := base("dst"), s.broadcast("own", 4), s.vector(5)
	s.overPoles(func(pole, distance vector, at func(reg.Register) Mem, mask reg.Register) {
		VSUBPD(own, pole, pole)
		VDIVPD(pole, distance, distance)
		s.load(at(dst), mask, product)
		VMULPD(distance, product, product)
		s.store(product, mask, at(dst))
	})
	leave()
}
