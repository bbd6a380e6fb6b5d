package rational

import (
	"math"
	"math/big"
	"testing"
)

func TestSimplest(t *testing.T) {
	for _, c := range []struct {
		x, tolerance float64
		want         string
		convincing   bool
	}{
		{-22.0/7 + 1e-12, 1e-10, "-22/7", true},
		{-1e-13, 1e-10, "0", true},
		{0.375, 0, "3/8", true},
		{math.Pi, 1e-6, "355/113", false},
	} {
		got, convincing := Simplest(new(big.Rat).SetFloat64(c.x), new(big.Rat).SetFloat64(c.tolerance))
		if got.RatString() != c.want || convincing != c.convincing {
			t.Errorf("Simplest(%v, %v) = %v, %v; want %s, %v", c.x, c.tolerance, got, convincing, c.want, c.convincing)
		}
	}
}
