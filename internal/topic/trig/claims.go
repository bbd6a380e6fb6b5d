package trig

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/trig/cases"
)

// A ClaimResult is a prove.TrigClaimResult.
type ClaimResult struct {
	topic.Result
	Claim     string
	Status    certificates.Status
	Statement string
	Instances int
}

// Claims proves, refutes or tests each of Hirschfeld's statements.
func Claims(ctx context.Context, opts topic.Options) ([]ClaimResult, error) {
	witnesses, families := claimWitnesses(), cases.Families()
	claims := []string{"conjecture-4.9", "starshaped", "balls", "three-vertices", "edges", "two-faces", "vertex-cone", "edge-cone", "local-vertex", "conjecture-4.19"}
	results := make([]ClaimResult, len(claims))
	for i, claim := range claims {
		opts.Report(claim, int64(i), int64(len(claims)))
		out := &results[i]
		var err error
		if family, tested := families[claim]; tested {
			*out, err = testFamily(ctx, family, rand.New(rand.NewPCG(opts.Seed, uint64(i))), opts)
		} else {
			var body certificates.Body = &certificates.TrigClaim{Problem: certificates.TrigClaimProblem{Claim: claim}, Witness: witnesses[claim]}
			if claim == "conjecture-4.9" {
				body = &certificates.Conjecture{Problem: certificates.ConjectureProblem{Method: certificates.ConjectureAll},
					Witness: certificates.ConjectureWitness{Induction: induction()}}
			}
			out.Result, err = certify(ctx, body, opts)
			out.Status, out.Statement = out.Proved.Claim().Status, out.Proved.Statement()
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", claim, err)
		}
		out.Claim = claim
	}
	return results, nil
}

func testFamily(ctx context.Context, family cases.Family, rng *rand.Rand, opts topic.Options) (ClaimResult, error) {
	out, start := ClaimResult{Status: certificates.Unproved}, time.Now()
	opts.Progress = nil
	for _, instance := range family.Instances(rng) {
		result, err := Membership(ctx, &certificates.TrigProblem{Matrix: *certificates.NewMatrix(instance.Point)}, opts)
		if err != nil {
			return out, err
		}
		status := result.Proved.Claim().Status
		if status == certificates.Unproved {
			out.Reason = fmt.Sprintf("instance %d is undecided: %s", out.Instances+1, result.Reason)
			return out, nil
		}
		if (status == certificates.Proved) != instance.Inside {
			out.Reason = fmt.Sprintf("against the statement, membership in TA is %s for %v", status, instance.Point)
			return out, nil
		}
		out.Instances++
	}
	out.Status, out.Complete, out.ProveTime = certificates.Tested, true, time.Since(start)
	out.Statement = fmt.Sprintf("On each of %d instances: %s.", out.Instances, family.Statement)
	return out, nil
}

func claimWitnesses() map[string]certificates.TrigClaimWitness {
	over := func(denominator int64, numerators ...int64) (values []*big.Rat) {
		for _, n := range numerators {
			values = append(values, big.NewRat(n, denominator))
		}
		return values
	}
	weighted := certificates.LocalMaximum{
		Weights: *certificates.NewMatrix([][]*big.Rat{over(1, 0, -1, 2, -1), over(1, -1, 0, -4, 3), over(1, 2, -4, 0, -2), over(1, -1, 3, -2, 0)}),
		Angles:  over(180, 0, 30, 90, 120),
		Side:    []bool{true, false, false, true},
	}
	circulant := certificates.LocalMaximum{Angles: over(9, 0, 2, 4, 6, 8, 10, 12, 14, 16)}
	steps := over(1, 0, 1, 0, 1, 1, 1, 1, 0, 1) // C₉(1, 3, 4)
	var rows [][]*big.Rat
	for i := range 9 {
		rows = append(rows, append(steps[9-i:9:9], steps[:9-i]...))
	}
	circulant.Weights, circulant.Side = *certificates.NewMatrix(rows), cases.MaximumCut(rows)
	return map[string]certificates.TrigClaimWitness{
		"starshaped":      {Induction: induction()},
		"two-faces":       {Outside: &certificates.TrigWitness{Bits: 64, Vector: over(1, 1, -1, -1, 1)}},
		"edge-cone":       {Outside: &certificates.TrigWitness{Bits: 64, Vector: over(1, 1, 1, 1, 1, -1, -1, -1, -1)}},
		"conjecture-4.19": {Maxima: []certificates.LocalMaximum{weighted, circulant}},
	}
}
