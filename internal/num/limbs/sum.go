package limbs

import (
	"math"
	"math/bits"
)

// A Sum adds products in a window below the largest so far. Carries wait in the columns until Take.
type Sum struct {
	Precision
	begun   bool
	first   int32                 // column d has the weight B^(first−d)
	columns [mostLimbs + 1]column // up to the Precision; the last is a guard
}

// A column is an integer of three words, in two's complement.
type column struct{ low, middle, high uint64 }

func (c *column) add(negative bool, low, middle, high uint64) {
	var carry uint64
	if negative {
		c.low, carry = bits.Sub64(c.low, low, 0)
		c.middle, carry = bits.Sub64(c.middle, middle, carry)
		c.high, _ = bits.Sub64(c.high, high, carry)
		return
	}
	c.low, carry = bits.Add64(c.low, low, 0)
	c.middle, carry = bits.Add64(c.middle, middle, carry)
	c.high, _ = bits.Add64(c.high, high, carry)
}

// from returns the columns from the weight B^exponent down, and first moves the window up to there if need be.
func (s *Sum) from(exponent int32) []column {
	window := s.columns[:s.Precision+1]
	switch {
	case !s.begun:
		s.begun, s.first = true, exponent
	case exponent > s.first:
		shift := min(int(exponent-s.first), len(window))
		copy(window[shift:], window)
		clear(window[:shift])
		s.first = exponent
	}
	return window[min(int(s.first-exponent), len(window)):]
}

// Add adds x.
func (s *Sum) Add(x *Float) {
	if x.size == 0 {
		return
	}
	columns := s.from(x.exponent - 1)
	for i, limb := range x.limb[:min(int(x.size), len(columns))] {
		columns[i].add(x.negative, limb, 0, 0)
	}
}

// AddProduct adds x·y, by Comba's method.
func (s *Sum) AddProduct(x, y *Float) {
	if x.size == 0 || y.size == 0 {
		return
	}
	columns, negative := s.from(x.exponent+y.exponent-2), x.negative != y.negative
	a, b := x.limb[:x.size], y.limb[:y.size]
	for d := range min(len(columns), len(a)+len(b)-1) {
		var low, middle, high, carry uint64
		for i, j := min(d, len(a)-1), max(0, d-len(a)+1); uint(i) < uint(len(a)) && uint(j) < uint(len(b)); i, j = i-1, j+1 {
			top, bottom := bits.Mul64(a[i], b[j])
			low, carry = bits.Add64(low, bottom, 0)
			middle, carry = bits.Add64(middle, top, carry)
			high, _ = bits.Add64(high, 0, carry)
		}
		columns[d].add(negative, low, middle, high)
	}
}

// addWord adds value·2^exponent.
func (s *Sum) addWord(value int64, exponent int) {
	if value == 0 {
		return
	}
	if columns := s.from(int32(exponent >> 6)); len(columns) > 0 {
		size, shift := uint64(max(value, -value)), uint(exponent&(wordBits-1))
		columns[0].add(value < 0, size<<shift, size>>(wordBits-shift), 0)
	}
}

// addFloat adds x·2^exponent if x is finite.
func (s *Sum) addFloat(x float64, exponent int) {
	if !math.IsNaN(x) && !math.IsInf(x, 0) {
		fraction, own := math.Frexp(x)
		s.addWord(int64(fraction*(1<<significand)), own+exponent-significand)
	}
}

// Take returns the sum, cut off, and starts a new one.
func (s *Sum) Take() (x Float) {
	if !s.begun {
		return x
	}
	var space [mostLimbs + 3]uint64
	words := space[:s.Precision+3]
	var rest column
	for d := s.Precision; d >= 0; d-- {
		c := &s.columns[d]
		rest.add(false, c.low, c.middle, c.high)
		words[d+2], rest, *c = rest.low, column{rest.middle, rest.high, uint64(int64(rest.high) >> 63)}, column{}
	}
	s.begun, words[0], words[1] = false, rest.middle, rest.low
	negative := rest.high != 0
	if negative {
		var borrow uint64
		for i := len(words) - 1; i >= 0; i-- {
			words[i], borrow = bits.Sub64(0, words[i], borrow)
		}
	}
	exponent := s.first + 3
	for len(words) > 0 && words[0] == 0 {
		words, exponent = words[1:], exponent-1
	}
	for i, word := range words[:min(len(words), int(s.Precision))] {
		if x.limb[i] = word; word != 0 {
			x.size, x.exponent, x.negative = uint8(i+1), exponent, negative
		}
	}
	return x
}
