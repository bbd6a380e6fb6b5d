package trig

import (
	"maps"
	"math/big"
)

// The generators of the ring in which the induction is checked.
const (
	symbolX      = iota
	symbolLambda // λ
	symbolN
	symbolRoot   // 1/√(1 − x²)
	symbolArcsin // arcsin x
	symbolSin    // sin(λ arcsin x)
	symbolCos    // cos(λ arcsin x)
	symbolCount
)

// A symbolic is a polynomial in the generators: a map from exponents to nonzero
// coefficients. It is never changed once built.
type symbolic map[[symbolCount]int]*big.Rat

func symbol(s int) symbolic {
	var exponents [symbolCount]int
	exponents[s] = 1
	return symbolic{exponents: big.NewRat(1, 1)}
}

func symbolicInt(c int) symbolic { return symbolic{}.plus(symbolic{{}: big.NewRat(int64(c), 1)}) }

func (p symbolic) plus(q symbolic) symbolic {
	sum := symbolic{}
	maps.Copy(sum, p)
	for exponents, c := range q {
		sum.accumulate(exponents, c)
	}
	return sum
}

func (p symbolic) accumulate(exponents [symbolCount]int, c *big.Rat) {
	if old, found := p[exponents]; found {
		c = new(big.Rat).Add(old, c)
	}
	p[exponents] = c
	if c.Sign() == 0 {
		delete(p, exponents)
	}
}

func (p symbolic) minus(q symbolic) symbolic { return p.plus(q.times(symbolicInt(-1))) }
func (p symbolic) equals(q symbolic) bool    { return len(p.minus(q)) == 0 }

func (p symbolic) times(q symbolic) symbolic {
	product := symbolic{}
	for left, a := range p {
		for exponents, b := range q {
			for s := range exponents {
				exponents[s] += left[s]
			}
			product.accumulate(exponents, new(big.Rat).Mul(a, b))
		}
	}
	return product
}

func (p symbolic) power(k int) symbolic {
	result := symbolicInt(1)
	for range k {
		result = result.times(p)
	}
	return result
}

// replacePowers maps each power s^k in p, k ≥ 0, to image(k), linearly.
func (p symbolic) replacePowers(s int, image func(k int) symbolic) symbolic {
	var result symbolic
	for exponents, c := range p {
		k := exponents[s]
		exponents[s] = 0
		result = result.plus(symbolic{exponents: c}.times(image(k)))
	}
	return result
}

func (p symbolic) at(s int, value symbolic) symbolic { return p.replacePowers(s, value.power) }

// derivative differentiates by x, with the chain rule.
func (p symbolic) derivative() symbolic {
	root, inner := symbol(symbolRoot), symbol(symbolLambda).times(symbol(symbolRoot))
	var result symbolic
	for s, slope := range map[int]symbolic{
		symbolX:      symbolicInt(1),
		symbolRoot:   symbol(symbolX).times(root.power(3)),
		symbolArcsin: root,
		symbolSin:    inner.times(symbol(symbolCos)),
		symbolCos:    inner.times(symbol(symbolSin)).times(symbolicInt(-1)),
	} {
		partial := p.replacePowers(s, func(k int) symbolic { return symbolicInt(k).times(symbol(s).power(k - 1)) })
		result = result.plus(partial.times(slope))
	}
	return result
}

// vanishes reports whether p is zero given that root²·(1 − x²) = 1. It clears
// the even powers of the root by multiplying with a power of 1 − x².
func (p symbolic) vanishes() bool {
	highest := 0
	for exponents := range p {
		highest = max(highest, exponents[symbolRoot])
	}
	radicand := symbolicInt(1).minus(symbol(symbolX).power(2))
	return len(p.replacePowers(symbolRoot, func(k int) symbolic {
		return symbol(symbolRoot).power(k % 2).times(radicand.power(highest/2 - k/2))
	})) == 0
}

// atOrigin evaluates at x = 0.
func (p symbolic) atOrigin() symbolic {
	for s, value := range map[int]int{symbolX: 0, symbolRoot: 1, symbolArcsin: 0, symbolSin: 0, symbolCos: 1} {
		p = p.at(s, symbolicInt(value))
	}
	return p
}

// hasPositiveCoefficients implies that p ≥ 0 wherever its generators are.
func (p symbolic) hasPositiveCoefficients() bool {
	for _, c := range p {
		if c.Sign() < 0 {
			return false
		}
	}
	return true
}
