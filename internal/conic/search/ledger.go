package search

import (
	"context"
	"errors"
	"math"
	"math/big"
	"reflect"
	"sync"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/conic/round"
	"github.com/conecert/conecert/verify"
)

// A Verdict is the checker's answer to a candidate.
type Verdict int

// The verdicts.
const (
	Unchecked Verdict = iota // there was no candidate
	Accepted
	Rejected
	Undecided   // the check ran out of precision or time
	OutOfMemory // the check would pass the memory limit
)

func verdictOf(err error) Verdict {
	switch {
	case err == nil:
		return Accepted
	case errors.Is(err, verify.ErrRejected):
		return Rejected
	case errors.Is(err, verify.ErrMemory):
		return OutOfMemory
	}
	return Undecided
}

// A ledger has candidates for the user's problem checked, and keeps the best.
// An offer of X and one of y may run at the same time.
type ledger struct {
	ctx     context.Context
	problem *problem.Problem
	checker *checker
	image   image // if not nil, the candidates are for that problem

	mutex   sync.Mutex // for the next two, which change together
	witness certificates.SDPWitness
	bounds  certificates.Range // that witness proves; the checker may be one offer ahead
	publish func(Outcome)      // may be nil

	lastX, lastY, lastInfeasibility check
	orders                          [][]int // of elimination, for the slack
	ordersSet                       sync.Once
}

// A check is a candidate and what the checker returned for it.
type check struct {
	candidate *certificates.SDPWitness
	err       error
}

// submit does not repeat the last check of its kind. Roundings that differ only in their tolerance often agree.
func (l *ledger) submit(last *check, candidate *certificates.SDPWitness) Verdict {
	if !reflect.DeepEqual(last.candidate, candidate) {
		*last = check{candidate: candidate}
		last.err = l.checker.add(l.ctx, candidate)
	}
	return verdictOf(last.err)
}

func (l *ledger) claim() certificates.Claim { return l.checker.proved().Claim() }

func (l *ledger) infeasible() bool {
	status := l.claim().Status
	return status == certificates.PrimalInfeasible || status == certificates.DualInfeasible
}

// useOrders spares finding the orders of elimination, if no y has been offered yet.
func (l *ledger) useOrders(orders [][]int) { l.ordersSet.Do(func() { l.orders = orders }) }

// offerY keeps y if it is feasible and gives the best upper bound.
func (l *ledger) offerY(y []*big.Rat) Verdict {
	if l.image != nil {
		y = l.image.LiftY(y)
	}
	if y == nil { // there are no equations; the checker would take nil for no claim
		y = []*big.Rat{}
	}
	l.ordersSet.Do(func() { l.orders = round.EliminationOrders(l.problem) })
	before := l.claim().Upper
	verdict := l.submit(&l.lastY, &certificates.SDPWitness{Y: y, Orders: l.orders})
	if verdict == Accepted && (before == nil || l.claim().Upper.Cmp(before) < 0) {
		l.keep(func() { l.witness.Y, l.witness.Orders, l.bounds.Upper = y, l.orders, l.claim().Upper })
	}
	return verdict
}

// offerX is offerY for the lower bound.
func (l *ledger) offerX(x *certificates.SDPPoint) Verdict {
	if x != nil && l.image != nil {
		x = l.image.LiftX(x)
	}
	if x == nil {
		return Unchecked
	}
	before := l.claim().Lower
	verdict := l.submit(&l.lastX, &certificates.SDPWitness{X: x})
	if verdict == Accepted && (before == nil || l.claim().Lower.Cmp(before) > 0) {
		l.keep(func() { l.witness.X, l.bounds.Lower = x, l.claim().Lower })
	}
	return verdict
}

// keep makes a change to one side of the witness, and publishes the bounds of both.
func (l *ledger) keep(change func()) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	change()
	if l.publish == nil || l.infeasible() {
		return
	}
	proved, err := l.checker.proved().Weaken(certificates.Bounds(l.bounds.Lower, l.bounds.Upper))
	if err == nil {
		l.publish(Outcome{Witness: l.witness, Proved: proved, Estimate: math.NaN()})
	}
}

// offerInfeasibility keeps the first proof that passes. Points found so far stay, since each still shows its side feasible.
func (l *ledger) offerInfeasibility(w certificates.SDPWitness) Verdict {
	if w = l.lift(w); l.infeasible() || w.NoX == nil && w.NoY == nil && w.NoYRay == nil {
		return Unchecked
	}
	verdict := l.submit(&l.lastInfeasibility, &w)
	if verdict == Accepted {
		l.witness.NoX, l.witness.NoY, l.witness.NoYRay = w.NoX, w.NoY, w.NoYRay
	}
	return verdict
}

// memoryRefusal returns the error of a latest check that did not fit in memory, or nil.
func (l *ledger) memoryRefusal() error {
	for _, last := range []check{l.lastX, l.lastY, l.lastInfeasibility} {
		if verdictOf(last.err) == OutOfMemory {
			return last.err
		}
	}
	return nil
}

// judge checks a y of any problem, and keeps nothing.
func (s *search) judge(p *problem.Problem, y []*big.Rat) Verdict {
	return s.judgeWitness(p, certificates.SDPWitness{Y: y})
}

func (s *search) judgeWitness(p *problem.Problem, w certificates.SDPWitness) Verdict {
	body := &certificates.SDP{Problem: *p.SDP(), Witness: w}
	_, err := verify.Witness(s.ctx, body, s.opts.checking())
	s.noteRefusal(err)
	return verdictOf(err)
}
