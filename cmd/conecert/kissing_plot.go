package main

import (
	"fmt"
	"math"
	"math/big"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/output/chart"
)

// plotKissing draws 1 + F. The scale is linear near zero and logarithmic beyond, since the
// dips between the roots are many orders of magnitude smaller than the value at 1.
func plotKissing(k *certificates.Kissing) (*plot.Plot, error) {
	const samples, linearBelow = 1200, 0.01
	squash := func(y *big.Float) float64 {
		if exponent := y.MantExp(nil); exponent > 900 {
			return float64(y.Sign()) * (float64(exponent+1)*math.Ln2 - math.Log(linearBelow))
		}
		value, _ := y.Float64()
		return math.Asinh(value / linearBelow)
	}
	curve := make(plotter.XYs, samples+1)
	for i := range curve {
		t := 2*float64(i)/samples - 1
		curve[i] = plotter.XY{X: t, Y: squash(delsarteValue(k, t))}
	}
	cos, _ := k.Problem.Cos.Float64()
	title := fmt.Sprintf("Delsarte's polynomial of degree %d in dimension %d", len(k.Witness.Coefficients), k.Problem.Dimension)
	p := chart.New(title, "inner product t", "1 + F(t)")
	line, err := plotter.NewLine(curve)
	if err != nil {
		return nil, err
	}
	ceiling, err := plotter.NewLine(plotter.XYs{{X: -1}, {X: cos}})
	if err != nil {
		return nil, err
	}
	line.Color, line.Width = chart.Blue, vg.Points(1.5)
	ceiling.Color, ceiling.Width = chart.Orange, vg.Points(1.5)
	p.Add(plotter.NewGrid(), ceiling, line)
	p.Legend.Add("1 + F, whose value at 1 is the bound", line)
	p.Legend.Add(fmt.Sprintf("proved at most 0 from -1 to %.12s", exact.Format(k.Problem.Cos)), ceiling)
	p.Y.Tick.Marker = plot.TickerFunc(func(low, high float64) []plot.Tick {
		ticks := []plot.Tick{{Label: "0"}}
		stride := 1 + int((high-low)/math.Ln10)/10
		for power := stride - 1; float64(power)*math.Ln10 < max(high, -low); power += stride {
			at := squash(new(big.Float).SetRat(exact.Pow10(power)))
			ticks = append(ticks, plot.Tick{Value: at, Label: fmt.Sprintf("1e%d", power)}, plot.Tick{Value: -at, Label: fmt.Sprintf("-1e%d", power)})
		}
		return ticks
	})
	return p, nil
}

// delsarteValue returns 1 + F(t), with enough bits for the cancellation among its terms.
func delsarteValue(k *certificates.Kissing, t float64) *big.Float {
	precision := uint(128)
	for _, f := range k.Witness.Coefficients {
		precision = max(precision, uint(128+f.Num().BitLen()))
	}
	number := func(x float64) *big.Float { return new(big.Float).SetPrec(precision).SetFloat64(x) }
	n := float64(k.Problem.Dimension)
	sum, before, current := number(1), number(1), number(t)
	for i, f := range k.Witness.Coefficients {
		term := number(0).SetRat(f)
		sum.Add(sum, term.Mul(term, current))
		if i+1 == len(k.Witness.Coefficients) {
			break
		}
		degree := float64(i + 1)
		next := number(2*degree + n - 2)
		next.Mul(next, number(t)).Mul(next, current).Sub(next, before.Mul(before, number(degree)))
		before, current = current, next.Quo(next, number(degree+n-2))
	}
	return sum
}
