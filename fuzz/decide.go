package fuzz

import (
	"context"
	"errors"
	"math/big"

	"github.com/leanovate/gopter"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/prove"
)

// refutationLabel starts the label of a failure that a command can repeat.
const refutationLabel = "to refute it:\n"

// InTA is the result of the property that the symmetric matrix x lies in the
// trigonometric approximation TA: true or false by proof, or else Undecided.
// A false one carries x as a file, and the command that refutes it.
func InTA(x [][]*big.Rat) *gopter.PropResult {
	return decide("trig member", x, func(ctx context.Context, a *certificates.Matrix, opts prove.Options) (prove.Result, error) {
		return prove.Trig(ctx, &certificates.TrigProblem{Matrix: *a}, opts)
	})
}

// IsPSD is InTA for the property that x is positive semidefinite.
func IsPSD(x [][]*big.Rat) *gopter.PropResult { return decide("psd", x, prove.PSD) }

func decide(command string, x [][]*big.Rat, entry func(context.Context, *certificates.Matrix, prove.Options) (prove.Result, error)) *gopter.PropResult {
	if !isSymmetric(x) {
		return &gopter.PropResult{Status: gopter.PropError, Error: errors.New("the matrix is empty or not symmetric")}
	}
	result, err := entry(context.Background(), certificates.NewMatrix(x), prove.Options{Threads: 1})
	switch {
	case err != nil:
		return &gopter.PropResult{Status: gopter.PropError, Error: err}
	case !result.Complete:
		return Undecided()
	case result.Proved.Claim().Status == certificates.Proved:
		return gopter.NewPropResult(true, "")
	}
	return gopter.NewPropResult(false, refutationLabel+matrixFile(command, x).script())
}
