package polyopt

import (
	"context"
	"maps"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/topic/polynomial/gram"
)

// SquaresOf returns the program that writes p as a sum of squares, on half its Newton polytope.
func SquaresOf(ctx context.Context, p exact.Polynomial, scales []int) (gram.Program, error) {
	monomials, err := p.SquareBasis(ctx)
	program, group := gram.Program{Target: p, Scales: scales}, symmetry{}
	group.keep(p, exact.Monomial{})
	for _, basis := range group.split(monomials) {
		program.Blocks = append(program.Blocks, gram.Block{Factor: constant(one), Basis: basis})
	}
	return program, err
}

// Quotient returns the program σ − m·p = 0, for sums of squares σ and m, the second of degree at most 2·half
// and, if p is a form, a form too. The blocks of m have a factor of positive degree.
func Quotient(ctx context.Context, p exact.Polynomial, variables, half int, scales []int) (gram.Program, error) {
	monomials, err := monomialsUpTo(upTo(variables), half)
	if err != nil {
		return gram.Program{}, err
	}
	if IsForm(p) {
		monomials = slices.DeleteFunc(monomials, func(m exact.Monomial) bool { return m.Degree() < half })
	}
	group, support := symmetry{}, exact.Polynomial{}
	group.keep(p, exact.Monomial{})
	var blocks []gram.Block
	for _, basis := range group.split(monomials) {
		blocks = append(blocks, gram.Block{Factor: p.Scaled(minusOne), Basis: basis})
		sum := exact.Polynomial{}
		for _, b := range basis {
			sum.AddScaled(one, b)
		}
		for m := range sum.Mul(sum) {
			for term := range p {
				support[m.Mul(term)] = one
			}
		}
	}
	program, err := SquaresOf(ctx, support, scales)
	program.Target, program.Blocks = nil, append(program.Blocks, blocks...)
	return program, err
}

// IsForm reports whether all terms of p have one degree.
func IsForm(p exact.Polynomial) bool {
	monomials := p.Monomials()
	return len(p) == 0 || monomials[0].Degree() == monomials[len(p)-1].Degree()
}

// SquareRoot returns p as one weighted square, if it is one.
func SquareRoot(p exact.Polynomial) (certificates.Square, bool) {
	if len(p) == 0 {
		return certificates.Square{}, false
	}
	top := p.Monomials()[0]
	first, ok := SquaresOfTerms(exact.NewTerm(p[top], top))
	if !ok {
		return certificates.Square{}, false
	}
	root, rest := first[0].Root.Exact(), p.Scaled(new(big.Rat).Inv(p[top]))
	// Most polynomials that are no squares show it in one value.
	point := make([]*big.Rat, slices.Max(append(Variables(p), 0))+1)
	for v := range point {
		point[v] = big.NewRat(int64(2*v+3), 1)
	}
	if _, isSquare := rationalRoot(rest.Value(point)); !isSquare {
		return certificates.Square{}, false
	}
	lead := root.Monomials()[0]
	delete(rest, top)
	// The leading term of p − root² is twice the product of the root's leading and next terms.
	for len(rest) > 0 && len(root) <= len(p) {
		top := slices.MaxFunc(slices.Collect(maps.Keys(rest)), exact.Monomial.Compare)
		m, divides := top.Quo(lead)
		if !divides {
			break
		}
		next := exact.NewTerm(exact.Product(rest[top], big.NewRat(1, 2)), m)
		rest.AddScaled(minusOne, next.Mul(root))
		root.AddScaled(one, next)
		rest.AddScaled(minusOne, next.Mul(root))
	}
	if len(rest) > 0 {
		return certificates.Square{}, false
	}
	return gram.Squares([]exact.Polynomial{root}, gram.Triangle{{p[top]}})[0], true
}

// rationalRoot returns √x, if that is rational.
func rationalRoot(x *big.Rat) (*big.Rat, bool) {
	if x.Sign() < 0 {
		return nil, false
	}
	// Long roots are slow, and most numbers that are no squares show it modulo a small prime.
	for _, prime := range []int64{3, 7, 11, 13, 17, 19, 23, 29, 31, 37} {
		if p := big.NewInt(prime); big.Jacobi(x.Num(), p) < 0 || big.Jacobi(x.Denom(), p) < 0 {
			return nil, false
		}
	}
	root := exact.Fraction(new(big.Int).Sqrt(x.Num()), new(big.Int).Sqrt(x.Denom()))
	return root, exact.Product(root, root).Cmp(x) == 0
}

// SquaresOfTerms returns the terms of p as squares, if they all are.
func SquaresOfTerms(p exact.Polynomial) (squares []certificates.Square, ok bool) {
	for _, m := range p.Monomials() {
		root, isSquare := monomialRoot(m)
		if !isSquare || p[m].Sign() < 0 {
			return nil, false
		}
		squares = append(squares, certificates.Square{Weight: p[m], Root: certificates.NewPolynomial(exact.NewTerm(one, root))})
	}
	return squares, true
}
