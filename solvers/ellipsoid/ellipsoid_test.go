package ellipsoid

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/bignum"
)

func TestSqrtRemAgreesWithMathBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for length := 1; length < 3000; length += 1 + rng.IntN(40) {
		root := new(big.Int).Lsh(big.NewInt(rng.Int64()), uint(length))
		root.Quo(root, big.NewInt(1+rng.Int64N(9)))
		square, power := new(big.Int).Mul(root, root), new(big.Int).Lsh(big.NewInt(1), uint(length))
		for _, y := range []*big.Int{square, root, power, new(big.Int).Sub(square, big.NewInt(1)), new(big.Int).Sub(power, big.NewInt(1))} {
			got, rest := sqrtRem(y)
			if got.Cmp(new(big.Int).Sqrt(y)) != 0 || rest.Add(rest, new(big.Int).Mul(got, got)).Cmp(y) != 0 {
				t.Fatalf("wrong root of %v", y)
			}
		}
	}
}

// The longest precision goes through the Fourier transform and the threads.
func TestEveryEntryIsWithinOneUnitOfTheExactStep(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, bits := range []int{30, 700, 16_300} {
		const n = 3
		e, prec := newState(n, bits, 2), uint(2*bits+100)
		number := func(x *big.Int) exact.Interval { return exact.IntInterval(x, prec) }
		ratio := func(p, q int64) exact.Interval { return exact.RatInterval(big.NewRat(p, q), prec) }
		for step := range 8 {
			form := e.aim([]*big.Int{big.NewInt(1 + rng.Int64N(99)), big.NewInt(rng.Int64N(99) - 50), big.NewInt(-rng.Int64())})
			root, _ := number(form).Scale(-bits).Sqrt()
			var b, want []exact.Interval
			var got []*big.Int
			for i, row := range e.a {
				entry, _ := number(e.g[i]).Quo(root)
				b, want, got = append(b, entry), append(want, number(e.x[i]).Add(entry.Mul(ratio(1, n+1)))), append(got, e.x[i])
				for j, a := range row {
					cut := number(a).Sub(b[i].Mul(b[j]).Scale(-bits).Mul(ratio(2, n+1)))
					want, got = append(want, cut.Mul(ratio(2*n*n+3, 2*n*n))), append(got, a)
				}
			}
			e.advance(form)
			for k := range got {
				if !ratio(1, 1).Sub(want[k].Sub(number(got[k])).Abs()).Positive() {
					t.Fatalf("%d bits, step %d: entry %d is off by a unit or more", bits, step, k)
				}
			}
		}
	}
}

// e⁷ = 1096.63315842845859926372023828812143244221913483361…
func TestTheCeilingInNIsDecidedExactly(t *testing.T) {
	one := big.NewRat(1, 1)
	for text, want := range map[string]int{
		"1096.6331584284585992637202382881214324422191": 7,
		"1096.6331584284585992637202382881214324422192": 8,
		"1/1000": 1, // ε is capped at r
	} {
		argument, _ := exact.Parse(text)
		if got := logarithm([]*big.Rat{one, new(big.Rat)}, one, one, argument.Quo(big.NewRat(2, 1), argument)); got != want {
			t.Errorf("⌈ln %s⌉ = %d, want %d", text, got, want)
		}
	}
}

// A scripted body answers the first question with nil, if patient, and the others with its cut.
type scripted struct {
	patient bool
	cut     Cut
}

func (*scripted) Balls() (center []*big.Rat, inner, outer *big.Rat) {
	return []*big.Rat{new(big.Rat), new(big.Rat)}, big.NewRat(1, 2), big.NewRat(1, 1)
}

func (s *scripted) Separate(Point) *Cut {
	if s.patient {
		s.patient = false
		return nil
	}
	return &s.cut
}

func TestMisuseIsAnError(t *testing.T) {
	c, fair := slices.Repeat([]*big.Rat{big.NewRat(1, 1)}, 2), Cut{Inward: []*big.Int{big.NewInt(1), big.NewInt(0)}}
	for name, try := range map[string]struct {
		body      scripted
		objective []*big.Rat
		opts      Options
	}{
		"a₀ is cut off":     {scripted{false, fair}, c, Options{}},
		"a zero cut":        {scripted{true, Cut{Inward: bignum.Zeros(2)}}, c, Options{}},
		"a short cut":       {scripted{true, Cut{Inward: fair.Inward[:1]}}, c, Options{}},
		"a short objective": {scripted{true, fair}, c[:1], Options{}},
		"ε = 0":             {scripted{true, fair}, c, Options{Eps: new(big.Rat)}},
		"negative bits":     {scripted{true, fair}, c, Options{Precision: -2}},
	} {
		if _, err := Maximize(t.Context(), &try.body, try.objective, try.opts); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
