package delsarte

import (
	"math"
	"math/big"
)

// gegenbauer evaluates the polynomials of one dimension at one precision.
type gegenbauer struct {
	dimension, degree int
	precision         uint
	monomials         [][]*big.Float // of P_1..P_degree, constant term first
}

func newGegenbauer(dimension, degree, bits int) *gegenbauer {
	// The f_k grow like the dimension of the harmonics of degree k, monomials cancel by up to
	// (1 + sqrt 2)^degree, and neighbouring columns of a basis agree to half of the bits.
	harmonics := 0.0
	for k := 1; k <= degree; k++ {
		harmonics += math.Log2(float64(dimension+k-1) / float64(k))
	}
	g := &gegenbauer{dimension: dimension, degree: degree, precision: uint(2*bits+int(harmonics)+2*degree+127) / 64 * 64}
	before, current := g.vector(1), g.vector(2)
	before[0].SetInt64(1)
	current[1].SetInt64(1)
	for k := 1; k <= degree; k++ {
		g.monomials = append(g.monomials, current)
		next, zero := g.vector(k+2), g.number()
		for i := range next {
			shifted, old := zero, zero
			if i > 0 {
				shifted = current[i-1]
			}
			if i < len(before) {
				old = before[i]
			}
			g.recur(next[i], k, shifted, old)
		}
		before, current = current, next
	}
	return g
}

func (g *gegenbauer) number() *big.Float { return new(big.Float).SetPrec(g.precision) }

func (g *gegenbauer) vector(n int) []*big.Float {
	v := make([]*big.Float, n)
	for i := range v {
		v[i] = g.number()
	}
	return v
}

// recur sets z to P_{k+1}, given t P_k and P_{k-1}.
func (g *gegenbauer) recur(z *big.Float, k int, shifted, before *big.Float) {
	var factor big.Float
	z.Mul(shifted, factor.SetInt64(int64(2*k+g.dimension-2)))
	z.Sub(z, g.number().Mul(before, factor.SetInt64(int64(k))))
	z.Quo(z, factor.SetInt64(int64(k+g.dimension-2)))
}

// values returns P_1(t)..P_count(t).
func (g *gegenbauer) values(t *big.Float, count int) []*big.Float {
	p := g.vector(count + 1)
	p[0].SetInt64(1)
	p[1].Set(t)
	shifted := g.number()
	for k := 1; k < count; k++ {
		g.recur(p[k+1], k, shifted.Mul(t, p[k]), p[k-1])
	}
	return p[1:]
}

// grid returns increasing points from -1 to cos, close enough to separate the extrema of F.
// They are evenly spaced in angle, and denser where the roots of P_degree gather in high dimensions.
func (g *gegenbauer) grid(cos *big.Rat) []*big.Float {
	end := g.number().SetRat(cos)
	points := []*big.Float{g.number().SetInt64(-1)}
	c, _ := cos.Float64()
	n, d := float64(g.dimension), float64(g.degree)
	reach := math.Min(1, 2*math.Sqrt(d*(d+n))/(2*d+n)*1.1)
	step := math.Asin(reach) / (4*d + 8)
	step = math.Min(step, (math.Pi-math.Acos(c))/8)
	for angle := step; step > 1e-7 && angle < math.Pi-math.Acos(c)-step/4; {
		t := -math.Cos(angle)
		points = append(points, g.number().SetFloat64(t))
		if math.Abs(t) > reach+0.02 {
			angle += math.Max(step, math.Min(0.01, 8*step))
		} else {
			angle += step
		}
	}
	if end.Cmp(points[len(points)-1]) > 0 {
		points = append(points, end)
	}
	return points
}

// peaks returns the ends of the grid and the local maxima of F between them, with the
// largest value of F + 1 there, or 0 if that is negative.
func (g *gegenbauer) peaks(f, grid []*big.Float) (points []*big.Float, excess *big.Float) {
	p, term := g.vector(g.degree+1), g.number()
	p[0].SetInt64(1)
	for k, row := range g.monomials {
		for i := (k + 1) % 2; i < len(row); i += 2 {
			p[i].Add(p[i], term.Mul(f[k], row[i]))
		}
	}
	slope := g.derivative(p)
	curvature := g.derivative(slope)
	points = []*big.Float{grid[0], grid[len(grid)-1]}
	rising := false
	for i, t := range grid {
		wasRising := rising
		rising = g.horner(slope, t).Sign() > 0
		if wasRising && !rising {
			points = append(points, g.fallingRoot(slope, curvature, grid[i-1], t))
		}
	}
	excess = g.number()
	for _, t := range points {
		if value := g.horner(p, t); value.Cmp(excess) > 0 {
			excess = value
		}
	}
	return points, excess
}

func (g *gegenbauer) derivative(p []*big.Float) []*big.Float {
	d := g.vector(max(len(p)-1, 0))
	for i := range d {
		d[i].Mul(p[i+1], big.NewFloat(float64(i+1)))
	}
	return d
}

func (g *gegenbauer) horner(p []*big.Float, t *big.Float) *big.Float {
	sum, product := g.number(), g.number()
	for i := len(p) - 1; i >= 0; i-- {
		sum.Add(product.Mul(sum, t), p[i])
	}
	return sum
}

// fallingRoot finds where p changes from positive to negative, by Newton's method kept inside the bracket.
func (g *gegenbauer) fallingRoot(p, slope []*big.Float, low, high *big.Float) *big.Float {
	middle := func() *big.Float {
		sum := g.number().Add(low, high)
		return sum.SetMantExp(sum, -1)
	}
	t := middle()
	for range g.precision {
		value, derivative := g.horner(p, t), g.horner(slope, t)
		if value.Sign() > 0 {
			low = t
		} else {
			high = t
		}
		if derivative.Sign() >= 0 {
			t = middle()
			continue
		}
		step := value.Quo(value, derivative)
		next := g.number().Sub(t, step)
		if next.Cmp(low) < 0 || next.Cmp(high) > 0 {
			next = middle()
		}
		t = next
		if step.Sign() == 0 || step.MantExp(nil) < -int(g.precision)/4 {
			break
		}
	}
	return t
}
