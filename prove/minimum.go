package prove

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/topic/polynomial/gram"
	"github.com/conecert/conecert/internal/topic/polynomial/polyopt"
	"github.com/conecert/conecert/verify"
)

// A Relaxation names a way to bound a polynomial program from below.
type Relaxation string

// The last three are for quadratic programs, and each is weaker and cheaper than the one before.
const (
	RelaxationLasserre Relaxation = "lasserre"
	RelaxationShor     Relaxation = "shor"
	RelaxationSOCP     Relaxation = "socp"
	RelaxationLP       Relaxation = "lp"
)

var minimumCones = map[Relaxation]polyopt.Cone{
	RelaxationShor: polyopt.Semidefinite, RelaxationSOCP: polyopt.SecondOrder, RelaxationLP: polyopt.Linear,
}

// MinimumOptions tune Minimum. If Order or Relaxation is set, a proved lower bound is a complete result.
type MinimumOptions struct {
	Options
	// Order fixes the order of Lasserre's hierarchy, which is half the degree of the identity. With 0 it rises until the bounds meet.
	Order int
	// Relaxation is RelaxationLasserre if empty.
	Relaxation Relaxation
}

// Minimum encloses the infimum of a polynomial program, or proves that it is infeasible or unbounded.
func Minimum(ctx context.Context, problem *certificates.PolynomialProgram, opts MinimumOptions) (Result, error) {
	start := time.Now()
	run, err := newMinimumRun(problem, opts)
	if err != nil {
		return Result{}, err
	}
	err = run.solve(ctx)
	if polyPastLimit(err) && run.tried == 0 {
		return Result{}, err
	}
	result := run.result(ctx, err)
	result.SolveTime, result.ProveTime = time.Since(start)-run.checking, run.checking
	return result, nil
}

// MinimumSDP returns the relaxation that the options name, or the first of the
// hierarchy, as a semidefinite program. Its value is minus the lower bound.
func MinimumSDP(ctx context.Context, problem *certificates.PolynomialProgram, opts MinimumOptions) (*certificates.SDPProblem, error) {
	run, err := newMinimumRun(problem, opts)
	if err != nil {
		return nil, err
	}
	relaxation, err := run.relaxation(ctx, run.level(cmp.Or(opts.Order, run.program.LeastOrder())))
	if err != nil {
		return nil, err
	}
	return gram.SDP(ctx, relaxation.Program, opts.gram(0))
}

// A minimumRun holds the best that is proved so far.
type minimumRun struct {
	problem  *certificates.PolynomialProgram
	opts     MinimumOptions
	program  *polyopt.Program
	searcher *polyopt.Searcher

	witness      certificates.MinimumWitness
	lower, upper *big.Rat
	guessed      bool     // the point of the upper bound might be a minimiser exactly
	estimate     *big.Rat // of the last relaxation
	tried        int      // the last order
	checking     time.Duration
}

func newMinimumRun(problem *certificates.PolynomialProgram, opts MinimumOptions) (*minimumRun, error) {
	if err := (&certificates.Minimum{Problem: *problem}).Validate(); err != nil {
		return nil, err
	}
	opts.Options = opts.withDefaults(DefaultDigits)
	program := polyopt.New(problem)
	_, quadratic := minimumCones[opts.Relaxation]
	switch {
	case !quadratic && opts.Relaxation != "" && opts.Relaxation != RelaxationLasserre:
		return nil, fmt.Errorf("unknown relaxation %q: use lasserre, shor, socp or lp", opts.Relaxation)
	case quadratic && program.Degree() > 2:
		return nil, fmt.Errorf("the relaxation %s is for quadratic programs, and this one has degree %d", opts.Relaxation, program.Degree())
	case quadratic && opts.Order > 1:
		return nil, fmt.Errorf("the relaxation %s has only the order 1", opts.Relaxation)
	case opts.Order != 0 && (opts.Order < program.LeastOrder() || opts.Order > exact.MaxDegree/2):
		return nil, fmt.Errorf("for a program of degree %d the order must be from %d to the limit of %d",
			program.Degree(), program.LeastOrder(), exact.MaxDegree/2)
	}
	return &minimumRun{problem: problem, opts: opts, program: program, searcher: polyopt.NewSearcher(program, opts.Seed)}, nil
}

func (r *minimumRun) check(ctx context.Context, witness certificates.MinimumWitness) (verify.Proved, error) {
	defer func(start time.Time) { r.checking += time.Since(start) }(time.Now())
	return verify.Witness(context.WithoutCancel(ctx), &certificates.Minimum{Problem: *r.problem, Witness: witness}, r.opts.checking())
}

// settled reports whether the program is proved infeasible or unbounded.
func (r *minimumRun) settled() bool { return r.witness.Empty != nil || r.witness.Curve != nil }

func (r *minimumRun) reached() bool {
	return r.settled() || certificates.Range{Lower: r.lower, Upper: r.upper}.Reaches(r.opts.Digits, r.opts.Relative)
}

// width returns the distance between the bounds that the digits allow near a value, which may be nil.
func (r *minimumRun) width(value *big.Rat) *big.Rat {
	width := exact.Pow10(-r.opts.Digits)
	if value == nil || value.Sign() == 0 {
		return width
	}
	if size := new(big.Rat).Abs(value); r.opts.Relative || size.Cmp(big.NewRat(1, 1)) > 0 {
		return size.Mul(width, exact.Pow2(size.Num().BitLen()-size.Denom().BitLen()-1))
	}
	return width
}

func (r *minimumRun) result(ctx context.Context, failure error) Result {
	var result Result
	if r.settled() || r.lower != nil || r.upper != nil {
		proved, err := r.check(ctx, r.witness)
		if err != nil {
			return Result{Reason: "internal error: " + err.Error()}
		}
		rounding := r.opts.Options
		rounding.Digits += 2 // bounds that are far apart keep the digits of each
		result = newResult(&certificates.Minimum{Problem: *r.problem, Witness: r.witness}, proved, rounded(proved.Claim(), rounding))
	}
	if r.reached() || r.lower != nil && (r.opts.Order > 0 || r.opts.Relaxation != "") && ctx.Err() == nil {
		return result
	}
	result.fallShort(r.reason(ctx, failure))
	if r.estimate != nil && r.lower == nil {
		estimate, _ := r.estimate.Float64()
		result.Estimate = &estimate
	}
	return result
}

func (r *minimumRun) reason(ctx context.Context, failure error) string {
	_, quadratic := minimumCones[r.opts.Relaxation]
	next := fmt.Sprintf("try --order %d", r.tried+1)
	switch {
	case ctx.Err() != nil:
		return polyReason(ctx, failure)
	case polyPastLimit(failure):
		next = "the next order is too large: " + failure.Error()
	case errors.Is(failure, gram.ErrEffort):
		next += ", which will take long"
	}
	switch {
	case r.lower == nil && quadratic:
		return fmt.Sprintf("the relaxation %s gives no finite bound; state bounds on variables as quadratics, such as x*(1 - x) >= 0, or leave out --relaxation", r.opts.Relaxation)
	case r.lower == nil && r.searcher.Plunged():
		return "the objective seems to have no lower bound, but no curve was found that proves it; add a constraint that bounds the variables"
	case r.lower == nil:
		return fmt.Sprintf("order %d gives no lower bound, and there may be none; add a constraint that bounds the variables, or %s", r.tried, next)
	case r.opts.Relative && r.upper != nil && r.lower.Sign() <= 0 && r.upper.Sign() >= 0:
		return "the bounds do not tell the minimum from 0; if it is 0, no relative digit can be proved, so leave out --relative"
	case r.upper == nil:
		return fmt.Sprintf("no point was proved feasible, and order %d does not prove that there is none; try another --seed, or %s", r.tried, next)
	}
	return fmt.Sprintf("the bounds are still apart at order %d; %s", r.tried, next)
}
