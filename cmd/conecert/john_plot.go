package main

import (
	"math/big"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/output/chart"
)

// drawJohn draws the problem, its ellipse, and the ellipse on the other side of John's sandwich.
func drawJohn(body certificates.Body, e certificates.Ellipsoid) (*plot.Plot, error) {
	spread := scaledInverse(e.Shape, big.NewRat(1, 1))
	view := newPlane(e.Center, [2]*big.Rat{spread[0][0], spread[1][1]})
	s := sketch{Plot: chart.New("", view.label(0), view.label(1))}
	var contacts plotter.XYs
	switch c := body.(type) {
	case *certificates.JohnOuter:
		const mostDots = 5000
		s.Title.Text = "The smallest ellipse around the points"
		var dots plotter.XYs
		for i := 0; i < len(c.Problem.Points); i += 1 + len(c.Problem.Points)/mostDots {
			dots = append(dots, view.point(c.Problem.Points[i]))
		}
		name := "points"
		if len(dots) < len(c.Problem.Points) {
			name = "a sample of the points"
		}
		s.dots(name, dots, chart.Grey, 1.5)
		s.line("shrunk by 2", view.ellipse(e.Center, scaledInverse(e.Shape, big.NewRat(1, 4))), chart.Green, 0.7)
		for _, w := range c.Witness.Weights {
			contacts = append(contacts, view.point(c.Problem.Points[w.Index]))
		}
	case *certificates.JohnInner:
		s.Title.Text = "The largest ellipse in the polygon"
		// Far beyond the polygon, even if a search that was cut short left a small ellipse.
		far := new(big.Rat).Add(spread[0][0], spread[1][1])
		s.region("polygon", view.polygon(&c.Problem, e.Center, exact.Pow10(exact.Magnitude(far)/2+9)))
		s.line("grown by 2", view.ellipse(e.Center, scaledInverse(e.Shape, big.NewRat(4, 1))), chart.Green, 0.7)
		for _, m := range c.Witness.Multipliers {
			contacts = append(contacts, view.point(nearestOnLine(c.Problem.Rows[m.Index], e.Center, spread)))
		}
	}
	s.line("ellipse", view.ellipse(e.Center, spread), chart.Blue, 1.4)
	s.dots("contacts", contacts, chart.Orange, 3)
	return s.frame()
}

// scaledInverse returns factor·b⁻¹ for a symmetric 2×2 matrix.
func scaledInverse(b [][]*big.Rat, factor *big.Rat) [][]*big.Rat {
	scale := new(big.Rat).Mul(b[0][0], b[1][1])
	scale.Quo(factor, scale.Sub(scale, new(big.Rat).Mul(b[0][1], b[0][1])))
	off := new(big.Rat).Mul(scale, new(big.Rat).Neg(b[0][1]))
	return [][]*big.Rat{{new(big.Rat).Mul(scale, b[1][1]), off}, {off, new(big.Rat).Mul(scale, b[0][0])}}
}

// nearestOnLine returns the point of the row's line that is nearest to center in the norm of spread⁻¹.
func nearestOnLine(row, center []*big.Rat, spread [][]*big.Rat) []*big.Rat {
	normal := exact.SparseVector(row[1:])
	along := []*big.Rat{normal.Dot(spread[0]), normal.Dot(spread[1])}
	length := normal.Dot(center)
	length.Add(length, row[0]).Quo(length, normal.Dot(along))
	for j, x := range along {
		x.Sub(center[j], x.Mul(x, length))
	}
	return along
}
