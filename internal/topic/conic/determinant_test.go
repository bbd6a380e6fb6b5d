package conic

import (
	"math/big"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
)

// diagonalDeterminant has G(y) = Diag(bᵢ + aᵢy) for the pairs (bᵢ, aᵢ).
func diagonalDeterminant(pairs ...[2]int64) *certificates.DeterminantProblem {
	p := &certificates.DeterminantProblem{Variables: 1, Blocks: []certificates.Block{{Cone: certificates.ConePSD, Size: len(pairs)}}}
	for i, pair := range pairs {
		p.Entries = append(p.Entries, certificates.SDPEntry{Row: i, Col: i, Value: big.NewRat(-pair[0], 1)},
			certificates.SDPEntry{Matrix: 1, Row: i, Col: i, Value: big.NewRat(pair[1], 1)})
	}
	p.Normalize()
	return p
}

func TestDeterminantOfEveryOrderOfTree(t *testing.T) {
	for d := int64(2); d <= 9; d++ { // y·(d − y)^(d−1) peaks at y = 1
		pairs := [][2]int64{{0, 1}}
		for range d - 1 {
			pairs = append(pairs, [2]int64{d, -1})
		}
		result, err := Determinant(t.Context(), diagonalDeterminant(pairs...), asking(20))
		log, _ := exact.Int64Interval(d-1, 200).Log()
		want, c := log.Mul(exact.Int64Interval(d-1, 200)).Lower(), result.Proved.Claim()
		if err != nil || !result.Complete || c.Lower.Cmp(want) > 0 || c.Upper.Cmp(want) < 0 {
			t.Errorf("order %d: got %v, %q, %v", d, c, result.Reason, err)
		}
	}
}

func TestDeterminantWithoutAnOptimum(t *testing.T) {
	empty, err := Determinant(t.Context(), diagonalDeterminant([2]int64{-1, 1}, [2]int64{0, -1}), asking(7))
	if err != nil || empty.Proved.Claim().Status != certificates.Infeasible {
		t.Errorf("Diag(y − 1, −y): got %v, %v", empty.Proved.Claim(), err)
	}
	singular, err := Determinant(t.Context(), diagonalDeterminant([2]int64{0, 1}, [2]int64{0, -1}), asking(7))
	if err != nil || singular.Proved.Claim().Lower != nil {
		t.Errorf("Diag(y, −y): got %v, %v", singular.Proved.Claim(), err)
	}
	endless, err := Determinant(t.Context(), diagonalDeterminant([2]int64{0, 1}), asking(7))
	if err != nil || endless.Complete || endless.Proved.Claim().Upper != nil {
		t.Errorf("ln y: got %v, %v", endless.Proved.Claim(), err)
	}
}
