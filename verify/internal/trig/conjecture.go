package trig

import (
	"context"
	"fmt"
	"runtime"
	"sync"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify/internal/proof"
)

// CheckConjecture establishes Hirschfeld's Conjecture 4.9 anew, by the method of
// the problem. The theorems are at exactSweep.run, modularPlan and checkInduction.
func CheckConjecture(ctx context.Context, c *certificates.Conjecture, env proof.Env) (proof.Finding, error) {
	if c.Problem.Method == certificates.ConjectureAll {
		if err := checkInduction(c.Witness.Induction); err != nil {
			return proof.Finding{}, err
		}
		return trigFinding(certificates.Proved, "Hirschfeld's identity p(n,k) = γ(n,k) holds for every n and all 0 ≤ k ≤ n, "+
			"assuming the rules of differentiation, the uniqueness of Taylor coefficients and induction."), nil
	}
	if c.Witness.Induction != nil {
		return proof.Finding{}, proof.Reject("the method %s takes no witness", c.Problem.Method)
	}
	found, last, err := ConjectureRows(ctx, c.Problem, env, nil)
	if err == nil && last < c.Problem.N {
		return proof.Finding{}, trigStopped(ctx)
	}
	return found, err
}

// ConjectureRows is Witness for the methods exact and modular, whose whole work
// is the check. It calls progress, if not nil, one call at a time, as each prime
// is finished. The result is about the rows 0 to last: that is p.N, or fewer if
// the context ended when enough primes were finished for some.
func ConjectureRows(ctx context.Context, p certificates.ConjectureProblem, env proof.Env, progress func(done, total int)) (found proof.Finding, last int, err error) {
	if err := (&certificates.Conjecture{Problem: p}).Validate(); err != nil {
		return proof.Finding{}, 0, proof.Reject("malformed problem: %v", err)
	}
	var lock sync.Mutex
	done := 0
	tick := func(total int) {
		lock.Lock()
		defer lock.Unlock()
		if done++; progress != nil {
			progress(done, total)
		}
	}
	switch p.Method {
	case certificates.ConjectureExact:
		found, last, err = exactSweep{gammaColumns, closedFormColumns}.run(ctx, p, env, tick)
	case certificates.ConjectureModular:
		last = p.N
		found, err = newModularPlan(p.N).run(ctx, productAt, env, tick)
	default:
		err = proof.Reject("the method %s needs a witness", p.Method)
	}
	if err != nil {
		return proof.Finding{}, 0, err
	}
	return found, last, nil
}

// conjectureWorkers returns how many primes fit in memory at once, at so many bytes each.
func conjectureWorkers(env proof.Env, bytes float64) (int, error) {
	workers := env.Threads
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	for workers > 1 && env.Afford(bytes*float64(workers)) != nil {
		workers--
	}
	return workers, env.Afford(bytes)
}

func trigStopped(ctx context.Context) error {
	return fmt.Errorf("%w: %w", proof.ErrUndecided, ctx.Err())
}

// trigFinding is a yes-or-no finding, whose statement does not depend on the claim.
func trigFinding(status certificates.Status, format string, args ...any) proof.Finding {
	statement := fmt.Sprintf(format, args...)
	return proof.Finding{Claim: certificates.Claim{Status: status}, Statement: func(certificates.Claim) string { return statement }}
}
