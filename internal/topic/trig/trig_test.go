package trig

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/trig/cases"
)

// The last row has the sines 1/2, 1/2 and 1/√2 at shift 0: singular, and not planar.
func TestMembershipRaisesPrecisionTowardsABoundary(t *testing.T) {
	for _, power := range []int{-3, -17, -40, -700} {
		for sign, want := range map[int64]certificates.Status{-1: certificates.Proved, 0: certificates.Unproved, 1: certificates.Refuted} {
			last := new(big.Rat).Mul(big.NewRat(sign, 1), exact.Pow10(power))
			below := []*big.Rat{{}, {}, {}, big.NewRat(1, 3), big.NewRat(1, 3), last.Add(last, big.NewRat(1, 2))}
			x := cases.UnitDiagonal(4, func(i, j int) *big.Rat { return below[i*(i-1)/2+j] })
			result, err := Membership(t.Context(), &certificates.TrigProblem{Matrix: *certificates.NewMatrix(x)}, topic.Options{Settings: run.Settings{Threads: 1}})
			if got := result.Proved.Claim().Status; err != nil || got != want || (result.Reason != "") != (sign == 0) {
				t.Errorf("%d·10^%d: %s, %q, %v", sign, power, got, result.Reason, err)
			}
		}
	}
}

func TestFamilyWithAFalseInstanceIsNotTested(t *testing.T) {
	family := cases.Family{Instances: func(*rand.Rand) []cases.Instance {
		return []cases.Instance{{Point: cases.Vertex([]bool{true, false}), Inside: false}}
	}}
	if out, err := testFamily(t.Context(), family, nil, topic.Options{Settings: run.Settings{Threads: 1}}); err != nil || out.Status != certificates.Unproved || out.Complete {
		t.Errorf("got %+v, %v", out, err)
	}
}

// The checker's own vector would make up for a fault here. The sine matrix has the least eigenvector (1, 1, 1).
func TestShortVectorRefutesOnlyAPointOutside(t *testing.T) {
	for tenths, want := range map[int64]string{-4: "[1/1 1/1 1/1]", -3: "[]"} {
		x := cases.UnitDiagonal(3, func(_, _ int) *big.Rat { return big.NewRat(tenths, 10) })
		if got := fmt.Sprint(shortVector(x, 1)); got != want {
			t.Errorf("%d tenths: got %s; want %s", tenths, got, want)
		}
	}
}

func TestRoundVectorGivesCoprimeIntegers(t *testing.T) {
	v := []*big.Rat{{}, big.NewRat(-33, 100), big.NewRat(67, 100), big.NewRat(1, 1)}
	if got := fmt.Sprint(roundVector(v, big.NewRat(6, 1))); got != "[0/1 1/1 -2/1 -3/1]" {
		t.Errorf("got %s", got)
	}
}
