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

// add subtracts if sign is all ones. A branch on it would be mispredicted half the time.
func (c *column) add(sign uint64, x column) {
	var carry uint64
	c.low, carry = bits.Add64(c.low, x.low^sign, sign&1)
	c.middle, carry = bits.Add64(c.middle, x.middle^sign, carry)
	c.high, _ = bits.Add64(c.high, x.high^sign, carry)
}

func signOf(negative bool) (sign uint64) {
	if negative {
		sign = 1
	}
	return -sign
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
	columns, sign := s.from(x.exponent-1), signOf(x.negative)
	for i, limb := range x.limb[:min(int(x.size), len(columns))] {
		columns[i].add(sign, column{low: limb})
	}
}

// AddProduct adds x·y, by Comba's method.
func (s *Sum) AddProduct(x, y *Float) {
	if x.size == 0 || y.size == 0 {
		return
	}
	columns, sign := s.from(x.exponent+y.exponent-2), signOf(x.negative != y.negative)
	if y.size == 1 {
		x, y = y, x
	}
	if x.size > 1 {
		addColumns(columns[:min(len(columns), int(x.size+y.size-1))], sign, &x.limb, &y.limb)
		return
	}
	for i, limb := range y.limb[:min(int(y.size), len(columns))] {
		top, bottom := bits.Mul64(x.limb[0], limb)
		columns[i].add(sign, column{bottom, top, 0})
	}
}

// addWord adds value·2^exponent.
func (s *Sum) addWord(value int64, exponent int) {
	if value == 0 {
		return
	}
	if columns := s.from(int32(exponent >> 6)); len(columns) > 0 {
		size, shift := uint64(max(value, -value)), uint(exponent&(wordBits-1))
		columns[0].add(signOf(value < 0), column{size << shift, size >> (wordBits - shift), 0})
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
		low, carry := bits.Add64(c.low, rest.low, 0)
		middle, carry := bits.Add64(c.middle, rest.middle, carry)
		high, _ := bits.Add64(c.high, rest.high, carry)
		words[d+2], rest, *c = low, column{middle, high, uint64(int64(high) >> 63)}, column{}
	}
	s.begun, words[0], words[1] = false, rest.middle, rest.low
	sign := rest.high
	for i, carry := len(words)-1, sign&1; i >= 0; i-- {
		words[i], carry = bits.Add64(words[i]^sign, 0, carry)
	}
	exponent := s.first + 3
	for len(words) > 0 && words[0] == 0 {
		words, exponent = words[1:], exponent-1
	}
	for i, word := range words[:min(len(words), int(s.Precision))] {
		if x.limb[i] = word; word != 0 {
			x.size, x.exponent, x.negative = uint8(i+1), exponent, sign != 0
		}
	}
	return x
}
