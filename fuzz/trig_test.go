package fuzz

import (
	"errors"
	"iter"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/topic/trig/cases"
	"github.com/conecert/conecert/verify"
)

// trigCuts generates three cuts of the same vertices: each vertex has a number whose bits are its sides.
func trigCuts() gopter.Gen {
	draw := func(rng *rand.Rand, size int) []int {
		vertices := make([]int, 2+rng.Intn(size))
		for i := range vertices {
			vertices[i] = rng.Intn(8)
		}
		return vertices
	}
	return Generator(draw, func(vertices []int) iter.Seq[[]int] {
		return simplerLists(vertices, 2, func(v int) iter.Seq[int] { return slices.Values([]int{0, 1, 2, 3, 4, 5, 6}[:v]) })
	})
}

func trigSide(vertices []int, cut int) (side []bool) {
	for _, v := range vertices {
		side = append(side, v>>cut&1 == 1)
	}
	return side
}

// trigInnerPoint returns a rational point about 2^-40 of the way from (2/π)·arcsin[Z] to I.
func trigInnerPoint(z ElliptopePoint) [][]*big.Rat {
	const prec = 200
	angles := z.Arcsin(prec)
	scale, _ := exact.Int64Interval(1<<40-1, prec).Scale(-39).Quo(exact.Pi(prec))
	return cases.UnitDiagonal(len(angles), func(i, j int) *big.Rat { return angles[i][j].Mul(scale).WithPrec(prec / 2).Lower() })
}

func TestElliptopePointsAreWhatTheyClaim(t *testing.T) {
	s := NewSuite(t)
	s.Holds("unit diagonal", prop.ForAll(func(z ElliptopePoint) bool {
		x := z.Matrix()
		for i := range x {
			if x[i][i].Cmp(big.NewRat(1, 1)) != 0 {
				return false
			}
		}
		return true
	}, ElliptopePoints()))
	s.Falsifies("never a vertex with both signs", prop.ForAll(func(z ElliptopePoint) bool {
		row := z.Matrix()[0]
		return len(row) < 4 || row[1].Sign() == row[2].Sign() || slices.ContainsFunc(row, func(x *big.Rat) bool { return !x.IsInt() || x.Sign() == 0 })
	}, ElliptopePoints()))
}

func TestTrigStarshapedness(t *testing.T) {
	s := NewSuite(t)
	starshaped := func(lambdas gopter.Gen) gopter.Prop {
		return prop.ForAll(func(z ElliptopePoint, lambda *big.Rat) *gopter.PropResult {
			for prec := uint(64); prec <= 1024; prec *= 4 {
				sines := z.Arcsin(prec)
				for i, row := range sines {
					for j := range i {
						row[j] = row[j].Mul(exact.RatInterval(lambda, prec)).Sin()
					}
					row[i] = exact.Int64Interval(1, prec)
				}
				if err := verify.IntervalPSD(t.Context(), sines, verify.Options{Threads: 1}); !errors.Is(err, verify.ErrUndecided) {
					return gopter.NewPropResult(err == nil, "")
				}
			}
			return Undecided()
		}, ElliptopePoints(), lambdas)
	}
	// At λ = 1 the sine matrix is Z itself, often singular, so stop just short of it.
	s.Holds("starshaped", starshaped(RationalsBetween(new(big.Rat), new(big.Rat).Sub(big.NewRat(1, 1), exact.Pow2(-100)))))
	s.Falsifies("starshaped to λ = 3/2", starshaped(RationalsBetween(new(big.Rat), big.NewRat(3, 2))))
}

func TestTrigLiesBetweenItsBounds(t *testing.T) {
	s := NewSuite(t)
	ball := func(radius *big.Rat) gopter.Prop {
		return prop.ForAll(func(d [][]*big.Rat) *gopter.PropResult {
			return InTA(cases.AtDistance(cases.Between(d, d, new(big.Rat)), radius))
		}, SymmetricMatrices())
	}
	s.Holds("the ball of radius 2/π lies in TA", ball(cases.InnerRadius()))
	s.Falsifies("the ball of radius 1 lies in TA", ball(big.NewRat(1, 1)))

	allOfTA := func(holds func(x [][]*big.Rat) bool) gopter.Prop {
		return prop.ForAll(func(z ElliptopePoint) *gopter.PropResult {
			x := trigInnerPoint(z)
			return InTA(x).And(gopter.NewPropResult(holds(x), ""))
		}, ElliptopePoints())
	}
	within := func(less int) func([][]*big.Rat) bool {
		return func(x [][]*big.Rat) bool {
			return cases.SquaredDistance(x).Cmp(big.NewRat(int64(max(2, len(x)*(len(x)-1)-less)), 1)) <= 0
		}
	}
	s.Holds("TA lies within √(n² − n) of I", allOfTA(within(0)))
	s.Falsifies("TA lies within √(n² − n − 1) of I", allOfTA(within(1)))

	s.Holds("TA meets the triangle inequalities", allOfTA(cases.MeetsTriangles))
	s.Falsifies("the elliptope meets them", prop.ForAll(func(z ElliptopePoint) bool { return cases.MeetsTriangles(z.Matrix()) }, ElliptopePoints()))

	stretchedIsPSD := func(factor *big.Rat) func([][]*big.Rat) bool {
		return func(x [][]*big.Rat) bool {
			return verify.PSD(t.Context(), exact.SymmetricFromRows(cases.Combine(factor, x, new(big.Rat), x)), nil, verify.Options{Threads: 1}) == nil
		}
	}
	s.Holds("TA lies in the elliptope", allOfTA(stretchedIsPSD(big.NewRat(1, 1))))
	s.Falsifies("so does TA stretched by 1%", allOfTA(stretchedIsPSD(big.NewRat(101, 100))))
}

func TestTrigFacesAndVertexCone(t *testing.T) {
	s, fractions := NewSuite(t), RationalsBetween(new(big.Rat), big.NewRat(1, 1))
	face := func(third *big.Rat) gopter.Prop {
		return prop.ForAll(func(vertices []int, along *big.Rat) *gopter.PropResult {
			vertex := func(cut int) [][]*big.Rat { return cases.Vertex(trigSide(vertices, cut)) }
			return InTA(cases.Between(cases.Between(vertex(0), vertex(1), along), vertex(2), third))
		}, trigCuts(), fractions)
	}
	s.Holds("edges lie in TA", face(new(big.Rat)))
	s.Falsifies("2-faces lie in TA", face(big.NewRat(1, 3)))

	cone := func(opening func(n int) *big.Rat) gopter.Prop {
		return prop.ForAll(func(y [][]*big.Rat, sides *big.Int, epsilon, share *big.Rat) *gopter.PropResult {
			side := make([]bool, len(y))
			for i := range side {
				side[i] = sides.Bit(i) == 1
			}
			delta := new(big.Rat).Mul(epsilon, opening(len(y)))
			return InTA(cases.ConePoint(side, y, epsilon, delta.Sub(delta, new(big.Rat).Mul(delta, share))))
		}, SymmetricMatrices(), Integers(), RationalsBetween(new(big.Rat), big.NewRat(1, 10)), fractions)
	}
	s.Holds("the vertex cone δ ≤ ε/(2n) lies in TA", cone(func(n int) *big.Rat { return big.NewRat(1, int64(2*n)) }))
	s.Falsifies("the cone δ ≤ 2ε lies in TA", cone(func(int) *big.Rat { return big.NewRat(2, 1) }))
}
