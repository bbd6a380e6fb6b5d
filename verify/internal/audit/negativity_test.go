package audit

import (
	"errors"
	"math/big"
	"testing"

	"github.com/conecert/conecert/verify/internal/program"
	"github.com/conecert/conecert/verify/internal/proof"
)

// shifts places a point that is inside from the given shift on. Its call number failing, from 1, gives an error instead.
func shifts(least *big.Rat, failing int, calls *int) func(*big.Rat) (program.Place, error) {
	return func(t *big.Rat) (program.Place, error) {
		if *calls++; *calls == failing {
			return program.Unplaced, proof.ErrMemory
		}
		if t.Cmp(least) >= 0 {
			return program.Inside, nil
		}
		return program.Outside, nil
	}
}

// The two violations and the threshold lie within one step of the brackets.
func twoViolations(first, second int64, failing int) (n *negativity, calls int, err error) {
	n = newNegativity(big.NewRat(1_000_002, 1e6))
	for place, violation := range []int64{first, second} {
		if err == nil {
			err = n.addCone(place, shifts(big.NewRat(1e6+violation, 1e6), failing, &calls))
		}
	}
	return n, calls, err
}

func TestAnyViolationPastTheThresholdCounts(t *testing.T) {
	for _, c := range []struct {
		first, second int64
		want          bool
	}{{1, 2, false}, {1, 3, true}, {3, 1, true}, {3, 1e6, true}, {-5e5, 3, true}} {
		if n, _, err := twoViolations(c.first, c.second, 0); err != nil || n.exceeded != c.want {
			t.Errorf("%+v: got %t, %v", c, n.exceeded, err)
		}
	}
}

func TestNoFailureToPlaceAPointIsLost(t *testing.T) {
	_, calls, _ := twoViolations(1, 2e6, 0)
	for failing := 1; failing <= calls; failing++ {
		if _, _, err := twoViolations(1, 2e6, failing); !errors.Is(err, proof.ErrMemory) {
			t.Errorf("call %d of %d: got %v", failing, calls, err)
		}
	}
}

func TestAConeOnTheBoundaryOfAKnownViolationIsStillEnclosed(t *testing.T) {
	one, n := big.NewRat(1, 1), newNegativity(big.NewRat(9, 1))
	n.addExact(0, one)
	err := n.addCone(1, func(t *big.Rat) (program.Place, error) {
		return map[int]program.Place{-1: program.Outside, 0: program.Unplaced, 1: program.Inside}[t.Cmp(one)], nil
	})
	if err != nil || n.lower.Cmp(one) != 0 || n.upper.Cmp(one) <= 0 {
		t.Errorf("got [%v, %v], %v", n.lower, n.upper, err)
	}
}

func TestDistanceIsZeroWithinTheBounds(t *testing.T) {
	low, x, high := big.NewRat(1, 1), big.NewRat(2, 1), big.NewRat(3, 1)
	if distance(low, x, nil).Sign() != 0 || distance(low, x, high).Sign() != 0 {
		t.Error("a point within its bounds has a distance")
	}
}
