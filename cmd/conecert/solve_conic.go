package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math/big"

	"gonum.org/v1/plot"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/internal/output/atomicfile"
	"github.com/conecert/conecert/internal/output/chart"
	"github.com/conecert/conecert/internal/sdpsearch"
	"github.com/conecert/conecert/prove"
)

// readProgram returns an SDPA or CBF file as a body with an empty witness.
func (a *app) readProgram(source *formats.Source) (certificates.Body, error) {
	if formats.IsCBF(source, a.format) {
		program, err := formats.ReadCBF(source)
		if err != nil {
			return nil, err
		}
		return &certificates.Conic{Problem: *program}, nil
	}
	problem, err := a.readSDPA(source)
	if err != nil {
		return nil, err
	}
	return &certificates.SDP{Problem: *problem}, nil
}

func (a *app) solveConic(ctx context.Context, program *certificates.ConicProblem, opts prove.Options) (*answer, error) {
	result, err := prove.Conic(ctx, program, opts)
	if err != nil {
		return nil, err
	}
	comment := "A conic program as (X). The value is the program's maximum, constant included."
	if !program.Maximize {
		comment = "A conic program as (X). The value is MINUS the program's minimum, constant included."
	}
	return a.newAnswer("cbf", result.Result), errors.Join(
		a.saveConicPoint(result.Result, a.solution),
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

// saveConicPoint writes the program's own variables in CSDP's layout: the scalars as y, the matrices as X.
func (a *app) saveConicPoint(result prove.Result, path string) error {
	if path == "" {
		return nil
	}
	var valueAt func(certificates.ConicPlace) *big.Rat
	var body *certificates.Conic
	if result.Certificate != nil {
		body = result.Certificate.Body.(*certificates.Conic)
		valueAt = conicPoint(body, max(20, a.digits*3/2))
	}
	if valueAt == nil {
		a.warn("no feasible point is proved, so " + path + " is not written")
		return nil
	}
	var shape certificates.SDPProblem
	var solution formats.Solution
	for b, block := range body.Problem.Variables {
		for _, place := range conicPlaces(b, block) {
			if value := valueAt(place); block.Cone != certificates.ConePSD {
				solution.Y = append(solution.Y, value)
			} else {
				solution.X = append(solution.X, certificates.SDPEntry{Block: len(shape.Blocks), Row: place.Row, Col: place.Col, Value: value})
			}
		}
		if block.Cone == certificates.ConePSD {
			shape.Blocks = append(shape.Blocks, block)
		}
	}
	shape.Costs = solution.Y
	return report.Failure(atomicfile.Write(path, func(w io.Writer) error { return formats.WriteSolution(w, &shape, &solution) }))
}

// conicPlaces lists the entries of a block in the order in which the form y numbers them.
func conicPlaces(b int, block certificates.Block) (places []certificates.ConicPlace) {
	for col := range block.Size {
		first := col
		if block.Cone == certificates.ConePSD {
			first = 0
		}
		for row := first; row <= col; row++ {
			places = append(places, certificates.ConicPlace{Block: b, Row: row, Col: col})
		}
	}
	return places
}

// conicPoint undoes the reduction. It returns nil if the witness has no point of the program.
func conicPoint(body *certificates.Conic, digits int) func(certificates.ConicPlace) *big.Rat {
	var kept []int // the blocks of variables that the reduction keeps
	for b, block := range body.Problem.Variables {
		if block.Cone != certificates.ConeZero {
			kept = append(kept, b)
		}
	}
	values := map[certificates.ConicPlace]*big.Rat{}
	stored := func(place certificates.ConicPlace) *big.Rat { return cmp.Or(values[place], new(big.Rat)) }
	witness := body.Witness.SDP
	if y := witness.Y; body.Witness.Form == certificates.FormY && y != nil {
		for _, b := range kept {
			for _, place := range conicPlaces(b, body.Problem.Variables[b]) {
				values[place], y = y[0], y[1:]
			}
		}
		return stored
	}
	reduced, err := body.Problem.Reduce(body.Witness.Form)
	if err != nil || body.Witness.Form != certificates.FormX || witness.X == nil {
		return nil
	}
	for _, e := range sdpsearch.Expand(reduced, witness.X, digits) {
		if e.Block < len(kept) {
			values[certificates.ConicPlace{Block: kept[e.Block], Row: e.Row, Col: e.Col}] = e.Value
		}
	}
	return func(place certificates.ConicPlace) *big.Rat {
		u0, u1 := stored(certificates.ConicPlace{Block: place.Block}), stored(certificates.ConicPlace{Block: place.Block, Row: 1, Col: 1})
		switch cone, value := body.Problem.Variables[place.Block].Cone, new(big.Rat); {
		case cone == certificates.ConeNonpositive:
			return value.Neg(stored(place))
		case cone == certificates.ConeRotated && place.Row == 0:
			return value.Mul(value.Add(u0, u1), big.NewRat(1, 2))
		case cone == certificates.ConeRotated && place.Row == 1:
			return value.Sub(u0, u1)
		}
		return stored(place)
	}
}
