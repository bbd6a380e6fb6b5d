package ipm

import (
	"context"
	"math"
	"time"

	"github.com/conecert/conecert/internal/num/precision"
	"github.com/conecert/conecert/internal/run"
)

// A Goal says when to stop: at a gap of 10^-Digits, relative to max(1, |value|) or, with Relative, to |value|.
type Goal struct {
	Digits   float64
	Relative bool
	// Persist goes on where the iterates look like a proof of infeasibility.
	Persist bool
	// MostBits, unless it is 0, lets a run past float64 take up to so many bits if Newton's method then reaches the goal.
	MostBits int
	pauseAt  float64 // the depth of the next anchor for that, or 0
}

// An Outcome says why a run ended. None of them is proved.
type Outcome int

// The outcomes.
const (
	Reached Outcome = iota // the goal
	Stalled                // no more progress at this precision
	Stopped                // the context ended
	NoX                    // y looks like a ray that shows (X) infeasible
	NoY                    // X looks like a ray that shows (Y) infeasible
)

// An Iteration describes an iterate, in unproved figures.
type Iteration struct {
	Bits                   int     // of the arithmetic
	PrimalValue, DualValue float64 // ⟨F₀,X⟩ and cᵀy
	// The relative gap, and the residuals of the scaled problem, as powers of ten.
	Gap, PrimalResidual, DualResidual float64
	PrimalStep, DualStep              float64 // that led here
}

// unit is the logarithm of what the gap is measured against.
func (m *Method[T]) unit(goal Goal) float64 {
	if goal.Relative {
		return m.now.Value
	}
	return max(m.now.Value, float64(m.Scale.Row[0]+m.Scale.Cost))
}

func (m *Method[T]) describe(goal Goal, last stepLengths) Iteration {
	return m.now.describe(m.K.Bits(), m.unit(goal), -m.Scale.Row[0]-m.Scale.Cost, last)
}

// describe takes the exponent that unscales the values.
func (now Measures) describe(bits int, unit float64, unscale int, last stepLengths) Iteration {
	return Iteration{Bits: bits, PrimalValue: math.Ldexp(now.PrimalValue, unscale), DualValue: math.Ldexp(now.DualValue, unscale),
		Gap: (now.Gap - unit) * precision.DigitsPerBit, PrimalResidual: now.PrimalResidual * precision.DigitsPerBit, DualResidual: now.DualResidual * precision.DigitsPerBit,
		PrimalStep: last.primal, DualStep: last.dual}
}

func (m *Method[T]) status(goal Goal) Iteration {
	m.Measure()
	return m.describe(goal, stepLengths{})
}

// WantedGap returns the logarithm of the gap at which the scaled problem meets the goal, as last measured.
func (m *Method[T]) WantedGap(goal Goal) float64 {
	return m.unit(goal) - goal.Digits/precision.DigitsPerBit
}

func (m *Method[T]) distance(goal Goal) float64 { return m.now.distance(m.unit(goal), goal) }

// distance is the logarithm of the factor by which the iterate misses the goal.
func (now Measures) distance(unit float64, goal Goal) float64 {
	wanted := -goal.Digits / precision.DigitsPerBit
	// A small value needs small residuals, and a problem whose value hardly matters still needs a feasible point.
	gap := max(unit, -1e9) + wanted  // finite, also for a value of 0
	residual := min(wanted, gap) + 3 // the rounding removes it, so it may be a digit larger
	return max(now.Gap-gap, now.PrimalResidual-max(now.PrimalSize, 0)-residual, now.DualResidual-max(now.DualSize, 0)-residual)
}

// looksInfeasible reports an iterate whose objective dwarfs its error as a ray.
func (m *Method[T]) looksInfeasible() (Outcome, bool) {
	const significant = 8                // bits by which a residual must exceed its noise to count
	dwarfs := 0.55 * float64(m.K.Bits()) // a solution so large could not be resolved at this precision
	switch {
	case m.now.DualValue < 0 && math.Log2(-m.now.DualValue) > dwarfs+max(0, m.now.DualResidual) && m.now.PrimalResidual > m.noise(m.now.PrimalSize)+significant:
		return NoX, true
	case m.now.PrimalValue > 0 && math.Log2(m.now.PrimalValue) > dwarfs+max(0, m.now.PrimalResidual) && m.now.DualResidual > m.noise(m.now.DualSize)+significant:
		return NoY, true
	}
	return Reached, false
}

// A stepper is a method as the loop sees it: a Method or an Embedding.
type stepper interface {
	bits() int
	Measure() Measures
	WantedGap(goal Goal) float64
	distance(goal Goal) float64
	looksInfeasible() (Outcome, bool)
	// stalled is called once for each iterate.
	stalled(watch *progressWatch, goal Goal) bool
	// step takes one iteration, aiming at a gap of no less than 2^floor. It reports false if the precision does not allow one.
	step(ctx context.Context, floor float64) (stepLengths, bool)
	describe(goal Goal, last stepLengths) Iteration
}

// loop iterates until the goal is reached, or progress ends.
func loop(ctx context.Context, m stepper, goal Goal, observe func(Iteration)) Outcome {
	var watch progressWatch
	now := m.Measure()
	for {
		if m.distance(goal) <= 0 {
			return Reached
		}
		if outcome, found := m.looksInfeasible(); found && !goal.Persist {
			return outcome
		}
		if ctx.Err() != nil {
			return Stopped
		}
		if m.stalled(&watch, goal) {
			return Stalled
		}
		// Going far below the goal would only bring the iterate nearer the boundary than the proof likes.
		const overshoot = 3 // bits
		began := time.Now()
		taken, stepped := m.step(ctx, min(m.WantedGap(goal), now.Gap)-overshoot)
		if !stepped {
			if ctx.Err() != nil {
				return Stopped
			}
			return Stalled
		}
		now = m.Measure()
		observe(m.describe(goal, taken))
		run.Expect(ctx, proofTime(m.bits(), time.Since(began)))
	}
}

func (m *Method[T]) run(ctx context.Context, goal Goal, observe func(Iteration)) Outcome {
	return loop(ctx, m, goal, func(it Iteration) {
		m.keepInReserve()
		observe(it)
	})
}

func (m *Method[T]) stalled(watch *progressWatch, goal Goal) bool {
	return watch.stalled(m.now, m.checkpoint != nil) || m.outOfReach(goal) || m.paused(goal)
}

// proofTime estimates how long it takes to round and check the iterate, from the time of a step.
func proofTime(bits int, step time.Duration) time.Duration {
	// A check is a few factorisations in short integers, each dearer than one in float64 and cheaper than one in more bits.
	const floatSteps = 5
	if bits <= precision.Float {
		return floatSteps * step
	}
	return step
}

// outOfReach reports whether more iterations at this precision would be wasted.
func (m *Method[T]) outOfReach(goal Goal) bool {
	// Towards a value of exactly 0 the gap can fall for ever, and a relative goal stay as far as it was.
	if m.degree > 0 && m.now.Gap < -1.1*float64(m.K.Bits()) {
		return true
	}
	const withinReach = 17 // once rounding errors show, about five more digits can be had
	return m.checkpoint != nil && m.now.Gap-m.unit(goal) < -withinReach && m.distance(goal) > withinReach
}

// A progressWatch counts the iterations since the gap or a residual last fell to a new low.
type progressWatch struct {
	started bool
	best    [3]float64
	idle    int
}

// stalled has less patience once rounding errors have shown.
func (w *progressWatch) stalled(now Measures, noisy bool) bool {
	const (
		gain          = 0.5 // the bits that count as progress
		patience      = 15  // from an infeasible start, short steps may go on for a dozen iterations
		noisyPatience = 2   // the next precision repeats what is done after the checkpoint
	)
	w.idle++
	figures := [3]float64{now.Gap, now.PrimalResidual, now.DualResidual}
	for i, figure := range figures {
		if math.IsNaN(figure) || math.IsInf(figure, 1) {
			return true
		}
		if !w.started || figure < w.best[i]-gain {
			w.best[i] = figure
			if i == 0 || !noisy {
				w.idle = 0
			}
		}
	}
	w.started = true
	return w.idle > patience || noisy && w.idle > noisyPatience
}
