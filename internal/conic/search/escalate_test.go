package search

import (
	"context"
	"strings"
	"testing"

	"github.com/conecert/conecert/internal/conic/conictest"
	"github.com/conecert/conecert/internal/conic/ipm"
	"github.com/conecert/conecert/internal/num/precision"
	"github.com/conecert/conecert/internal/run"
)

// rootOfTwo is inf y with [[y, 2], [2, 2y]] ⪰ 0.
const rootOfTwo = "1;1;2;1;0 1 1 2 -2;1 1 1 1 1;1 1 2 2 2"

func TestDigitsPastTheMemoryAreRefusedWithoutAClimb(t *testing.T) {
	mostBits := 0
	opts := Options{Digits: 5000, Settings: run.Settings{Threads: 1, MaxMemory: 2e5}} // room for some 3000 bits
	opts.Observe = func(_ Stage, it ipm.Iteration) { mostBits = max(mostBits, it.Bits) }
	outcome, err := Run(t.Context(), conictest.Read(t, rootOfTwo).SDP(), opts)
	if err != nil || !strings.Contains(outcome.Shortfall, "5000 digits needs about") || mostBits > precision.DoubleDouble {
		t.Fatalf("after %d bits: %q, %v", mostBits, outcome.Shortfall, err)
	}
	if claim := outcome.Proved.Claim(); !claim.Range().Reaches(20, false) {
		t.Errorf("the digits of double-double are lost: %v", claim)
	}
}

func TestAStopKeepsTheDigitsProvedSoFar(t *testing.T) {
	const notStrict = "2;2;2 -1;1 0;0 1 2 2 -1;1 1 1 1 1;2 1 1 2 1;2 2 1 1 1" // which is not tightened
	for text, digits := range map[string]int{rootOfTwo: 14, notStrict: 20} {
		ctx, stop := context.WithCancel(t.Context())
		opts := Options{Digits: 100, Settings: run.Settings{Threads: 1}, Observe: func(_ Stage, it ipm.Iteration) {
			if it.Bits > precision.DoubleDouble {
				stop()
			}
		}}
		p := conictest.Read(t, text)
		outcome, err := Run(ctx, p.SDP(), opts)
		stop()
		if err != nil || !strings.Contains(outcome.Shortfall, "stopped") {
			t.Fatalf("%s: %q, %v", text, outcome.Shortfall, err)
		}
		if claim := conictest.Proves(t, p, outcome.Witness); !claim.Range().Reaches(digits, false) {
			t.Errorf("%s: %v has fewer than %d digits", text, claim, digits)
		}
	}
}
