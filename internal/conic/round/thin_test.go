package round

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/conic/conictest"
	"github.com/conecert/conecert/internal/conic/ipm"
	"github.com/conecert/conecert/internal/conic/problem"
)

// randomTheta is Lovász's program for a random graph. A second matrix and a vector take part in the trace, and vanish at the optimum.
func randomTheta(t *testing.T, n, edges int) *problem.Problem {
	var text strings.Builder
	fmt.Fprintf(&text, "%d;3;%d 2 -1;1 %s;1 2 1 1 1;1 2 2 2 3;1 3 1 1 1", edges+1, n, strings.Repeat("0 ", edges))
	var pairs [][2]int
	for j := 1; j <= n; j++ {
		fmt.Fprintf(&text, ";1 1 %d %d 1;0 1 %d %d 1", j, j, j, j)
		for i := 1; i < j; i++ {
			fmt.Fprintf(&text, ";0 1 %d %d 1", i, j)
			pairs = append(pairs, [2]int{i, j})
		}
	}
	for k, at := range rand.New(rand.NewPCG(1, 2)).Perm(len(pairs))[:edges] {
		fmt.Fprintf(&text, ";%d 1 %d %d 1", k+2, pairs[at][0], pairs[at][1])
	}
	return conictest.Read(t, text.String())
}

func TestThinPointProvesAsMuchWithFewColumns(t *testing.T) {
	const n = 70
	for _, edges := range []int{100, 130, 400} { // a sparse graph is degenerate, and has the other preconditioner
		p, goal := randomTheta(t, n, edges), ipm.Goal{Digits: 7}
		r := solved(t, p, goal)
		x := r.ThinPoint(t.Context())
		if x == nil {
			t.Fatalf("%d edges: no point", edges)
		}
		thin := conictest.Proves(t, p, certificates.SDPWitness{X: x})
		full := conictest.Proves(t, p, certificates.SDPWitness{X: r.Point(t.Context(), goal)})
		if thin.Lower.Cmp(full.Lower) < 0 {
			t.Errorf("%d edges: the bound falls from %v to %v", edges, full.Lower.FloatString(9), thin.Lower.FloatString(9))
		}
		lengths := problem.Convert(x.Blocks[0].Factor, func(row []*big.Int) int { return len(row) })
		if slices.Max(lengths) > n/4 || slices.Min(lengths) > 1 || len(slices.Concat(x.Blocks[1].Factor...)) > 0 {
			t.Errorf("%d edges: rows of lengths %v, and %v", edges, lengths, x.Blocks[1].Factor)
		}
	}
}

func TestThinPointLeavesAFullRankAlone(t *testing.T) {
	const n = 70
	text := fmt.Sprintf("1;1;%d;1", n)
	for i := 1; i <= n; i++ {
		text += fmt.Sprintf(";0 1 %d %d 1;1 1 %d %d 1", i, i, i, i)
	}
	if x := solved(t, conictest.Read(t, text), ipm.Goal{Digits: 7}).ThinPoint(t.Context()); x != nil {
		t.Errorf("got %d columns", len(x.Blocks[0].Factor[n-1]))
	}
}

func TestShortYKeepsTheValue(t *testing.T) {
	y, costs := make([]*big.Rat, 100), make([]*big.Rat, 100)
	for i := range y {
		y[i], costs[i] = big.NewRat(math.MaxInt64-int64(i), 3e18+1), big.NewRat(int64(i%2), 1)
	}
	y[0] = big.NewRat(1, 3)
	short := ShortY(y, costs, 5)
	for i, value := range short {
		want := y[i]
		if i > 0 && i%2 == 0 {
			want = big.NewRat(307445, 1e5)
		}
		if value.Cmp(want) != 0 {
			t.Errorf("entry %d is %v, not %v", i, value, want)
		}
	}
	if short == nil || ShortY(y[:10], costs, 5) != nil {
		t.Error("only the long y is worth shortening")
	}
}
