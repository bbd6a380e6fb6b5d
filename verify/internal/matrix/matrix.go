// Package matrix checks that a rational matrix is, or is not, positive semidefinite.
package matrix

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
	"github.com/conecert/conecert/verify/internal/psd"
)

// Check proves a rational matrix A positive semidefinite or, given a vector,
// that it is not. If A is not and the witness has no vector, the error is a
// *NotPSDError that holds one.
//
// Theorem: for a positive diagonal D and c > 0, A is PSD exactly if cDAD is.
// For any v other than 0, the least eigenvalue of A is at most v'Av / v'v.
func Check(ctx context.Context, body *certificates.PSD, env proof.Env) (proof.Finding, error) {
	a, witness := &body.Problem, body.Witness
	subject := fmt.Sprintf("The %d×%d matrix", a.Rows, a.Cols)
	if a.Symmetrized {
		subject += proof.SaySymmetrized + ","
	}
	say := func(status certificates.Status, statement string) (proof.Finding, error) {
		return proof.Finding{Claim: certificates.Claim{Status: status}, Statement: func(certificates.Claim) string { return statement }}, nil
	}
	if len(witness.Vector) == 0 {
		if err := psdRational(ctx, a, witness.Order, env); err != nil {
			return proof.Finding{}, err
		}
		return say(certificates.Proved, subject+" is positive semidefinite.")
	}
	if err := proof.WantVector("the vector", witness.Vector, a.Rows); err != nil {
		return proof.Finding{}, err
	}
	value := psdRationalForm(a, witness.Vector)
	if value.Sign() >= 0 {
		return proof.Finding{}, proof.Reject("the vector does not make the quadratic form negative")
	}
	value.Quo(value, proof.RatDot(witness.Vector, witness.Vector))
	return say(certificates.Refuted, fmt.Sprintf("%s is not positive semidefinite: its least eigenvalue is at most %s.",
		subject, exact.Format(exact.RoundUp(value, 1-exact.Magnitude(value)))))
}

// psdRationalForm returns v'Av. Adding in halves keeps most denominators short.
func psdRationalForm(a *certificates.Matrix, v []*big.Rat) *big.Rat {
	var sum func(entries []certificates.MatrixEntry) *big.Rat
	sum = func(entries []certificates.MatrixEntry) *big.Rat {
		if half := len(entries) / 2; half > 0 {
			first := sum(entries[:half])
			return first.Add(first, sum(entries[half:]))
		}
		term := new(big.Rat)
		for _, e := range entries {
			term.Mul(v[e.Row], v[e.Col]).Mul(term, e.Value)
		}
		return term
	}
	var diagonal, below []certificates.MatrixEntry
	for _, e := range a.Entries {
		switch {
		case e.Row < e.Col || v[e.Row].Sign() == 0 || v[e.Col].Sign() == 0:
		case e.Row == e.Col:
			diagonal = append(diagonal, e)
		default:
			below = append(below, e)
		}
	}
	value := sum(below)
	return value.Add(value, value).Add(value, sum(diagonal))
}

// psdRational is PSD for a valid symmetric matrix of fractions.
func psdRational(ctx context.Context, a *certificates.Matrix, order []int, env proof.Env) error {
	integers := exact.Symmetric{Size: a.Rows}
	var values []*big.Rat
	for _, e := range a.Entries {
		if e.Col <= e.Row {
			integers.Entries = append(integers.Entries, exact.Entry{Row: e.Row, Col: e.Col})
			values = append(values, e.Value)
		}
	}
	scales, bits := psdRowScales(integers.Entries, values)
	// One denominator for all keeps diagonal dominance, but can be far longer.
	common := big.NewInt(1)
	for _, d := range scales {
		if common = psdLCM(common, d); float64(common.BitLen()) > 256+bits {
			common = nil
			break
		}
	}
	if err := cmp.Or(proof.Stopped(ctx), env.Afford(float64(len(values))*(160+bits/8))); err != nil {
		return err
	}
	if common != nil {
		for k, x := range exact.ScaleToIntegers(values, common) {
			integers.Entries[k].Value = x
		}
		return psd.Check(ctx, integers, order, env)
	}
	for k, e := range integers.Entries {
		x := new(big.Int).Quo(scales[e.Row], values[k].Denom())
		integers.Entries[k].Value = x.Mul(x, values[k].Num()).Mul(x, scales[e.Col])
	}
	err := psd.Check(ctx, integers, order, env)
	if refuted := new(psd.NotPSDError); errors.As(err, &refuted) {
		for i, d := range scales {
			refuted.Vector[i] = new(big.Rat).Mul(refuted.Vector[i], new(big.Rat).SetInt(d))
		}
	}
	return err
}

// psdRowScales returns the common denominator d_i of each row of a sorted lower
// triangle, and the mean length of d_i d_j over its entries.
func psdRowScales(entries []exact.Entry, values []*big.Rat) (scales map[int]*big.Int, bits float64) {
	scales = map[int]*big.Int{}
	for from, to := 0, 0; from < len(entries); from = to {
		for to < len(entries) && entries[to].Row == entries[from].Row {
			to++
		}
		scales[entries[from].Row] = exact.CommonDenominator(values[from:to])
	}
	one := big.NewInt(1)
	for _, e := range entries {
		if scales[e.Col] == nil {
			scales[e.Col] = one
		}
		bits += float64(scales[e.Row].BitLen() + scales[e.Col].BitLen())
	}
	return scales, bits / float64(max(1, len(entries)))
}

func psdLCM(x, y *big.Int) *big.Int {
	z := new(big.Int).GCD(nil, nil, x, y)
	return z.Mul(z.Quo(y, z), x)
}
