package inequality

import (
	"maps"
	"math/big"
	"slices"

	"github.com/conecert/conecert/exact"
)

type polynomial = exact.Polynomial

var one, minusOne = big.NewRat(1, 1), big.NewRat(-1, 1)

func monomial(variables ...int) polynomial {
	return exact.NewTerm(one, exact.NewMonomial(variables...))
}

func negated(p polynomial) polynomial { return p.Scaled(minusOne) }

func minus(p, q polynomial) polynomial {
	difference := negated(q)
	difference.AddScaled(one, p)
	return difference
}

func plus(p, q polynomial) polynomial { return minus(p, negated(q)) }

func raised(p polynomial, exponent int) polynomial {
	result := monomial()
	for range exponent {
		result = result.Mul(p)
	}
	return result
}

func equal(p, q polynomial) bool {
	return maps.EqualFunc(p, q, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 })
}

// lead returns the greatest monomial, or 1 for the polynomial 0.
func lead(p polynomial) (greatest exact.Monomial) {
	for m := range p {
		if m.Compare(greatest) > 0 {
			greatest = m
		}
	}
	return greatest
}

// primitive returns q and c with p = c·q, where q has coprime integer coefficients and a positive first one. For 0, q is 1.
func primitive(p polynomial) (polynomial, *big.Rat) {
	if len(p) == 0 {
		return monomial(), new(big.Rat)
	}
	integers, denominator := exact.ClearDenominators(slices.Collect(maps.Values(p)))
	divisor := new(big.Int)
	for _, x := range integers {
		divisor.GCD(nil, nil, divisor, x)
	}
	content := new(big.Rat).SetFrac(divisor, denominator)
	if p[lead(p)].Sign() < 0 {
		content.Neg(content)
	}
	return p.Scaled(new(big.Rat).Inv(content)), content
}

// tidy returns the positive multiple of p that has coprime integer coefficients.
func tidy(p polynomial) polynomial {
	q, content := primitive(p)
	return q.Scaled(big.NewRat(int64(content.Sign()), 1))
}

// divide returns q and r with p = q·by + r, where the leading monomial of by divides no term of r.
func divide(p, by polynomial) (quotient, remainder polynomial) {
	quotient, remainder = polynomial{}, maps.Clone(p)
	top := lead(by)
	for {
		part := polynomial{}
		for m, c := range remainder {
			if lower, divides := m.Quo(top); divides {
				part[lower] = new(big.Rat).Quo(c, by[top])
			}
		}
		if len(part) == 0 {
			return quotient, remainder
		}
		quotient.AddScaled(one, part)
		remainder.AddScaled(minusOne, part.Mul(by))
	}
}

// coefficientsIn returns the polynomials cₖ, free of variable v, with p = Σ cₖvᵏ. There is at least one.
func coefficientsIn(p polynomial, v int) []polynomial {
	coefficients := []polynomial{{}}
	for m, c := range p {
		others := slices.DeleteFunc(m.Factors(), func(w int) bool { return w == v })
		k := m.Degree() - len(others)
		for len(coefficients) <= k {
			coefficients = append(coefficients, polynomial{})
		}
		coefficients[k][exact.NewMonomial(others...)] = c
	}
	return coefficients
}

// substitute puts values[v] in place of each variable v, by Horner's rule.
func substitute(p polynomial, values []polynomial) polynomial {
	if p.Degree() == 0 {
		return p.Scaled(one)
	}
	v := lead(p).Factors()[0]
	result := polynomial{}
	for _, c := range slices.Backward(coefficientsIn(p, v)) {
		result = result.Mul(values[v])
		result.AddScaled(one, substitute(c, values))
	}
	return result
}

// permuted puts variable to[v] in place of each variable v.
func permuted(p polynomial, to []int) polynomial {
	image := make(polynomial, len(p))
	for m, c := range p {
		factors := m.Factors()
		for k, v := range factors {
			factors[k] = to[v]
		}
		image[exact.NewMonomial(factors...)] = c
	}
	return image
}

// commonMonomial returns the greatest monomial that divides p, and the quotient.
func commonMonomial(p polynomial) (common exact.Monomial, rest polynomial) {
	rest = p
	for _, v := range lead(p).Factors() {
		if quotient, remainder := divide(rest, monomial(v)); len(remainder) == 0 {
			common, rest = common.Mul(exact.NewMonomial(v)), quotient
		}
	}
	return common, rest
}

// A power is base^exponent.
type power struct {
	base     polynomial
	exponent int
}

func productOf(powers []power) polynomial {
	product := monomial()
	for _, p := range powers {
		product = product.Mul(raised(p.base, p.exponent))
	}
	return product
}
