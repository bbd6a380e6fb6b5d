package exact

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomPolynomial(rng *rand.Rand, variables []int, terms int) Polynomial {
	p := Polynomial{}
	for range terms {
		var factors []int
		for range rng.IntN(5) {
			factors = append(factors, variables[rng.IntN(len(variables))])
		}
		p.AddTerm(big.NewRat(rng.Int64N(9)-4, 1+rng.Int64N(6)), NewMonomial(factors...))
	}
	return p
}

func plainValue(p Polynomial, point []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for m, c := range p {
		term := new(big.Rat).Set(c)
		for _, v := range m.Factors() {
			term.Mul(term, point[v])
		}
		sum.Add(sum, term)
	}
	return sum
}

func TestPolynomialArithmeticAgreesWithValues(t *testing.T) {
	rng, variables := rand.New(rand.NewPCG(1, 1)), []int{0, 1, 255, 256, 257} // both bytes of a factor matter
	for range 200 {
		point, constants := make([]*big.Rat, 258), make([]Polynomial, 258)
		for v := range point {
			point[v] = big.NewRat(rng.Int64N(41)-20, 1+rng.Int64N(7))
			constants[v] = NewTerm(point[v], Monomial{})
		}
		p, q := randomPolynomial(rng, variables, 5), randomPolynomial(rng, variables, 4)
		want := new(big.Rat).Mul(plainValue(p, point), plainValue(q, point))
		if p.Mul(q).Value(point).Cmp(want) != 0 || p.Mul(q).Substitute(constants).Value(nil).Cmp(want) != 0 {
			t.Fatalf("the product of %v and %v has the wrong value", p, q)
		}
		rule := p.Derivative(256).Mul(q)
		rule.AddScaled(big.NewRat(1, 1), q.Derivative(256).Mul(p))
		if rule.AddScaled(big.NewRat(-1, 1), p.Mul(q).Derivative(256)); len(rule) != 0 {
			t.Fatalf("the product rule fails for %v and %v", p, q)
		}
	}
}

func TestMonomialQuo(t *testing.T) {
	if q, ok := NewMonomial(0, 0, 2, 300).Quo(NewMonomial(300, 0)); !ok || q != NewMonomial(0, 2) {
		t.Errorf("got %v, %v", q.Factors(), ok)
	}
	for _, n := range []Monomial{NewMonomial(1), NewMonomial(2, 2), NewMonomial(3), NewMonomial(0, 0, 0, 0)} {
		if _, ok := NewMonomial(0, 0, 2).Quo(n); ok {
			t.Errorf("%v divides x₀²x₂", n.Factors())
		}
	}
}

func TestSquareBasisHoldsEveryRoot(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 500 {
		sum, roots := Polynomial{}, []Monomial(nil)
		for range 1 + rng.IntN(3) {
			q := randomPolynomial(rng, []int{0, 1, 2}, 1+rng.IntN(5))
			sum.AddScaled(big.NewRat(1, 1), q.Mul(q))
			roots = append(roots, q.Monomials()...)
		}
		basis, err := sum.SquareBasis(t.Context())
		if err != nil || slices.ContainsFunc(roots, func(m Monomial) bool { return !slices.Contains(basis, m) }) {
			t.Fatalf("the basis of %s lacks a monomial: %v", sum.Text([]string{"x", "y", "z"}), err)
		}
	}
}

func TestSquareBasisIsSmallOrRefused(t *testing.T) {
	one := big.NewRat(1, 1)
	motzkin := Polynomial{NewMonomial(0, 0, 0, 0, 1, 1): one, NewMonomial(0, 0, 1, 1, 1, 1): one, NewMonomial(0, 0, 1, 1): big.NewRat(-3, 1), {}: one}
	basis, err := motzkin.SquareBasis(t.Context())
	if want := []Monomial{{}, NewMonomial(0, 1), NewMonomial(0, 1, 1), NewMonomial(0, 0, 1)}; err != nil || !slices.Equal(basis, want) {
		t.Errorf("got %v, %v", basis, err)
	}
	huge := Polynomial{}
	for v := range 6 {
		huge[NewMonomial(slices.Repeat([]int{v}, 100)...)] = one
	}
	if _, err := huge.SquareBasis(t.Context()); !errors.Is(err, ErrLimit) {
		t.Errorf("got %v, want ErrLimit", err)
	}
}

// A statement spells its polynomial so.
func TestPolynomialText(t *testing.T) {
	p := Polynomial{NewMonomial(0, 0, 1): big.NewRat(-1, 1), NewMonomial(0): big.NewRat(3, 2), {}: big.NewRat(-1, 1)}
	if got := p.Text([]string{"x", "y"}); got != "-x^2*y + 3/2*x - 1" {
		t.Errorf("got %s", got)
	}
}

// A needless monomial asks more of a moment matrix than its certificate may give.
func TestSquareBasisKeepsNoMonomialThatCouldGo(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range 200 {
		p := Polynomial{}
		for range 3 {
			factors := append(make([]int, 2*rng.IntN(6)), slices.Repeat([]int{1}, 2*rng.IntN(6))...)
			p[NewMonomial(factors...)] = big.NewRat(1, 1)
		}
		basis, err := p.SquareBasis(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range basis {
			isFactor := func(a Monomial) bool {
				b, divides := m.Mul(m).Quo(a)
				return divides && a != m && slices.Contains(basis, b)
			}
			if p[m.Mul(m)] == nil && !slices.ContainsFunc(basis, isFactor) {
				t.Fatalf("the basis of %s keeps %v", p.Text(nil), m.Factors())
			}
		}
	}
}
