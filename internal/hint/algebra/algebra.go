// Package algebra finds linear relations for the checkers of spherical codes and polynomials.
// Nothing here is trusted. A wrong answer costs a proof, and cannot give a false one.
package algebra

import (
	"context"
	"math/big"
	"slices"

	"github.com/conecert/conecert/exact"
)

// A Finder is the source of these hints. The zero value is ready to use.
type Finder struct{}

// Coordinates writes each coordinate as a linear form in at most rank of them. The forms hold
// for all the points before the first that takes their span past that rank. There must be a point.
func (Finder) Coordinates(ctx context.Context, points [][]*big.Rat, rank int) []exact.Vector {
	span := exact.Echelon{Columns: len(points[0])}
	for _, point := range points {
		if ctx.Err() != nil {
			return nil
		}
		if span.Rank() < rank {
			span.Add(exact.SparseVector(point))
		}
	}
	forms := make([]exact.Vector, span.Columns)
	for c := range forms {
		forms[c] = exact.Vector{{Index: c, Value: big.NewRat(1, 1)}}
	}
	relations, uses := span.Kernel(), make([]int, span.Columns)
	for _, relation := range relations {
		for _, t := range relation {
			uses[t.Index]++
		}
	}
	for _, relation := range relations {
		// Each relation has a coordinate that no other has, and is solved for that.
		own := relation[slices.IndexFunc(relation, func(t exact.Term) bool { return uses[t.Index] == 1 })]
		forms[own.Index] = nil
		for _, t := range relation {
			if t.Index != own.Index {
				weight := new(big.Rat).Quo(t.Value, own.Value)
				forms[own.Index] = append(forms[own.Index], exact.Term{Index: t.Index, Value: weight.Neg(weight)})
			}
		}
	}
	return forms
}

// Combination returns weights with Σ weights[k]·basis[k] = v, or nil if there are none. The vectors have this length.
func (Finder) Combination(basis []exact.Vector, v exact.Vector, length int) []*big.Rat {
	// Row k carries a tag, so what is left of v tells which rows were subtracted from it.
	span, weights := exact.Echelon{Columns: length}, make([]*big.Rat, len(basis))
	for k, row := range basis {
		weights[k] = new(big.Rat)
		span.Add(append(slices.Clip(row), exact.Term{Index: span.Columns + k, Value: big.NewRat(-1, 1)}))
	}
	tags, independent := span.Add(v)
	if independent {
		return nil
	}
	for _, tag := range tags {
		weights[tag.Index-span.Columns] = tag.Value
	}
	return weights
}
