package cost

import (
	"testing"

	"github.com/conecert/conecert/internal/num/limbs"
	"github.com/conecert/conecert/internal/num/precision"
)

func TestMoreBitsCostMore(t *testing.T) {
	measures := map[string]func(bits int) float64{
		"dense":   Work{Dense: 1}.Seconds,
		"indexed": Work{Indexed: 1}.Seconds,
		"solve":   Work{Dense: 1e6}.SolveSeconds,
		"bytes":   NumberBytes,
	}
	for name, measure := range measures {
		before := 0.0
		for bits := range precision.Ladder() {
			if !(measure(bits) > before) {
				t.Errorf("%s: %g at %d bits, after %g", name, measure(bits), bits, before)
			}
			before = measure(bits)
		}
	}
}

func TestANumberHasRoomForItsBits(t *testing.T) {
	for bits := range precision.Ladder() {
		if 8*NumberBytes(bits) < float64(bits) {
			t.Errorf("%d bits in %g bytes", bits, NumberBytes(bits))
		}
	}
}

func TestOnlyVectorisedArithmeticsPreferDenseWork(t *testing.T) {
	for bits := range precision.Ladder() {
		faster := Work{Dense: 1}.Seconds(bits) < Work{Indexed: 1}.Seconds(bits)
		if want := bits <= limbs.MostBits; faster != want || DenseAdvantage(bits) > 1 != want {
			t.Errorf("at %d bits dense work is faster: %v, with the advantage %d", bits, faster, DenseAdvantage(bits))
		}
	}
}

func TestCholeskyAgainstACount(t *testing.T) {
	const n = 200
	count := 0.0
	for i := range n {
		for j := range i + 1 {
			count += float64(2*j + 1)
		}
	}
	if ratio := Cholesky(n) / count; ratio < 0.99 || ratio > 1.01 {
		t.Errorf("the estimate is %g times the count", ratio)
	}
}
