package branch

import (
	"context"
	"math"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/topic/maxcut/barrier"
)

// certify rounds the multipliers and finds a y for them by the barrier method. It stops once the bound is below goal,
// or known to within accuracy. With it comes the bound that the checker will find, rounded down, for the graph
// whose weights are 2^exponent times those of l. It returns nil if the numbers are not finite.
func (l *lagrangian) certify(ctx context.Context, exponent int, goal, accuracy float64) (*certificates.CutBound, *big.Int) {
	n := l.x.Rows
	bits := max(8, min(finestBits, int(math.Log2(16*float64(n)/accuracy))))
	proof := &certificates.CutBound{Exponent: exponent - bits, Y: make([]int64, n)}
	laplacian, quarters := l.roundMultipliers(proof, bits)
	constant := math.Ldexp(float64(quarters), -bits)

	guess := make([]float64, n)
	for i := range guess {
		guess[i] = dense.Dot(laplacian.Row(i), l.x.Row(i))
	}
	// Each y_i is raised by up to two units below, to outweigh the rounding errors of a Cholesky factorisation.
	target := 4*goal - constant - math.Ldexp(float64(2*n), -bits)
	path := barrier.Start(l.threads, laplacian, guess, 12*accuracy/float64(n))
	if path == nil {
		return nil, nil
	}
	path.Follow(ctx, func(value, gap float64) bool { return value < target || gap < 4*accuracy })
	sum := big.NewInt(quarters)
	for i, y := range path.Y {
		if math.Abs(y) > math.Ldexp(1, 62-bits) {
			return nil, nil
		}
		proof.Y[i] = int64(math.Ceil(math.Ldexp(y, bits))) + 1
		sum.Add(sum, big.NewInt(proof.Y[i]))
	}
	return proof, bignum.Shift(sum, proof.Exponent-2)
}

// finestBits is the number of binary places, after the largest weight, that a Cholesky factorisation in float64 can vouch for.
const finestBits = 32

// roundMultipliers adds the inequalities to proof. It returns the Laplacian of the graph that they make,
// and four times the constant that they add, in units of 2^-bits.
func (l *lagrangian) roundMultipliers(proof *certificates.CutBound, bits int) (laplacian dense.Matrix, quarters int64) {
	laplacian = dense.New(l.x.Rows, l.x.Rows)
	dense.Axpy(-1, l.weights.Data, laplacian.Data)
	for t := range l.inequalities {
		multiplier := int64(math.Round(math.Ldexp(min(l.inequalities[t].multiplier, 1024), bits)))
		if multiplier <= 0 {
			continue
		}
		row, signs := []int64{multiplier}, int64(0)
		for _, literal := range l.inequalities[t].literals() {
			row, signs = append(row, int64(literal)), signs+int64(literal.Sign())
		}
		proof.Inequalities = append(proof.Inequalities, row)
		quarters += multiplier * (signs*signs - 1)
		for k := l.start[t]; k < l.start[t+1]; k++ {
			laplacian.Data[l.places[k]] += l.signs[k] * math.Ldexp(float64(multiplier), -bits)
		}
	}
	dense.MirrorLower(laplacian)
	for i := range laplacian.Rows {
		degree := 0.0
		for _, entry := range laplacian.Row(i) {
			degree -= entry
		}
		laplacian.Row(i)[i] = degree
	}
	return laplacian, quarters
}
