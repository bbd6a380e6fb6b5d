package certificates

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
)

func init() { register(&Conic{}) }

// Conic is the kind "cbf": the optimum of a conic program, in the program's own sense.
type Conic struct {
	Problem ConicProblem
	Witness ConicWitness
}

// Kind returns "cbf".
func (*Conic) Kind() string { return "cbf" }

// Validate reports why the problem is malformed, if it is.
func (c *Conic) Validate() error { return c.Problem.Validate() }

// A ConicWitness is a witness for the SDPProblem that ConicProblem.Reduce returns for Form,
// or else one for ConicProblem.Program.
type ConicWitness struct {
	Form    ConicForm       `json:"form,omitempty"`
	SDP     SDPWitness      `json:"sdp,omitempty"`
	Program *ProgramWitness `json:"program,omitempty"`
}

// More cones, which only a ConicProblem may use.
const (
	ConeNonpositive Cone = "nonpositive" // vectors with no positive entry
	ConeZero        Cone = "zero"        // the zero vector
	ConeRotated     Cone = "rotated"     // vectors with 2x₀x₁ ≥ ‖(x₂, x₃, …)‖² and x₀, x₁ ≥ 0
)

// A ConicProblem minimises or maximises an affine function of the variables.
// Each block of variables lies in its cone, and so does each block of
// constraints, whose entries are affine functions of the variables.
type ConicProblem struct {
	Maximize    bool    `json:"maximize"`
	Variables   []Block `json:"variables"`
	Constraints []Block `json:"constraints"`
	// Terms are nonzero and in the order of ConicTerm.Compare, each pair of places once.
	Terms []ConicTerm `json:"terms"`
}

// A ConicPlace is an entry of a block, with Row ≤ Col; in a vector, Row = Col.
// The Block -1, with Row and Col 0, is the objective among the constraints and
// the number 1 among the variables.
type ConicPlace struct{ Block, Row, Col int }

// A ConicTerm adds Value times a variable to a constraint. A variable off the
// diagonal of a matrix counts twice, as in ⟨F,X⟩; a constraint there also sets its mirror.
type ConicTerm struct {
	Constraint, Variable ConicPlace
	Value                *big.Rat
}

// Compare orders terms by constraint and then variable.
func (t ConicTerm) Compare(other ConicTerm) int {
	if t.Constraint != other.Constraint {
		return t.Constraint.compare(other.Constraint)
	}
	return t.Variable.compare(other.Variable)
}

func (a ConicPlace) compare(b ConicPlace) int {
	switch {
	case a.Block != b.Block:
		return cmp.Compare(a.Block, b.Block)
	case a.Row != b.Row:
		return cmp.Compare(a.Row, b.Row)
	}
	return cmp.Compare(a.Col, b.Col)
}

// Validate reports why the problem is not in the canonical form that its fields describe.
func (p *ConicProblem) Validate() error {
	for _, block := range slices.Concat(p.Variables, p.Constraints) {
		if _, known := standardCones[block.Cone]; !known {
			return fmt.Errorf("the cone %.40q is unknown", block.Cone)
		}
	}
	return p.validateShape()
}

// validateShape is Validate, but takes a cone that it does not know for one of vectors.
func (p *ConicProblem) validateShape() error {
	rows := 0
	for _, block := range slices.Concat(p.Variables, p.Constraints) {
		switch {
		case block.Cone == "": // which Program would leave unnumbered
			return errors.New("a block names no cone")
		case block.Size < 1 || block.Size < 2 && block.Cone == ConeRotated:
			return fmt.Errorf("a %s block has size %d", block.Cone, block.Size)
		case block.Size > MaxRows-rows:
			return fmt.Errorf("the blocks have more than the limit of %d rows", MaxRows)
		}
		rows += block.Size
	}
	for k, t := range p.Terms {
		switch {
		case !t.Constraint.within(p.Constraints) || !t.Variable.within(p.Variables):
			return fmt.Errorf("term %d names a place that does not exist", k)
		case t.Value == nil || t.Value.Sign() == 0:
			return fmt.Errorf("term %d is zero", k)
		case k > 0 && p.Terms[k-1].Compare(t) >= 0:
			return fmt.Errorf("term %d is repeated or out of order", k)
		}
	}
	return nil
}

func (a ConicPlace) within(blocks []Block) bool {
	if a.Block < 0 || a.Block >= len(blocks) {
		return a == ConicPlace{Block: -1}
	}
	return 0 <= a.Row && a.Row <= a.Col && a.Col < blocks[a.Block].Size && (a.Row == a.Col || blocks[a.Block].Cone == ConePSD)
}

// Objective turns bounds on the reduced problem of the form into bounds on p.
func (p *ConicProblem) Objective(form ConicForm, reduced Range) Range {
	constant := new(big.Rat)
	if len(p.Terms) > 0 && p.Terms[0].Constraint.Block < 0 && p.Terms[0].Variable.Block < 0 && p.Terms[0].Value != nil {
		constant = p.Terms[0].Value
	}
	sign := p.objectiveSign(form)
	own := func(x *big.Rat) *big.Rat {
		if x == nil {
			return nil
		}
		return new(big.Rat).Add(constant, new(big.Rat).Mul(x, sign))
	}
	if sign.Sign() < 0 {
		return Range{own(reduced.Upper), own(reduced.Lower)}
	}
	return Range{own(reduced.Lower), own(reduced.Upper)}
}

// objectiveSign is -1 where the senses differ: (X) maximises and (Y) minimises.
func (p *ConicProblem) objectiveSign(form ConicForm) *big.Rat {
	if p.Maximize == (form == FormX) {
		return big.NewRat(1, 1)
	}
	return big.NewRat(-1, 1)
}
