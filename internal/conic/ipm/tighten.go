package ipm

import (
	"context"
	"math"

	"github.com/conecert/conecert/internal/conic/cone"
	"github.com/conecert/conecert/internal/conic/kkt"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/internal/num/limbs"
	"github.com/conecert/conecert/internal/num/precision"
)

// Near a strictly complementary optimum, the Newton system of one point of the central path, the anchor, serves
// for all the rest of the path. So it is factorised once, in the bits at hand, and only the residuals are found
// in the bits of the goal. Each such step of the chord method gains about as many digits as the anchor has.

// runAndTighten is Run for a Goal that allows it. It pauses at ever deeper anchors, until one of them leads to the goal.
func (s *Solver) runAndTighten(ctx context.Context, goal Goal) Outcome {
	const (
		firstDepth  = 54 // half of double-double: an anchor's distance from the optimum and its rounding errors both slow the chord method
		mostOverlap = 0x1p-8
		// The factors by which the next anchor lies deeper. A look at the overlap costs part of a step, and a try several.
		afterLook, afterTry = 1.06, 1.2
	)
	for {
		goal.pauseAt = max(s.anchorDepth, firstDepth)
		outcome := s.method.run(ctx, goal, s.opts.Observe)
		if outcome != Stalled || !s.method.paused(goal) {
			return outcome
		}
		depth, bits := s.method.depth(), s.method.bitsToHold(goal)
		if s.anchorDepth = afterLook * depth; bits > goal.MostBits || !(s.method.overlap() < mostOverlap) {
			continue
		}
		if s.anchorDepth = afterTry * depth; s.opts.Afford("tightening", s.tighteningBytes(bits)) != nil {
			continue
		}
		if wide := s.method.tightened(ctx, goal, bits, s.plan, s.opts.Observe); wide != nil {
			s.method = wide
			return Reached
		}
	}
}

// size is the logarithm of ‖X‖·‖Z‖, beside which μ must be resolved.
func (m *Method[T]) size() float64 { return max(m.now.PrimalSize, 0) + max(m.now.DualSize, 0) }

// depth is the number of bits by which μ lies below the size.
func (m *Method[T]) depth() float64 { return m.size() - m.K.Log2(m.mu) }

// finalMu is the logarithm of a μ that meets the goal.
func (m *Method[T]) finalMu(goal Goal) float64 {
	const overshoot = 2 // bits
	return m.WantedGap(goal) - math.Log2(m.degree) - overshoot
}

// paused reports whether the iterate is to be tried as an anchor.
func (m *Method[T]) paused(goal Goal) bool {
	const (
		worthwhile = 20  // bits to go, which would take the ordinary method as long as the centring does
		reachable  = 0.7 // the share of its bits to which double-double goes unaided, for less than any longer number costs
	)
	if goal.pauseAt == 0 || m.degree == 0 || m.slack != nil || m.checkpoint != nil || !(m.depth() >= goal.pauseAt) {
		return false
	}
	finalDepth := m.size() - m.finalMu(goal)
	return finalDepth > m.depth()+worthwhile && finalDepth > reachable*precision.DoubleDouble && finalDepth < precision.Highest
}

// bitsToHold returns the precision of the residuals, in whole words.
func (m *Method[T]) bitsToHold(goal Goal) int {
	const guard, word = 48, 64
	return max(m.bits(), (int(m.size()-m.finalMu(goal))+guard+word-1)/word*word)
}

// tightened returns a method of so many bits whose iterate meets the goal. Or it returns nil, and leaves the iterate as it was.
func (m *Method[T]) tightened(ctx context.Context, goal Goal, bits int, plan *kkt.Plan, observe func(Iteration)) (wide AnyMethod) {
	start, mu := m.current().clone(), m.mu
	if m.centre(ctx) {
		if bits <= limbs.MostBits {
			wide = followChords(ctx, m, arith.Limbs(ctx, bits), goal, plan, observe)
		} else {
			wide = followChords(ctx, m, arith.BigFloat(ctx, bits), goal, plan, observe)
		}
	}
	if wide == nil {
		m.load(*start)
		m.factored = m.cones.factor(m.z, mu)
	}
	return wide
}

func (m *Method[T]) overlap() float64 {
	_, overlap := m.chords()
	return overlap
}

// chords returns those of all blocks and the sum of their overlaps, which is infinite if one is missing.
func (m *Method[T]) chords() (chords []cone.Chord[T], overlap float64) {
	balance := problem.PowerOfTwo(m.K, max(m.now.PrimalSize, 0)-max(m.now.DualSize, 0)) // a side that tends to 0 must stay small
	chords = make([]cone.Chord[T], len(m.cones.all))
	m.cones.eachIndex(func(b int) {
		var ok bool
		if chords[b], ok = m.cones.all[b].Chord(problem.Part(&m.Blocks[b], m.z), balance); !ok {
			chords[b].Overlap = math.Inf(1)
		}
	})
	for _, chord := range chords {
		overlap += chord.Overlap
	}
	return chords, overlap
}

// complementarity writes μ·I − X∘Z by block, and returns the logarithm of its largest entry.
func (m *Method[T]) complementarity(defects [][]T, mu T) float64 {
	m.cones.eachIndex(func(b int) { m.cones.all[b].Complementarity(defects[b], problem.Part(&m.Blocks[b], m.z), mu) })
	size := math.Inf(-1)
	for _, defect := range defects {
		size = max(size, arith.LogMax(m.K, defect))
	}
	return size
}

// centre takes Newton's steps to the central path at the current μ, and leaves the system factorised there.
// It gives up unless they converge ever faster. They do not if a side has no interior, for then there is no such path.
func (m *Method[T]) centre(ctx context.Context) bool {
	const (
		fraction = 0.9
		gain     = 6 // the bits by which the errors of X∘Z must fall, unless they start so far below μ
	)
	target, defects := m.mu, m.copyX(nil)
	first, before := 0.0, math.Inf(1)
	for step := 0; ; step++ {
		off := m.complementarity(defects, target) - m.K.Log2(target)
		if step == 0 {
			first = max(off, 0)
		}
		// An ordinary iterate is off by up to √μ in some entries, and that would slow the chord method. Rounding errors may keep them above μ.
		centred := off < first-gain && (off < 0 || off > before-1)
		if !centred && step > 2 && !(first-off > float64((step-2)*(step-2))) {
			return false
		}
		if !m.factored && !m.cones.factor(m.z, m.mu) || !m.system.FactorAside(ctx) {
			return false
		}
		if centred {
			return true
		}
		before = off
		dualResidual := m.prepareDualResidual()
		m.direction(target, false, dualResidual)
		if limit := m.limits(1); min(limit.primal, limit.dual) == 1 {
			m.direction(target, true, dualResidual)
		}
		m.refine(m.noise(m.now.PrimalSize))
		if _, moved := m.advance(m.stepLengths(fraction), target); !moved {
			return false
		}
		m.Measure()
	}
}

// followChords starts a method in the arithmetic k at the anchor, and returns it if the chord method takes it to the goal.
func followChords[T, W any](ctx context.Context, anchor *Method[T], k arith.Kernels[W], goal Goal, plan *kkt.Plan, observe func(Iteration)) AnyMethod {
	const (
		ample, enough = 16, 2 // bits by which the errors are to lie below the least eigenvalues
		leastGain     = 6     // bits in two steps, which cost less than one of the ordinary method
	)
	chords, overlap := anchor.chords()
	if !(overlap < 1) {
		return nil
	}
	m := newMethod(problem.NewData(anchor.Layout, k), anchor.threads, plan)
	m.load(convertIterate(k, anchor.K, anchor.current()))
	finalMu := math.Floor(anchor.finalMu(goal))
	mu := problem.PowerOfTwo(k, finalMu)
	defects, narrowDefects := m.copyX(nil), anchor.copyX(nil)
	last, beforeLast := math.Inf(1), math.Inf(1)
	for step := 0; ; step++ {
		now := m.Measure()
		errors := max(m.complementarity(defects, mu), now.PrimalResidual+max(now.DualSize, 0), now.DualResidual+max(now.PrimalSize, 0))
		if ctx.Err() != nil {
			return nil
		}
		if step > 0 {
			observe(m.describe(goal, stepLengths{1, 1}))
		}
		if slow := !(errors < beforeLast-leastGain); slow || errors < finalMu-ample {
			if errors < finalMu-enough && m.distance(goal) <= 0 {
				return m
			}
			return nil
		}
		last, beforeLast = errors, last

		scale := int(errors) // keeps the numbers within the range of float64
		arith.Convert(anchor.K, anchor.primalResidual, k, m.primalResidual, -scale)
		arith.Convert(anchor.K, anchor.dualResidual, k, m.dualResidual, -scale)
		anchor.shiftByDualResidual()
		anchor.cones.eachIndex(func(b int) {
			c := anchor.cones.all[b]
			arith.Convert(anchor.K, narrowDefects[b], k, defects[b], -scale)
			chords[b].SetStep(narrowDefects[b])
			c.Sample(problem.Part(&m.Blocks[b], anchor.sample), c.DX())
		})
		anchor.completeDirection(anchor.dualResidual)
		anchor.refine(-anchor.depth())
		m.cones.eachIndex(func(b int) { arith.Convert(k, m.cones.all[b].DX(), anchor.K, anchor.cones.all[b].DX(), scale) })
		arith.Convert(k, m.dy, anchor.K, anchor.dy, scale)
		arith.Convert(k, m.dz, anchor.K, anchor.dz, scale)
		m.move(1, 1)
	}
}
