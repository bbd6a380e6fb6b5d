package fuzz

import (
	"fmt"
	"iter"
	"maps"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/prove"
)

var polyVariables, polyOne = []string{"x", "y", "z"}, big.NewRat(1, 1)

func FuzzPolynomial(f *testing.F) {
	addTexts(f, "x^4*y^2 - 3/2*x*y + 0.1", "(α − 2e+1)²·x₁ ≥ ½", "2xy + x**2\n- [y_{1}]^(2) # note", "x+y; 0 <= x <= 1,2y = x", "((x+y)^9)^9",
		"1//2*x[1,2] - 3 // 4 * x_{1,2}y", "x; 0 <= x, y <= 1", "x; x <= 1\n + y\n-x <= 3\n0 <= y, x + y <= 1")
	f.Fuzz(func(t *testing.T, data []byte) {
		read := func(s *formats.Source) (*certificates.PolynomialProgram, error) {
			return formats.ReadPolynomialProgram(s)
		}
		if program, ok := readBytes(t, data, read); ok {
			if err := (&certificates.Minimum{Problem: *program}).Validate(); err != nil {
				t.Fatal(err)
			}
		}
		spell := func(s *formats.Source) (string, error) {
			names, p, err := formats.ReadPolynomial(s)
			if err != nil {
				return "", err
			}
			return p.Exact().Text(names), (&certificates.SOS{Problem: certificates.SOSProblem{Variables: names, Polynomial: p}}).Validate()
		}
		if text, ok := readBytes(t, data, spell); ok && len(text) < 10_000 {
			if again, _ := readBytes(t, []byte(text), spell); again != text {
				t.Fatalf("%q is read back as %q", text, again)
			}
		}
	})
}

// A polyList prints as text when a property fails.
type polyList []exact.Polynomial

func (l polyList) String() (text string) {
	for _, p := range l {
		text += fmt.Sprintf("(%s) ", p.Text(polyVariables))
	}
	return text
}

// polyLists generates from one to most polynomials in x, y and z, and shrinks them by dropping terms.
func polyLists(most, degree int) gopter.Gen {
	draw := func(rng *rand.Rand, size int) polyList {
		list := make(polyList, 1+rng.Intn(most))
		for k := range list {
			list[k] = exact.Polynomial{}
			for range 2 + rng.Intn(size+1) {
				factors := make([]int, rng.Intn(degree+1))
				for i := range factors {
					factors[i] = rng.Intn(len(polyVariables))
				}
				list[k].AddTerm(big.NewRat(rng.Int63n(11)-5, 1+rng.Int63n(2)), exact.NewMonomial(factors...))
			}
		}
		return list
	}
	return Generator(draw, func(list polyList) iter.Seq[polyList] {
		return func(yield func(polyList) bool) {
			for k, p := range list {
				for _, m := range p.Monomials() {
					simpler := slices.Clone(list)
					simpler[k] = maps.Clone(p)
					if delete(simpler[k], m); !yield(simpler) {
						return
					}
				}
			}
		}
	})
}

func (l polyList) sumOfSquares() exact.Polynomial {
	sum := exact.Polynomial{}
	for _, p := range l {
		sum.AddScaled(polyOne, p.Mul(p))
	}
	return sum
}

func polyDecide(t *testing.T, p exact.Polynomial, nonnegative bool) prove.Result {
	problem := &certificates.SOSProblem{Variables: polyVariables, Polynomial: certificates.NewPolynomial(p), Nonnegative: nonnegative}
	result, err := prove.SumOfSquares(t.Context(), problem, prove.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// polyGrid yields the points of {−1, −1/2, 0, 1/2, 1}³.
func polyGrid(yield func([]*big.Rat) bool) {
	for code := range int64(125) {
		if !yield([]*big.Rat{big.NewRat(code%5-2, 2), big.NewRat(code/5%5-2, 2), big.NewRat(code/25-2, 2)}) {
			return
		}
	}
}

func TestSumsOfSquaresAreDecided(t *testing.T) {
	s := NewSuite(t).Costly(4)
	expandsBack := func(less *big.Rat) gopter.Prop {
		return prop.ForAll(func(roots polyList) bool {
			p := roots.sumOfSquares()
			p.AddTerm(less, exact.Monomial{})
			result := polyDecide(t, p, false)
			if result.Proved.Claim().Status != certificates.Proved {
				return false
			}
			for _, square := range result.Certificate.Body.(*certificates.SOS).Witness.Identity.Squares {
				p.AddScaled(new(big.Rat).Neg(square.Weight), square.Root.Exact().Mul(square.Root.Exact()))
			}
			return len(p) == 0
		}, polyLists(4, 2))
	}
	s.Holds("a sum of squares is proved, and expands back", expandsBack(new(big.Rat)))
	s.Falsifies("so is one less 1/1000", expandsBack(big.NewRat(-1, 1000)))

	neverProved := func(value *big.Rat) gopter.Prop {
		return prop.ForAll(func(roots polyList) bool {
			point := []*big.Rat{big.NewRat(1, 3), big.NewRat(-2, 1), big.NewRat(5, 7)}
			through := make(polyList, len(roots))
			for k, p := range roots {
				through[k] = maps.Clone(p)
				through[k].AddTerm(new(big.Rat).Neg(p.Value(point)), exact.Monomial{})
			}
			p := through.sumOfSquares()
			p.AddTerm(value, exact.Monomial{})
			return polyDecide(t, p, len(roots)%2 == 0).Proved.Claim().Status != certificates.Proved
		}, polyLists(4, 2))
	}
	s.Holds("a polynomial with the value −1e-20 is never proved", neverProved(new(big.Rat).Neg(exact.Pow10(-20))))
	s.Falsifies("nor is one with the value 0", neverProved(new(big.Rat)))
}

// polyInCube returns the program of the first polynomial in the cube [−1, 1]³, where the others are at least their value at 0 less 1.
func polyInCube(list polyList) *certificates.PolynomialProgram {
	program := &certificates.PolynomialProgram{Variables: polyVariables, Objective: certificates.NewPolynomial(list[0])}
	constraints := slices.Clone(list[1:])
	for v := range polyVariables {
		constraints = append(constraints, exact.NewTerm(big.NewRat(-1, 1), exact.NewMonomial(v, v)))
	}
	for _, g := range constraints {
		g = maps.Clone(g)
		g[exact.Monomial{}] = polyOne
		program.Constraints = append(program.Constraints, certificates.Constraint{Polynomial: certificates.NewPolynomial(g)})
	}
	return program
}

func polyLower(t *testing.T, program *certificates.PolynomialProgram, opts prove.MinimumOptions) *big.Rat {
	opts.Threads = 1
	result, err := prove.Minimum(t.Context(), program, opts)
	if err != nil || !result.Complete {
		t.Fatal(result.Reason, err)
	}
	return result.Proved.Claim().Lower
}

func TestLowerBoundsOfPrograms(t *testing.T) {
	s := NewSuite(t).Costly(4)
	unbeaten := func(raise *big.Rat) gopter.Prop {
		return prop.ForAll(func(list polyList) bool {
			program := polyInCube(list)
			lower := polyLower(t, program, prove.MinimumOptions{Order: 2})
			lower.Add(lower, raise)
			for point := range polyGrid {
				outside := slices.ContainsFunc(program.Constraints, func(c certificates.Constraint) bool { return c.Polynomial.Exact().Value(point).Sign() < 0 })
				if !outside && list[0].Value(point).Cmp(lower) < 0 {
					return false
				}
			}
			return true
		}, polyLists(3, 3))
	}
	s.Holds("no feasible point beats the lower bound", unbeaten(new(big.Rat)))
	s.Falsifies("nor the bound plus 1/1000", unbeaten(big.NewRat(1, 1000)))

	ascending := func(relaxations ...prove.Relaxation) gopter.Prop {
		return prop.ForAll(func(list polyList) bool {
			var previous *big.Rat
			for _, relaxation := range relaxations {
				lower := polyLower(t, polyInCube(list), prove.MinimumOptions{Relaxation: relaxation})
				if previous != nil && previous.Sub(previous, lower).Cmp(big.NewRat(1, 10_000)) > 0 {
					return false
				}
				previous = lower
			}
			return true
		}, polyLists(3, 2))
	}
	s.Holds("lp ≤ socp ≤ shor", ascending(prove.RelaxationLP, prove.RelaxationSOCP, prove.RelaxationShor))
	s.Falsifies("shor ≤ lp", ascending(prove.RelaxationShor, prove.RelaxationLP))
}

func TestSchurHornMajorisation(t *testing.T) {
	s := NewSuite(t).Costly(2)
	// The k largest eigenvalues add up to at least the k largest diagonal entries, and the smallest to at most the smallest.
	majorises := func(sign int) gopter.Prop {
		return prop.ForAll(func(rows [][]*big.Rat) bool {
			var diagonal []*big.Rat
			for i, row := range rows {
				diagonal = append(diagonal, row[i])
			}
			slices.SortFunc(diagonal, (*big.Rat).Cmp)
			top, bottom := new(big.Rat), new(big.Rat)
			for k := range rows {
				enclose := func(smallest bool) certificates.Claim {
					problem := &certificates.EigenvalueProblem{Matrix: *certificates.NewMatrix(rows), Count: k + 1, Smallest: smallest}
					result, err := prove.EigenvalueSum(t.Context(), problem, prove.Options{Threads: 1})
					if err != nil || !result.Complete {
						t.Fatal(result.Reason, err)
					}
					return result.Proved.Claim()
				}
				top.Add(top, diagonal[len(rows)-1-k])
				bottom.Add(bottom, diagonal[k])
				if enclose(false).Upper.Cmp(top) == -sign || enclose(true).Lower.Cmp(bottom) == sign {
					return false
				}
			}
			return true
		}, SymmetricMatrices())
	}
	s.Holds("the eigenvalues majorise the diagonal", majorises(1))
	s.Falsifies("the diagonal majorises the eigenvalues", majorises(-1))
}
