package sdp_test

import (
	"math/big"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/prooftest"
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
		{Words: "precision", Spoil: func(c body) { c.Witness.Bits = 0 }},
		{Words: "block 0", Spoil: func(c body) { c.Problem.Blocks = nil }},
		{Words: "cannot fill", Spoil: func(c body) { c.Problem.Blocks[0].Size = 1 << 20 }},
		{Words: "cannot all occur", Spoil: func(c body) { c.Problem.Variables = 1 << 30 }},
	})
}
