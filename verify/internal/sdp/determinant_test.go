package sdp_test

import (
	"context"
	"errors"
	"math/big"
	"os"
	"testing"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/prooftest"
	"github.com/conecert/conecert/verify"
)

func TestDeterminantRejectsEachFault(t *testing.T) {
	type body = *certificates.Determinant
	// The frozen problem has one variable, so Y[1] is the root t.
	prooftest.RejectsSpoilings(t, []prooftest.Spoiling[body]{
		{Words: "upper bound: ", Spoil: func(c body) {
			c.Witness.Program.Y[1] = new(big.Rat).Mul(c.Witness.Program.Y[1], big.NewRat(1001, 1000))
		}},
		{Words: "upper bound: ", Spoil: func(c body) { c.Witness.Program.Y[0] = new(big.Rat) }},
		{Words: "lower bound is claimed above", Spoil: func(c body) { c.Witness.Program.Y = prooftest.Vector(1, 1, 1, 0, 1, 0, 0, 1, 1, 1) }},
		{Words: "nothing in the witness proves the lower", Spoil: func(c body) { c.Witness.Program.Y = prooftest.Vector(1, 0, 0, 0, 0, 0, 0, 0, 0, 0) }},
		{Words: "nothing in the witness proves the upper", Spoil: func(c body) { c.Witness.Program.X = nil }},
		{Words: "no algebraic points", Spoil: func(c body) {
			c.Witness.Program.Algebraic = &certificates.AlgebraicWitness{Interval: [2]*big.Rat{new(big.Rat), new(big.Rat)}}
		}},
		{Words: "precision", Spoil: func(c body) { c.Witness.Bits = 0 }},
		{Words: "block 0", Spoil: func(c body) { c.Problem.Blocks = nil }},
		{Words: "cannot fill", Spoil: func(c body) { c.Problem.Blocks[0].Size = 1 << 20 }},
		{Words: "cannot all occur", Spoil: func(c body) { c.Problem.Variables = 1 << 30 }},
	})
}

// The deadline falls after the program's check, and within the first logarithm.
func TestDeterminantHeedsItsContextAtTheMostBits(t *testing.T) {
	data, err := os.ReadFile("../../../testdata/certificates/determinant.json")
	if err != nil {
		t.Fatal(err)
	}
	c, err := certificates.Decode(data)
	if err != nil {
		t.Fatal(err)
	}
	c.Body.(*certificates.Determinant).Witness.Bits = 1 << 16
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	_, err = verify.Certificate(ctx, c, verify.Options{})
	if !errors.Is(err, verify.ErrUndecided) || !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

// An interval around so small a root starts at 0, and has no logarithm. No file can spell it, but a program can.
func TestDeterminantWithARootPastTheIntervals(t *testing.T) {
	half := big.NewRat(1, 2)
	body := &certificates.Determinant{
		Problem: certificates.DeterminantProblem{ // G(y) = 1/2, so the supremum is negative
			Blocks:  []certificates.Block{{Cone: certificates.ConePSD, Size: 1}},
			Entries: []certificates.SDPEntry{{Value: big.NewRat(-1, 2)}},
		},
		Witness: certificates.DeterminantWitness{Bits: 64, Program: certificates.SDPWitness{Y: []*big.Rat{exact.Pow2(-1<<28 - 8), half}}},
	}
	claim := certificates.Bounds(new(big.Rat), nil)
	proved, err := verify.Certificate(t.Context(), &certificates.Certificate{Claim: claim, Body: body}, verify.Options{})
	if !errors.Is(err, verify.ErrUndecided) {
		t.Errorf("got %q, %v", proved.Statement(), err)
	}
}

// G(y) is the number y. With −y ≥ 0 it is never positive, and with −y − 1 ≥ 0 not even 0.
func TestADeterminantThatIsNeverPositive(t *testing.T) {
	const point = `{"face":null,"blocks":[{"factor":[["1"],["-1"]]},{"values":["1"]},{"factor":[["1"],["-1"]]}]}`
	for side, witness := range map[string]string{
		"":               `"x":` + point,
		`[0,1,0,0,"1"],`: `"no_y_ray":{"face":null,"blocks":[{"factor":[["1"],["0"]]},{"values":["1"]},{"factor":[["0"],["0"]]}]}`,
	} {
		c, err := certificates.Decode([]byte(`{"format":"conecert/1","kind":"determinant","claim":{"status":"infeasible"},
"problem":{"variables":1,"blocks":[["psd",1],["nonnegative",1]],"entries":[` + side + `[1,0,0,0,"1"],[1,1,0,0,"-1"]]},
"witness":{"bits":64,"program":{` + witness + `}}}`))
		if err == nil {
			_, err = verify.Certificate(t.Context(), c, verify.Options{})
		}
		if err != nil {
			t.Errorf("%s: %v", witness, err)
		}
	}
}
