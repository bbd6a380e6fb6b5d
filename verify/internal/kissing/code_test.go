package kissing

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// A liar gives fixed forms, after overwriting the points that it was shown with zeros.
type liar struct {
	proof.AlgebraHints
	forms []exact.Vector
}

func (l liar) Coordinates(_ context.Context, points [][]*big.Rat, _ int) []exact.Vector {
	for _, x := range slices.Concat(points...) {
		x.SetInt64(0)
	}
	return l.forms
}

func TestLiesAboutTheSpanProveNothing(t *testing.T) {
	zero, one := new(big.Rat), big.NewRat(1, 1)
	x := func(index int) exact.Vector { return exact.Vector{{Index: index, Value: one}} }
	for name, forms := range map[string][]exact.Vector{
		"silence":              nil,
		"a form too few":       {x(0), x(1)},
		"a form too many":      {x(0), x(1), nil, nil},
		"three coordinates":    {x(0), x(1), x(2)},
		"a wrong form":         {x(0), x(1), x(1)},
		"the overwritten copy": {nil, nil, nil},
		"a negative index":     {x(0), nil, x(-1)},
		"an index too large":   {x(0), nil, x(3)},
		"a missing weight":     {x(0), x(1), {{Index: 0}}},
	} {
		space := [][]*big.Rat{{big.NewRat(1, 1), zero, zero}, {zero, big.NewRat(1, 1), zero}, {zero, zero, big.NewRat(1, 1)}}
		if checkRank(t.Context(), space, 2, proof.Env{Algebra: liar{forms: forms}}) == nil {
			t.Errorf("%s puts space into a plane", name)
		}
	}
}

// These forms use two coordinates, so their number does not give them away.
func TestMalformedFormsLeaveTheSpanUndecided(t *testing.T) {
	one := big.NewRat(1, 1)
	for _, term := range []exact.Term{{Index: -1, Value: one}, {Index: 3, Value: one}, {Index: 1}} {
		forms := []exact.Vector{{{Index: 0, Value: one}}, {term}, nil}
		line := [][]*big.Rat{{one, new(big.Rat), new(big.Rat)}}
		if err := checkRank(t.Context(), line, 2, proof.Env{Algebra: liar{forms: forms}}); !errors.Is(err, proof.ErrUndecided) {
			t.Errorf("%v: got %v", term, err)
		}
	}
}
