package trig

import (
	"context"
	"math"
	"math/bits"
	"strings"
	"testing"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/verify"
)

// On a simulated clock, a limit T must reach every n that one run reaches in 0.4 T,
// whether the time grows faster or slower than the pace expects.
func TestPacesReachWhatOneRunDoesInTwoFifthsOfTheTime(t *testing.T) {
	for method, p := range paces {
		for _, misjudged := range []float64{-0.3, 0, 0.2} {
			cost := func(n int) time.Duration {
				if p.fullTransforms {
					n = 1<<bits.Len(uint(n)) - 1
				}
				return time.Millisecond + time.Duration(100*math.Pow(float64(n), p.exponent+misjudged))
			}
			for limit := time.Second; limit < time.Hour; limit += limit / 10 {
				reached, left := 0, limit
				for n := firstSize; n > reached; n = p.next(n, cost(n), left) {
					if cost(n) > left {
						if !p.fullTransforms { // the finished primes cover their share of the rows
							reached = max(reached, int(float64(n)*left.Seconds()/cost(n).Seconds()))
						}
						break
					}
					reached, left = n, left-cost(n)
				}
				if cost(reached+1) <= limit*2/5 {
					t.Errorf("%s, exponent off by %v: %v reach only n = %d", method, misjudged, limit, reached)
				}
			}
		}
	}
}

func TestConjectureUntilDeadlineKeepsItsRowsWhenInterrupted(t *testing.T) {
	for method := range paces {
		ctx, stop := context.WithTimeout(t.Context(), time.Hour)
		var opts topic.Options
		opts.Progress = func(stage string, _, _ int64) {
			if strings.HasSuffix(stage, " 127") {
				stop()
			}
		}
		result, err := ConjectureUntilDeadline(ctx, method, opts)
		stop()
		if err != nil || result.Complete || result.Certificate == nil {
			t.Fatalf("%s: %+v, %v", method, result, err)
		}
		again, err := verify.Certificate(t.Context(), result.Certificate, verify.Options{})
		if err != nil || again.Statement() != result.Proved.Statement() || !strings.Contains(again.Statement(), "n ≤ 63") {
			t.Errorf("%s: %q, %v", method, result.Proved.Statement(), err)
		}
	}
}

func TestConjectureUntilDeadlineRefusesARunWithoutEnd(t *testing.T) {
	if _, err := ConjectureUntilDeadline(context.Background(), certificates.ConjectureExact, topic.Options{}); err == nil {
		t.Error("ran with no deadline")
	}
	ctx, stop := context.WithTimeout(t.Context(), time.Hour)
	defer stop()
	if _, err := ConjectureUntilDeadline(ctx, certificates.ConjectureAll, topic.Options{}); err == nil {
		t.Error("ran the method all")
	}
}
