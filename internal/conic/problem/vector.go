package problem

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/exact"
)

// one is shared by all unit vectors, and never changed.
var one = big.NewRat(1, 1)

// Unit returns a unit vector.
func Unit(index int) exact.Vector { return exact.Vector{{Index: index, Value: one}} }

// Combine returns the sum of weights[k].Value times vectors[weights[k].Index].
func Combine(weights exact.Vector, vectors []exact.Vector) exact.Vector {
	var terms exact.Vector
	for _, weight := range weights {
		for _, t := range vectors[weight.Index] {
			terms = append(terms, exact.Term{Index: t.Index, Value: new(big.Rat).Mul(weight.Value, t.Value)})
		}
	}
	return Collect(terms)
}

// Collect sorts terms, adds those of equal index and drops zeros.
func Collect(terms exact.Vector) exact.Vector {
	slices.SortFunc(terms, func(a, b exact.Term) int { return a.Index - b.Index })
	merged := terms[:0]
	for _, t := range terms {
		if last := len(merged) - 1; last >= 0 && merged[last].Index == t.Index {
			merged[last].Value = new(big.Rat).Add(merged[last].Value, t.Value)
		} else {
			merged = append(merged, t)
		}
	}
	return slices.DeleteFunc(merged, func(t exact.Term) bool { return t.Value.Sign() == 0 })
}
