package program

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/hint/factor"
	"github.com/conecert/conecert/verify/internal/proof"
)

func parse(t *testing.T, text string) *big.Rat {
	t.Helper()
	x, err := exact.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// holds tests a cone on entries such as "1.5" or "1.5±0.1".
func holds(t *testing.T, cone certificates.Cone, weights, entries string) bool {
	t.Helper()
	c := certificates.ProgramCone{Cone: cone}
	for _, weight := range strings.Fields(weights) {
		c.Weights = append(c.Weights, parse(t, weight))
	}
	var balls []ball
	for _, entry := range strings.Fields(entries) {
		mid, radius, _ := strings.Cut(entry+"±0", "±")
		integers, scale := exact.ClearDenominators([]*big.Rat{parse(t, mid), parse(t, strings.TrimSuffix(radius, "±0"))})
		balls, c.Entries = append(balls, ball{*integers[0], *integers[1], scale}), append(c.Entries, certificates.ConeEntry{})
	}
	err := newConeChecker(proof.Env{Factors: factor.Finder{}}).check(t.Context(), 0, c, balls)
	if err != nil && !errors.Is(err, proof.ErrRejected) {
		t.Fatal(err)
	}
	return err == nil
}

func TestPointsJustInsideAndOutside(t *testing.T) {
	const e = "2.71828182845904523536028747135266249775724709369995" // a little less than e
	for _, c := range []struct {
		cone                     certificates.Cone
		weights, inside, outside string
	}{
		{certificates.ConeSecondOrder, "", "5 3 -4, 0, 6±1 2±1 -3±1, 1/3 1/7", "5 3 -4.000001, -5 3 4, -1, 6±1.01 3 4, 5 3 -3.5±0.6"},
		{certificates.ConeRotated, "", "1 2 2, 0 3, 2±1 3±1 -1±1", "1 2 2.001, -1 -2 1, 0 -1, -1 0, 2±1 2±0.1 2, 1±0.1 2 2"},
		{certificates.ConeExponential, "", e + "1e0 0 0, 2.718281828459045235360287471352662497757247093699960 1 1, 1 1 0, 0 0 0, 0 0 -1, 0.37 1 -1, 1 1±1 -1.4, 3±0.2 1 0.9±0.1",
			e + " 1 1, 1 1 1e-40, 1 0 1e-9, -1 0 0, 0 1 -1000, 1 -1 -5, 0.3678 1 -1, 1 1±1 -1.38, 9 1±1 0.1, 3±0.3 1 1, 2.72 1 1±0.001, 1 0±1 -9"},
		{certificates.ConeDualExponential, "", "1 -1 -1, 0.37 0 -1, 1 1 0, 0 0 0, 1 0±1 -1", "0.3678 0 -1, 1 -1.001 -1, 1 -1 0, 1 1 0.1, -1 1 0, 1 0±1.01 -1, 1 5 0±0.1"},
		{certificates.ConePower, "1 3", "16 1 1.99999999999999999999999999, 1 1 1, 0 5 0, 2 2, 16 1 1 1.7, 17±1 2±1 1±0.9", "16 1 2.00000000000000000000000001, 0 5 1e-30, -1 1 0, -16 1 1, 1 -1, 16 1 1 1.8, 16±1 1 1.99, 16 1 1±1.1"},
		{certificates.ConeDualPower, "1/3 1", "4 0.75 1.9999999999, 0 0 0", "4 0.75 2.0000000001, 0.25 0.75 1.001, 0 1 1"},
		{certificates.ConePSD, "", "1 2 4, 2±1 0±1 2±1, 0", "1 2 3.99, 1 0±1.1 1, 1±1.1, 1 0.5±0.6 1"},
	} {
		for want, list := range map[bool]string{true: c.inside, false: c.outside} {
			for entries := range strings.SplitSeq(list, ",") {
				if holds(t, c.cone, c.weights, entries) != want {
					t.Errorf("%s cone, entries %s: want %v", c.cone, entries, want)
				}
			}
		}
	}
}

func TestLogarithmIsBelowAndClose(t *testing.T) {
	random, logs := rand.New(rand.NewPCG(1, 2)), newConeChecker(proof.Env{})
	for range 500 {
		n, d := big.NewInt(1+random.Int64N(1<<random.IntN(62))), big.NewInt(1+random.Int64N(1<<random.IntN(62)))
		bits := uint(64 << random.IntN(3))
		log, _ := exact.RatInterval(new(big.Rat).SetFrac(n, d), 2*bits).Log()
		gap := log.Scale(int(bits)).Sub(exact.IntInterval(logs.below(context.Background(), n, d, bits), 2*bits))
		if gap.Negative() || gap.Upper().Cmp(big.NewRat(int64(4*bits), 1)) > 0 {
			t.Fatalf("log(%v/%v) at %d bits is missed by %v units", n, d, bits, gap.Upper().FloatString(3))
		}
	}
}

func TestBallsHoldTheirSumsAndProducts(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	draw := func() (*ball, *big.Rat) { // a ball, and one of its ends
		mid, radius := random.Int64N(41)-20, random.Int64N(4)
		return &ball{mid: *big.NewInt(mid), radius: *big.NewInt(radius)}, big.NewRat(mid+radius*(2*random.Int64N(2)-1), 1)
	}
	contains := func(b *ball, x *big.Rat) bool {
		return exact.Fraction(b.low(), b.denominator()).Cmp(x) <= 0 && b.top(one).Cmp(x) >= 0
	}
	for range 2000 {
		var s adder
		var sum, outer ball
		value := new(big.Rat)
		for range 3 {
			a := big.NewRat(random.Int64N(13)-6, 1+random.Int64N(6))
			x, atX := draw()
			y, atY := draw()
			s.add(&sum, a, product(x, y))
			value.Add(value, atX.Mul(atX, atY).Mul(atX, a))
		}
		whole := sum.whole()
		s.add(&outer, big.NewRat(-2, 3), &sum)
		if !contains(&sum, value) || !contains(&whole, value) || !contains(&outer, new(big.Rat).Mul(value, big.NewRat(-2, 3))) {
			t.Fatalf("%v is lost", value)
		}
	}
}

func locate(ctx context.Context, t *testing.T, cone certificates.Cone, weights, entries string, maxMemory int64) (Place, error) {
	t.Helper()
	c := certificates.ProgramCone{Cone: cone}
	for weight := range strings.FieldsSeq(weights) {
		c.Weights = append(c.Weights, parse(t, weight))
	}
	var point []*big.Rat
	for entry := range strings.FieldsSeq(entries) {
		point, c.Entries = append(point, parse(t, entry)), append(c.Entries, certificates.ConeEntry{})
	}
	return NewLocator(proof.Env{Options: proof.Options{MaxMemory: maxMemory}}).Locate(ctx, c, point, new(big.Rat))
}

func TestOnlyAPointThatIsOutsideIsPlacedThere(t *testing.T) {
	// log((2k+1)/(2k−1)) exceeds 1/k, by less than the logarithms can see.
	k := exact.Pow10(132)
	above, below := exact.Sum(k, k, big.NewRat(1, 1)), exact.Sum(k, k, big.NewRat(-1, 1))
	x0, x1, x2 := exact.Product(k, above).RatString(), exact.Product(k, below), below
	for _, c := range []struct {
		cone             certificates.Cone
		weights, entries string
		want             Place
	}{
		{certificates.ConeExponential, "", "-1 0 0", Outside},
		{certificates.ConeExponential, "", "0 0 1", Outside},
		{certificates.ConeExponential, "", x0 + " " + x1.RatString() + " " + x2.RatString(), Unplaced},
		{certificates.ConeDualExponential, "", x0 + " -" + exact.Sum(x1, x2).RatString() + " -" + x1.RatString(), Unplaced},
		{certificates.ConeDualPower, "1 1", "0.5 4.5 3", Inside},
	} {
		if got, err := locate(t.Context(), t, c.cone, c.weights, c.entries, 0); got != c.want || err != nil {
			t.Errorf("%s cone, entries %.40s: got %v, %v; want %v", c.cone, c.entries, got, err, c.want)
		}
	}
}

func TestALimitPutsNoPointOutside(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := locate(stopped, t, certificates.ConeSecondOrder, "", "5 3", 0); !errors.Is(err, proof.ErrUndecided) {
		t.Errorf("stopped: got %v", err)
	}
	if _, err := locate(t.Context(), t, certificates.ConeSecondOrder, "", "5 1e-999", 100); !errors.Is(err, proof.ErrMemory) {
		t.Errorf("100 bytes: got %v", err)
	}
	cone := certificates.ProgramCone{Cone: certificates.ConeExponential}
	inside := []ball{{mid: *big.NewInt(3)}, {mid: *one}, {mid: *one}}
	if err := newConeChecker(proof.Env{}).check(stopped, 0, cone, inside); !errors.Is(err, proof.ErrUndecided) {
		t.Errorf("a logarithm that was cut short: got %v", err)
	}
}
