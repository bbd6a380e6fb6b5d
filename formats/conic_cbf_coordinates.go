package formats

import (
	"math"
	"slices"
	"strings"

	"github.com/conecert/conecert/certificates"
)

// cbfCoordinates gives the fields of a line in each section of coefficients.
// A section with no row or psdcon is the objective's; one with no var or psdvar holds constants.
var cbfCoordinates = map[string]string{
	"OBJFCOORD": "psdvar r s value",
	"OBJACOORD": "var value",
	"OBJBCOORD": "value",
	"FCOORD":    "row psdvar r s value",
	"ACOORD":    "row var value",
	"BCOORD":    "row value",
	"HCOORD":    "psdcon var r s value",
	"DCOORD":    "psdcon r s value",
}

func (r *cbfReader) readCoordinates(keyword, layout string) (err error) {
	count := 1
	if keyword != "OBJBCOORD" {
		if count, err = r.readCount(keyword, "count", 0, math.MaxInt32-1); err != nil {
			return err
		}
	}
	names := strings.Fields(layout)
	var given cells
	for range count {
		if err := r.expect(keyword, layout); err != nil {
			return err
		}
		term, indices, err := r.readTerm(names)
		if err != nil {
			return err
		}
		given.add(indices, r.line, term.Value)
		if term.Value.Sign() != 0 {
			r.terms = append(r.terms, term)
		}
	}
	_, _, err = given.distinct(func(first, repeat cell) error {
		return r.errorAt(repeat.line, "this position of %s, or its mirror, was given on line %d already", keyword, first.line)
	})
	return err
}

// readTerm reads the current line. It also returns the indices, with r ≤ s.
func (r *cbfReader) readTerm(names []string) (term certificates.ConicTerm, indices position, err error) {
	term.Constraint.Block, term.Variable.Block = -1, -1
	var matrix *certificates.ConicPlace
	size := 0
	for k, name := range names[:len(names)-1] {
		side, place := &r.variables, &term.Variable
		if name == "row" || name == "psdcon" {
			side, place = &r.constraints, &term.Constraint
		}
		var index int
		switch name {
		case "row", "var":
			if index, err = r.index(k, name, side.scalars); err == nil {
				*place = side.scalar(index)
			}
		case "psdcon", "psdvar":
			if index, err = r.index(k, name, len(side.matrices)); err == nil {
				matrix, size, place.Block = place, side.matrices[index].Size, len(side.vectors)+index
			}
		case "r":
			index, err = r.index(k, "the matrix index", size)
			matrix.Row = index
		case "s":
			index, err = r.index(k, "the matrix index", size)
			matrix.Row, matrix.Col = min(matrix.Row, index), max(matrix.Row, index)
			indices[k-1], index = int32(matrix.Row), matrix.Col
		}
		if err != nil {
			return term, indices, err
		}
		indices[k] = int32(index)
	}
	term.Value, err = r.number(r.fields[len(names)-1])
	return term, indices, err
}

// index reads field k, which chooses one of count things, from 0.
func (r *cbfReader) index(k int, what string, count int) (int, error) {
	if count == 0 {
		return 0, r.errorf("this line names a %s, but none is declared above it", what)
	}
	return r.integer(r.fields[k], what, 0, count-1)
}

func (side *cbfSide) scalar(index int) certificates.ConicPlace {
	block, isFirst := slices.BinarySearch(side.starts, index)
	if !isFirst {
		block--
	}
	return certificates.ConicPlace{Block: block, Row: index - side.starts[block], Col: index - side.starts[block]}
}

func (r *cbfReader) problem() *certificates.ConicProblem {
	slices.SortFunc(r.terms, certificates.ConicTerm.Compare)
	return &certificates.ConicProblem{
		Maximize:    r.maximize,
		Variables:   slices.Concat(r.variables.vectors, r.variables.matrices),
		Constraints: slices.Concat(r.constraints.vectors, r.constraints.matrices),
		Terms:       r.terms,
	}
}
