// Package search looks for a witness that proves the value of a conic program, or its infeasibility.
// It is the policy over one pipeline:
//
//	transform  presolve makes a route: a reduced problem with a solver (presolve.go)
//	solve      the route's solver runs as far as its precision allows (route.go)
//	round      its iterate becomes an exact y, and an X with room for its residual (route.go)
//	lift       the reduction maps both to the user's problem (route.go)
//	check      package verify judges them, and the ledger keeps the best (ledger.go)
//	escalate   more digits or bits (escalate.go), or a new route (narrow.go) on a face (cheap.go, faces.go)
//
// Three searches branch off: the low-rank method and the sieve before it, proofs of
// infeasibility when an iterate looks like a ray, and an exact optimum after it.
package search

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/conic/ipm"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/conic/transform"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/verify"
)

// Options say what to look for. Digits must be positive.
type Options struct {
	run.Settings    // for threads, memory and seed
	Digits          int
	Relative, Exact bool
	// Start, if not nil, is another solver's solution, which must fit the problem.
	Start *Start
	// Standard, unless it is zero, is the problem with its free variables eliminated, so that this need not be done again.
	Standard transform.Reduction
	// Names, by ipm.Side, replace "(X)" and "(Y)" in the shortfall.
	Names [2]string
	// PreferRays holds back a chain that shows a side infeasible until a single ray has been looked for.
	PreferRays bool
	// Log, if not nil, is given a line for each transform and each run of a solver.
	Log func(line string)
	// Observe, if not nil, is told of each iteration, and of the stage that it belongs to.
	Observe func(stage Stage, it ipm.Iteration)
	// Publish, if not nil, is given the outcome so far whenever a bound improves.
	Publish func(Outcome)
}

// A Start is a y, and the upper triangle of an X, which may be empty.
type Start struct {
	Y []*big.Rat
	X []problem.Entry
}

// A Stage names what the search is solving.
type Stage string

// The stages.
const (
	StageSolve      Stage = "interior point"
	StageLowRank    Stage = "low rank"
	StageFirstOrder Stage = "first order"
	StageFace       Stage = "facial reduction"
)

// An Outcome is the best witness found, and what package verify proved from it.
type Outcome struct {
	Witness certificates.SDPWitness
	Proved  verify.Proved
	// Shortfall is empty if all that was asked for is proved, and otherwise says why not.
	Shortfall string
	// Estimate is the solver's last value, or NaN.
	Estimate float64
	// Start is the verdict on the y of Options.Start.
	Start     Verdict
	ProveTime time.Duration
}

// A purpose says when a search has done its job.
type purpose int

const (
	// encloseValue is the user's.
	encloseValue purpose = iota
	// findPoint ends at any point of (X), or a proof that there is none. It serves another search, and starts none itself.
	findPoint
	// findRay is findPoint where a proof that there is none would be of no use.
	findRay
	// approachValue serves another search too, and takes only the cheap faces of X.
	approachValue
)

// A search holds the state of the work on one problem.
type search struct {
	// ctx ends the search. proving outlasts it, so that what has been found can still be proved.
	ctx, proving context.Context
	opts         Options
	purpose      purpose
	problem      *problem.Problem
	ledger       *ledger
	// modest is set on an image. It leaves auxiliary programs, spare bits and exact optima to the search that follows.
	modest bool

	faces     [2]attempt // by side
	exchanged attempt
	hasty     bool      // puts off an auxiliary program in big.Float, since the routes have faster precisions left
	noY       suspicion // on which a proof that (Y) is infeasible was last sought

	holdsChains bool // for Options.PreferRays
	heldChain   [][]*big.Rat

	// unfit holds, by scope, the latest face that was too large for the interior-point method.
	unfit map[transform.Scope]transform.Reduction

	hopeless bool // a search for a ray has seen that there is none

	// For the diagnosis: what is known of each side, whether their values differ, and the latest scaled problem.
	sides  [2]sideFacts
	gap    bool
	layout *problem.Layout

	start     Verdict
	proveTime time.Duration
	// complemented is the value of the last y on whose face an X was sought.
	complemented *big.Rat
	estimate     float64
	obstacle     string // what kept the search from going on, if it is known
	refusal      error  // the first for memory that the search went on without
}

// An attempt is the state of a search that is made at most once.
type attempt int

const (
	untried attempt = iota
	putOff
	tried
)

// Run returns an error only for a malformed problem, which wraps verify.ErrRejected, or one that is too large to start on.
func Run(ctx context.Context, p *certificates.SDPProblem, opts Options) (Outcome, error) {
	opts.Threads = run.Threads(opts.Threads)
	if opts.Observe == nil {
		opts.Observe = func(Stage, ipm.Iteration) {}
	}
	s, err := newSearch(ctx, run.Finishing(ctx), p, encloseValue, opts)
	if err != nil {
		return Outcome{}, err
	}
	s.ledger.publish = opts.Publish
	err = s.run()
	_, refusal := s.ledger.checker.wait()
	if err := cmp.Or(refusal, err); err != nil {
		return Outcome{}, err
	}
	return Outcome{
		Witness: s.ledger.witness, Proved: s.ledger.checker.proved(), Shortfall: s.shortfall(),
		Estimate: s.estimate, Start: s.start, ProveTime: s.proveTime,
	}, nil
}

func newSearch(ctx, proving context.Context, p *certificates.SDPProblem, purpose purpose, opts Options) (*search, error) {
	checker, err := newChecker(p, opts.checking()) // which validates the problem
	if err != nil {
		return nil, err
	}
	s := &search{ctx: ctx, proving: proving, opts: opts, purpose: purpose, problem: problem.FromSDP(p), estimate: math.NaN()}
	s.unfit = map[transform.Scope]transform.Reduction{}
	s.ledger = &ledger{ctx: proving, problem: s.problem, checker: checker}
	return s, nil
}

func (o Options) checking() verify.Options {
	return verify.Options{Threads: o.Threads, MaxMemory: o.MaxMemory}
}

func (s *search) run() error {
	standard := s.opts.Standard
	if standard.Problem == nil {
		standard = s.standardForm()
	} else {
		s.logged("free variables eliminated", transform.Identity(s.problem), standard)
	}
	f := &fleet{}
	if s.opts.Start == nil {
		if !s.modest && s.tryLowRank(standard) && !s.opts.Exact || s.tryImages() {
			return nil
		}
		standard = s.withoutDependentRows(standard)
		s.holdsChains = s.opts.PreferRays
		if f.onX = s.sieve(standard); f.add(f.onX) {
			s.move(f, f.onX)
		}
		if s.ledger.infeasible() || f.onX != nil && s.over() && !s.wantsExact() {
			return nil
		}
	}
	base, err := s.presolve(standard)
	s.releaseChain(base)
	if err != nil {
		return s.withoutBase(standard, f, err)
	}
	if s.opts.Start != nil {
		s.useStart(base)
	}
	if base == nil {
		return nil
	}
	s.tryFirstOrder(base)
	if s.narrow(f.setBase(base)); s.wantsExact() {
		s.findExactOptimum(f.routes)
	}
	return nil
}

// wantsExact is also true of a value near 0, which has no relative digits unless it is found exactly.
func (s *search) wantsExact() bool {
	return !s.modest && (s.opts.Exact || s.opts.Relative && !s.narrowEnough() && s.straddlesZero())
}

// useStart judges the given y, and starts the base route from the given pair unless presolving has changed the problem.
func (s *search) useStart(base *route) {
	start := s.opts.Start
	if base == nil { // (X) is infeasible, and the witness needs no y
		s.start = s.judge(s.problem, start.Y)
		return
	}
	s.start = s.ledger.offerY(start.Y)
	if base.IsIdentity() && base.solver.StartFrom(start.Y, start.X) {
		base.state = atWarmStart
	}
}

func (s *search) narrowEnough() bool {
	return s.ledger.claim().Range().Reaches(s.opts.Digits, s.opts.Relative)
}

func (s *search) straddlesZero() bool {
	claim := s.ledger.claim()
	return claim.Lower != nil && claim.Upper != nil && claim.Lower.Sign() <= 0 && claim.Upper.Sign() >= 0
}

// over reports whether there is nothing more to look for before the exact optimum, or no time.
func (s *search) over() bool {
	foundPoint := (s.purpose == findPoint || s.purpose == findRay) && s.ledger.claim().Lower != nil
	return s.ledger.infeasible() || s.narrowEnough() || foundPoint || s.hopeless || s.ctx.Err() != nil || s.ledger.checker.refused()
}

func (s *search) countAsProving(since time.Time) { s.proveTime += time.Since(since) }

// unknowns counts the positions of all blocks.
func (s *search) unknowns() (count int64) {
	for _, block := range s.problem.Blocks {
		count += block.Unknowns()
	}
	return count
}
