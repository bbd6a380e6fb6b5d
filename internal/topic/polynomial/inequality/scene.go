package inequality

import (
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic/polynomial/polyopt"
)

// signs is the set of signs that a polynomial may have.
type signs uint8

const (
	negative signs = 1 << iota
	zero
	positive

	nonnegative = zero | positive
	nonpositive = negative | zero
	nonzero     = negative | positive
	anySign     = negative | zero | positive
)

var relations = [anySign + 1]string{negative: "<", zero: "=", positive: ">", nonnegative: ">=", nonpositive: "<=", nonzero: "!="}

func signsOf(relation string) signs { return signs(slices.Index(relations[:], relation)) }

// times returns the signs of a multiple by a number of this sign, which is not 0.
func (s signs) times(sign int) signs {
	if sign > 0 {
		return s
	}
	return s&zero | s&negative<<2 | s&positive>>2
}

// A fact is one that the checker knows. It is never negative or nonpositive: its polynomial is negated instead.
type fact struct {
	p     polynomial
	signs signs
	// implied says that it follows from the others, so that a sum of squares gains little by it.
	implied bool
	key     string // the same for all multiples of p
	leading int    // the sign of the first coefficient
}

func newFact(p polynomial, s signs) fact {
	if s == negative || s == nonpositive {
		p, s = negated(p), s.times(-1)
	}
	q, content := primitive(p)
	return fact{p: p, signs: s, key: q.Text(nil), leading: content.Sign()}
}

// A root is a variable that stands for one.
type root struct {
	index int
	// definition is below·root^index − radicand, which is known to be 0.
	definition polynomial
	below      []power
}

// A scene is what the checker knows at one place in a proof, from which a contradiction is sought.
// Its methods change no scene, and return new ones.
type scene struct {
	variables int // of the problem; the roots follow
	roots     []root
	facts     []fact
	// goal is the opposite of what is to be shown, so positive or nonnegative.
	goal fact
	// absurd says that the checker has the contradiction already.
	absurd bool
	depth  int // the number of degenerate cases that this one lies in
}

// known returns the signs that p may have, by the fact about a multiple of it.
func (s scene) known(p polynomial) signs {
	f := newFact(p, anySign)
	switch at := slices.IndexFunc(s.facts, func(g fact) bool { return g.key == f.key }); {
	case p.Degree() == 0:
		return 1 << (f.leading + 1)
	case at >= 0:
		return s.facts[at].signs.times(f.leading * s.facts[at].leading)
	}
	return anySign
}

// place returns the index of the fact about a multiple of p, or −1.
func (s scene) place(p polynomial) int {
	key := newFact(p, anySign).key
	return slices.IndexFunc(s.facts, func(f fact) bool { return f.key == key })
}

// with adds a fact.
func (s scene) with(p polynomial, t signs) scene { return s.learn(p, t, false) }

func (s scene) learn(p polynomial, t signs, implied bool) scene {
	before := s.known(p)
	if before&t == 0 {
		s.absurd = true
	}
	if s.absurd || before&t == before {
		return s
	}
	f := newFact(p, before&t)
	f.implied = implied || f.signs == nonzero
	s.facts = slices.Clone(s.facts)
	at := s.place(p)
	if at < 0 {
		at, s.facts = len(s.facts), append(s.facts, f)
	} else {
		f.implied = f.implied && s.facts[at].implied && f.signs != zero
	}
	s.facts[at] = f
	if s.goal.p != nil && s.known(s.goal.p)&s.goal.signs == 0 {
		s.absurd = true
	}
	return s
}

// against sets the goal: the checker knows that p has these signs, which are not zero or nonzero.
func (s scene) against(p polynomial, t signs) scene {
	s.goal = newFact(p, t)
	s.absurd = s.absurd || s.known(p)&t == 0
	return s
}

// isLinear reports whether p is of degree 1 at most, and has no root.
func (s scene) isLinear(p polynomial) bool { return p.Degree() <= 1 && !s.hasRoot(p) }

func (s scene) hasRoot(p polynomial) bool {
	return slices.ContainsFunc(polyopt.Variables(p), func(v int) bool { return v >= s.variables })
}

type step = certificates.DerivationStep

func suppose(p polynomial, s signs, steps ...step) step {
	return step{Suppose: &certificates.Supposition{Polynomial: certificates.NewPolynomial(p), Relation: relations[s], Steps: steps}}
}

// identity is the step multiplier·p = sum, which shows that p has these signs.
func identity(multiplier []certificates.Product, p polynomial, s signs, sum ...certificates.Product) step {
	return step{Identity: &certificates.SignIdentity{Multiplier: multiplier, Polynomial: certificates.NewPolynomial(p), Sum: sum, Relation: relations[s]}}
}

func product(factors ...polynomial) (result certificates.Product) {
	for _, p := range factors {
		result.Factors = append(result.Factors, certificates.Power{Base: certificates.NewPolynomial(p), Exponent: 1})
	}
	return result
}

// lemma turns the steps that refute "p has these signs" into one step.
func lemma(p polynomial, refuted signs, steps []step) step {
	if len(steps) == 1 && steps[0].Identity != nil && equal(steps[0].Identity.Polynomial.Exact(), negated(newFact(p, refuted).p)) {
		return steps[0]
	}
	return suppose(p, refuted, steps...)
}
