package algebraic

import (
	"context"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/prooftest"
	"github.com/conecert/conecert/internal/topic"
)

// The system [1 3; 1 0] has an unstable direction in Q(√13), and so no Lyapunov function.
const lyapunov = "3;2;2 2;1 0 1;0 1 1 1 1;0 1 2 2 1;1 1 1 1 -2;1 1 1 2 -3;1 2 1 1 1;2 1 1 1 -2;2 1 1 2 -1;2 1 2 2 -6;2 2 1 2 1;3 1 1 2 -1;3 2 2 2 1"

func TestAnIrrationalRayEndsTheOrdinarySearch(t *testing.T) {
	result, err := Around(t.Context(), prooftest.ReadProgram(t, lyapunov, ""), options(false), func(ctx context.Context, opts topic.Options) (topic.Result, error) {
		if opts.OnLongNumbers(); ctx.Err() == nil {
			t.Error("the ordinary search goes on")
		}
		return topic.Result{}, nil
	})
	if err != nil || result.Proved.Claim().Status != certificates.PrimalInfeasible {
		t.Errorf("%s%v", result.Reason, err)
	}
}

// The problem has an irrational ray each time, so the ordinary search goes on only if none is sought.
func TestNoRayIsSoughtInVain(t *testing.T) {
	enclosed, err := Improve(t.Context(), topic.Result{}, prooftest.ReadProgram(t, "1;1;2;1;0 1 1 2 1;1 1 1 1 1;1 1 2 2 2", ""), options(true))
	if err != nil || enclosed.Certificate == nil {
		t.Fatalf("%s%v", enclosed.Reason, err)
	}
	upper := certificates.Claim{Status: certificates.Bounded, Upper: enclosed.Proved.Claim().Upper}
	bounded := topic.NewResult(enclosed.Certificate.Body, enclosed.Proved, upper)
	longFraction := strings.Replace(lyapunov, "0 1 1 1 1;", "0 1 1 1 1.00000000000000001;", 1)
	for _, c := range []struct {
		name, problem string
		published     topic.Result
		sought        bool
	}{
		{"one side has a point", lyapunov, bounded, true},
		{"both sides have a point", lyapunov, enclosed, false},
		{"the data look like rounded floats", longFraction, bounded, false},
	} {
		opts, passedOn := options(false), 0
		opts.Publish = func(topic.Result) { passedOn++ }
		_, err := Around(t.Context(), prooftest.ReadProgram(t, c.problem, ""), opts, func(ctx context.Context, opts topic.Options) (topic.Result, error) {
			opts.Publish(c.published)
			opts.OnLongNumbers()
			if sought := ctx.Err() != nil; sought != c.sought || passedOn == 0 {
				t.Errorf("%s: a ray was sought: %t, and %d results were passed on", c.name, sought, passedOn)
			}
			return c.published, nil
		})
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
		}
	}
}
