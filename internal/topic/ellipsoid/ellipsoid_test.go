package ellipsoid

import (
	"errors"
	"math/big"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/ellipsoid/bodies"
	method "github.com/conecert/conecert/solvers/ellipsoid"
)

func TestEachBodyEnclosesItsKnownValue(t *testing.T) {
	r := func(n int64) *big.Rat { return big.NewRat(n, 1) }
	opts := Options{Eps: big.NewRat(1, 10), Precision: 200}
	// The least of 1 + x − 2y over x, y ≥ 0 and x + y ≤ 3.
	program := &certificates.LinearProgram{Objective: []*big.Rat{r(1), r(1), r(-2)}, Minimize: true,
		Polytope: certificates.Polytope{Dimension: 2, Rows: [][]*big.Rat{{r(0), r(1), r(0)}, {r(0), r(0), r(1)}, {r(3), r(-1), r(-1)}}}}
	triangle := &certificates.Graph{Vertices: 3, Edges: []certificates.Edge{{U: 0, V: 1}, {U: 0, V: 2}, {U: 1, V: 2}}, Weights: []*big.Rat{r(1), r(3), r(4)}}
	path := &certificates.Graph{Vertices: 3, Edges: triangle.Edges[:2]}
	for want, solve := range map[int64]func() (Result, error){
		-5: func() (Result, error) { return Polytope(t.Context(), program, opts) },
		7:  func() (Result, error) { return Forest(t.Context(), triangle, opts) },
		2:  func() (Result, error) { return Theta(t.Context(), path, opts) },
	} {
		result, err := solve()
		if err != nil || !result.Complete {
			t.Fatalf("%d: %q, %v", want, result.Reason, err)
		}
		if got := result.Proved.Claim().Range(); got.Lower.Cmp(r(want)) > 0 || got.Upper.Cmp(r(want)) < 0 || !within(got, opts.Eps) {
			t.Errorf("got %v; want %d", got, want)
		}
	}
}

// The replay would make up for a point outside the body by taking all the bits.
func TestAShortenedPointStaysInTheBody(t *testing.T) {
	body := bodies.NewTheta(&certificates.Graph{Vertices: 2})
	course, err := method.Maximize(t.Context(), body, body.Objective, method.Options{Precision: 300})
	if err != nil {
		t.Fatal(err)
	}
	for _, bits := range []int{8, 20, 64} {
		numerators, denominator := exact.ClearDenominators(task{body: body}.shorten(course, bits))
		if body.Separate(method.Point{Numerators: numerators, Denominator: denominator}) != nil || denominator.BitLen() > bits+8 {
			t.Errorf("%d bits: %v over %v is outside, or long", bits, numerators, denominator)
		}
	}
}

func TestRoundingStaysWithinEps(t *testing.T) {
	eps, lower := big.NewRat(1, 100), big.NewRat(1, 3)
	for _, room := range []*big.Rat{big.NewRat(1, 200), exact.Pow10(-12), new(big.Rat)} {
		upper := new(big.Rat).Add(lower, eps)
		upper.Sub(upper, room)
		got := roundedClaim(certificates.Bounds(lower, upper), eps).Range()
		if got.Lower.Cmp(lower) > 0 || got.Upper.Cmp(upper) < 0 || !within(got, eps) || (got.Lower.Cmp(lower) == 0) != (room.Sign() == 0) {
			t.Errorf("with the room %v: got %v", room, got)
		}
	}
}

func TestWhatNoMachineHoldsIsRefused(t *testing.T) {
	if _, err := Theta(t.Context(), &certificates.Graph{Vertices: 2000}, Options{PlanOnly: true}); err == nil {
		t.Error("two million dimensions were accepted")
	}
	opts := Options{Options: topic.Options{Settings: run.Settings{MaxMemory: 1e6}}}
	if _, err := Theta(t.Context(), &certificates.Graph{Vertices: 10}, opts); !errors.Is(err, run.ErrMemory) {
		t.Errorf("got %v", err)
	}
}
