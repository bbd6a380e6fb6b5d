package formats

import (
	"errors"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
)

// symmetricPart returns (A + Aᵀ)/2, with a note if that is far from A.
func (a *grid) symmetricPart(src *Source) (*certificates.Matrix, error) {
	if a.rows != a.cols {
		return nil, a.checkSymmetric(src)
	}
	if !a.isNearlySymmetric() {
		src.notef("took (A + Aᵀ)/2, but A differs from Aᵀ by more than a rounding error")
	}
	part := &certificates.Matrix{Rows: a.rows, Cols: a.cols, Symmetrized: true}
	for _, c := range a.cells {
		row, col := int(c.at[0]), int(c.at[1])
		mirror := a.mirrorOf(c)
		mean := c.value
		if !sameNumber(c.value, mirror) {
			mean = new(big.Rat).Add(c.value, mirror)
			mean.Mul(mean, big.NewRat(1, 2))
		}
		if mean.Sign() != 0 {
			part.Entries = append(part.Entries, certificates.MatrixEntry{Row: row, Col: col, Value: mean})
		}
		if mirror.Sign() == 0 {
			part.Entries = append(part.Entries, certificates.MatrixEntry{Row: col, Col: row, Value: mean})
		}
	}
	slices.SortFunc(part.Entries, certificates.MatrixEntry.Compare)
	return part, nil
}

// mirrorOf returns the value across the diagonal from c.
func (a *grid) mirrorOf(c cell) *big.Rat {
	mirror := cell{at: position{c.at[1], c.at[0]}}
	k, _ := slices.BinarySearchFunc(a.cells, mirror, compareCells)
	if k < len(a.cells) && a.cells[k].at == mirror.at {
		return a.cells[k].value
	}
	return new(big.Rat)
}

// isNearlySymmetric reports whether rounding could explain how A differs from Aᵀ. It only chooses a message.
func (a *grid) isNearlySymmetric() bool {
	rounding := big.NewRat(1, 100_000) // single precision, or six printed digits, stays within this share of the largest entry
	largest, miss := new(big.Rat), new(big.Rat)
	raise := func(most, x *big.Rat) {
		if x.Abs(x).Cmp(most) > 0 {
			most.Set(x)
		}
	}
	for _, c := range a.cells {
		raise(largest, new(big.Rat).Set(c.value))
		if mirror := a.mirrorOf(c); !sameNumber(c.value, mirror) {
			raise(miss, new(big.Rat).Sub(c.value, mirror))
		}
	}
	return miss.Cmp(largest.Mul(largest, rounding)) <= 0
}

// suggestSymmetrize adds the remedy to the error of checkSymmetric, if the miss is slight.
func (a *grid) suggestSymmetrize(err error) error {
	var fault *Error
	if errors.As(err, &fault) && a.rows == a.cols && a.isNearlySymmetric() {
		fault.Cause += "; that is the size of a rounding error, and --symmetrize takes (A + Aᵀ)/2"
	}
	return err
}
