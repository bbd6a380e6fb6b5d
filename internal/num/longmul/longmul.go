// Package longmul multiplies long integers by the fast Fourier transform. It
// pays where each factor is used many times, for its transform is made only once.
package longmul

import (
	"math"
	"math/big"
	"math/bits"
	"math/cmplx"
	"slices"
)

const (
	digitBits     = 16
	digitsPerWord = bits.UintSize / digitBits
	// Below this length math/big's Karatsuba product is as quick.
	leastBits = 14_000
)

// A Plan multiplies integers of up to a given length. It is safe for concurrent use.
//
// The product of two polynomials of n digits is found modulo xⁿ − i, where the
// low half of its coefficients is the real part and the high half the imaginary part.
type Plan struct {
	n        int // 0 if math/big is used
	twist    []complex128
	twiddles [][]twiddle // for the passes of radix 4, longest first
}

// A Factor is an integer that is ready to be multiplied. The zero value is ready for Prepare.
type Factor struct {
	value    *big.Int
	spectrum []complex128
}

// A Workspace serves one goroutine's products.
type Workspace struct{ points []complex128 }

// NewPlan returns a plan for factors of up to length bits. It returns old, which may be nil, if that is the same.
func NewPlan(old *Plan, length int) *Plan {
	n := 0
	if length >= leastBits {
		// Room for whole words, and for the carry out of the last digit.
		n = 1 << bits.Len(uint(length+bits.UintSize-1)/bits.UintSize*digitsPerWord)
	}
	if old != nil && old.n == n {
		return old
	}
	p := &Plan{n: n, twiddles: newTwiddles(n)}
	for k := range n {
		p.twist = append(p.twist, cmplx.Rect(1, math.Pi/2*float64(k)/float64(n)))
	}
	return p
}

// Prepare makes f stand for x, which must not change while f is in use.
func (p *Plan) Prepare(f *Factor, x *big.Int) {
	f.value, f.spectrum = x, slices.Grow(f.spectrum[:0], p.n)[:p.n]
	if p.n == 0 {
		return
	}
	// Digits of both signs keep the sums, and so the rounding errors, small.
	k, carry := 0, 0
	for _, word := range x.Bits() {
		for range digitsPerWord {
			digit := int(word&(1<<digitBits-1)) + carry
			carry = (digit + 1<<(digitBits-1)) >> digitBits
			balanced := float64(digit - carry<<digitBits)
			f.spectrum[k] = complex(balanced*real(p.twist[k]), balanced*imag(p.twist[k]))
			k, word = k+1, word>>digitBits
		}
	}
	f.spectrum[k] = complex(float64(carry), 0) * p.twist[k]
	clear(f.spectrum[k+1:])
	p.forward(f.spectrum)
}

// Mul sets z, which must be neither factor, to x·y and returns it.
func (p *Plan) Mul(z *big.Int, x, y *Factor, w *Workspace) *big.Int {
	if p.n == 0 || min(x.value.BitLen(), y.value.BitLen()) < leastBits/2 {
		return z.Mul(x.value, y.value)
	}
	w.points = slices.Grow(w.points[:0], p.n)[:p.n]
	points, left, right := w.points, x.spectrum[:p.n], y.spectrum[:p.n]
	for k := range points {
		points[k] = left[k] * right[k]
	}
	p.backward(points)
	if !p.gather(z, points) {
		return z.Mul(x.value, y.value)
	}
	if x.value.Sign() != y.value.Sign() {
		z.Neg(z)
	}
	return z
}

// gather rounds the coefficients and carries them into z. It fails if they are not all close to integers.
func (p *Plan) gather(z *big.Int, points []complex128) bool {
	const rounder = 3 << 51 // adding it leaves no bits after the point
	half := p.n / digitsPerWord
	words := slices.Grow(z.Bits()[:0], 2*half)[:2*half]
	scale, errors := 1/float64(p.n), 0.0
	var lowCarry, highCarry int64
	for i := range half {
		var low, high big.Word
		for j := range digitsPerWord {
			k := i*digitsPerWord + j
			c := points[k] * cmplx.Conj(p.twist[k])
			re, im := real(c)*scale, imag(c)*scale
			wholeRe, wholeIm := (re+rounder)-rounder, (im+rounder)-rounder
			errors += (re-wholeRe)*(re-wholeRe) + (im-wholeIm)*(im-wholeIm)
			lowCarry, highCarry = lowCarry+int64(wholeRe), highCarry+int64(wholeIm)
			low |= big.Word(uint16(lowCarry)) << (j * digitBits)
			high |= big.Word(uint16(highCarry)) << (j * digitBits)
			lowCarry, highCarry = lowCarry>>digitBits, highCarry>>digitBits
		}
		words[i], words[half+i] = low, high
	}
	// The carry out of the low half runs into the high one, and cancels what is carried out of that.
	for i := half; i < len(words) && lowCarry != 0; i++ {
		word := words[i]
		words[i] = 0
		for j := range digitsPerWord {
			lowCarry += int64(uint16(word >> (j * digitBits)))
			words[i] |= big.Word(uint16(lowCarry)) << (j * digitBits)
			lowCarry >>= digitBits
		}
	}
	z.SetBits(words)
	return errors < 0.1
}
