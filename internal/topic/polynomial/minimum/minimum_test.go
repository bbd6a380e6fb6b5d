package minimum

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/polynomial/polytest"
)

func withDigits(digits int) Options {
	return Options{Options: topic.Options{Settings: run.Settings{Threads: 1}, Digits: digits}}
}

// encloses checks the digits, and that the bounds agree with a value to its last figure.
func encloses(t *testing.T, name string, result topic.Result, err error, value string, digits int) {
	t.Helper()
	want, _ := exact.Parse(value)
	slack := new(big.Rat)
	if _, figures, isDecimal := strings.Cut(value, "."); isDecimal {
		slack = exact.Pow10(-len(figures))
	}
	claim := result.Proved.Claim()
	if err != nil || !result.Complete || !claim.Range().Reaches(digits, false) ||
		claim.Lower.Cmp(new(big.Rat).Add(want, slack)) > 0 || claim.Upper.Cmp(new(big.Rat).Sub(want, slack)) < 0 {
		t.Errorf("%s: want %s, got %q %s %v", name, value, result.Proved.Statement(), result.Reason, err)
	}
}

func TestMinimum(t *testing.T) {
	for text, value := range map[string]string{
		"4x^2 - 2.1x^4 + x^6/3 + x*y - 4y^2 + 4y^4":                                               "-1.0316284534898774",
		"(1+(x+y+1)^2*(19-14x+3x^2-14y+6x*y+3y^2))*(30+(2x-3y)^2*(18-32x+12x^2+48y-36x*y+27y^2))": "3",
		"100(y - x^2)^2 + (1 - x)^2":                                                              "0",
		polytest.Motzkin:                                                                          "0",
		"x^2 + (x*y - 1)^2":                                                                       "0", // not attained
		"x^2*y^2*(x^2 + y^2 - 1)":                                                                 "-1/27",
		"(x - 1000)^2 + (y + 2000)^4 + x":                                                         "3999/4",
		"-3x - 5y; x <= 4; 2y <= 12; 3x + 2y <= 18; x >= 0; y >= 0":                               "-36",
		"x*y - x^2; 0 <= x <= 1; -1 <= y <= 2":                                                    "-2",
		"x + y + z; x*y*z = 1; x >= 0; y >= 0; z >= 0":                                            "3",
		"x + y; x^2 + y^2 = 3":                                                                    "-2.449489742783178", // no rational point is feasible
		"x; 2 <= x^2 <= 2":                                                                        "-1.414213562373095",
		"y; x^2 + y^2 <= 1; x >= 1":                                                               "0",
		"a*b + b*c + c*d + d*e + e*a; a^2 = b^2 = c^2 = d^2 = e^2 = 1":                            "-3",
		"-x - y; y <= 2x^4 - 8x^3 + 8x^2 + 2; y <= 4x^4 - 32x^3 + 88x^2 - 96x + 36; 0 <= x <= 3; 0 <= y <= 4": "-5.50801327",
		"5": "5",
	} {
		result, err := Enclose(t.Context(), polytest.Program(t, text), withDigits(7))
		encloses(t, text, result, err, value, 7)
	}
}

func TestMinimumOfLongChains(t *testing.T) {
	var rosenbrock, cubic, cube strings.Builder
	for v := range 24 {
		fmt.Fprintf(&rosenbrock, "+ 100(x%d - x%d^2)^2 + (1 - x%[2]d)^2", v+1, v)
		fmt.Fprintf(&cubic, "+ x%d^2*x%d - x%[1]d*x%[2]d", v, v+1)
		fmt.Fprintf(&cube, "; -1 <= x%d <= 1", v)
	}
	for text, value := range map[string]string{rosenbrock.String(): "0", cubic.String() + cube.String() + "; x24^2 = 1": "-48"} {
		opts := withDigits(7)
		opts.MaxMemory = 50e6 // too little for the full relaxation
		result, err := Enclose(t.Context(), polytest.Program(t, text), opts)
		encloses(t, text, result, err, value, 7)
	}
}

func TestMinimumToManyDigitsAtARationalPoint(t *testing.T) {
	result, err := Enclose(t.Context(), polytest.Program(t, "x + y; x^2 + y^2 = 1"), withDigits(50))
	encloses(t, "circle", result, err, "-1.41421356237309504880168872420969807856967187537694807317668", 50)
	if result.Certificate.Body.(*certificates.Minimum).Witness.Upper.Box != nil {
		t.Error("the point on the circle is not rational")
	}
}

func TestMinimumWithoutOne(t *testing.T) {
	for text, want := range map[string]certificates.Status{
		"x; x^2 + y^2 <= 1; x + y >= 2": certificates.Infeasible,
		"x; x = 1; x = 2":               certificates.Infeasible,
		"x; 1 <= x <= 1 - 1e-20":        certificates.Infeasible,
		"x; x*y >= 1; x >= 0; y <= 0":   certificates.Infeasible,
		"x^3 - x":                       certificates.Unbounded,
		"(y - x^2)^2 - x":               certificates.Unbounded,
		"x - y; x + y = 1":              certificates.Unbounded,
		"x; x*y = 1":                    certificates.Unbounded,
	} {
		result, err := Enclose(t.Context(), polytest.Program(t, text), withDigits(7))
		if got := result.Proved.Claim().Status; err != nil || got != want || !result.Complete {
			t.Errorf("%s: want %s, got %s %s %v", text, want, got, result.Reason, err)
		}
	}
}

func searchOf(t *testing.T, text string) *search {
	t.Helper()
	s, err := newSearch(polytest.Program(t, text), withDigits(7))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

const quartic = "x^4 + y^4 - 4*x*y" // least at (1, 1), with the value −2

func TestLocalSearchAloneFindsARationalMinimiser(t *testing.T) {
	s := searchOf(t, quartic)
	s.searchPoints(t.Context())
	if !s.guessed || s.upper.Cmp(big.NewRat(-2, 1)) != 0 || s.lower != nil {
		t.Errorf("got the bounds %v and %v", s.lower, s.upper)
	}
}

func TestOneRelaxationAloneGivesBothBounds(t *testing.T) {
	s := searchOf(t, quartic)
	relaxation, err := s.relaxation(t.Context(), s.level(2))
	if err == nil {
		err = s.tryRelaxation(t.Context(), relaxation, true)
	}
	// The upper bound can come only from the moments, and equal bounds only from the face of the minimiser.
	if want := big.NewRat(-2, 1); err != nil || !s.reached() || s.lower.Cmp(want) != 0 || s.upper.Cmp(want) != 0 {
		t.Errorf("got the bounds %v and %v, %v", s.lower, s.upper, err)
	}
}

func TestAFalseWitnessIsNotKept(t *testing.T) {
	s := searchOf(t, "x; x >= 1")
	s.offerUpper(t.Context(), &certificates.FeasiblePoint{Point: []*big.Rat{new(big.Rat)}}, true)
	s.offerLower(t.Context(), &certificates.LowerIdentity{Bound: big.NewRat(2, 1)})
	if s.lower != nil || s.upper != nil {
		t.Errorf("got the bounds %v and %v", s.lower, s.upper)
	}
}
