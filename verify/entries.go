package verify

import (
	"context"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/conic"
	"github.com/conecert/conecert/verify/internal/proof"
	"github.com/conecert/conecert/verify/internal/psd"
	"github.com/conecert/conecert/verify/internal/sdp"
	"github.com/conecert/conecert/verify/internal/trig"
)

// PSD decides whether a is positive semidefinite.
//
// A nil error guarantees that it is. An error that wraps ErrRejected means
// that it is not (a *NotPSDError), or that the arguments are malformed. One
// that wraps ErrUndecided means that ctx ended or a limit was reached.
//
// Row order[k] is eliminated k-th; nil is the natural order. The order affects
// time and memory, never the truth of the answer.
func PSD(ctx context.Context, a exact.Symmetric, order []int, opts Options) error {
	return watchedVerdict(ctx, opts, func(ctx context.Context) error { return psd.Check(ctx, a, order, newEnv(opts)) })
}

// IntervalPSD is PSD for a symmetric matrix known only by enclosures of its
// entries, of which it reads rows[i][j] for j ≤ i. A proof or a refutation holds
// for every matrix within them; after ErrUndecided, narrower ones may help.
func IntervalPSD(ctx context.Context, rows [][]exact.Interval, opts Options) error {
	return watchedVerdict(ctx, opts, func(ctx context.Context) error { return trig.IntervalPSD(ctx, rows, newEnv(opts)) })
}

// ConjectureRows is Witness for the methods exact and modular, whose whole work
// is the check. It calls progress, if not nil, one call at a time, as each prime
// is finished. The result is about the rows 0 to last: that is p.N, or fewer if
// the context ended when enough primes were finished for some.
func ConjectureRows(ctx context.Context, p certificates.ConjectureProblem, opts Options, progress func(done, total int)) (proved Proved, last int, err error) {
	found, last, err := trig.ConjectureRows(ctx, p, newEnv(opts), progress)
	if err != nil {
		return Proved{}, 0, err
	}
	return newProved(found), last, nil
}

// ConjectureRow returns the integers (2n+1)!·γ(n,k) for k = 0..n. It computes
// them from the definition of γ, and makes no use of the closed form p.
func ConjectureRow(ctx context.Context, n int, opts Options) ([]*big.Int, error) {
	return trig.ConjectureRow(ctx, n, newEnv(opts))
}

// ConjectureErrorBound returns the chance, at most 10⁻¹⁵, that the modular test
// of rows 0 to n passes although one is false. It returns nil for an n that the
// test does not accept.
func ConjectureErrorBound(n int) *big.Rat {
	return trig.ConjectureErrorBound(n)
}

// An SDPChecker gathers the best that several witnesses prove about one problem,
// so that a prover need not check a side twice. It is safe for concurrent use.
type SDPChecker struct {
	problem *certificates.SDPProblem
	kernel  *conic.Checker
}

// NewSDPChecker returns a checker of the problem, which must not change afterwards.
func NewSDPChecker(problem *certificates.SDPProblem, opts Options) (*SDPChecker, error) {
	if problem == nil {
		return nil, proof.Reject("the problem is missing")
	}
	kernel, err := conic.NewChecker(problem, newEnv(opts))
	if err != nil {
		return nil, err
	}
	return &SDPChecker{problem, kernel}, nil
}

// Add checks every part that the witness has. After an error nothing is added.
// Algebraic points are for Witness and Certificate, and are undecided here.
func (c *SDPChecker) Add(ctx context.Context, w *certificates.SDPWitness) error {
	if c.kernel == nil || w == nil {
		return proof.Reject("the problem or the witness is missing")
	}
	if err := certificates.Complete(&certificates.SDP{Witness: *w}); err != nil {
		return proof.Reject("%v", err)
	}
	if w.Algebraic != nil {
		return proof.Undecided("algebraic points cannot be added one at a time")
	}
	return public(c.kernel.Add(ctx, w))
}

// Proved returns the best bounds so far, or the infeasibility that was shown.
func (c *SDPChecker) Proved() Proved {
	if c.kernel == nil {
		return Proved{}
	}
	proved := newProved(proof.Finding{Claim: c.kernel.Claim(), Statement: sdp.Statement(c.problem)})
	proved.about = c.problem
	return proved
}
