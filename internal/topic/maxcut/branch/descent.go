package branch

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/topic/maxcut/graph"
)

// quasiNewton is limited-memory BFGS on a product of spheres, with the rows scaled by their curvature.
type quasiNewton struct {
	moves, changes                      [memory][]float64
	gradient, trial, trialGradient, dir dense.Matrix
	scale                               []float64
}

const memory = 4

func newQuasiNewton(n, rank int) *quasiNewton {
	q := &quasiNewton{gradient: dense.New(n, rank), trial: dense.New(n, rank), trialGradient: dense.New(n, rank),
		dir: dense.New(n, rank), scale: make([]float64, n*rank)}
	for k := range memory {
		q.moves[k], q.changes[k] = make([]float64, n*rank), make([]float64, n*rank)
	}
	return q
}

// minimise moves l.v downhill, and leaves l evaluated there.
func (q *quasiNewton) minimise(ctx context.Context, l *lagrangian, steps int) {
	value := l.evaluate(q.gradient, l.v)
	q.precondition(l)
	var curvature [memory]float64
	stored, size := 0, 0.5
	for ; steps > 0 && ctx.Err() == nil; steps-- {
		q.direction(stored, &curvature, size)
		lower, ok := q.lineSearch(l, value)
		if !ok {
			l.evaluate(q.gradient, l.v)
			return
		}
		k := stored % memory
		difference(q.moves[k], q.trial.Data, l.v.Data)
		difference(q.changes[k], q.trialGradient.Data, q.gradient.Data)
		curvature[k] = dense.Dot(q.moves[k], q.changes[k])
		if curvature[k] > 0 {
			stored++
			size = curvature[k] / dense.Dot(floats.MulTo(q.dir.Data, q.scale, q.changes[k]), q.changes[k])
		} else {
			stored = 0
		}
		value, l.v, q.trial, q.gradient, q.trialGradient = lower, q.trial, l.v, q.trialGradient, q.gradient
	}
}

func difference(dst, a, b []float64) {
	copy(dst, a)
	dense.Axpy(-1, b, dst)
}

// precondition estimates the curvature at each row from its pull and from the inequalities that it is in.
func (q *quasiNewton) precondition(l *lagrangian) {
	curvature := make([]float64, len(l.radial))
	for t := range l.inequalities {
		for _, literal := range l.inequalities[t].literals() {
			curvature[literal.Vertex()] += l.penalty / float64(l.v.Cols)
		}
	}
	for i, pull := range l.radial {
		row := l.shifted.Row(i)
		scale := 1 / (curvature[i] + max(math.Abs(pull), math.Sqrt(dense.Dot(row, row))) + 1e-12)
		for k := range l.v.Cols {
			q.scale[i*l.v.Cols+k] = scale
		}
	}
}

// direction sets dir to the inverse Hessian's estimate times the gradient, by the two-loop recursion.
func (q *quasiNewton) direction(stored int, curvature *[memory]float64, size float64) {
	var share [memory]float64
	dir := q.dir.Data
	copy(dir, q.gradient.Data)
	oldest := max(0, stored-memory)
	for age := stored - 1; age >= oldest; age-- {
		k := age % memory
		share[k] = dense.Dot(q.moves[k], dir) / curvature[k]
		dense.Axpy(-share[k], q.changes[k], dir)
	}
	for i := range q.dir.Rows {
		dense.Scale(size*q.scale[i*q.dir.Cols], q.dir.Row(i))
	}
	for age := oldest; age < stored; age++ {
		k := age % memory
		dense.Axpy(share[k]-dense.Dot(q.changes[k], dir)/curvature[k], q.moves[k], dir)
	}
}

// lineSearch backs off along −dir until the value falls enough, leaving that point in trial.
func (q *quasiNewton) lineSearch(l *lagrangian, value float64) (lower float64, ok bool) {
	slope := dense.Dot(q.gradient.Data, q.dir.Data)
	for length := 1.0; length > 1e-6 && length*slope > 1e-15*math.Abs(value); length *= 0.3 {
		copy(q.trial.Data, l.v.Data)
		dense.Axpy(-length, q.dir.Data, q.trial.Data)
		graph.Normalize(q.trial)
		lower = l.evaluate(q.trialGradient, q.trial)
		if lower <= value-1e-4*length*slope {
			return lower, true
		}
	}
	return value, false
}
