// Package trig checks trigonometric approximations of the cut polytope, and Hirschfeld's claims about them.
package trig

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
	"github.com/conecert/conecert/verify/internal/psd"
)

// Check decides whether the point X of the problem lies in TA.
//
// Theorem: X is in TA exactly if its diagonal is 1, its entries lie in [−1, 1]
// and S = sin[πX/2] is PSD. A vector with v'Sv < 0 refutes that. Without one, the
// checker sets aside the rows that openRows settles exactly, and proves the
// rest of S PSD from enclosures of its entries. If S is proved not to be PSD, the
// error is a *NotPSDError, whose vector is a witness of the refutation.
func Check(ctx context.Context, t *certificates.Trig, env proof.Env) (proof.Finding, error) {
	n, w := t.Problem.Matrix.Rows, t.Witness
	if w.Bits < 1 || w.Bits > certificates.MaxTrigBits {
		return proof.Finding{}, proof.Reject("the precision must be from 1 to %d bits", certificates.MaxTrigBits)
	}
	if err := affordSines(n, w.Bits, env); err != nil {
		return proof.Finding{}, err
	}
	given := sayGiven(&t.Problem.Matrix, t.Problem.UnitDiagonal)
	subject := "The " + given
	if t.Problem.Lambda != nil {
		subject = fmt.Sprintf("For the %s and λ = %s, the point λX + (1 − λ)I", given, exact.Format(t.Problem.Lambda))
	}
	x, outside := t.Problem.Point(), subject+" does not lie in the trigonometric approximation TA"
	if fault := entryFault(x); fault != "" {
		if w.Vector != nil {
			return proof.Finding{}, proof.Reject("the witness takes no vector, as %s", fault)
		}
		return proof.Verdict(certificates.Refuted, "%s: %s.", outside, fault), nil
	}
	if w.Vector != nil {
		if _, err := negativeForm(ctx, x, w, env); err != nil {
			return proof.Finding{}, err
		}
		return proof.Verdict(certificates.Refuted, "%s: its sine matrix is not positive semidefinite.", outside), nil
	}
	if err := proveSines(ctx, x, uint(w.Bits), env); err != nil {
		return proof.Finding{}, err
	}
	return proof.Verdict(certificates.Proved, "%s lies in the trigonometric approximation TA.", subject), nil
}

// affordSines admits a point of n rows and its sine matrix, whose numbers have about so many bits.
func affordSines(n, bits int, env proof.Env) error {
	const bytesPerEntry = 500 // the headers of its fractions and intervals
	return env.Afford(float64(n) * float64(n) * (bytesPerEntry + float64(bits)))
}

// sayGiven names the matrix X, and what was done to it as it was read.
func sayGiven(x *certificates.Matrix, unitDiagonal bool) string {
	given := fmt.Sprintf("given %d×%d matrix X", x.Rows, x.Rows)
	if x.Symmetrized {
		given += proof.SaySymmetrized
	}
	if unitDiagonal {
		given += ", with its diagonal set to 1"
	}
	if x.Symmetrized || unitDiagonal {
		given += ","
	}
	return given
}

// entryFault names an entry that alone keeps X out of TA, or returns "".
func entryFault(x [][]*big.Rat) string {
	for i, row := range x {
		if row[i].Cmp(big.NewRat(1, 1)) != 0 {
			return fmt.Sprintf("diagonal entry %d is not 1", i+1)
		}
		for j, entry := range row {
			if entry.Num().CmpAbs(entry.Denom()) > 0 {
				return fmt.Sprintf("entry (%d, %d) is outside [−1, 1]", i+1, j+1)
			}
		}
	}
	return ""
}

// encloseSines encloses the lower triangle of sin[πX/2], for entries in [−1, 1], on
// the given rows and columns. By Niven's theorem the sine is rational only at 0,
// ±1/3 and ±1; there the enclosure is a point.
func encloseSines(ctx context.Context, x [][]*big.Rat, rows []int, halfPi exact.Interval, env proof.Env) ([][]exact.Interval, error) {
	prec := halfPi.Prec()
	sines := make([][]exact.Interval, len(rows))
	err := env.Each(ctx, len(rows), func(a int) error {
		known := map[string]exact.Interval{}
		for b := 0; b <= a && ctx.Err() == nil; b++ {
			entry := x[rows[a]][rows[b]]
			key := entry.RatString()
			sine, found := known[key]
			switch {
			case found:
			case entry.IsInt():
				sine = exact.RatInterval(entry, prec)
			case key == "1/3" || key == "-1/3":
				sine = exact.Int64Interval(int64(entry.Sign()), prec).Scale(-1)
			default:
				sine = exact.RatInterval(entry, prec).Mul(halfPi).Sin()
			}
			known[key] = sine
			sines[a] = append(sines[a], sine)
		}
		return nil
	})
	return sines, err
}

// negativeForm encloses v'·sin[πX/2]·v, and fails unless that is negative.
func negativeForm(ctx context.Context, x [][]*big.Rat, w certificates.TrigWitness, env proof.Env) (exact.Interval, error) {
	form, err := encloseForm(ctx, x, w, env)
	if err == nil && !form.Negative() {
		err = proof.Reject("at %d bits, the vector does not make the form of the sine matrix negative", w.Bits)
	}
	return form, err
}

// encloseForm encloses v'·sin[πX/2]·v.
func encloseForm(ctx context.Context, x [][]*big.Rat, w certificates.TrigWitness, env proof.Env) (form exact.Interval, err error) {
	if len(w.Vector) != len(x) || slices.Contains(w.Vector, nil) || w.Bits < 1 || w.Bits > certificates.MaxTrigBits {
		return form, proof.Reject("the witness needs a vector of %d numbers, and from 1 to %d bits", len(x), certificates.MaxTrigBits)
	}
	var support []int
	var v []exact.Interval
	for i, value := range w.Vector {
		if value.Sign() != 0 {
			support = append(support, i)
			v = append(v, exact.RatInterval(value, uint(w.Bits)))
		}
	}
	sines, err := encloseSines(ctx, x, support, exact.Pi(uint(w.Bits)).Scale(-1), env)
	if err != nil {
		return form, err
	}
	for a, row := range sines {
		var sum exact.Interval
		for b, sine := range row[:a] {
			sum = sum.Add(sine.Mul(v[b]))
		}
		form = form.Add(sum.Scale(1).Add(row[a].Mul(v[a])).Mul(v[a]))
	}
	return form, nil
}

func proveSines(ctx context.Context, x [][]*big.Rat, prec uint, env proof.Env) error {
	open := openRows(x)
	sines, err := encloseSines(ctx, x, open, exact.Pi(prec).Scale(-1), env)
	if err != nil {
		return err
	}
	err = psd.Intervals(ctx, sines, env)
	if refuted := new(psd.NotPSDError); errors.As(err, &refuted) {
		vector := slices.Repeat([]*big.Rat{new(big.Rat)}, len(x))
		for a, i := range open {
			vector[i] = refuted.Vector[a]
		}
		return &psd.NotPSDError{Vector: vector}
	}
	return err
}

// IntervalPSD is PSD for a symmetric matrix known only by enclosures of its
// entries, of which it reads rows[i][j] for j ≤ i. A proof or a refutation holds
// for every matrix within them; after ErrUndecided, narrower ones may help.
func IntervalPSD(ctx context.Context, rows [][]exact.Interval, env proof.Env) error {
	for i, row := range rows {
		if len(row) <= i {
			return proof.Reject("row %d ends before the diagonal", i+1)
		}
	}
	return psd.Intervals(ctx, rows, env)
}
