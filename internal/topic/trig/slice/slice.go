// Package slice draws plane sections of the trigonometric approximation TA,
// the cut polytope and the elliptope. It works in floating point and proves nothing.
package slice

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot/plotter"
)

// MaxOrder is the largest n for which all facets of the cut polytope are of the form used here.
const MaxOrder = 6

// A Plane is the set of I + s(A − I) + t(B − I).
type Plane struct {
	n int
	// a and b hold the entries of A and B below the diagonal, row by row.
	a, b []float64
}

// DefaultPlane has order 5. A is a vertex of the cut polytope and B the middle of
// an edge, and the segment between them crosses a 2-face, which TA leaves out.
func DefaultPlane() Plane {
	x, y := []float64{1, 1, -1, -1, 1}, []float64{1, -1, 1, -1, 1}
	p := Plane{n: len(x)}
	for i := range p.n {
		for j := range i {
			p.a, p.b = append(p.a, 1), append(p.b, (x[i]*x[j]+y[i]*y[j])/2)
		}
	}
	return p
}

// NewPlane returns the plane through I and two symmetric matrices.
func NewPlane(a, b [][]*big.Rat) (Plane, error) {
	p := Plane{n: len(a)}
	if len(b) != p.n || p.n < 3 || p.n > MaxOrder {
		return p, fmt.Errorf("the matrices have %d and %d rows: a section needs the same number, from 3 to the limit of %d", len(a), len(b), MaxOrder)
	}
	for i := range p.n {
		if one := big.NewRat(1, 1); a[i][i].Cmp(one) != 0 || b[i][i].Cmp(one) != 0 {
			return p, fmt.Errorf("diagonal entry %d is not 1 in both matrices", i+1)
		}
		for j := range i {
			x, _ := a[i][j].Float64()
			y, _ := b[i][j].Float64()
			p.a, p.b = append(p.a, x), append(p.b, y)
		}
	}
	aa, ab, bb := floats.Dot(p.a, p.a), floats.Dot(p.a, p.b), floats.Dot(p.b, p.b)
	if !(aa*bb-ab*ab > 1e-12*aa*bb) {
		return p, errors.New("the two matrices and I span no plane that can be drawn: they lie on one line, or nearly, or their entries are extreme")
	}
	return p, nil
}

// A Section holds the three boundaries, in the coordinates s and t.
type Section struct {
	plane                      Plane
	TA, CutPolytope, Elliptope plotter.XYs
}

// Section follows rays from I, about which all three sets are starshaped.
func (p Plane) Section(ctx context.Context) (Section, error) {
	out, facets := Section{plane: p}, p.cutFacets()
	for _, ray := range p.rays() {
		if err := ctx.Err(); err != nil {
			return out, err
		}
		s, t := ray.X, ray.Y
		direction := floats.AddScaledTo(make([]float64, len(p.a)), floats.ScaleTo(make([]float64, len(p.a)), s, p.a), t, p.b)
		gauge := 0.0
		for _, f := range facets {
			gauge = max(gauge, f.X*s+f.Y*t)
		}
		at := func(r float64) plotter.XY { return plotter.XY{X: r * s, Y: r * t} }
		out.CutPolytope = append(out.CutPolytope, at(1/gauge))
		out.Elliptope = append(out.Elliptope, at(p.reach(direction, func(x float64) float64 { return x })))
		out.TA = append(out.TA, at(p.reach(direction, func(x float64) float64 { return math.Sin(math.Pi / 2 * x) })))
	}
	return out, nil
}

// rays are spread evenly in the space of matrices, however skew A and B are. Some
// pass exactly through A and B, where TA may have a cusp.
func (p Plane) rays() (rays plotter.XYs) {
	const count = 2880
	aa, ab := floats.Dot(p.a, p.a), floats.Dot(p.a, p.b)
	along, height := ab/math.Sqrt(aa), math.Sqrt(floats.Dot(p.b, p.b)-ab*ab/aa)
	angles := floats.Span(make([]float64, count+1), 0, 2*math.Pi)[:count]
	angles = append(angles, math.Atan2(height, along), math.Atan2(height, along)+math.Pi)
	slices.Sort(angles)
	for _, angle := range angles {
		sin, cos := math.Sincos(angle)
		rays = append(rays, plotter.XY{X: (cos - sin*along/height) / math.Sqrt(aa), Y: sin / height})
	}
	return rays
}

// cutFacets returns inequalities X·s + Y·t ≤ 1 that describe the section of the
// cut polytope. Up to order 6 its facets are c'Xc ≥ 1, for whole vectors c with an
// odd sum and entries from −2 to 2 (Deza and Laurent).
func (p Plane) cutFacets() (facets plotter.XYs) {
	c := make([]float64, p.n)
	for code := range int(math.Pow(5, float64(p.n))) {
		for i := range c {
			c[i], code = float64(code%5-2), code/5
		}
		slack := floats.Dot(c, c) - 1
		if int(floats.Sum(c))%2 == 0 || slack == 0 {
			continue
		}
		var products []float64
		for i := range c {
			for j := range i {
				products = append(products, -2*c[i]*c[j]/slack)
			}
		}
		facets = append(facets, plotter.XY{X: floats.Dot(products, p.a), Y: floats.Dot(products, p.b)})
	}
	return facets
}

// reach bisects for the largest r that keeps r·direction within [−1, 1], and
// positive definite once f is applied to it and the diagonal is set to 1.
func (p Plane) reach(direction []float64, f func(float64) float64) float64 {
	inside, outside := 0.0, 1/max(slices.Max(direction), -slices.Min(direction))
	z := mat.NewSymDense(p.n, nil)
	var factor mat.Cholesky
	for range 24 {
		r, k := (inside+outside)/2, 0
		for i := range p.n {
			z.SetSym(i, i, 1)
			for j := range i {
				z.SetSym(i, j, f(r*direction[k]))
				k++
			}
		}
		if factor.Factorize(z) {
			inside = r
		} else {
			outside = r
		}
	}
	return inside
}

// Area returns the area inside a boundary.
func Area(boundary plotter.XYs) (area float64) {
	for i, p := range boundary {
		q := boundary[(i+1)%len(boundary)]
		area += (p.X*q.Y - p.Y*q.X) / 2
	}
	return area
}
