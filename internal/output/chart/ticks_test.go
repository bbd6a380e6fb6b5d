package chart

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/plot"
)

func TestTicksAreRoundAndDistinct(t *testing.T) {
	for _, c := range []struct {
		ticker    plot.TickerFunc
		low, high float64
		want      string
	}{
		{roundTicks, -0.35, 1.05, "-0.2 0 0.2 0.4 0.6 0.8 1"},
		{roundTicks, 1000000.06, 1000000.29, "1000000.1 1000000.15 1000000.2 1000000.25"},
		{roundTicks, 0, 3.1e300, "0 5e+299 1e+300 1.5e+300 2e+300 2.5e+300 3e+300"},
		{roundTicks, 1e300, 1e300, "1e+300"},
		{roundTicks, -math.MaxFloat64, math.MaxFloat64, "-1.79769313486232e+308"},
		{WholeTicks, 1, 3, "1 2 3"},
		{WholeTicks, 1, 52, "10 20 30 40 50"},
	} {
		var labels []string
		for _, tick := range c.ticker(c.low, c.high) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("from %g to %g: got %s, want %s", c.low, c.high, got, c.want)
		}
	}
}
