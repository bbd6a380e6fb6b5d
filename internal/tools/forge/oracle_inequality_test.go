package forge

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
)

// grid holds the values at which the inequalities here are tight, and numbers on both sides of each.
var grid = []*big.Rat{big.NewRat(-4, 1), big.NewRat(-1, 1), big.NewRat(-1, 4), new(big.Rat), big.NewRat(1, 4), big.NewRat(1, 1), big.NewRat(4, 1)}

// sampled knows less than the truth. It denies "proved" if a point of a grid in two variables is a counterexample,
// and "refuted" if the witness's point is not one. Where a root is irrational, it denies nothing.
func sampled(body certificates.Body) (t truth) {
	q := body.(*certificates.Inequality)
	holds := true
	for k := range len(grid) * len(grid) {
		at := sample{values: map[string]*big.Rat{}}
		for i, name := range q.Problem.Variables {
			at.values[name] = grid[[]int{k % len(grid), k / len(grid)}[i%2]]
		}
		holds = holds && (!at.refutes(q.Problem) || at.irrational)
	}
	if holds {
		t = t.and(certificates.Proved)
	}
	if c := q.Witness.Counterexample; c != nil {
		at := sample{values: map[string]*big.Rat{}}
		for i, name := range q.Problem.Variables {
			at.values[name] = at.evaluate(c.Point[i])
		}
		if at.refutes(q.Problem) || at.irrational {
			t = t.and(certificates.Refuted)
		}
	}
	return t
}

// A sample is a point, with what evaluation has met there so far.
type sample struct {
	values                map[string]*big.Rat
	undefined, irrational bool
}

func (s *sample) refutes(p certificates.InequalityProblem) bool {
	// Both count every comparison, since any of them may be undefined.
	missed, failed := s.failures(p.Hypotheses), s.failures(p.Claims)
	return missed == 0 && failed > 0 && !s.undefined
}

func (s *sample) failures(comparisons []certificates.Comparison) (count int) {
	allowed := [][]string{{"<", "<=", "!="}, {"=", "<=", ">="}, {">", ">=", "!="}}
	for _, c := range comparisons {
		if !slices.Contains(allowed[1+s.evaluate(c.Left).Cmp(s.evaluate(c.Right))], c.Relation) {
			count++
		}
	}
	return count
}

func (s *sample) evaluate(e certificates.Expression) *big.Rat {
	switch e.Op {
	case "number":
		return e.Number
	case "variable":
		return s.values[e.Name]
	}
	x := new(big.Rat).Set(s.evaluate(e.Args[0]))
	switch e.Op {
	case "sum":
		for _, arg := range e.Args[1:] {
			x.Add(x, s.evaluate(arg))
		}
	case "product":
		for _, arg := range e.Args[1:] {
			x.Mul(x, s.evaluate(arg))
		}
	case "negative":
		x.Neg(x)
	case "abs":
		x.Abs(x)
	case "power":
		x = power(x, e.N)
	case "reciprocal":
		if s.undefined = s.undefined || x.Sign() == 0; !s.undefined {
			x.Inv(x)
		}
	case "root":
		if s.undefined = s.undefined || x.Sign() < 0; !s.undefined {
			root := new(big.Rat).SetFrac(new(big.Int).Sqrt(x.Num()), new(big.Int).Sqrt(x.Denom()))
			s.irrational = s.irrational || power(root, e.N).Cmp(x) != 0
			x = root
		}
	}
	return x
}

func power(x *big.Rat, n int) *big.Rat {
	exponent := big.NewInt(int64(n))
	return new(big.Rat).SetFrac(new(big.Int).Exp(x.Num(), exponent, nil), new(big.Int).Exp(x.Denom(), exponent, nil))
}
