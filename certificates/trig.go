package certificates

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// A Trig asks whether a matrix lies in the trigonometric approximation
// TA = {X : diag X = 1, |X_ij| ≤ 1, sin[πX/2] ⪰ 0} of the cut polytope.
type Trig struct {
	Problem TrigProblem
	Witness TrigWitness
}

// A TrigProblem is about the point λX + (1 − λ)I, or X itself if Lambda is nil.
type TrigProblem struct {
	Matrix Matrix   `json:"matrix"`
	Lambda *big.Rat `json:"lambda,omitempty"`
	// UnitDiagonal says that Matrix has ones in place of the diagonal that was given.
	UnitDiagonal bool `json:"unit_diagonal,omitempty"`
}

// MaxTrigBits is the highest precision of a TrigWitness.
const MaxTrigBits = 1 << 18

// A TrigWitness refutes membership if it has a vector, and asks for a proof if not.
type TrigWitness struct {
	// Bits is the precision at which to enclose the sines.
	Bits int `json:"bits"`
	// Vector makes the quadratic form of the sine matrix negative.
	Vector []*big.Rat `json:"vector,omitempty"`
}

// Kind returns "trig".
func (*Trig) Kind() string { return "trig" }

// Validate reports a matrix that is empty, too large, not square or not symmetric.
func (t *Trig) Validate() error {
	return validateTrigMatrix(&t.Problem.Matrix, t.Problem.UnitDiagonal)
}

func validateTrigMatrix(x *Matrix, unitDiagonal bool) error {
	const mostRows = 5000 // the checker is dense
	if err := x.ValidateSymmetric(); err != nil {
		return err
	}
	if x.Rows == 0 || x.Rows > mostRows {
		return fmt.Errorf("the matrix has %d rows, not from 1 to the limit of %d", x.Rows, mostRows)
	}
	if unitDiagonal && !hasUnitDiagonal(x) {
		return errors.New("the diagonal of the matrix is not 1")
	}
	return nil
}

func hasUnitDiagonal(x *Matrix) bool {
	ones, one := 0, big.NewRat(1, 1)
	for _, e := range x.Entries {
		if e.Row == e.Col && equalRats(e.Value, one) {
			ones++
		}
	}
	return ones == x.Rows
}

// Point returns the rows of the matrix in question.
// It returns nil if the matrix is malformed.
func (p *TrigProblem) Point() [][]*big.Rat {
	if p.Matrix.ValidateSymmetric() != nil {
		return nil
	}
	point := p.Matrix.Dense()
	if p.Lambda == nil {
		return point
	}
	for _, e := range p.Matrix.Entries {
		point[e.Row][e.Col] = new(big.Rat).Mul(p.Lambda, e.Value)
	}
	rest := new(big.Rat).Sub(big.NewRat(1, 1), p.Lambda)
	for i, row := range point {
		row[i] = new(big.Rat).Add(row[i], rest)
	}
	return point
}

// A TrigClaim is one of Hirschfeld's statements about TA.
type TrigClaim struct {
	Problem TrigClaimProblem
	Witness TrigClaimWitness
}

// A TrigClaimProblem names a statement: starshaped, two-faces, edge-cone, conjecture-4.19 or conjecture-4.19-strict.
type TrigClaimProblem struct {
	Claim string `json:"claim"`
}

// A TrigClaimWitness has the one field that its statement needs.
type TrigClaimWitness struct {
	Induction *Induction     `json:"induction,omitempty"` // starshaped
	Outside   *TrigWitness   `json:"outside,omitempty"`   // two-faces and edge-cone
	Maxima    []LocalMaximum `json:"maxima,omitempty"`    // conjecture-4.19
	Strict    *StrictMaximum `json:"strict,omitempty"`    // conjecture-4.19-strict
}

// A LocalMaximum is a placement of unit vectors in a plane that is said to
// maximise Σ w_ij θ_ij/π locally but not globally, θ_ij being their angles.
type LocalMaximum struct {
	Weights Matrix     `json:"weights"` // symmetric; the diagonal is ignored
	Angles  []*big.Rat `json:"angles"`  // in units of π
	Side    []bool     `json:"side"`    // a cut that weighs more
}

// MaxStrictVertices is the most vertices of a StrictMaximum, whose checker weighs every cut.
const MaxStrictVertices = 16

// A StrictMaximum is a point X that is said to be a strict local maximum of
// Σ w_ij (1 − X_ij)/2 over TA, and not a global one.
type StrictMaximum struct {
	Weights Matrix `json:"weights"` // symmetric; the diagonal is ignored
	Point   Matrix `json:"point"`
	Side    []bool `json:"side"` // a cut that weighs more
}

// Kind returns "trig-claim".
func (*TrigClaim) Kind() string { return "trig-claim" }

// Validate reports an unknown statement.
func (t *TrigClaim) Validate() error {
	if !slices.Contains([]string{"starshaped", "two-faces", "edge-cone", "conjecture-4.19", "conjecture-4.19-strict"}, t.Problem.Claim) {
		return fmt.Errorf("unknown claim %.40q", t.Problem.Claim)
	}
	return nil
}

func init() {
	register(&Trig{})
	register(&TrigClaim{})
}
