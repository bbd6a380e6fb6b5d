package inequality

import (
	"context"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/topic/polynomial/polyopt"
)

// withoutLoss goes down the chain of stabilisers: it makes the first variable the greatest
// of its orbit, then the second among the symmetries that keep the first, and so on.
func (s scene) withoutLoss(ctx context.Context) (steps []step, ordered scene) {
	for v := range s.variables {
		var permutations [][]int
		for w := v + 1; w < s.variables; w++ {
			to := make([]int, v, s.variables+len(s.roots))
			for fixed := range to {
				to[fixed] = fixed
			}
			budget := 200 // partial permutations to try
			if to = s.completeSymmetry(ctx, append(to, w), &budget); to != nil {
				permutations = append(permutations, to)
			}
		}
		for _, to := range permutations {
			s = s.with(minus(monomial(v), monomial(to[v])), nonnegative)
		}
		if len(permutations) > 0 {
			steps = append(steps, step{Symmetry: &certificates.Symmetry{Permutations: permutations, Greatest: certificates.NewPolynomial(monomial(v))}})
		}
	}
	return steps, s
}

// completeSymmetry returns a symmetry of the scene that starts so, or nil.
func (s scene) completeSymmetry(ctx context.Context, to []int, budget *int) []int {
	if *budget--; len(to) == s.variables {
		return s.asSymmetry(to)
	}
	// Each variable first stays, or goes where a transposition or a rotation would send it.
	candidates := []int{len(to), (to[len(to)-1] + 1) % s.variables}
	for w := range s.variables {
		if !slices.Contains(candidates, w) {
			candidates = append(candidates, w)
		}
	}
	for _, w := range slices.Compact(candidates) {
		if !slices.Contains(to, w) && s.mayKeepGoal(append(to, w)) && *budget > 0 && ctx.Err() == nil {
			if found := s.completeSymmetry(ctx, append(to, w), budget); found != nil {
				return found
			}
		}
	}
	return nil
}

// mayKeepGoal looks at the terms of the goal whose images the start of a permutation has just settled.
func (s scene) mayKeepGoal(to []int) bool {
	for m, c := range s.goal.p {
		if factors := m.Factors(); len(factors) > 0 && factors[len(factors)-1] == len(to)-1 && !s.hasImage(m, c, to) {
			return false
		}
	}
	return true
}

func (s scene) hasImage(m exact.Monomial, c *big.Rat, to []int) bool {
	x := s.goal.p[lead(permuted(polynomial{m: c}, to))]
	return x != nil && x.Cmp(c) == 0
}

// asSymmetry extends a permutation of the problem's variables to the roots. It returns nil unless that keeps all facts.
func (s scene) asSymmetry(to []int) []int {
	to = slices.Clone(to)
	for _, r := range s.roots {
		v := len(to)
		if to = append(to, v); r.definition == nil {
			continue
		}
		at := slices.IndexFunc(s.roots, func(other root) bool {
			if other.definition == nil {
				return false
			}
			to[v] = slices.Max(polyopt.Variables(other.definition))
			return newFact(permuted(r.definition, to), zero).key == newFact(other.definition, zero).key
		})
		if at < 0 || slices.Contains(to[:v], to[v]) {
			return nil
		}
	}
	for m, c := range s.goal.p {
		if !s.hasImage(m, c, to) {
			return nil
		}
	}
	for _, f := range s.facts {
		if s.known(permuted(f.p, to))&^f.signs != 0 {
			return nil
		}
	}
	return to
}
