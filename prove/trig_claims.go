package prove

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic/trig/cases"
)

// A TrigClaimResult is the outcome for one of Hirschfeld's statements about TA.
//
// A statement that is proved or refuted has its Result. One that is only tested
// has no certificate, and its Result proves nothing: package verify decided each
// instance, and every answer was the one that the statement predicts.
type TrigClaimResult struct {
	Result
	Claim     string
	Status    certificates.Status
	Statement string
	Instances int
}

// TrigClaims runs each of Hirschfeld's statements about the trigonometric
// approximation. The seed chooses the instances of those that are only tested.
func TrigClaims(ctx context.Context, opts Options) ([]TrigClaimResult, error) {
	witnesses, families := trigClaimWitnesses(), cases.Families()
	claims := []string{"conjecture-4.9", "starshaped", "balls", "three-vertices", "edges", "two-faces", "vertex-cone", "edge-cone", "local-vertex", "conjecture-4.19"}
	results := make([]TrigClaimResult, len(claims))
	for i, claim := range claims {
		opts.report(claim, int64(i), int64(len(claims)))
		out := &results[i]
		var err error
		if family, tested := families[claim]; tested {
			*out, err = trigTest(ctx, family, rand.New(rand.NewPCG(opts.Seed, uint64(i))), opts)
		} else {
			var body certificates.Body = &certificates.TrigClaim{Problem: certificates.TrigClaimProblem{Claim: claim}, Witness: witnesses[claim]}
			if claim == "conjecture-4.9" {
				body = &certificates.Conjecture{Problem: certificates.ConjectureProblem{Method: certificates.ConjectureAll},
					Witness: certificates.ConjectureWitness{Induction: conjectureInduction()}}
			}
			out.Result, err = trigChecked(ctx, body, opts)
			out.Status, out.Statement = out.Proved.Claim().Status, out.Proved.Statement()
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", claim, err)
		}
		out.Claim = claim
	}
	return results, nil
}

func trigTest(ctx context.Context, family cases.Family, rng *rand.Rand, opts Options) (TrigClaimResult, error) {
	out, start := TrigClaimResult{Status: certificates.Unproved}, time.Now()
	opts.Progress = nil
	for _, instance := range family.Instances(rng) {
		result, err := Trig(ctx, &certificates.TrigProblem{Matrix: *certificates.NewMatrix(instance.Point)}, opts)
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

func trigClaimWitnesses() map[string]certificates.TrigClaimWitness {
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
		"starshaped":      {Induction: conjectureInduction()},
		"two-faces":       {Outside: &certificates.TrigWitness{Bits: 64, Vector: over(1, 1, -1, -1, 1)}},
		"edge-cone":       {Outside: &certificates.TrigWitness{Bits: 64, Vector: over(1, 1, 1, 1, 1, -1, -1, -1, -1)}},
		"conjecture-4.19": {Maxima: []certificates.LocalMaximum{weighted, circulant}},
	}
}
