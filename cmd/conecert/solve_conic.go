package main

import (
	"context"
	"errors"
	"math/big"

	"gonum.org/v1/plot"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/internal/output/chart"
	"github.com/conecert/conecert/prove"
)

// A solvable is what solve, psd or eig reads from one file.
type solvable struct {
	body  certificates.Body // with an empty witness
	name  string
	file  *formats.ProgramFile // nil for SDPA
	lines []int                // of the numbers of a stated problem
}

func (a *app) readSolvable(source *formats.Source, uncertainty *big.Rat) (solvable, error) {
	if a.isProgramFile(source) {
		a.widenHeap()
	}
	a.settleHeap() // now, while the collection that it takes is cheap
	file, err := formats.ReadStatedProgram(source, a.format, uncertainty)
	if err != nil {
		return solvable{}, err
	}
	return solvable{file.Body, source.Name(), file.Program, file.Lines}, nil
}

func (a *app) solveConic(ctx context.Context, file *formats.ProgramFile, flags solveFlags, opts prove.Options) (*answer, error) {
	program := file.Conic
	result, err := prove.Conic(ctx, program, opts)
	if err != nil {
		return nil, err
	}
	comment := "A conic program as (X). The value is the program's maximum, constant included."
	if !program.Maximize {
		comment = "A conic program as (X). The value is MINUS the program's minimum, constant included."
	}
	out := a.newSolved("cbf", &certificates.Conic{Problem: *program}, result.Result, result.History)
	return out, errors.Join(
		a.saveConicPoint(file, result, flags),
		a.savePlot(chart.Wide, func() (*plot.Plot, error) { return plotHistory(result.History) }),
		a.saveSDPA(comment, func() (*certificates.SDPProblem, error) { return conicAsSDP(program) }))
}

// conicAsSDP carries the objective's constant on one more variable, which is fixed at 1.
func conicAsSDP(program *certificates.ConicProblem) (*certificates.SDPProblem, error) {
	sdp, err := program.Reduce(certificates.FormX)
	if err != nil {
		return nil, err
	}
	zero, one := new(big.Rat), big.NewRat(1, 1)
	constant := program.Objective(certificates.FormX, certificates.Range{Lower: zero, Upper: zero}).Lower
	if constant.Sign() == 0 && len(sdp.Costs) > 0 { // other solvers need an equation
		return sdp, nil
	}
	if !program.Maximize {
		constant.Neg(constant)
	}
	sdp.Entries = append(sdp.Entries,
		certificates.SDPEntry{Block: len(sdp.Blocks), Value: constant},
		certificates.SDPEntry{Matrix: len(sdp.Costs) + 1, Block: len(sdp.Blocks), Value: one})
	sdp.Blocks = append(sdp.Blocks, certificates.Block{Cone: certificates.ConeNonnegative, Size: 1})
	sdp.Costs = append(sdp.Costs, one)
	sdp.Normalize()
	return sdp, nil
}

// saveConicPoint writes the program's own variables by name, or in CSDP's layout: the scalars as y, the matrices as X.
func (a *app) saveConicPoint(file *formats.ProgramFile, result prove.ConicResult, flags solveFlags) error {
	if a.solution == "" {
		return nil
	}
	if flags.style == "vectors" {
		return a.saveVectors(result.Result)
	}
	program, point := file.Conic, result.Point(a.solutionFigures())
	if point == nil {
		a.warn("no feasible point is proved, so " + a.solution + " is not written")
		return nil
	}
	if flags.style == "named" {
		x := make([]*big.Rat, len(point))
		for j, e := range point {
			x[j] = e.Value
		}
		return a.saveNamed(file, x, result.Result, flags.exact)
	}
	var shape certificates.SDPProblem
	matrixOf := make([]int, len(program.Variables))
	for b, block := range program.Variables {
		if block.Cone == certificates.ConePSD {
			matrixOf[b] = len(shape.Blocks)
			shape.Blocks = append(shape.Blocks, block)
		}
	}
	var solution formats.Solution
	for _, e := range point {
		if program.Variables[e.Block].Cone == certificates.ConePSD {
			e.Block = matrixOf[e.Block]
			solution.X = append(solution.X, e)
		} else {
			solution.Y = append(solution.Y, e.Value)
		}
	}
	shape.Costs = solution.Y
	return writeSolution(a.solution, &shape, &solution)
}
