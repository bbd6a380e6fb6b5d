package kissing

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"
)

// With integer roots, the signs at the half-integers decide.
func TestSturmAgreesWithKnownRoots(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	outcomes := map[bool]int{}
	for range 3000 {
		p := polynomial{big.NewInt(int64(6*rng.IntN(2) - 3))}
		for range rng.IntN(5) {
			root := big.NewInt(int64(rng.IntN(7) - 3))
			for range 1 + rng.IntN(4) {
				p = p.times(big.NewInt(1), 1).minus(p.times(root, 0))
			}
		}
		if rng.IntN(2) == 0 { // a factor t² + 2, with no real root
			p = p.times(big.NewInt(1), 2).minus(p.times(big.NewInt(-2), 0))
		}
		low := int64(rng.IntN(12) - 7)
		high, want := low+int64(rng.IntN(9)), true
		for half := low; half <= high; half++ {
			want = want && p.signAt(big.NewRat(half, 2)) >= 0
		}
		got, err := p.nonnegativeOn(context.Background(), big.NewRat(low, 2), big.NewRat(high, 2))
		if err != nil || got != want {
			t.Fatalf("%v on [%d/2, %d/2]: got %v, %v", p, low, high, got, err)
		}
		outcomes[got]++
	}
	if min(outcomes[true], outcomes[false]) < 500 {
		t.Errorf("lopsided sample: %v", outcomes)
	}
}
