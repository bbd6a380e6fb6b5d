package inequality

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/topic/polynomial/polyopt"
)

// A squaring reads the goal as "greater exceeds lesser". If lesser is not negative, the same holds for their powers, which have fewer roots.
type squaring struct {
	greater, lesser polynomial
	exponent        int
	reduction       // of greater^exponent − lesser^exponent
}

// squared returns the way that raises both sides of the goal to a power, as one does by hand.
func (s *search) squared(sc scene) way {
	return lazily(firstBudget/mostCases, func(ctx context.Context) way {
		candidates := sc.squarings()
		for _, q := range candidates {
			if steps, done := sc.termByTerm(q.lesser); done {
				return after(steps, s.afterSquaring(sc, q))
			}
		}
		if sc.depth > 0 { // degenerate cases are too many for a search in each
			return nowhere
		}
		const mostSought = 3
		for _, q := range candidates[:min(len(candidates), mostSought)] {
			if steps, done := s.directly(sc.against(q.lesser, negative))(ctx, cheapBudget); done {
				return after([]step{lemma(q.lesser, negative, steps)}, s.afterSquaring(sc, q))
			}
		}
		return nowhere
	})
}

// termByTerm shows that p is not negative, if that is known, or plain from the signs of the variables.
func (s scene) termByTerm(p polynomial) (steps []step, done bool) {
	if s.known(p)&negative == 0 {
		return nil, true
	}
	var sum []certificates.Product
	for _, m := range p.Monomials() {
		powers := []power{{monomial().Scaled(p[m]), 1}}
		for v, e := range m.Powers() {
			if e%2 == 1 && s.known(monomial(v))&negative != 0 {
				return nil, false
			}
			powers = append(powers, power{monomial(v), e})
		}
		if p[m].Sign() < 0 {
			return nil, false
		}
		sum = append(sum, certificates.Product{Factors: factorsOf(powers)})
	}
	return []step{identity(nil, p, nonnegative, sum...)}, true
}

// afterSquaring goes on from where lesser is known not to be negative. The power forgets that greater is not negative either, so a second way keeps that.
func (s *search) afterSquaring(sc scene, q squaring) way {
	goal := sc.goal
	power := q.step(sc)
	next := sc.against(q.rest, goal.signs)
	plain := after([]step{power}, s.anyhow(next))
	if sc.rootProducts(q.rest) > 1 { // the degree has doubled, and may do so twice more
		return sharing(0.2, plain)
	}
	if sc.hasRoot(q.greater) || sc.known(q.greater)&negative == 0 {
		return plain
	}
	sign := identity(nil, q.greater, goal.signs, product(goal.p), product(q.lesser))
	return either(plain, sharing(0.5, after([]step{sign, power}, s.anyhow(next.with(q.greater, goal.signs)))))
}

// step expands (goal + lesser)^exponent by the binomial theorem.
func (q squaring) step(sc scene) step {
	var sum []certificates.Product
	for k := q.exponent; k > 0; k-- {
		term := certificates.Product{Factors: factorsOf(slices.Concat(q.times, []power{{sc.goal.p, k}, {q.lesser, q.exponent - k}}))}
		if k < q.exponent {
			weight := new(big.Rat).SetInt(new(big.Int).Binomial(int64(q.exponent), int64(k)))
			term.Factors = append(product(monomial().Scaled(weight)).Factors, term.Factors...)
		}
		sum = append(sum, term)
	}
	for k, by := range q.multiples {
		if len(by) > 0 {
			sum = append(sum, product(negated(by), sc.roots[k].definition))
		}
	}
	return identity(nil, q.rest, sc.goal.signs, sum...)
}

// squarings returns those that leave fewer products of roots in the goal, the fewest first.
func (s scene) squarings() (all []squaring) {
	const mostParts, mostTerms, mostExponent, mostLeft = 5, 40, 4, 2
	exponent := 0
	for _, v := range polyopt.Variables(s.goal.p) {
		if v < s.variables {
			continue
		}
		if s.roots[v-s.variables].index == 1 { // the cases of the absolute values have begun, and will remove them all
			return nil
		}
		exponent = max(exponent, s.roots[v-s.variables].index)
	}
	if exponent < 2 || exponent > mostExponent || len(s.goal.p) > mostTerms {
		return nil
	}
	parts := s.byRoots(s.goal.p)
	if len(parts) > mostParts {
		return nil
	}
	for subset := 1; subset < 1<<len(parts)-1; subset++ {
		q := squaring{lesser: polynomial{}, exponent: exponent}
		for k, part := range parts {
			if subset>>k&1 == 1 {
				q.lesser.AddScaled(minusOne, part)
			}
		}
		q.greater = plus(s.goal.p, q.lesser)
		if s.known(q.lesser) == negative {
			continue
		}
		var ok bool
		q.reduction, ok = s.reduceRoots(minus(raised(q.greater, exponent), raised(q.lesser, exponent)))
		if ok && s.rootProducts(q.rest) <= min(s.rootProducts(s.goal.p)-1, mostLeft) {
			all = append(all, q)
		}
	}
	slices.SortStableFunc(all, func(p, q squaring) int {
		return cmp.Or(s.rootProducts(p.rest)-s.rootProducts(q.rest), len(p.rest)-len(q.rest))
	})
	return all
}

// byRoots gathers the terms of p that have the same product of roots.
func (s scene) byRoots(p polynomial) (parts []polynomial) {
	places := map[exact.Monomial]int{}
	for _, m := range p.Monomials() {
		roots := s.rootsOf(m)
		if _, found := places[roots]; !found {
			places[roots], parts = len(parts), append(parts, polynomial{})
		}
		parts[places[roots]][m] = p[m]
	}
	return parts
}

func (s scene) rootsOf(m exact.Monomial) exact.Monomial {
	return exact.NewMonomial(slices.DeleteFunc(m.Factors(), func(v int) bool { return v < s.variables })...)
}

// rootProducts counts the different products of roots in p, other than 1.
func (s scene) rootProducts(p polynomial) int {
	return len(slices.DeleteFunc(s.byRoots(p), func(part polynomial) bool { return s.rootsOf(lead(part)).Degree() == 0 }))
}

// A reduction of p is times·p = rest + Σ multiples[k]·(the definition of root k), where times is positive and each root's power in rest is below its index.
type reduction struct {
	times     []power
	rest      polynomial
	multiples []polynomial
}

// reduceRoots fails if a radicand has a denominator of unknown sign.
func (s scene) reduceRoots(p polynomial) (d reduction, ok bool) {
	d = reduction{rest: p, multiples: make([]polynomial, len(s.roots))}
	for k, r := range slices.Backward(s.roots) {
		v := s.variables + k
		for parts := coefficientsIn(d.rest, v); r.definition != nil && len(parts) > r.index; parts = coefficientsIn(d.rest, v) {
			below, ok := s.positiveDenominator(r)
			if !ok {
				return d, false
			}
			denominator, top := productOf(below), coefficientsIn(r.definition, v)[r.index]
			scale := new(big.Rat).Quo(denominator[lead(denominator)], top[lead(top)])
			if !equal(top.Scaled(scale), denominator) {
				return d, false
			}
			quotient := parts[len(parts)-1].Mul(raised(monomial(v), len(parts)-1-r.index)).Scaled(scale)
			for i, by := range d.multiples {
				d.multiples[i] = by.Mul(denominator)
			}
			d.times, d.multiples[k] = append(d.times, below...), plus(quotient, d.multiples[k])
			d.rest = minus(d.rest.Mul(denominator), quotient.Mul(r.definition))
		}
	}
	return d, true
}

// positiveDenominator returns that of a radicand, or its negative, as powers that are known to be positive.
func (s scene) positiveDenominator(r root) (below []power, ok bool) {
	for _, p := range r.below {
		base, known := tidy(p.base), s.known(p.base)
		if known == negative {
			base = negated(base)
		}
		if known&zero != 0 || known == nonzero && p.exponent%2 == 1 {
			return nil, false
		}
		below = append(below, power{base, p.exponent})
	}
	return below, true
}
