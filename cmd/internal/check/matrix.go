package check

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/formats"
)

// MatrixRepairs are the flags that undo the rounding errors of a computed matrix.
type MatrixRepairs struct{ Symmetrize, UnitDiagonal bool }

// Read reads a symmetric matrix, or one that the repairs make so.
func (m MatrixRepairs) Read(source *formats.Source, format string) (*certificates.Matrix, error) {
	read := formats.ReadSymmetricMatrix
	if m.Symmetrize {
		read = formats.ReadSymmetricPart
	}
	matrix, err := read(source, format)
	if err != nil || !m.UnitDiagonal {
		return matrix, err
	}
	// A short file may announce millions of rows, so the limit on them comes first.
	if err := (&certificates.Trig{Problem: certificates.TrigProblem{Matrix: *matrix}}).Validate(); err != nil {
		return nil, fmt.Errorf("%s: %w", source.Name(), err)
	}
	matrix.Entries = slices.DeleteFunc(matrix.Entries, func(e certificates.MatrixEntry) bool { return e.Row == e.Col })
	one := big.NewRat(1, 1)
	for i := range matrix.Rows {
		matrix.Entries = append(matrix.Entries, certificates.MatrixEntry{Row: i, Col: i, Value: one})
	}
	slices.SortFunc(matrix.Entries, certificates.MatrixEntry.Compare)
	return matrix, nil
}

// readMatrix reads the file of --problem.
func readMatrix(r *Request, repairs MatrixRepairs) (*certificates.Matrix, error) {
	return readProblem(r, func(source *formats.Source) (*certificates.Matrix, error) { return repairs.Read(source, r.Format) })
}

// DiagonalHint names the remedy for a diagonal that misses 1 by a rounding error. For any other it returns "".
func DiagonalHint(x *certificates.Matrix) string {
	rounding := big.NewRat(1, 100_000) // covers single precision, and six printed digits
	count, worst := 0, new(big.Rat)
	for _, e := range x.Entries {
		if e.Row != e.Col {
			continue
		}
		count++
		miss := new(big.Rat).Sub(e.Value, big.NewRat(1, 1))
		if miss.Abs(miss).Cmp(worst) > 0 {
			worst = miss
		}
	}
	if count < x.Rows || worst.Sign() == 0 || worst.Cmp(rounding) > 0 {
		return ""
	}
	return fmt.Sprintf("the diagonal misses 1 by less than 1e%d, the size of a rounding error; --unit-diagonal sets it to 1", exact.Magnitude(worst)+1)
}
