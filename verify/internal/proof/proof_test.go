package proof

import (
	"context"
	"errors"
	"math"
	"math/big"
	"testing"
)

func TestEachReportsTheLeastFailure(t *testing.T) {
	for _, threads := range []int{0, 1, 7} {
		env := Env{Options: Options{Threads: threads}}
		err := env.Each(t.Context(), 100, func(i int) error {
			if i%30 == 29 {
				return Reject("number %d", i)
			}
			return nil
		})
		if !errors.Is(err, ErrRejected) || err.Error() != "rejected: number 29" {
			t.Errorf("%d threads: %v", threads, err)
		}
	}
}

func TestEachDoesNotPassWhatItSkipped(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	calls := 0
	err := Env{Options: Options{Threads: 1}}.Each(ctx, 100, func(int) error {
		calls++
		stop()
		return nil
	})
	if calls != 1 || !errors.Is(err, ErrUndecided) || !errors.Is(err, context.Canceled) {
		t.Errorf("after %d calls: %v", calls, err)
	}
}

func TestNothingPastTheRangeOfAnIntIsAffordable(t *testing.T) {
	for _, limit := range []int64{0, math.MaxInt64} {
		env := Env{Options: Options{MaxMemory: limit}}
		if err := env.Afford(1e9); err != nil {
			t.Errorf("limit %d: %v", limit, err)
		}
		if err := env.Afford(2 * float64(math.MaxInt)); !errors.Is(err, ErrMemory) {
			t.Errorf("limit %d: got %v", limit, err)
		}
	}
}

func TestZerosShareNoWords(t *testing.T) {
	zeros := Zeros(12)
	value := func(k int) *big.Int { return new(big.Int).Lsh(big.NewInt(int64(2*k-11)), uint(40*(11-k))) }
	for k := len(zeros) - 1; k >= 0; k-- {
		zeros[k].Add(&zeros[k], value(k))
	}
	for k := range zeros {
		if zeros[k].Cmp(value(k)) != 0 {
			t.Errorf("number %d is %v", k, &zeros[k])
		}
	}
}
