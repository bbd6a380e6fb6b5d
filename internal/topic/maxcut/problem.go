package maxcut

import (
	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic/maxcut/model"
)

// A Problem is a problem of any kind that reduces to Max-Cut.
type Problem struct {
	body      certificates.Body
	witness   *certificates.CutWitness // the one in body
	variables int
	rows      int                 // of the matrix of a Grothendieck problem
	model     func() *model.Model // to be called only if body is valid
}

// MaxCut states the problem of prove.MaxCut.
func MaxCut(g *certificates.Graph) Problem {
	body := &certificates.MaxCut{Problem: *g}
	return Problem{body: body, witness: &body.Witness, variables: g.Vertices,
		model: func() *model.Model { return model.MaxCut(g) }}
}

// Ising states the problem of prove.Ising.
func Ising(g *certificates.Graph) Problem {
	body := &certificates.Ising{Problem: *g}
	return Problem{body: body, witness: &body.Witness, variables: g.Vertices,
		model: func() *model.Model { return model.Ising(g) }}
}

// QUBO states the problem of prove.QUBO.
func QUBO(q *certificates.QUBOProblem) Problem {
	body := &certificates.QUBO{Problem: *q}
	return Problem{body: body, witness: &body.Witness, variables: q.Variables,
		model: func() *model.Model { return model.QUBO(q) }}
}

// Max2SAT states the problem of prove.Max2SAT.
func Max2SAT(f *certificates.Formula) Problem {
	body := &certificates.Max2SAT{Problem: *f}
	return Problem{body: body, witness: &body.Witness, variables: f.Variables,
		model: func() *model.Model { return model.Max2SAT(f) }}
}

// Grothendieck states the problem of prove.Grothendieck.
func Grothendieck(a *certificates.Matrix) Problem {
	body := &certificates.Grothendieck{Problem: *a}
	return Problem{body: body, witness: &body.Witness, variables: a.Rows + a.Cols, rows: a.Rows,
		model: func() *model.Model { return model.Grothendieck(a) }}
}

// Kind returns the kind of the problem's certificate.
func (p Problem) Kind() string { return p.body.Kind() }
