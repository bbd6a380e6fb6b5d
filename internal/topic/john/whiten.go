package john

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/num/precision"
)

// A frame is a change of coordinates under which Σ aᵢaᵢᵀ = LLᵀ becomes the
// identity. In it float64 does well, however thin or far away the input is.
type frame struct {
	rows [][]float64 // L⁻¹aᵢ
	// axes are the columns of L: the rows that become the unit vectors.
	axes [][]*big.Rat
	// back maps a point of the frame to the original coordinates.
	back func(x []float64) []*big.Rat
	// lost is how many bits the original coordinates lose to cancellation.
	lost int
}

// floatFrame returns nil if float64 is not enough to find the frame.
func floatFrame(rows [][]*big.Rat, threads int) *frame {
	const mostLost = 14 // bits, which leaves the frame right to about 12 digits
	f := floats(threads)
	values := mapped(rows, func(row []*big.Rat) []float64 { return mapped(row, f.fromRat) })
	g := moments(f, values, nil)
	for i, row := range g {
		if !(row[i] > 1e-200 && row[i] < 1e200) {
			return nil
		}
	}
	return frameOf(f, values, g, mostLost, threads)
}

// newFrame raises the precision until it is enough. The rows must span.
func newFrame(ctx context.Context, rows [][]*big.Rat, threads int) (*frame, error) {
	found := floatFrame(rows, threads)
	// The frame keeps the bits of a float64, and some to spare, after cancellation has taken its share.
	const firstBits, keptBits = 192, 80
	for prec := range precision.Doubling(firstBits, precision.Unlimited) {
		if found != nil {
			break
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		f := bigs(ctx, prec, threads)
		values := make([][]*big.Float, len(rows))
		dense.Parallel(threads, len(rows), func(_, i int) { values[i] = mapped(rows[i], f.fromRat) })
		found = frameOf(f, values, moments(f, values, nil), prec-keptBits, threads)
	}
	return found, nil
}

func frameOf[T any](f arithmetic[T], rows, g [][]T, mostLost, threads int) *frame {
	l := factor(f, g)
	if l == nil {
		return nil
	}
	kappa := f.rat(condition(f, g, inverse(f, l)))
	if kappa.Sign() <= 0 || bitsAbove(kappa) > mostLost+bitsAbove(big.NewRat(int64(len(g)), 1)) {
		return nil
	}
	found := &frame{rows: make([][]float64, len(rows)), lost: bitsAbove(kappa)}
	dense.Parallel(threads, len(rows), func(_, i int) { found.rows[i] = mapped(forward(f, l, rows[i]), f.Float) })
	found.back = func(x []float64) []*big.Rat { return mapped(backward(f, l, mapped(x, f.FromFloat)), f.rat) }
	for j := range l {
		axis := bignum.ZeroRats(len(l))
		for i := j; i < len(l); i++ {
			axis[i] = f.rat(l[i][j])
		}
		found.axes = append(found.axes, axis)
	}
	return found
}

// bitsAbove returns about log₂ x.
func bitsAbove(x *big.Rat) int { return bignum.Log2(x) + 1 }

// spanning picks as many rows as they have entries, each the farthest from the span of those before it.
func spanning(rows [][]float64) (picked []int) {
	rests := mapped(rows, slices.Clone)
	for range rows[0] {
		lengths := mapped(rests, func(rest []float64) float64 { return dense.Dot(rest, rest) })
		longest := slices.Max(lengths)
		if !(longest > 0) {
			break
		}
		best := slices.Index(lengths, longest)
		unit := slices.Clone(rests[best])
		dense.Scale(1/math.Sqrt(longest), unit)
		for _, rest := range rests {
			dense.Axpy(-dense.Dot(rest, unit), unit, rest)
		}
		clear(rests[best])
		picked = append(picked, best)
	}
	return picked
}
