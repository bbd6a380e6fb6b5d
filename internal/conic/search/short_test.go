package search

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/conecert/conecert/internal/conic/transform"
)

func TestALongYIsKeptOnlyIfItsRoundingFails(t *testing.T) {
	const m, long = 60, "1000000000000000000000000000001/3000000000000000000000000000001"
	value, _ := new(big.Rat).SetString(long)
	for least, keptLong := range map[string]bool{"0.3": false, long: true} {
		var text strings.Builder
		fmt.Fprintf(&text, "%d;1;-%d;%s", m, m, strings.Repeat("0 ", m))
		for i := 1; i <= m; i++ {
			fmt.Fprintf(&text, ";0 1 %d %d %s;%d 1 %d %d 1", i, i, least, i, i, i)
		}
		s := started(t, text.String(), Options{})
		r := &route{Reduction: transform.Reduction{Problem: s.problem, Scope: transform.FaceOfX}}
		if verdict := s.offerY(r, slices.Repeat([]*big.Rat{value}, m)); verdict != Accepted {
			t.Fatalf("y ≥ %s: verdict %d", least, verdict)
		}
		if y := s.ledger.witness.Y[0]; (y.Cmp(value) == 0) != keptLong || r.longY != keptLong {
			t.Errorf("y ≥ %s: kept %v", least, y)
		}
	}
}
