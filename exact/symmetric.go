package exact

import "math/big"

// Entry sets position (Row, Col) of a symmetric matrix, and its mirror image.
// Indices start at 0 and may lie in either triangle.
type Entry struct {
	Row, Col int
	Value    *big.Int
}

// Symmetric is a symmetric integer matrix. Positions that no entry names are
// zero, and entries at the same position (or at mirrored ones) add up. Nothing
// that takes a Symmetric changes its values, so entries may share them.
type Symmetric struct {
	Size    int
	Entries []Entry
}

// SymmetricFromRows returns a positive multiple of the symmetric matrix whose
// lower triangle is rows[i][j], j <= i. It does not read the upper triangle,
// which may be absent.
func SymmetricFromRows(rows [][]*big.Rat) Symmetric {
	a := Symmetric{Size: len(rows)}
	var values []*big.Rat
	for i, row := range rows {
		for j, x := range row[:min(i+1, len(row))] {
			if x != nil && x.Sign() != 0 {
				a.Entries = append(a.Entries, Entry{Row: i, Col: j})
				values = append(values, x)
			}
		}
	}
	integers, _ := ClearDenominators(values)
	for k, x := range integers {
		a.Entries[k].Value = x
	}
	return a
}

// QuadraticForm returns v'Av. The vector must have Size entries.
func (a Symmetric) QuadraticForm(v []*big.Rat) *big.Rat {
	integers, denominator := ClearDenominators(v)
	var sum, half, term big.Int
	for _, e := range a.Entries {
		x, y := coordinate(integers, e.Row), coordinate(integers, e.Col)
		if x.Sign() == 0 || y.Sign() == 0 {
			continue
		}
		term.Mul(half.Mul(orZero(e.Value), x), y)
		sum.Add(&sum, &term)
		if e.Row != e.Col {
			sum.Add(&sum, &term)
		}
	}
	return new(big.Rat).SetFrac(&sum, term.Mul(denominator, denominator))
}
