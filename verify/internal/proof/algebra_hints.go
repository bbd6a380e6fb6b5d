package proof

import (
	"context"
	"math/big"

	"github.com/conecert/conecert/exact"
)

// AlgebraHints proposes linear relations. It is not trusted: it is given
// copies, and what it returns is checked, so a wrong answer can only cost a proof.
type AlgebraHints interface {
	// Coordinates returns, for each coordinate of the points, a linear form that gives it from at most rank of them.
	Coordinates(ctx context.Context, points [][]*big.Rat, rank int) []exact.Vector
	// Combination returns weights with Σ weights[k]·basis[k] = v, or nil. The vectors have this length.
	Combination(basis []exact.Vector, v exact.Vector, length int) []*big.Rat
}
