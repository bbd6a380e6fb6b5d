package exact

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// smooth returns a product of long powers of 2, 3, 5 and 7, any of which may be missing.
func smooth(rng *rand.Rand) *big.Int {
	x := big.NewInt(1 + rng.Int64N(1000))
	for _, prime := range []int64{2, 3, 5, 7} {
		power := []int64{0, 1, 2047, 2048, rng.Int64N(5000)}[rng.IntN(5)]
		x.Mul(x, new(big.Int).Exp(big.NewInt(prime), big.NewInt(power), nil))
	}
	return x
}

func sameTerms(x, y *big.Rat) bool { return x.Num().Cmp(y.Num()) == 0 && x.Denom().Cmp(y.Denom()) == 0 }

func TestFractionIsSetFrac(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 120 {
		n, d := smooth(rng), smooth(rng)
		n.Mul(n, []*big.Int{big.NewInt(1), big.NewInt(-1), d, new(big.Int)}[trial%4])
		want := new(big.Rat).SetFrac(n, d)
		if got := Fraction(n, d); !sameTerms(got, want) || got.IsInt() != want.IsInt() || !sameTerms(new(big.Rat).SetFrac(n, d), want) {
			t.Fatalf("trial %d: the fraction differs, or an argument has changed", trial)
		}
	}
}

func TestSumAndCommonDenominatorAgreeWithOneAtATime(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	var values []*big.Rat
	want, multiple := new(big.Rat), big.NewInt(1)
	for count := range 700 {
		if count < 9 || count%97 == 0 {
			if !sameTerms(Sum(values...), want) || CommonDenominator(values).Cmp(multiple) != 0 {
				t.Fatalf("wrong for %d values", count)
			}
		}
		x := big.NewRat(rng.Int64N(21)-10, 1+rng.Int64N(1<<rng.IntN(30)))
		values = append(values, x)
		want.Add(want, x)
		multiple.Mul(multiple, new(big.Rat).SetFrac(multiple, x.Denom()).Denom())
	}
}

func TestFractionOfANegativeOrZeroDenominator(t *testing.T) {
	n, d := Pow10(2000).Num(), new(big.Int).Neg(Pow2(5000).Num())
	if got, want := Fraction(n, d), new(big.Rat).SetFrac(n, d); got.String() != want.String() {
		t.Error("a long negative denominator keeps its sign")
	}
	if got := Fraction(n, new(big.Int)); got != nil {
		t.Errorf("a quotient by 0 is %v", got)
	}
}

func TestShortFractionsAndProductsAreThoseOfMathBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	factor := func() *big.Int {
		word := []uint64{1, 3, 1<<32 - 1, 1<<64 - 1, 7450580596923828125, rng.Uint64()>>rng.IntN(64) + 1}[rng.IntN(6)]
		return new(big.Int).Lsh(new(big.Int).SetUint64(word), uint([]int{0, 1, 64, rng.IntN(150)}[rng.IntN(4)]))
	}
	previous := big.NewRat(1, 1)
	for range 20_000 {
		n, d := big.NewInt(rng.Int64N(7)-3), big.NewInt([]int64{1, 1, 1, -1, 3}[rng.IntN(5)])
		for range rng.IntN(4) {
			n.Mul(n, factor())
		}
		d.Mul(d, factor())
		want := new(big.Rat).SetFrac(n, d)
		if got := Fraction(n, d); !sameTerms(got, want) || got.IsInt() != want.IsInt() || !sameTerms(new(big.Rat).SetFrac(n, d), want) {
			t.Fatalf("%v over %v: got %v", n, d, got)
		}
		if got := Product(want, previous); !sameTerms(got, new(big.Rat).Mul(want, previous)) {
			t.Fatalf("%v times %v: got %v", want, previous, got)
		}
		previous = want
	}
}
