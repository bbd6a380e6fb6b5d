package main

import (
	"fmt"
	"image/color"
	"math/big"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/output/chart"
	"github.com/conecert/conecert/solvers/ellipsoid"
)

// Later ellipses are too small to see, and more samples of the bounds add nothing.
const (
	drawnEllipses = 16
	drawnSamples  = 2000
)

// An ellipsoidPicture gathers what --plot draws, for each precision that was tried.
type ellipsoidPicture struct {
	program *certificates.LinearProgram // nil for a graph
	trials  map[int]*ellipsoidTrial
}

type ellipsoidTrial struct {
	centers [][]*big.Rat
	shapes  [][][]*big.Rat
	stride  int
	samples []ellipsoidSample
}

type ellipsoidSample struct {
	step              int
	lower, upper, gap *big.Float
}

func newEllipsoidPicture(body certificates.Body) *ellipsoidPicture {
	p := &ellipsoidPicture{trials: map[int]*ellipsoidTrial{}}
	if polytope, ok := body.(*certificates.EllipsoidPolytope); ok {
		p.program = &polytope.Problem
	}
	return p
}

func (p *ellipsoidPicture) planar() bool {
	return p.program != nil && p.program.Polytope.Dimension == 2
}

func (p *ellipsoidPicture) observe(step ellipsoid.Step) {
	if step.Index == 0 {
		p.trials[step.Plan.Bits] = &ellipsoidTrial{stride: 1}
	}
	t := p.trials[step.Plan.Bits]
	switch {
	case p.planar() && step.Index < drawnEllipses:
		shape := step.Shape()
		t.centers, t.shapes = append(t.centers, step.Center().Rats()), append(t.shapes, [][]*big.Rat{shape[0].Rats(), shape[1].Rats()})
	case !p.planar() && step.Index%t.stride == 0:
		lower, upper, gap := step.Bounds()
		if t.samples = append(t.samples, ellipsoidSample{step.Index, lower, upper, gap}); len(t.samples) > drawnSamples {
			for k := 0; k < len(t.samples); k += 2 {
				t.samples[k/2] = t.samples[k]
			}
			t.samples, t.stride = t.samples[:drawnSamples/2+1], 2*t.stride
		}
	}
}

func (p *ellipsoidPicture) save(a *app, bits int) error {
	if p.planar() {
		return a.savePlot(chart.Square, func() (*plot.Plot, error) { return p.ellipses(p.trials[bits]) })
	}
	return a.savePlot(chart.Wide, func() (*plot.Plot, error) { return p.bounds(p.trials[bits], bits) })
}

func (p *ellipsoidPicture) ellipses(t *ellipsoidTrial) (*plot.Plot, error) {
	radius2 := t.shapes[0][0][0]
	view := newPlane(t.centers[0], [2]*big.Rat{radius2, radius2})
	s := sketch{Plot: chart.New(fmt.Sprintf("The first %d ellipses", len(t.centers)), view.label(0), view.label(1))}
	s.region("polygon", view.polygon(&p.program.Polytope, t.centers[0], new(big.Rat).Add(radius2, big.NewRat(1, 1))))
	var path plotter.XYs
	for k, center := range t.centers {
		name, shade := "", color.NRGBA(chart.Blue)
		if shade.A = uint8(90 + 165*k/drawnEllipses); k == len(t.centers)-1 {
			name = "ellipses"
		}
		s.line(name, view.ellipse(center, t.shapes[k]), shade, 0.8)
		path = append(path, view.point(center))
	}
	s.line("", path, chart.Orange, 0.6)
	s.dots("centres", path, chart.Orange, 1.8)
	return s.frame()
}

func (p *ellipsoidPicture) bounds(t *ellipsoidTrial, bits int) (*plot.Plot, error) {
	first, _ := t.samples[0].gap.Rat(nil)
	power, label := exact.Magnitude(first), "value"
	if power < -3 || power > 3 {
		label = fmt.Sprintf("value / 1e%d", power)
	} else {
		power = 0
	}
	var reached, bound plotter.XYs
	for _, sample := range t.samples {
		reached = append(reached, plotter.XY{X: float64(sample.step), Y: p.value(sample.lower, power)})
		bound = append(bound, plotter.XY{X: float64(sample.step), Y: p.value(sample.upper, power)})
	}
	s := sketch{Plot: chart.New(fmt.Sprintf("The ellipsoid method at %d bits", bits), "step", label)}
	s.line("bound from the ellipsoid", bound, chart.Orange, 1.2)
	s.line("best feasible centre", reached, chart.Blue, 1.2)
	s.X.Tick.Marker = chart.WholeTicks
	return s.Plot, s.err
}

// value turns what the method maximised back into the objective, in units of 10^power.
func (p *ellipsoidPicture) value(maximised *big.Float, power int) float64 {
	x, _ := maximised.Rat(nil)
	if p.program != nil {
		if p.program.Minimize {
			x.Neg(x)
		}
		x.Add(x, p.program.Objective[0])
	}
	return max(-1e300, min(scaledFloat(x, power), 1e300))
}
