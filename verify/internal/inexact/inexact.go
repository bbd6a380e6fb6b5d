// Package inexact checks claims about programs and matrices whose data are uncertain, irrational or complex.
//
// It has no rule of its own for programs. Package stated gives the real form; that is checked as any
// other problem if it is rational, and otherwise for all data within enclosures, or exactly in a number field.
package inexact

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/certificates/stated"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/exact/symbolic"
	"github.com/conecert/conecert/verify/internal/algebraic"
	"github.com/conecert/conecert/verify/internal/program"
	"github.com/conecert/conecert/verify/internal/proof"
	"github.com/conecert/conecert/verify/internal/sdp"
)

// CheckUncertain is Check for kind uncertain.
func CheckUncertain(ctx context.Context, body *certificates.Uncertain, env proof.Env) (proof.Finding, error) {
	found, err := Check(ctx, (*certificates.Symbolic)(body), env)
	box := fmt.Sprintf("Let each decimal v of the data that is neither whole nor written p/q be any real within %s·max(1, |v|) of it", exact.Format(body.Problem.Uncertainty))
	// A certificate spells an exact half 0.5 too, so the spelling alone does not say what varies.
	switch {
	case len(body.Problem.Numbers) == 0:
		box += " (there is none)"
	case body.Problem.Program != nil:
		box += " (only those that the certificate lists as `numbers` vary, and equal bounds of a row or variable stay equal)"
	default:
		box += " (only those that the certificate lists as `numbers` vary)"
	}
	return proof.Finding{Claim: found.Claim, Statement: func(claim certificates.Claim) string {
		said := found.Statement(claim)
		return box + "; then, for every such choice, " + strings.ToLower(said[:1]) + said[1:]
	}}, err
}

// Check returns all that the parts of the witness prove.
func Check(ctx context.Context, body *certificates.Symbolic, env proof.Env) (found proof.Finding, err error) {
	p, err := stated.New(&body.Problem)
	if err != nil {
		return found, proof.Reject("%v", err)
	}
	w := &body.Witness
	parts := 0
	for _, present := range []bool{w.SDP != nil, w.Conic != nil, w.Program != nil, w.PSD != nil, w.Fan != nil} {
		if present {
			parts++
		}
	}
	switch {
	case parts > 1:
		return found, proof.Reject("a witness holds at most one of sdp, cbf, program, psd and eig")
	case p.Given().Matrix != nil && parts > 0 && w.Algebraic != nil:
		return found, proof.Reject("the witness of a matrix holds just one of psd, eig and algebraic")
	case p.Given().Matrix != nil:
		return checkMatrix(ctx, p, w, env)
	case w.Program != nil:
		found.Claim, err = checkBox(ctx, p, w, env)
	case parts == 1:
		found.Claim, err = checkRational(ctx, p, w, env)
	}
	if err == nil {
		found.Claim, err = algebraic.Extend(ctx, found.Claim, p, w.Form, w.Algebraic, env)
	}
	found.Statement = statement(p)
	return found, err
}

func checkRational(ctx context.Context, p *stated.Problem, w *certificates.StatedWitness, env proof.Env) (certificates.Claim, error) {
	var found proof.Finding
	var body certificates.Body
	var check func() error
	switch form := p.Rational(); {
	case form != nil && form.SDP != nil && w.SDP != nil:
		b := &certificates.SDP{Problem: *form.SDP, Witness: *w.SDP}
		body, check = b, func() (err error) { found, err = sdp.Check(ctx, b, env); return err }
	case form != nil && form.Conic != nil && w.Conic != nil:
		b := &certificates.Conic{Problem: *form.Conic, Witness: *w.Conic}
		body, check = b, func() (err error) { found, err = sdp.CheckConic(ctx, b, env); return err }
	default:
		return found.Claim, proof.Reject("the witness is for another kind of problem, or needs exact rational data")
	}
	if err := body.Validate(); err != nil {
		return found.Claim, proof.Reject("%v", err)
	}
	err := check()
	return found.Claim, err
}

// Restate returns a claim about the real form of a complex program as one about the program.
func Restate(claim certificates.Claim, realForm *certificates.SDPProblem, problem *certificates.StatedProblem) (proof.Finding, error) {
	if err := (&certificates.Symbolic{Problem: *problem}).Validate(); err != nil {
		return proof.Finding{}, proof.Reject("%v", err)
	}
	p, err := stated.New(problem)
	if err != nil {
		return proof.Finding{}, proof.Reject("%v", err)
	}
	if form := p.Rational(); form == nil || !reflect.DeepEqual(form.SDP, realForm) {
		return proof.Finding{}, proof.Reject("the claim is not about the real form of the problem")
	}
	return proof.Finding{Claim: claim, Statement: statement(p)}, nil
}

func enclose(p *stated.Problem, bits int) (center, radii *certificates.StatedProblem, err error) {
	precision, err := proof.IntervalPrecision(bits)
	if err != nil {
		return nil, nil, err
	}
	center, radii, err = p.Enclose(precision)
	return center, radii, verdictOn(err)
}

// verdictOn turns the failure of an enclosure, if any, into that of the check.
func verdictOn(err error) error {
	switch {
	case errors.Is(err, symbolic.ErrUnclear):
		return proof.Undecided("%v", err)
	case err != nil:
		return proof.Reject("%v", err)
	}
	return nil
}

// checkBox takes a semidefinite program as its (Y). The multipliers of that are a point of (X), so
// Farkas' multipliers show (Y) infeasible, and an improving ray, with or without a point, shows (X) so.
func checkBox(ctx context.Context, p *stated.Problem, w *certificates.StatedWitness, env proof.Env) (claim certificates.Claim, err error) {
	const bytesPerPosition = 800
	if err := env.Afford(bytesPerPosition * p.Positions()); err != nil {
		return claim, err
	}
	precision, err := proof.IntervalPrecision(w.Bits)
	if err != nil {
		return claim, err
	}
	box, _, err := p.Box(precision)
	if err != nil {
		return claim, verdictOn(err)
	}
	if p.Given().SDP == nil {
		return program.Box(*box).Claim(ctx, w.Program, env)
	}
	others := *w.Program
	others.Ray = nil
	if claim, err = program.Box(*box).Claim(ctx, &others, env); claim.Status == certificates.Infeasible {
		claim.Status = certificates.PrimalInfeasible
	}
	if ray := w.Program.Ray; ray != nil && err == nil {
		return certificates.Claim{Status: certificates.DualInfeasible}, program.Box(*box).CheckRay(ctx, ray, env)
	}
	return claim, err
}

func statement(p *stated.Problem) func(certificates.Claim) string {
	switch {
	case p.Given().Conic != nil:
		return sdp.ConicStatement(p.Given().Conic)
	case p.Given().Program != nil:
		return sdp.ProgramStatement(p.Given().Program)
	}
	say, adjective := sdp.Statement(p.Given().SDP), map[bool]string{true: "complex Hermitian "}[p.IsComplex()]
	return func(claim certificates.Claim) string {
		return strings.Replace(say(claim), "In this ", "In this "+adjective, 1)
	}
}
