package matrix

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/topic"
)

func TestTheHubOfAnArrowIsEliminatedLate(t *testing.T) {
	const n = 80
	rows := make([][]*big.Rat, n)
	for i := range rows {
		rows[i] = slices.Repeat([]*big.Rat{new(big.Rat)}, n)
		rows[i][i], rows[i][0], rows[0][i] = big.NewRat(n, 1), big.NewRat(2, 1), big.NewRat(2, 1)
	}
	order, fill := orderOf(certificates.NewMatrix(rows))
	if slices.Index(order, 0) < n-2 || fill != 2*n-1 {
		t.Errorf("the order %v has %g nonzeros; want %d", order, fill, 2*n-1)
	}
}

func TestARefutationKeepsOnlyTheDigitsThatItNeeds(t *testing.T) {
	for corner, want := range map[int64]string{1: "[1/1 -1/1]", 8: "[10/1 -3/1]"} {
		a := certificates.NewMatrix([][]*big.Rat{{big.NewRat(1, 1), big.NewRat(3, 1)}, {big.NewRat(3, 1), big.NewRat(corner, 1)}})
		long := []*big.Rat{big.NewRat(-1_000_001, 1), big.NewRat(map[int64]int64{1: 900_000, 8: 333_337}[corner], 1)}
		body := &certificates.PSD{Problem: *a}
		proved, err := refute(t.Context(), body, long, topic.Options{})
		if got := fmt.Sprint(body.Witness.Vector); err != nil || proved.Claim().Status != certificates.Refuted || got != want {
			t.Errorf("corner %d: got %s, %v; want %s", corner, got, err, want)
		}
	}
}
