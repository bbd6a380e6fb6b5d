package bitgraph

import (
	"slices"
	"testing"
)

// The sizes lie around the ends of words.
func TestSetsAgreeWithLists(t *testing.T) {
	for _, n := range []int{0, 1, 63, 64, 65, 128, 130} {
		s, evens, threes := FullSet(n), NewSet(n), NewSet(n)
		var want []int
		for v := range n {
			if v%2 == 0 {
				evens.Add(v)
			}
			if v%3 == 0 {
				threes.Add(v)
			}
			if v%5 == 2 {
				s.Remove(v)
			}
			if v%2 == 0 && v%3 != 0 && v%5 != 2 {
				want = append(want, v)
			}
		}
		s.Intersect(evens)
		s.Subtract(threes)
		if got := slices.Collect(s.All()); !slices.Equal(got, want) || s.Len() != len(want) || s.First() != append(want, -1)[0] || FullSet(n).Len() != n {
			t.Errorf("n = %d: got %v; want %v", n, got, want)
		}
		for v := range n {
			if s.Has(v) != slices.Contains(want, v) {
				t.Errorf("n = %d: wrong about %d", n, v)
			}
		}
	}
}

func follows(t *testing.T, g *Graph, rule func(u, v int) bool) {
	t.Helper()
	ends := 0
	for u := range g.N {
		degree := 0
		for v := range g.N {
			want := u != v && rule(u, v)
			if g.Adjacent(u, v) != want {
				t.Fatalf("wrong about %d and %d", u, v)
			}
			if want {
				degree++
			}
		}
		if g.Degree(u) != degree {
			t.Fatalf("%d has degree %d; want %d", u, g.Degree(u), degree)
		}
		ends += degree
	}
	if 2*g.Edges() != ends || 2*g.NonEdges() != g.N*(g.N-1)-ends {
		t.Fatalf("%d edges and %d non-edges, for %d ends", g.Edges(), g.NonEdges(), ends)
	}
}

func TestGraphsFollowTheirDefinitions(t *testing.T) {
	rule := func(u, v int) bool { return (u*v+u+v)%3 == 0 }
	near := func(u, v int) bool { return u == v || rule(u, v) }
	g, picked := FromRule(70, rule), []int{69, 3, 64, 0, 17}
	follows(t, g, rule)
	follows(t, g.Complement(), func(u, v int) bool { return !rule(u, v) })
	follows(t, g.Induced(picked), func(u, v int) bool { return rule(picked[u], picked[v]) })
	follows(t, StrongProduct(FromRule(7, rule), FromRule(10, rule)), func(u, v int) bool { return near(u/10, v/10) && near(u%10, v%10) })
}
