package chart

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
)

// WholeTicks labels an axis that counts.
var WholeTicks = plot.TickerFunc(func(low, high float64) []plot.Tick {
	return multiples(max(1, roundStep(high-low)), low, high)
})

// roundTicks marks multiples of a round step, so that 0 is among them.
func roundTicks(low, high float64) []plot.Tick { return multiples(roundStep(high-low), low, high) }

// roundStep returns 1, 2 or 5 times a power of ten, which fits into span from three to eight times.
func roundStep(span float64) float64 {
	const mostSteps = 8
	power := math.Pow(10, math.Floor(math.Log10(span/mostSteps)))
	for _, factor := range []float64{1, 2, 5} {
		if span <= mostSteps*factor*power {
			return factor * power
		}
	}
	return 10 * power
}

// multiples labels each tick with enough digits to tell it from the next.
func multiples(step, low, high float64) (ticks []plot.Tick) {
	const floatDigits = 15
	isResolved := max(-low, high)/step < math.Pow10(floatDigits-1) && !math.IsInf(step, 0) // not if step is NaN
	if !isResolved {
		return []plot.Tick{{Value: low, Label: strconv.FormatFloat(low, 'g', floatDigits, 64)}}
	}
	for k := int64(math.Ceil(low / step)); float64(k)*step <= high; k++ {
		value := float64(k) * step
		ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'g', floatDigits, 64)})
	}
	return ticks
}
