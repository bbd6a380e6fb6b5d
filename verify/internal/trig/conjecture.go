package trig

import (
	"context"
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
		return proof.Verdict(certificates.Proved, "Hirschfeld's identity p(n,k) = γ(n,k) holds for every n and all 0 ≤ k ≤ n, "+
			"assuming the rules of differentiation, the uniqueness of Taylor coefficients and induction."), nil
	}
	if c.Witness.Induction != nil {
		return proof.Finding{}, proof.Reject("the method %s takes no witness", c.Problem.Method)
	}
	found, last, err := ConjectureRows(ctx, c.Problem, env, nil)
	if err == nil && last < c.Problem.N {
		return proof.Finding{}, proof.Stopped(ctx)
	}
	return found, err
}

// ConjectureRows is CheckConjecture for the methods exact and modular, whose whole work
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
		done++
		if progress != nil {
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
	return found, last, err
}

// conjectureWorkers returns how many primes fit in memory at once, at so many bytes each.
func conjectureWorkers(env proof.Env, bytes float64) (int, error) {
	workers := proof.Cores(env.Threads)
	for workers > 1 && env.Afford(bytes*float64(workers)) != nil {
		workers--
	}
	return workers, env.Afford(bytes)
}
