package round

import (
	"math/big"

	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/linsolve"
)

// Equalities are the equations that the free blocks put on y. A y proves nothing unless it meets them exactly.
type Equalities struct {
	system *linsolve.System // nil if there are none
	// Contradictory is set if they have no solution.
	Contradictory bool
}

// PointEqualities returns the equalities of a feasible y.
func PointEqualities(p *problem.Problem) Equalities {
	return newEqualities(p.Columns(problem.Free), len(p.Costs))
}

// RayEqualities returns the equalities of a ray, which ignores F₀.
func RayEqualities(p *problem.Problem) Equalities {
	return newEqualities(problem.Convert(p.Columns(problem.Free), problem.Column.Homogeneous), len(p.Costs))
}

func newEqualities(columns []problem.Column, m int) (e Equalities) {
	if len(columns) > 0 {
		e.system = linsolve.New(m)
	}
	for _, c := range columns {
		if e.system.Add(c.Equation(m)) == linsolve.Contradictory {
			e.Contradictory = true
		}
	}
	return e
}

// Complete changes some entries of y so that the equalities hold exactly.
func (e Equalities) Complete(y []*big.Rat) []*big.Rat {
	if e.system == nil {
		return y
	}
	return e.system.Complete(y)
}
