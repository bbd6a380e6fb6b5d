package fuzz

import (
	"context"
	"fmt"
	"math/big"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/topic/ellipsoid/bodies"
	"github.com/conecert/conecert/solvers/ellipsoid"
)

// The lemmas are tested on the solver's own iterates, in intervals, and not through the bounds that it keeps.
type lemmaVector []exact.Interval

const lemmaPrec = 1024

func lemmaNumber(x *big.Rat) exact.Interval { return exact.RatInterval(x, lemmaPrec) }

func lemmaPoint(p ellipsoid.Point) (v lemmaVector) {
	for _, numerator := range p.Numerators {
		x, _ := exact.IntInterval(numerator, lemmaPrec).Quo(exact.IntInterval(p.Denominator, lemmaPrec))
		v = append(v, x)
	}
	return v
}

func (v lemmaVector) dot(w lemmaVector) (sum exact.Interval) {
	for i := range v {
		sum = sum.Add(v[i].Mul(w[i]))
	}
	return sum
}

func (v lemmaVector) plus(factor exact.Interval, w lemmaVector) (sum lemmaVector) {
	for i := range v {
		sum = append(sum, v[i].Add(factor.Mul(w[i])))
	}
	return sum
}

type lemmaEllipsoid struct {
	x lemmaVector
	a []lemmaVector
}

func (e lemmaEllipsoid) times(v lemmaVector) (image lemmaVector) {
	for _, row := range e.a {
		image = append(image, row.dot(v))
	}
	return image
}

// definite returns the determinant of the matrix with the entries change(i, j, Aᵢⱼ), and whether it is positive definite.
func (e lemmaEllipsoid) definite(change func(i, j int, entry exact.Interval) exact.Interval) (exact.Interval, bool) {
	det, rows := lemmaNumber(big.NewRat(1, 1)), make([]lemmaVector, len(e.a))
	for i := range rows {
		for j, entry := range e.a[i] {
			rows[i] = append(rows[i], change(i, j, entry))
		}
		for k := range i {
			ratio, _ := rows[i][k].Quo(rows[k][k])
			rows[i] = rows[i].plus(ratio.Neg(), rows[k])
		}
		if det = det.Mul(rows[i][i]); !rows[i][i].Positive() {
			return det, false
		}
	}
	return det, true
}

// above reports whether sign·(A − level·I) ≻ 0, and returns its determinant.
func (e lemmaEllipsoid) above(sign int64, level exact.Interval) (exact.Interval, bool) {
	return e.definite(func(i, j int, entry exact.Interval) exact.Interval {
		if i == j {
			entry = entry.Sub(level)
		}
		return entry.Mul(exact.Int64Interval(sign, lemmaPrec))
	})
}

// holdsHalf tries the points where the old boundary comes closest to the new one: the pole, and the equator.
func (e lemmaEllipsoid) holdsHalf(old lemmaEllipsoid, normal lemmaVector) bool {
	minusOne, directions := exact.Int64Interval(-1, lemmaPrec), []lemmaVector{normal}
	for i := range e.x {
		w := make(lemmaVector, len(e.x))
		w[i] = minusOne
		along, _ := old.times(w).dot(normal).Quo(old.times(normal).dot(normal))
		w = w.plus(along.Neg(), normal)
		directions = append(directions, w, make(lemmaVector, len(w)).plus(minusOne, w))
	}
	for _, v := range directions {
		image := old.times(v)
		length, _ := image.dot(v).Sqrt()
		scale, isDirection := minusOne.Neg().Quo(length)
		offset := old.x.plus(scale, image).plus(minusOne, e.x)
		_, inside := e.definite(func(i, j int, entry exact.Interval) exact.Interval { return entry.Sub(offset[i].Mul(offset[j])) })
		if isDirection && !inside {
			return false
		}
	}
	return true
}

// A watchedBody remembers the normal of the last cut.
type watchedBody struct {
	ellipsoid.Body
	objective, normal []*big.Int
}

func (w *watchedBody) Separate(x ellipsoid.Point) *ellipsoid.Cut {
	cut := w.Body.Separate(x)
	if w.normal = w.objective; cut != nil {
		w.normal = cut.Inward
	}
	return cut
}

// brokenLemma runs at p = 5N and names the first lemma to fail, with Lemma 5 for the given side of each cut.
func brokenLemma(ctx context.Context, body ellipsoid.Body, objective []*big.Rat, side int64) (broken string, err error) {
	watched := &watchedBody{Body: body}
	watched.objective, _ = exact.ClearDenominators(objective)
	_, _, outer := body.Balls()
	radius2, rate := lemmaNumber(outer).Square(), lemmaNumber(big.NewRat(2, 5*int64(len(objective))))
	var first, old lemmaEllipsoid
	var oldDet exact.Interval
	result, err := ellipsoid.Maximize(ctx, watched, objective, ellipsoid.Options{Eps: big.NewRat(1, 4), Observe: func(step ellipsoid.Step) {
		now, k := lemmaEllipsoid{x: lemmaPoint(step.Center())}, step.Index
		for _, row := range step.Shape() {
			now.a = append(now.a, lemmaPoint(row))
		}
		det, _ := now.above(1, exact.Interval{})
		if k == 0 {
			first = now
		} else if broken == "" {
			_, fat := now.above(1, radius2.Scale(-2*k))
			_, small := now.above(-1, radius2.Scale(k))
			moved := now.x.plus(exact.Int64Interval(-1, lemmaPrec), first.x)
			ratio, _ := det.Quo(oldDet)
			shrinkage, positive := ratio.WithPrec(64).Log()
			switch {
			case !fat || !small || !radius2.Scale(2*k).Sub(moved.dot(moved)).Positive():
				broken = fmt.Sprint("Lemma 4 at step ", k)
			case !now.holdsHalf(old, lemmaPoint(ellipsoid.Point{Numerators: watched.normal, Denominator: big.NewInt(side)})):
				broken = fmt.Sprint("Lemma 5 at step ", k)
			case !positive || !shrinkage.Add(rate).Negative():
				broken = fmt.Sprint("Lemma 6 at step ", k)
			}
		}
		old, oldDet = now, det
	}})
	if err == nil && broken == "" && (len(result.Failures) > 0 || len(result.Reasons) != result.Plan.Steps) {
		broken = fmt.Sprint("the solver reports ", result.Failures)
	}
	return broken, err
}

func TestEllipsoidLemmasHoldAtFiveN(t *testing.T) {
	s := NewSuite(t)
	polytopes := func(most int, side int64) gopter.Prop {
		return prop.ForAll(func(p certificates.LinearProgram) (string, error) {
			body, err := bodies.NewPolytope(t.Context(), &p.Polytope)
			if err != nil {
				return "", err
			}
			return brokenLemma(t.Context(), body, p.Objective[1:], side)
		}, ellipsoidPrograms(2, most))
	}
	s.Costly(20).Holds("polytopes", polytopes(3, 1))
	s.Falsifies("the half that was cut off", polytopes(2, -1))
	s.Costly(33).Holds("forests", prop.ForAll(func(g certificates.Graph) (string, error) {
		if len(g.Edges) < 2 {
			return "", nil
		}
		body := bodies.NewForest(&g)
		return brokenLemma(t.Context(), body, body.Objective, 1)
	}, ellipsoidGraphs(3)))
	s.Costly(50).Holds("theta", prop.ForAll(func(g certificates.Graph) (string, error) {
		body := bodies.NewTheta(&g)
		return brokenLemma(t.Context(), body, body.Objective, 1)
	}, ellipsoidGraphs(2)))
}
