package verify

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/run"
)

func TestTheEntriesRefuseWhatIsMalformed(t *testing.T) {
	one := big.NewRat(1, 1)
	problem := &certificates.SDPProblem{Blocks: []certificates.Block{{Cone: certificates.ConePSD, Size: 1}},
		Costs: []*big.Rat{one}, Entries: []certificates.SDPEntry{{Matrix: 1, Value: one}}}
	checker, err := NewSDPChecker(problem, Options{})
	if err != nil {
		t.Fatal(err)
	}
	ctx, opts, errs := t.Context(), Options{}, map[string]error{}
	_, errs["no certificate"] = Certificate(ctx, nil, opts)
	_, errs["no body"] = Witness(ctx, nil, opts)
	_, errs["no problem"] = NewSDPChecker(nil, opts)
	_, errs["a malformed problem"] = NewSDPChecker(&certificates.SDPProblem{Entries: problem.Entries}, opts)
	errs["no checker"] = new(SDPChecker).Add(ctx, &certificates.SDPWitness{})
	errs["no witness"] = checker.Add(ctx, nil)
	errs["a missing number"] = checker.Add(ctx, &certificates.SDPWitness{Algebraic: &certificates.AlgebraicWitness{}})
	_, errs["nothing to restate"] = Proved{}.Restate(&certificates.StatedProblem{Matrix: &certificates.HermitianMatrix{Size: 1}})
	_, errs["no problem to restate for"] = checker.Proved().Restate(nil)
	_, errs["an uncertain problem to restate for"] = checker.Proved().Restate(&certificates.StatedProblem{SDP: problem, Uncertainty: one})
	_, _, errs["a negative row"] = ConjectureRows(ctx, certificates.ConjectureProblem{Method: certificates.ConjectureExact, N: -1}, opts, nil)
	errs["a short row"] = IntervalPSD(ctx, [][]exact.Interval{{}}, opts)
	for name, err := range errs {
		if !errors.Is(err, ErrRejected) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestTranslateReportsEachFailure(t *testing.T) {
	x := certificates.Expression{Op: certificates.OpVariable, Name: "x"}
	power := func(e certificates.Expression) certificates.Expression {
		return certificates.Expression{Op: certificates.OpPower, N: 1000, Args: []certificates.Expression{e}}
	}
	for name, p := range map[string]*certificates.InequalityProblem{
		"no problem":    nil,
		"no claim":      {},
		"a huge degree": {Variables: []string{"x"}, Claims: []certificates.Comparison{{Left: power(power(x)), Relation: "=", Right: x}}},
	} {
		if _, err := Translate(t.Context(), p, Options{}); err == nil {
			t.Errorf("%s is translated", name)
		}
	}
}

func TestACheckThatOutgrowsItsMemoryIsUndecided(t *testing.T) {
	if err := watchedVerdict(t.Context(), Options{}, func(context.Context) error { return run.ErrOutgrown }); !errors.Is(err, ErrMemory) {
		t.Errorf("got %v", err)
	}
}
