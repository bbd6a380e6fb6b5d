package main

import (
	"log"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func address(c gotypes.Component) Mem {
	basic, err := c.Resolve()
	if err != nil {
		log.Fatal(err)
	}
	return basic.Addr
}

func argument(name string) Mem         { return address(Param(name)) }
func integer(name string) reg.Register { return Load(Param(name), GP64()) }
func base(name string) reg.Register    { return Load(Param(name).Base(), GP64()) }
func length(name string) reg.Register  { return Load(Param(name).Len(), GP64()) }

// stride loads a distance in elements and turns it into bytes.
func stride(name string, elementBytes int) reg.Register {
	r := integer(name)
	SHLQ(U8(map[int]int{8: 3, 16: 4}[elementBytes]), r)
	return r
}

func clone(r reg.Register) reg.Register {
	c := GP64()
	MOVQ(r, c)
	return c
}

// rows addresses up to eight rows, a fixed step apart, from two pointers.
type rows struct{ first, fifth, step, threeSteps reg.Register }

func newRows(first, step reg.Register) rows {
	r := rows{first, GP64(), step, GP64()}
	LEAQ(Mem{Base: step, Index: step, Scale: 2}, r.threeSteps)
	LEAQ(Mem{Base: first, Index: step, Scale: 4}, r.fifth)
	return r
}

func (r rows) at(i int) Mem {
	from := r.first
	if i >= 4 {
		from = r.fifth
	}
	switch i % 4 {
	case 0:
		return Mem{Base: from}
	case 3:
		return Mem{Base: from, Index: r.threeSteps, Scale: 1}
	}
	return Mem{Base: from, Index: r.step, Scale: uint8(i % 4)}
}

func (r rows) advance(by Op) {
	ADDQ(by, r.first)
	ADDQ(by, r.fifth)
}
