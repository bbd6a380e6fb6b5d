package conic

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
	"github.com/conecert/conecert/verify/internal/psd"
)

// upperBound returns cᵀy. A nil error guarantees that y is feasible for (Y).
func (d *program) upperBound(ctx context.Context, y []*big.Rat, orders [][]int, env proof.Env) (*big.Rat, error) {
	slack, value, err := d.combine(-1, y, env)
	if err != nil {
		return nil, err
	}
	return value, d.inDualCone(ctx, slack, orders, env)
}

func (d *program) inDualCone(ctx context.Context, slack []exact.Symmetric, orders [][]int, env proof.Env) error {
	for b, block := range d.blocks {
		var err error
		switch {
		case block.Cone == certificates.ConePSD && b < len(orders):
			err = psd.Check(ctx, slack[b], orNatural(orders[b]), env)
		case block.Cone == certificates.ConePSD:
			err = psd.Check(ctx, slack[b], nil, env)
		case block.Cone == certificates.ConeFree && len(slack[b].Entries) > 0:
			err = proof.Reject("an equation on y does not hold")
		case !block.Cone.Contains(diagonalOf(slack[b])):
			err = proof.Reject("the slack lies outside its cone")
		}
		if err != nil {
			return fmt.Errorf("block %d: %w", b+1, err)
		}
	}
	return nil
}

// orNatural returns nil, the natural order, for an order that a witness leaves empty.
func orNatural(order []int) []int {
	if len(order) == 0 {
		return nil
	}
	return order
}

// diagonalOf returns a vector block that combine made.
func diagonalOf(a exact.Symmetric) exact.Vector {
	v := make(exact.Vector, len(a.Entries))
	for k, e := range a.Entries {
		v[k] = exact.Term{Index: e.Row, Value: new(big.Rat).SetInt(e.Value)}
	}
	slices.SortFunc(v, func(s, t exact.Term) int { return cmp.Compare(s.Index, t.Index) })
	return v
}
