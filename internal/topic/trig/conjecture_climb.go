package trig

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"sort"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/verify"
)

// ConjectureUntilDeadline checks as many rows as fit in memory, and in the time until the deadline of ctx.
func ConjectureUntilDeadline(ctx context.Context, method certificates.ConjectureMethod, opts topic.Options) (topic.Result, error) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return topic.Result{}, errors.New("the context has no deadline")
	}
	pace, known := paces[method]
	if !known {
		return topic.Result{}, fmt.Errorf("the method %.40q has no last row: use exact or modular", method)
	}
	refusal := func(n int) error { return refuseRows(ctx, certificates.ConjectureProblem{Method: method, N: n}, opts) }
	if err := refusal(0); err != nil {
		return topic.Result{}, err
	}
	start, best := time.Now(), noRows()
	for n := firstSize; n > best.reached && ctx.Err() == nil && !best.isRefuted(); {
		if refusal(n) != nil {
			n = sort.Search(n, func(n int) bool { return refusal(n) != nil }) - 1
		}
		if n == best.reached {
			best.Reason = fmt.Sprintf("went no further than n = %d: %v", n, refusal(n+1))
			break
		}
		began := time.Now()
		if err := best.extend(ctx, certificates.ConjectureProblem{Method: method, N: n}, opts); err != nil {
			return topic.Result{}, err
		}
		n = pace.next(n, time.Since(began), time.Until(deadline))
	}
	switch {
	case best.reached < 0:
		best.FallShort(run.Stopped(ctx, "before the first row"))
	case errors.Is(ctx.Err(), context.Canceled):
		best.FallShort("interrupted before the time limit")
	}
	best.ProveTime = time.Since(start)
	return best.Result, nil
}

// firstSize takes about a millisecond.
const firstSize = 15

// A pace says how the time of a method grows with n. No run can use the work of a smaller
// one, so the small ones only measure the machine, and one long run takes most of the time.
type pace struct {
	exponent float64
	// share is the part of the time left that the long run is planned to take.
	share float64
	// fullTransforms keeps to the sizes 2^k − 1, since those between cost as much as the next.
	fullTransforms bool
}

var paces = map[certificates.ConjectureMethod]pace{
	// N³ and two logarithms. An unfinished run still proves the rows that its finished primes cover.
	certificates.ConjectureExact: {exponent: 3.1, share: 0.95},
	// N log N, in more rounds as N grows. An unfinished run proves nothing, so it needs a margin.
	certificates.ConjectureModular: {exponent: 1.3, share: 0.65, fullTransforms: true},
}

// next returns the size to try after n took so long, or n if no larger one can finish.
func (p pace) next(n int, took, left time.Duration) int {
	const (
		farthest = 4   // an estimate is trusted up to this multiple of n
		hopeless = 1.5 // a run is tried unless it is expected to need this multiple of the time left
	)
	affordable := func(share float64) float64 {
		return float64(n+1)*math.Pow(share*max(0, left.Seconds())/max(took, time.Microsecond).Seconds(), 1/p.exponent) - 1
	}
	goal, least := affordable(p.share), n+1
	if p.fullTransforms {
		least = 2*n + 1
	}
	switch {
	case affordable(hopeless) < float64(least):
		return n
	case goal > farthest*float64(n+1) && !p.fullTransforms, goal >= 2*farthest*float64(n+1):
		return 2*n + 1
	case p.fullTransforms:
		return max(least, 1<<(bits.Len(uint(max(0, goal)+1))-1)-1)
	}
	return max(least, int(goal))
}

// refuseRows returns the error of a problem that is malformed or does not fit in memory.
func refuseRows(ctx context.Context, problem certificates.ConjectureProblem, opts topic.Options) error {
	if err := (&certificates.Conjecture{Problem: problem}).Validate(); err != nil {
		return err
	}
	// A check that has no time left still weighs its memory.
	ended, end := context.WithCancel(ctx)
	end()
	_, _, err := verify.ConjectureRows(ended, problem, opts.Checking(), nil)
	if errors.Is(err, verify.ErrMemory) {
		return err
	}
	return nil
}
