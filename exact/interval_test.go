package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func randomIntervalPoint(rng *rand.Rand) *big.Rat {
	if rng.IntN(8) == 0 {
		return new(big.Rat)
	}
	numerator := (rng.Int64() - 1<<62) >> rng.IntN(62)
	return big.NewRat(numerator, 1+rng.Int64()>>(1+rng.IntN(62)))
}

func randomInterval(rng *rand.Rand) Interval {
	prec := uint(1 + rng.IntN(90))
	x := RatInterval(randomIntervalPoint(rng), prec)
	if rng.IntN(2) == 0 {
		return x.Hull(RatInterval(randomIntervalPoint(rng), prec))
	}
	return x
}

// The result must be the outward rounding of the exact range: no narrower, no wider.
func TestIntervalArithmeticIsTheRoundedExactRange(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		x, y := randomInterval(rng), randomInterval(rng)
		check := func(name string, got Interval, op func(z, a, b *big.Rat) *big.Rat) {
			prec := max(x.Prec(), y.Prec())
			want := RatInterval(op(new(big.Rat), x.Lower(), y.Lower()), prec)
			for _, a := range []*big.Rat{x.Lower(), x.Upper()} {
				for _, b := range []*big.Rat{y.Lower(), y.Upper()} {
					value := op(new(big.Rat), a, b)
					if !got.Contains(value) {
						t.Fatalf("%v %s %v = %v misses %v", x, name, y, got, value)
					}
					want = want.Hull(RatInterval(value, prec))
				}
			}
			if got.Lower().Cmp(want.Lower()) != 0 || got.Upper().Cmp(want.Upper()) != 0 {
				t.Fatalf("%v %s %v = %v, want %v", x, name, y, got, want)
			}
		}
		check("+", x.Add(y), (*big.Rat).Add)
		check("-", x.Sub(y), (*big.Rat).Sub)
		check("*", x.Mul(y), (*big.Rat).Mul)
		quotient, ok := x.Quo(y)
		if ok == y.Contains(new(big.Rat)) {
			t.Fatalf("dividing by %v: ok = %v", y, ok)
		}
		if ok {
			check("/", quotient, (*big.Rat).Quo)
		}
	}
}

func TestIntervalSqrtBracketsTheRoot(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 3000 {
		x := randomInterval(rng).Abs()
		root, ok := x.Sqrt()
		lo, hi := root.Lower(), root.Upper()
		if !ok || lo.Sign() < 0 || lo.Mul(lo, lo).Cmp(x.Lower()) > 0 || hi.Mul(hi, hi).Cmp(x.Upper()) < 0 {
			t.Fatalf("sqrt %v = %v, %v", x, root, ok)
		}
	}
	if root, _ := RatInterval(big.NewRat(9, 16), 8).Sqrt(); root.Lower().Cmp(root.Upper()) != 0 {
		t.Errorf("sqrt 9/16 = %v is not a point", root)
	}
	if _, ok := Int64Interval(-1, 8).Hull(Int64Interval(4, 8)).Sqrt(); ok {
		t.Error("took the root of a negative point")
	}
}

func TestIntervalZeroValueIsZero(t *testing.T) {
	var zero Interval
	third := big.NewRat(1, 3)
	root, _ := zero.Sqrt()
	if !zero.Neg().Square().Scale(3).Add(root).isZero() || !zero.Sub(RatInterval(third, 70)).Neg().Contains(third) {
		t.Error("the zero value does not act as 0")
	}
}

func TestIntervalUnderflowRoundsOutward(t *testing.T) {
	x := RatInterval(big.NewRat(1, 3), 20)
	for range 40 {
		x = x.Square()
	}
	if x.isZero() || !x.Nonnegative() || x.Neg().Mul(x).Nonnegative() {
		t.Errorf("3^(-2^40) lies in %v", x)
	}
}

func TestIntervalPanicsPastItsRange(t *testing.T) {
	one := Int64Interval(1, 8)
	large := one.Scale(maxIntervalExponent - 1)
	for name, overflow := range map[string]func(){
		"a product":     func() { large.Mul(large) },
		"a large scale": func() { one.Scale(math.MaxInt32) },
		"a small scale": func() { one.Scale(math.MinInt32) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			overflow()
		})
	}
}
