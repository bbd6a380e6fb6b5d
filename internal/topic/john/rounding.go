package john

import (
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
)

// margin is the factor that a witness gives away, to pay for rounding its numbers.
func (s *search) margin(f arithmetic[*big.Float]) *big.Float {
	return f.Add(f.FromFloat(1), f.fromRat(s.tolerance()))
}

// weightPlaces is how many decimals keep the rounding of so many weights below the tolerance.
func (s *search) weightPlaces(count int) int {
	return -exact.Magnitude(new(big.Rat).Quo(s.tolerance(), big.NewRat(int64(count), 1)))
}

func (s *search) volumeBits() int { return bitsAbove(new(big.Rat).Inv(s.tolerance())) + 64 }

// roundEllipsoid returns the ellipsoid of scale·shape in decimals, with errors that the margin covers.
func (s *search) roundEllipsoid(f arithmetic[*big.Float], center []*big.Rat, shape, inverse [][]*big.Float, scale *big.Float) certificates.Ellipsoid {
	d := len(shape)
	grain := f.Div(f.fromRat(s.tolerance()), f.FromFloat(float64(4*d)))
	finer := f.Div(grain, condition(f, shape, inverse))
	roots := tabulate(d, func(i int) *big.Float { return f.Sqrt(f.Mul(scale, shape[i][i])) })
	e := certificates.Ellipsoid{Shape: newMatrix[*big.Rat](d, d)}
	for i, row := range shape {
		e.Center = append(e.Center, nearest(center[i], -exact.Magnitude(f.rat(f.Div(grain, roots[i])))))
		for j, entry := range row[:i+1] {
			places := -exact.Magnitude(f.rat(f.Mul(finer, f.Mul(roots[i], roots[j]))))
			e.Shape[i][j] = nearest(f.rat(f.Mul(scale, entry)), places)
			e.Shape[j][i] = e.Shape[i][j]
		}
	}
	return e
}

func nearest(x *big.Rat, places int) *big.Rat {
	half := new(big.Rat).Mul(exact.Pow10(-places), big.NewRat(1, 2))
	return exact.RoundDown(half.Add(half, x), places)
}
