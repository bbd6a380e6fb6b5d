package limbs

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

const referenceBits = 8192

var precisions = []Precision{For(128), For(192), For(384), For(MostBits)}

// random returns a number of size up to 2^spread, whose words are often 0 or all ones, to provoke carries.
func random(r *rand.Rand, p Precision, spread int) Float {
	whole := big.NewInt(1)
	for range p {
		word := []uint64{0, math.MaxUint64, r.Uint64(), r.Uint64()}[r.IntN(4)]
		whole.Lsh(whole, wordBits).Or(whole, new(big.Int).SetUint64(word))
	}
	x := new(big.Float).SetInt(whole)
	x.SetMantExp(x, r.IntN(2*spread+1)-spread-whole.BitLen())
	if r.IntN(2) == 0 {
		x.Neg(x)
	}
	return p.FromBig(x)
}

func wide() *big.Float { return new(big.Float).SetPrec(referenceBits) }

func near(t *testing.T, what string, got Float, want, scale *big.Float, bits int) {
	t.Helper()
	miss := wide().Sub(got.Big(), want)
	if miss.Sign() != 0 && miss.MantExp(nil) > scale.MantExp(nil)-bits {
		t.Fatalf("%s misses %.10g by %.3g, which is more than %d bits allow", what, want, miss, bits)
	}
}

func TestOperationsAgainstBigFloat(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, p := range precisions {
		for range 1000 {
			x, a, b := random(r, p, 700), random(r, p, 350), random(r, p, 350)
			product, bits := wide().Mul(a.Big(), b.Big()), p.Bits()-8
			near(t, "a product", p.Mul(&a, &b), product, product, bits)
			size := wide().Add(wide().Abs(product), wide().Abs(x.Big()))
			near(t, "a sum", p.AddMul(&x, &a, &b), wide().Add(x.Big(), product), size, bits)
			inverse := wide().Quo(big.NewFloat(1), x.Big())
			near(t, "an inverse", p.Inverse(&x), inverse, inverse, bits)
			square := p.Mul(&a, &a)
			near(t, "a root", p.Sqrt(&square), wide().Abs(a.Big()), a.Big(), bits)
		}
	}
}

func TestFloat64IsHeldExactly(t *testing.T) {
	for _, x := range []float64{0, 1, -0.1, math.MaxFloat64, -math.SmallestNonzeroFloat64, 0x1p63, 0x1p64} {
		for _, exponent := range []int{0, 1, -63, 64, 5000} {
			got := Scaled(x, exponent)
			if fraction, top := got.Split(); math.Ldexp(fraction, top-exponent) != x {
				t.Errorf("%g·2^%d came back as %g·2^%d", x, exponent, fraction, top)
			}
		}
	}
}

func TestWhatHasNoValueIsZero(t *testing.T) {
	p, x := For(192), Scaled(-3, 0)
	for name, got := range map[string]Float{"1/0": p.Inverse(&Float{}), "√−3": p.Sqrt(&x), "NaN": Scaled(math.NaN(), 0), "x − x": p.AddMul(&x, new(one.Neg()), &x)} {
		if got != (Float{}) {
			t.Errorf("%s is %v", name, got.Big())
		}
	}
}

func TestColumnsAgainstTheirPlainTwin(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		x, y := random(r, Precision(1+r.IntN(mostLimbs)), 1), random(r, Precision(1+r.IntN(mostLimbs)), 1)
		var got [mostLimbs + 1]column
		for d := range got {
			got[d] = column{r.Uint64(), r.Uint64(), r.Uint64()}
		}
		want, count, sign := got, r.IntN(len(got)+1), signOf(r.IntN(2) == 0)
		addColumns(got[:count], sign, &x.limb, &y.limb)
		addColumnsPlain(want[:count], sign, x.limb[:x.size], y.limb[:y.size])
		if got != want {
			t.Fatalf("%d columns of %v times %v are %v, want %v", count, x, y, got, want)
		}
	}
}

// The plain twin of Split is a Sum of products. The sizes cross the edges of the tiles.
func TestSplitAgainstSums(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, p := range []Precision{For(192), For(MostBits)} {
		for _, size := range [][3]int{{1, 1, 1}, {tileRows + 1, 3, 5}, {2, tileCols + 1, 13}, {3, 4, 2*deepest + 1}} {
			rows, cols, depth := size[0], size[1], size[2]
			a, b := Factor{rows, depth, 1, make([]Float, rows*depth)}, Factor{cols, 1, cols, make([]Float, cols*depth)}
			for _, f := range []Factor{a, b} {
				for i := range f.Data {
					f.Data[i] = random(r, p, 100)
				}
			}
			if rows > 1 {
				clear(a.Data[:depth])
			}
			got := make([]Float, rows*cols)
			p.Split(2, a, b, depth, func() bool { return false }, func(i, j int, part *Float) {
				got[i*cols+j] = p.AddMul(&got[i*cols+j], &one, part)
			})
			for at := range got {
				sum, left, right := Sum{Precision: p}, -100, -100
				for k := range depth {
					x, y := a.At(at/cols, k), b.At(at%cols, k)
					sum.AddProduct(x, y)
					left, right = max(left, x.topBit()), max(right, y.topBit())
				}
				want := sum.Take()
				near(t, "an entry", got[at], want.Big(), wide().SetMantExp(big.NewFloat(1), left+right), p.Bits()-4)
			}
		}
	}
}
