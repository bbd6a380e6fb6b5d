package certificates

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/conecert/conecert/exact"
)

func init() { register(&Audit{}) }

// An Audit judges another solver's solution of a semidefinite program, exactly as it is given.
type Audit struct {
	Problem AuditProblem
	Witness AuditWitness
}

// Kind returns "audit".
func (*Audit) Kind() string { return "audit" }

// An AuditProblem asks whether the DIMACS errors of a pair are all at most Tolerance.
type AuditProblem struct {
	// Program has only matrices and nonnegative blocks.
	Program   SDPProblem `json:"program"`
	Tolerance *big.Rat   `json:"tolerance"`
	Y         []*big.Rat `json:"y"`
	// X is in the form of the entries of F₀. If it is nil, y is judged alone.
	X []SDPEntry `json:"x,nullable"`
}

// Validate reports why the program is malformed or the pair does not fit it.
func (a *Audit) Validate() error {
	p := &a.Problem
	if err := p.Program.Validate(); err != nil {
		return err
	}
	for b, block := range p.Program.Blocks {
		if block.Cone != ConePSD && block.Cone != ConeNonnegative {
			return fmt.Errorf("block %d is %s, and an audit takes only matrices and nonnegative blocks", b+1, block.Cone)
		}
	}
	switch {
	case p.Tolerance == nil || p.Tolerance.Sign() < 0:
		return errors.New("the tolerance is missing or negative")
	case len(p.Y) != len(p.Program.Costs):
		return fmt.Errorf("y has %d entries, and the program %d equations", len(p.Y), len(p.Program.Costs))
	case slices.Contains(p.Y, nil):
		return errors.New("y lacks a number")
	}
	if err := (&SDPProblem{Blocks: p.Program.Blocks, Entries: p.X}).Validate(); err != nil {
		return fmt.Errorf("the given X does not fit the program: %w", err)
	}
	return nil
}

// An AuditWitness locates the least eigenvalues of X and of Z = Σ yᵢFᵢ − F₀.
type AuditWitness struct {
	X LeastEigenvalue `json:"x"`
	Z LeastEigenvalue `json:"z"`
	// Nearby, if not nil, proves a lower bound where X is not exactly feasible.
	Nearby *SDPPoint `json:"nearby,omitempty"`
}

// A LeastEigenvalue encloses how far a block-diagonal matrix A is from the cone.
// The zero value says that A is positive semidefinite.
type LeastEigenvalue struct {
	// Shift is a positive number that makes A + Shift·I positive semidefinite.
	Shift *big.Rat `json:"shift,omitempty"`
	// Vector comes with Shift. It has vᵀAv < 0 in this Block.
	Block  int          `json:"block,omitempty"`
	Vector exact.Vector `json:"vector,omitempty"`
	// Orders may give, for each block, an order of elimination that keeps it sparse.
	Orders [][]int `json:"orders,omitempty"`
}

// A PairClaim is what an Audit or a ProgramAudit says about its pair. Equations and blocks count from 0.
type PairClaim struct {
	// A side that is not given is nil, and so are the errors that need it.
	Y        *SideClaim `json:"y,omitempty"`
	X        *SideClaim `json:"x,omitempty"`
	Residual *Range     `json:"residual,omitempty"`
	Gap      *Range     `json:"gap,omitempty"`
	// WorstEquation is the first of those that X misses by most, or nil if it misses none.
	WorstEquation *int `json:"worst_equation,omitempty"`
}

// A SideClaim is what an Audit says about X, or about y and its slack.
type SideClaim struct {
	Value      *big.Rat `json:"value"` // of the objective
	Feasible   bool     `json:"feasible"`
	Negativity Range    `json:"negativity"`
	// WorstBlock reaches the lower end of Negativity. It is nil if the side is feasible.
	// In a ProgramAudit it counts the variables, then the rows, then the cones.
	WorstBlock *int `json:"worst_block,omitempty"`
}
