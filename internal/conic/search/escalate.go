package search

import (
	"github.com/conecert/conecert/internal/conic/ipm"
	"github.com/conecert/conecert/internal/num/precision"
)

// tighten follows a run that reached its goal with too wide a proof: it asks for more
// digits, or settles the route. It reports whether to run again at once.
func (r *route) tighten(x, y Verdict) bool {
	// A route that is there for one side is done once that side is a digit better than was asked.
	ownSideProved := !r.isFor(ipm.Dual) && x == Accepted || !r.isFor(ipm.Primal) && y == Accepted
	if ownSideProved && r.extraDigits > 1 {
		r.state = settled
		return false
	}
	r.extraDigits += max(1, r.extraDigits/3) // geometric, so that a deep goal takes few rounds
	// Going on towards the boundary of a side with no interior is wasted.
	hopeForX := x == Accepted || r.x.fullStep || !r.serves(ipm.Primal)
	hopeForY := y == Accepted || r.y.fullStep || !r.serves(ipm.Dual)
	return hopeForX && hopeForY
}

// A precision supports a gap of about a quarter as many digits as it has bits, out of the 0.3 that it holds.
const (
	usableDigitsPerBit = 0.24
	// Extra digits up to this share of the bits are tried before more bits.
	extraDigitsPerBit = 0.1
	// A thin interior is sought at nearly half the usable digits, which leaves the rest for its condition.
	deepDigitsPerBit = 0.11
	// Where big.Float is dear, double-double is first taken nearly to its end.
	thinDigitsPerBit = 0.2
)

// escalate readies a route that has run before: with a cold start, with more bits, or not at all.
func (s *search) escalate(r *route) {
	if r.state == afterWarmStart {
		r.solver.Restart()
		r.state = running
		return
	}
	if r.state != running || r.endedOnRay() {
		return
	}
	if r.outcome == ipm.Reached && r.extraDigits < extraDigitsPerBit*float64(r.solver.Bits()) && r.solver.Work() < cheapWork {
		return
	}
	// An interior may be there but very thin. It is reached only by going deep.
	lacksPoint := r.isFor(ipm.Primal) && !r.x.proved || r.isFor(ipm.Dual) && !r.y.proved
	deepest := thinDigitsPerBit*precision.DoubleDouble - float64(s.opts.Digits)
	if lacksPoint && r.outcome == ipm.Reached && r.solver.Bits() == precision.DoubleDouble && r.extraDigits < deepest && r.solver.Work() >= cheapWork {
		r.extraDigits = deepest
		return
	}
	if !s.mayRaisePrecision(r.solver) {
		r.state = exhausted
		return
	}
	if err := s.raise(r); err != nil {
		r.state, s.obstacle = exhausted, err.Error()
		s.noteRefusal(err)
		return
	}
	if bits := r.solver.Bits(); bits > precision.DoubleDouble && lacksPoint {
		r.extraDigits = max(r.extraDigits, deepDigitsPerBit*float64(bits)-float64(s.opts.Digits))
	}
}

// raise takes the next precision. Once there is an enclosure, it does not climb past double-double towards digits that will not fit in memory.
func (s *search) raise(r *route) error {
	if claim := s.ledger.claim(); claim.Lower != nil && claim.Upper != nil && r.solver.Bits() == precision.DoubleDouble {
		if err := r.solver.AffordDigits(s.opts.Digits); err != nil {
			return err
		}
	}
	wanted := ipm.BitsFor(s.goal(r).Digits)
	if r.x.proved && r.y.proved { // then the problem is well posed, and needs no spare word
		wanted = min(wanted, neededBits(s.goal(r).Digits))
	}
	return r.solver.RaisePrecision(s.ctx, wanted)
}

// neededBits allows 3.3 bits to hold a digit, and half as many again for the condition.
func neededBits(digits float64) int {
	const bitsPerDigit, guardBits = 5, 16
	return int(bitsPerDigit*digits) + guardBits
}

// mostBits lets a route be tightened by Newton's method wherever it might take more bits anyway.
func (s *search) mostBits(r *route) int {
	if s.mayRaisePrecision(r.solver) {
		return precision.Unlimited
	}
	return 0
}

// The multiplications of an iteration that takes, in big.Float, a tenth of a second, and ten seconds.
const (
	cheapWork    = 2e6
	bearableWork = 100 * cheapWork
)

// mayRaisePrecision allows the bits that the digits call for, and more the cheaper they are.
func (s *search) mayRaisePrecision(solver *ipm.Solver) bool {
	const (
		cheapBits, cheapFactor = 600, 4 // two or three steps in big.Float, which reach an interior of about 1e-60
		bearableBits           = 100    // one step in big.Float
	)
	bits, needed, work := solver.Bits(), neededBits(float64(s.opts.Digits)), solver.Work()
	switch {
	case bits < max(needed, precision.DoubleDouble):
		return true
	case s.modest:
		return false
	case work < cheapWork:
		return bits < cheapBits+cheapFactor*needed
	}
	return work < bearableWork && bits < bearableBits+needed
}

// raiseFully takes the longest step in precision, for searches that have no goal in digits. It reports whether memory allowed it.
func (s *search) raiseFully(solver *ipm.Solver) bool {
	err := solver.RaisePrecision(s.ctx, precision.Unlimited)
	s.noteRefusal(err)
	return err == nil
}
