package inequality

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic/polynomial/polyopt"
)

// simplifyRoots finds a root that is 0 or an absolute value in this scene, and returns the way that removes it and then goes on.
func (s *search) simplifyRoots(sc scene, then func(scene) way) (way, bool) {
	for k, r := range sc.roots {
		if r.index == 1 || r.definition == nil {
			continue
		}
		v := sc.variables + k
		defined := func(definition polynomial) scene {
			next := sc
			next.roots = slices.Clone(sc.roots)
			next.roots[k] = root{index: 1, definition: definition}
			return next
		}
		parts := coefficientsIn(r.definition, v)
		if x := monomial(v); sc.known(x) == zero {
			radicand := negated(parts[0])
			shown := identity(nil, radicand, zero, certificates.Product{Factors: factorsOf([]power{{parts[r.index], 1}, {x, r.index}})}, product(negated(r.definition)))
			return after([]step{shown}, then(defined(x).with(radicand, zero))), true
		}
		if parts[r.index].Degree() > 0 {
			continue
		}
		scale := new(big.Rat).Inv(parts[r.index].Value(nil))
		radicand, equation := negated(parts[0]).Scaled(scale), r.definition.Scaled(scale)
		if multiples, vanishes := sc.vanishes(radicand); vanishes {
			x := monomial(v)
			shown := suppose(x, nonzero, identity([]certificates.Product{product(slices.Repeat([]polynomial{x}, r.index-1)...)}, x, zero, append(multiples, product(equation))...))
			if sc.known(x)&zero == 0 {
				return arrived(shown), true
			}
			return after([]step{shown}, then(defined(x))), true
		}
		if p, isSquare := exactRoot(radicand); isSquare && r.index == 2 {
			branch := func(p polynomial, t signs) way {
				next := defined(minus(monomial(v), p)).with(p, t)
				return after(absoluteValue(monomial(v), p, equation), lazyScene(next, then))
			}
			switch known := sc.known(p); {
			case known&negative == 0:
				return branch(p, nonnegative), true
			case known&positive == 0:
				return branch(negated(p), nonnegative), true
			}
			return split(p, nonnegative, branch(p, nonnegative), branch(negated(p), positive)), true
		}
	}
	return nil, false
}

// vanishes writes p as multiples of the linear equations, if it can.
func (s scene) vanishes(p polynomial) ([]certificates.Product, bool) {
	var c chart
	for _, f := range s.facts {
		if f.signs == zero && f.p.Degree() == 1 && c.span.Add(f.p, len(c.linear)) {
			c.linear = append(c.linear, f.p)
		}
	}
	multiples := c.linearMultiples(p)
	return multiples, equal(expand(multiples), p)
}

// exactRoot returns a polynomial whose square is p.
func exactRoot(p polynomial) (polynomial, bool) {
	square, ok := polyopt.SquareRoot(p)
	if !ok || p.Degree() == 0 {
		return nil, false
	}
	weight := square.Weight
	root := square.Root.Exact().Scaled(new(big.Rat).SetFrac(new(big.Int).Sqrt(weight.Num()), new(big.Int).Sqrt(weight.Denom())))
	return root, equal(root.Mul(root), p)
}

// absoluteValue shows r = p, where both are nonnegative and equation is r² − p².
// If they differed, (r + p)² = (r − p)² + 4rp would be positive.
func absoluteValue(r, p, equation polynomial) []step {
	difference := minus(r, p)
	square := []certificates.Product{{Factors: factorsOf([]power{{difference, 2}})}, product(r.Scaled(big.NewRat(4, 1)), p)}
	return []step{suppose(difference, nonzero, identity(square, difference, zero, product(plus(r, p), equation)))}
}

// withoutIdleRoots forgets the roots that neither the goal nor a hypothesis needs.
func (s scene) withoutIdleRoots() scene {
	needed := polyopt.Variables(s.goal.p)
	for _, f := range s.facts {
		if !f.implied && !s.isRootSign(f) {
			needed = append(needed, polyopt.Variables(f.p)...)
		}
	}
	s.roots = slices.Clone(s.roots)
	for k, r := range slices.Backward(s.roots) {
		if v := s.variables + k; slices.Contains(needed, v) {
			needed = append(needed, polyopt.Variables(r.definition)...)
		} else if r.definition != nil {
			s.roots[k] = root{index: 1}
			// The sign of the radicand followed from the root, and now has to stand for itself.
			if radicand := negated(coefficientsIn(r.definition, v)[0]); r.index > 1 && len(r.below) == 0 && radicand.Degree() > 0 && s.known(radicand) != anySign && !s.hasRoot(radicand) {
				s.facts = slices.Clone(s.facts)
				s.facts[s.place(radicand)].implied = false
			}
		}
	}
	return s
}

func (s scene) isRootSign(f fact) bool {
	return len(f.p) == 1 && f.p.Degree() == 1 && s.hasRoot(f.p) && f.signs != zero
}
