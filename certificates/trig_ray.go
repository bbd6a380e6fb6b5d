package certificates

import (
	"errors"
	"math/big"
)

// A TrigRay is the kind "trig-ray": bounds on the largest λ for which λX + (1 − λ)I lies in TA.
type TrigRay struct {
	Problem TrigRayProblem
	Witness TrigRayWitness
}

// A TrigRayProblem is about the ray from I through X, which must be another matrix.
type TrigRayProblem struct {
	Matrix Matrix `json:"matrix"`
	// UnitDiagonal says that Matrix has ones in place of the diagonal that was given.
	UnitDiagonal bool `json:"unit_diagonal,omitempty"`
}

// A TrigRayWitness names two points of the ray by their λ.
type TrigRayWitness struct {
	// Bits is the precision at which to enclose the sines.
	Bits int `json:"bits"`
	// Inside is a point of TA.
	Inside *big.Rat `json:"inside"`
	// End is a point whose sine matrix is not positive definite, as either Vector or Triangle shows.
	// If it is nil, only the size of the entries limits the ray.
	End *big.Rat `json:"end,omitempty"`
	// Vector is not 0, and does not make the quadratic form of the sine matrix positive.
	Vector []*big.Rat `json:"vector,omitempty"`
	// Triangle is three rows on which a triangle inequality of the cut polytope is tight.
	Triangle []int `json:"triangle,omitempty"`
}

// Kind returns "trig-ray".
func (*TrigRay) Kind() string { return "trig-ray" }

// Validate reports a matrix that is empty, too large, not symmetric or the identity.
func (t *TrigRay) Validate() error {
	x := &t.Problem.Matrix
	if err := validateTrigMatrix(x, t.Problem.UnitDiagonal); err != nil {
		return err
	}
	if len(x.Entries) == x.Rows && hasUnitDiagonal(x) {
		return errors.New("the matrix is the identity, and a ray from I to itself has no end: every λ stays in TA")
	}
	return nil
}

// Limit returns the largest λ at which λX + (1 − λ)I has a unit diagonal and no entry
// outside [−1, 1]. It is 0 unless X has a unit diagonal. It is 0 for a malformed matrix too.
func (p *TrigRayProblem) Limit() *big.Rat {
	largest := new(big.Rat)
	if p.Matrix.Validate() != nil || !hasUnitDiagonal(&p.Matrix) {
		return largest
	}
	for _, e := range p.Matrix.Entries {
		size := new(big.Rat)
		if e.Col < e.Row && size.Abs(e.Value).Cmp(largest) > 0 {
			largest = size
		}
	}
	if largest.Sign() == 0 { // the identity, which is not valid
		return largest
	}
	return largest.Inv(largest)
}

func init() { register(&TrigRay{}) }
