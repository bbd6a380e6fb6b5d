package certificates

import "math/big"

func init() {
	register(&EllipsoidPolytope{})
	register(&EllipsoidForest{})
	register(&EllipsoidTheta{})
}

// An EllipsoidRun is the record of a run of the ellipsoid method.
type EllipsoidRun struct {
	// Bits is how many bits after the binary point the replay keeps.
	Bits int `json:"bits"`
	// Point is a point of the body, whose value is one of the two bounds.
	Point []*big.Rat `json:"point"`
	// Cuts has one entry for each step.
	Cuts []EllipsoidCut `json:"cuts"`
	// Plan is used only to repeat the run at its own precision.
	Plan *EllipsoidPlan `json:"plan,omitempty"`
}

// An EllipsoidPlan holds the precision of a run, and what its number of steps follows from.
type EllipsoidPlan struct {
	Bits  int      `json:"bits"`  // p
	Eps   *big.Rat `json:"eps"`   // ε
	Inner *big.Rat `json:"inner"` // r, the radius of a ball in the body around the first centre
}

// An EllipsoidCut names an inequality that holds on the whole body, by at most
// one of its fields. With none, it is a cut by the objective.
type EllipsoidCut struct {
	// Row is a row of a polytope; for forests the edge e of xₑ ≥ 0; for theta 0, meaning tr X ≤ 1.
	Row *int `json:"row,omitempty"`
	// Set is the S of x(E[S]) ≤ |S| − 1, for forests.
	Set []int `json:"set,omitempty"`
	// Vector is the u of uᵀXu ≥ 0, for theta.
	Vector []*big.Int `json:"vector,omitempty"`
}

// EllipsoidPolytope encloses the value of a linear program by the ellipsoid method.
type EllipsoidPolytope struct {
	Problem LinearProgram
	Witness EllipsoidPolytopeWitness
}

// An EllipsoidPolytopeWitness is a run, and a proof that its first ball holds the polytope.
type EllipsoidPolytopeWitness struct {
	Center []*big.Rat `json:"center"`
	Radius *big.Rat   `json:"radius"`
	// Box has two combinations of rows for each variable, which bound it from below and from above.
	Box [][]Multiplier `json:"box"`
	Run EllipsoidRun   `json:"run"`
}

// Kind returns "ellipsoid-polytope".
func (*EllipsoidPolytope) Kind() string { return "ellipsoid-polytope" }

// Validate reports why the program is malformed.
func (e *EllipsoidPolytope) Validate() error { return e.Problem.Validate() }

// EllipsoidForest encloses the weight of the heaviest forest of a graph by the ellipsoid method.
type EllipsoidForest struct {
	Problem Graph
	Witness EllipsoidForestWitness
}

// An EllipsoidForestWitness is a run, and a proof that its point lies in the forest polytope.
type EllipsoidForestWitness struct {
	// Shares has a row for each vertex that has an edge, in order. The row gives
	// each edge's part of x to its end U, and the rest goes to V, so that this
	// vertex gets nothing and no other gets more than 1.
	Shares [][]*big.Rat `json:"shares"`
	Run    EllipsoidRun `json:"run"`
}

// Kind returns "ellipsoid-forest".
func (*EllipsoidForest) Kind() string { return "ellipsoid-forest" }

// Validate reports why the graph is malformed.
func (e *EllipsoidForest) Validate() error { return e.Problem.Validate() }

// EllipsoidTheta encloses Lovász's theta of a graph by the ellipsoid method. Edge weights play no part.
type EllipsoidTheta struct {
	Problem Graph
	Witness EllipsoidThetaWitness
}

// An EllipsoidThetaWitness is a run.
type EllipsoidThetaWitness struct {
	Run EllipsoidRun `json:"run"`
}

// Kind returns "ellipsoid-theta".
func (*EllipsoidTheta) Kind() string { return "ellipsoid-theta" }

// Validate reports why the graph is malformed.
func (e *EllipsoidTheta) Validate() error { return e.Problem.Validate() }
