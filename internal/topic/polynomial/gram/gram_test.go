package gram

import (
	"cmp"
	"errors"
	"iter"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/precision"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/polynomial/polytest"
	"github.com/conecert/conecert/verify"
)

var oneThread = Options{Options: topic.Options{Settings: run.Settings{Threads: 1}}}

// programOf returns the program target = bᵀQb. The polynomials of the basis have commas between them.
func programOf(t *testing.T, target, basis string) Program {
	t.Helper()
	block := Block{Factor: polytest.Polynomial(t, "1")}
	for text := range strings.SplitSeq(basis, ",") {
		block.Basis = append(block.Basis, polytest.Polynomial(t, text))
	}
	return Program{Target: polytest.Polynomial(t, target), Blocks: []Block{block}}
}

func systemOf(t *testing.T, p Program) *system {
	t.Helper()
	q, err := newQuotient(t.Context(), p, oneThread)
	if err != nil {
		t.Fatal(err)
	}
	s, err := q.system(t.Context(), p.Blocks)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func sumOf(t *testing.T, squares []certificates.Square) exact.Polynomial {
	t.Helper()
	sum := exact.Polynomial{}
	for _, square := range squares {
		if square.Weight.Sign() < 0 {
			t.Errorf("a square has the weight %v", square.Weight)
		}
		sum.AddScaled(square.Weight, square.Root.Exact().Mul(square.Root.Exact()))
	}
	return sum
}

// mustSolve multiplies the solution out.
func mustSolve(t *testing.T, p Program, s *Solution) {
	t.Helper()
	sum := exact.Polynomial{}
	sum.AddScaled(s.Lambda, p.Unit)
	for k, c := range s.Free {
		sum.AddScaled(c, p.Free[k])
	}
	for b, block := range s.Blocks {
		sum.AddScaled(one, block.Factor.Mul(sumOf(t, Squares(block.Basis, s.Grams[b]))))
	}
	if !polytest.Equal(sum, p.Target) {
		t.Errorf("the solution adds up to %s", sum.Text([]string{"x", "y", "z"}))
	}
}

func TestPruningDropsWhatCannotOccur(t *testing.T) {
	if s := systemOf(t, programOf(t, "x^2 + 1", "1, x, x^2, x^3, y")); s.size() != 2 || !s.determined() {
		t.Errorf("%d polynomials are left", s.size())
	}
}

func TestAnInnerPointIsRoundedInEveryArithmetic(t *testing.T) {
	p := programOf(t, "x^4 + x^3/3 + x + 5", "1, x, x^2")
	p.Scales = []int{1}
	for _, bits := range []int{precision.Float, precision.DoubleDouble, 384} {
		s := systemOf(t, p)
		deepest, err := s.deepest(t.Context(), bits, oneThread)
		if err != nil || !deepest.inside() || s.depthSolver.status().Bits != bits {
			t.Fatalf("%d bits: %+v, %v", bits, deepest, err)
		}
		found := s.round(t.Context(), deepest, oneThread)
		if found == nil {
			t.Fatalf("%d bits: no grid serves", bits)
		}
		mustSolve(t, p, found.Solution())
	}
}

// The only real zero is ∛2, so the numerical face has rank 3 and is irrational. The rational one has rank 1.
const cubeRoot, cubics = "(x^3 - 2)^2", "1, x, x^2, x^3"

func mustYieldTheMinimalPolynomial(t *testing.T, guesses iter.Seq[[]Block]) {
	t.Helper()
	for blocks := range guesses {
		basis := blocks[0].Basis
		if len(basis) == 1 && polytest.Equal(basis[0].Mul(basis[0]), polytest.Polynomial(t, cubeRoot)) {
			return
		}
	}
	t.Error("no guess is x³ − 2")
}

func TestAFaceFromTheDeepestPoint(t *testing.T) {
	s := systemOf(t, programOf(t, cubeRoot, cubics))
	deepest, err := s.deepest(t.Context(), precision.DoubleDouble, oneThread)
	if err != nil || deepest.inside() || deepest.outside() {
		t.Fatalf("%+v, %v", deepest, err)
	}
	mustYieldTheMinimalPolynomial(t, s.faces(t.Context(), deepest.grams, deepest.accuracy))
}

func TestAFaceFromAZero(t *testing.T) {
	root := new(big.Rat).SetFloat64(math.Cbrt(2))
	mustYieldTheMinimalPolynomial(t, systemOf(t, programOf(t, cubeRoot, cubics)).vanishing(t.Context(), [][]*big.Rat{{root}}, 50))
}

func TestMaximiseOnACircle(t *testing.T) {
	p := programOf(t, "3*x + 4*y", "1, x, y")
	p.Unit, p.Free = polytest.Polynomial(t, "1"), []exact.Polynomial{polytest.Polynomial(t, "x^2 + y^2 - 1")}
	found, err := Solve(t.Context(), p, Hints{}, oneThread)
	if err != nil {
		t.Fatal(err)
	}
	width := exact.Pow10(-20)
	optimum, err := found.Maximise(t.Context(), precision.DoubleDouble, width)
	if err != nil {
		t.Fatal(err)
	}
	solution := optimum.Round(t.Context(), width)
	mustSolve(t, p, solution)
	if loss := new(big.Rat).Sub(big.NewRat(-5, 1), solution.Lambda); loss.Sign() < 0 || loss.Cmp(width) > 0 {
		t.Errorf("λ = %s", solution.Lambda.FloatString(30))
	}
	if x := optimum.Moment(polytest.Polynomial(t, "x")); !(math.Abs(x+0.6) < 1e-9) {
		t.Errorf("the minimiser has x = %g", x)
	}
}

func TestTheWaysToFail(t *testing.T) {
	indefinite, tight, hurried := programOf(t, "x^4 - 3*x^2 + 1", "1, x, x^2"), oneThread, oneThread
	tight.MaxMemory, hurried.MostSeconds = 100, 1e-9
	if _, err := Solve(t.Context(), indefinite, Hints{}, oneThread); !errors.Is(err, ErrInfeasible) || !InVain(err) {
		t.Errorf("an indefinite target: %v", err)
	}
	if _, err := Solve(t.Context(), indefinite, Hints{}, hurried); !errors.Is(err, ErrEffort) || InVain(err) {
		t.Errorf("with no time: %v", err)
	}
	if _, err := Solve(t.Context(), indefinite, Hints{}, tight); !errors.Is(err, run.ErrMemory) || !TooLarge(err) {
		t.Errorf("with no memory: %v", err)
	}
	if TooLarge(verify.ErrMemory) {
		t.Error("the refusal of a witness counts as that of its program")
	}
	negative := func(moments exact.Polynomial) bool {
		value := new(big.Rat)
		for m, c := range indefinite.Target {
			value.Add(value, new(big.Rat).Mul(c, cmp.Or(moments[m], zero)))
		}
		return value.Sign() < 0
	}
	if _, err := Solve(t.Context(), indefinite, Hints{Refute: negative}, oneThread); !errors.Is(err, ErrRefuted) {
		t.Errorf("no functional is negative on the target: %v", err)
	}
}

func TestBothWaysToSquares(t *testing.T) {
	basis := programOf(t, "1", "1, x, x^2").Blocks[0].Basis
	r := big.NewRat
	q := Triangle{{r(5, 1)}, {r(1, 3), r(70, 1)}, {r(-1, 7), r(2, 1), r(1, 1)}}
	want := polytest.Polynomial(t, "5 + 2*x/3 + (70 - 2/7)*x^2 + 4*x^3 + x^4")
	if squares, ok := squaresByElimination(basis, q, math.MaxInt); !ok || len(squares) != 3 || !polytest.Equal(sumOf(t, squares), want) {
		t.Errorf("by elimination: %v", squares)
	}
	if squares, ok := squaresByRounding(basis, q); !ok || !polytest.Equal(sumOf(t, squares), want) {
		t.Errorf("by rounding: %v", squares)
	}
}
