package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/ALTree/bigfloat"
)

// requireSameNumber fails unless two enclosures meet and the first is at most 2^-good wide, relative to max(1, size).
func requireSameNumber(t *testing.T, name string, got, want Interval, good int) {
	t.Helper()
	if !got.Sub(want).Contains(new(big.Rat)) {
		t.Fatalf("%s: %v and %v are disjoint", name, got, want)
	}
	if width := got.Sub(got); !width.isZero() && width.exponent() > max(0, got.exponent())-good {
		t.Fatalf("%s: %v has fewer than %d good bits", name, got, good)
	}
}

func TestPiHasItsKnownDigits(t *testing.T) {
	below, _ := new(big.Rat).SetString("3.14159265358979323846264338327950288419716939937510582097494459")
	above, _ := new(big.Rat).SetString("3.14159265358979323846264338327950288419716939937510582097494460")
	for _, prec := range []uint{1, 2, 7, 53, 64, 190} {
		if pi := Pi(prec); !pi.Contains(below) || !pi.Contains(above) {
			t.Errorf("Pi(%d) = %v", prec, pi)
		}
	}
	if pi := Pi(3000); pi.Lower().Cmp(below) < 0 || pi.Upper().Cmp(above) > 0 {
		t.Errorf("Pi(3000) = %v", pi)
	}
}

func TestElementaryIdentities(t *testing.T) {
	for _, prec := range []uint{24, 64, 333, 4000} {
		good, pi := int(prec)-8, Pi(prec)
		half, one := RatInterval(big.NewRat(1, 2), prec), Int64Interval(1, prec)
		sixth := pi.quoPositive(Int64Interval(6, prec))
		requireSameNumber(t, "sin π/6", sixth.Sin(), half, good)
		requireSameNumber(t, "cos π", pi.Cos(), one.Neg(), good)
		requireSameNumber(t, "cos π/4", pi.Scale(-2).Cos(), half.sqrtNonnegative(), good)
		angle, _ := half.Asin()
		requireSameNumber(t, "arcsin 1/2", angle, sixth, good)
		angle, _ = one.Neg().Asin()
		requireSameNumber(t, "arcsin −1", angle, pi.Scale(-1).Neg(), good)
		x := RatInterval(big.NewRat(-5, 7), prec)
		angle, _ = x.Asin()
		requireSameNumber(t, "sin arcsin", angle.Sin(), x, good)
		log := func(n int64) Interval { y, _ := Int64Interval(n, prec).Log(); return y }
		requireSameNumber(t, "log 1001", log(7).Add(log(11)).Add(log(13)), log(1001), good)
		if !log(1).isZero() || !(Interval{}).Sin().isZero() {
			t.Error("log 1 or sin 0 is not exactly 0")
		}
	}
}

func TestLogAgreesWithBigfloat(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 60 {
		x := big.NewRat(1+rng.Int64N(1<<rng.IntN(60)), 1+rng.Int64N(1<<rng.IntN(60)))
		got, _ := RatInterval(x, 300).Log()
		want, _ := bigfloat.Log(new(big.Float).SetPrec(600).SetRat(x)).Rat(nil)
		requireSameNumber(t, "log "+x.String(), got, RatInterval(want, 500), 295)
		root, _ := RatInterval(x, 300).Sqrt()
		want, _ = bigfloat.Pow(new(big.Float).SetPrec(600).SetRat(x), big.NewFloat(0.5).SetPrec(600)).Rat(nil)
		requireSameNumber(t, "sqrt "+x.String(), root, RatInterval(want, 500), 295)
	}
}

func TestElementaryEnclosesFloat64OnWideIntervals(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	at := func(x float64) Interval { return RatInterval(new(big.Rat).SetFloat64(x), 20) }
	for range 300 {
		a := math.Ldexp(rng.NormFloat64(), rng.IntN(20)-12)
		b := a + math.Ldexp(rng.NormFloat64(), -rng.IntN(24))
		x, inside := at(a).Hull(at(b)), a+(b-a)*rng.Float64()
		asin, asinOK := x.Asin()
		log, logOK := x.Log()
		if asinOK != (max(math.Abs(a), math.Abs(b)) <= 1) || logOK != (min(a, b) > 0) {
			t.Fatalf("domains at %v: arcsin %v, log %v", x, asinOK, logOK)
		}
		holds := func(y Interval, f func(float64) float64) bool { return y.Contains(new(big.Rat).SetFloat64(f(inside))) }
		if !holds(x.Sin(), math.Sin) || !holds(x.Cos(), math.Cos) || asinOK && !holds(asin, math.Asin) || logOK && !holds(log, math.Log) {
			t.Fatalf("a value at %v escapes the enclosure over %v", inside, x)
		}
	}
}

// With no guard bits the remainder is as large as the rounding errors.
func TestSeriesEncloseWithoutGuardBits(t *testing.T) {
	for prec := uint(1); prec < 12; prec++ {
		for k := range 12 {
			x, f := Int64Interval(1, prec).Scale(-1-k), math.Ldexp(1, -1-k)
			sin, cos := sinCosSeries(x)
			for want, got := range map[float64]Interval{math.Sin(f): sin, math.Cos(f): cos,
				math.Atanh(f): oddSeries(x, x.Square()), math.Atan(f): oddSeries(x, x.Square().Neg())} {
				if !got.Contains(new(big.Rat).SetFloat64(want)) {
					t.Errorf("at %v, %d bits: %v misses %v", f, prec, got, want)
				}
			}
		}
	}
}

func TestElementaryKeepsRelativeAccuracyNearZeros(t *testing.T) {
	tiny := Int64Interval(1, 2000).Scale(-1500)
	log, _ := Int64Interval(1, 2000).Sub(tiny).Log()
	asin, _ := tiny.Asin()
	for name, y := range map[string]Interval{"sin": tiny.Sin(), "arcsin": asin, "log": log.Neg()} {
		if width := y.Sub(y); !y.Positive() || width.exponent() > -3490 {
			t.Errorf("%s near its zero: %v", name, y)
		}
	}
}

// The reference is ln(b/(b − 1)) = Σ 1/(k·b^k), in fixed point.
func TestLogInManyBitsAgreesWithAnotherSeries(t *testing.T) {
	const spareBits = 64
	for _, prec := range []int{2048, 7000} {
		for _, b := range []int64{2, 3, 5, 1000} {
			sum, power, k := new(big.Int), Pow2(prec+spareBits).Num(), int64(1)
			for ; power.Sign() > 0; k++ {
				power.Quo(power, big.NewInt(b))
				sum.Add(sum, new(big.Int).Quo(power, big.NewInt(k)))
			}
			unit := Pow2(prec + spareBits).Num()
			lower := new(big.Rat).SetFrac(sum, unit)
			upper := new(big.Rat).SetFrac(sum.Add(sum, big.NewInt(k+1)), unit) // each term lost less than a unit, and so did the tail
			log, _ := RatInterval(big.NewRat(b, b-1), uint(prec)).Log()
			inverse, _ := RatInterval(big.NewRat(b-1, b), uint(prec)).Log()
			for _, got := range []Interval{log, inverse.Neg()} {
				width := new(big.Rat).Sub(got.Upper(), got.Lower())
				if !got.Contains(lower) || !got.Contains(upper) || width.Cmp(Pow2(4-prec)) > 0 {
					t.Errorf("ln(%d/%d) is wrong or wide in %d bits", b, b-1, prec)
				}
			}
		}
	}
}
