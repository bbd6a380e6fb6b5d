// Package inequality checks proofs and refutations of inequalities as they were typed.
//
// translate.go turns the problem into signs of quotients of polynomials. A proof leads from those
// to a contradiction by four rules: clear (state.go), identity (identity.go), suppose and symmetry (steps.go).
package inequality

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify/internal/proof"
)

// Check decides whether the claims hold at every real point that meets the
// hypotheses, and at which all expressions are defined.
//
// Theorem: a counterexample to a claim gives a point at which the starting facts of that claim
// hold (Statement). After each step, the facts still hold at some point (state).
// So if the steps leave a polynomial with no sign, there is no counterexample.
// If they do so without the claim, no point meets the hypotheses.
func Check(ctx context.Context, q *certificates.Inequality, env proof.Env) (proof.Finding, error) {
	a, p, w := NewArithmetic(ctx, env.Afford), &q.Problem, &q.Witness
	claims := sayAll(p.Claims, "the given claim holds")
	var finding proof.Finding
	var err error
	switch proofs, vacuous, refuted := len(w.Proofs) > 0, w.Vacuous != nil, w.Counterexample != nil; {
	case proofs && !vacuous && !refuted:
		err = checkProofs(a, p, w.Proofs)
		finding = proof.Verdict(certificates.Proved, "For all %s, %s%s.", sayPoints(p), claims, sayDefined(p, ", wherever"))
	case vacuous && !proofs && !refuted:
		err = checkVacuous(a, p, w.Vacuous)
		finding = proof.Verdict(certificates.Proved, "It is vacuous that %s: there are no %s%s.", claims, sayPoints(p), sayDefined(p, " at which"))
	case refuted && !proofs && !vacuous:
		err = refute(a, p, w.Counterexample)
		finding = proof.Verdict(certificates.Refuted, "For some %s, it is false that %s.", sayPoints(p), claims)
	default:
		err = errors.New("the witness must hold either proofs, or a proof that the claim is vacuous, or a counterexample")
	}
	switch {
	case errors.Is(a.Err(), proof.ErrUndecided):
		return proof.Finding{}, a.Err()
	case a.Err() != nil:
		return proof.Finding{}, fmt.Errorf("%w: %w", proof.ErrUndecided, a.Err())
	case err != nil:
		return proof.Finding{}, proof.Reject("%v", err)
	}
	return finding, nil
}

func checkProofs(a *Arithmetic, p *certificates.InequalityProblem, proofs []certificates.Derivation) error {
	if len(proofs) != len(p.Claims) {
		return fmt.Errorf("there are %d proofs for %d claims", len(proofs), len(p.Claims))
	}
	statement, err := Translate(a, p)
	if err != nil {
		return err
	}
	for claim, derivation := range proofs {
		if err := statement.start(a, claim).contradict(derivation.Steps); err != nil {
			return fmt.Errorf("proof %d: %w", claim, err)
		}
	}
	return nil
}

func checkVacuous(a *Arithmetic, p *certificates.InequalityProblem, derivation *certificates.Derivation) error {
	statement, err := Translate(a, p)
	if err != nil {
		return err
	}
	return statement.start(a, noClaim).contradict(derivation.Steps)
}

// maxSaid is the length up to which a statement spells comparisons out.
const maxSaid = 1000

func sayAll(all []certificates.Comparison, instead string) string {
	texts := make([]string, len(all))
	for k, c := range all {
		texts[k] = c.String()
	}
	if list := strings.Join(texts, " and "); len(list) <= maxSaid {
		return list
	}
	return instead
}

func sayPoints(p *certificates.InequalityProblem) string {
	points := "real " + strings.Join(p.Variables, ", ")
	if len(p.Variables) == 0 || len(points) > maxSaid/8 {
		points = "real values of " + proof.SayCount(len(p.Variables), "variable", "variables")
	}
	if len(p.Hypotheses) > 0 {
		points += " with " + sayAll(p.Hypotheses, "the "+proof.SayCount(len(p.Hypotheses), "given hypothesis", "given hypotheses"))
	}
	return points
}

// sayDefined words the restriction to where the expressions are defined, unless they plainly are everywhere.
// It names odd roots, since a reader may well take those to be defined for negative numbers too.
func sayDefined(p *certificates.InequalityProblem, lead string) string {
	var sides []certificates.Expression
	for _, c := range slices.Concat(p.Claims, p.Hypotheses) {
		sides = append(sides, c.Left, c.Right)
	}
	if !slices.ContainsFunc(sides, isPartial) {
		return ""
	}
	text := lead + " all these expressions are defined"
	if slices.ContainsFunc(sides, hasOddRoot) {
		text += " and no odd root is of a negative number"
	}
	return text
}

// hasOddRoot leaves out the roots of plain numbers, which are not negative.
func hasOddRoot(e certificates.Expression) bool {
	if e.Op == certificates.OpRoot && e.N%2 == 1 && e.Args[0].Op != certificates.OpNumber {
		return true
	}
	return slices.ContainsFunc(e.Args, hasOddRoot)
}

func isPartial(e certificates.Expression) bool {
	if e.Op == certificates.OpReciprocal || e.Op == certificates.OpRoot {
		return e.Args[0].Op != certificates.OpNumber || e.Args[0].Number.Sign() == 0
	}
	return slices.ContainsFunc(e.Args, isPartial)
}
