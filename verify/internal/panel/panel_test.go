package panel

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/conecert/conecert/verify/internal/proof"
)

// edgy returns an integer of at most so many bits, mostly with all or none of them set.
func edgy(rng *rand.Rand, bits int) *big.Int {
	x := new(big.Int).Lsh(big.NewInt(1), uint(bits))
	x.Sub(x, big.NewInt(1))
	switch rng.IntN(4) {
	case 0:
		x.SetInt64(0)
	case 1:
		x.Quo(x, big.NewInt(1+rng.Int64N(1000)))
	}
	if rng.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

func TestSumMatchesMathBig(t *testing.T) {
	const n = 7
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		var want, got [n][n]big.Int
		var panels []proof.Panel
		for range 1 + rng.IntN(4) {
			rows := []int{rng.IntN(3)}
			for i := 3; i < n; i += 1 + rng.IntN(2) {
				rows = append(rows, i)
			}
			width, bits := []int{1, 2, 7, 8, 9, 130}[rng.IntN(6)], []int{0, 1, 61, 62, 63, 124, 125, 300}[rng.IntN(8)]
			p := New(rows, width, bits)
			for c := range width {
				column := make([]*big.Int, len(rows))
				for r, i := range rows {
					column[r] = edgy(rng, bits)
					Set(p, r, c, column[r], 0)
					for s, j := range rows[:r+1] {
						want[i][j].Add(&want[i][j], new(big.Int).Mul(column[r], column[s]))
					}
				}
			}
			panels = append(panels, p)
		}
		sum, inRange := NewSum(n, panels)
		if !inRange {
			t.Fatalf("trial %d: Set left the range of a digit", trial)
		}
		err := sum.Columns(t.Context(), 1+trial%3, func(_, j int, c *Column) {
			for _, i := range c.Rows {
				got[i][j].Add(&got[i][j], c.At(i).Int(new(big.Int)))
			}
		})
		for k := range n * n {
			if i, j := k/n, k%n; err != nil || got[i][j].Cmp(&want[i][j]) != 0 {
				t.Fatalf("trial %d: entry (%d, %d) is %v, want %v (%v)", trial, i, j, &got[i][j], &want[i][j], err)
			}
		}
	}
}

func TestTheRangeOfADigit(t *testing.T) {
	for digit, want := range map[int64]bool{-bias - 1: false, -bias: true, bias - 1: true, bias: false} {
		sum, inRange := NewSum(1, []proof.Panel{{Rows: []int{0}, Width: 2, Digits: []int64{digit, digit}}})
		if inRange != want {
			t.Fatalf("%d: in range is %v", digit, inRange)
		}
		if !inRange {
			continue
		}
		var got big.Int
		err := sum.Columns(t.Context(), 1, func(_, _ int, c *Column) { got.Set(c.At(0).Int(new(big.Int))) })
		twice := new(big.Int).Mul(big.NewInt(digit), big.NewInt(2*digit))
		if err != nil || got.Cmp(twice) != 0 {
			t.Errorf("twice the square of %d is %v, %v", digit, &got, err)
		}
	}
}

func TestColumnsStopAtTheLimits(t *testing.T) {
	sum, _ := NewSum(1000, nil)
	visit := func(_, _ int, _ *Column) { t.Error("a column was formed") }
	if _, err := sum.Workers(proof.Env{Options: proof.Options{MaxMemory: 1000}}); !errors.Is(err, proof.ErrMemory) {
		t.Errorf("within 1000 bytes: %v", err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := sum.Columns(ended, 1, visit); !errors.Is(err, proof.ErrUndecided) {
		t.Errorf("with an ended context: %v", err)
	}
}

func TestNumbersMatchMathBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 20_000 {
		length := 1 + rng.IntN(4)
		x, want := make(Number, length), new(big.Int)
		for range 1 + rng.IntN(3) {
			y, exponent := edgy(rng, rng.IntN(330)), rng.IntN(400)-200
			scaled := new(big.Int).Lsh(y, uint(max(0, exponent)))
			scaled.Quo(scaled, new(big.Int).Lsh(big.NewInt(1), uint(max(0, -exponent))))
			term := make(Number, length)
			fits := term.SubScaled(y, exponent)
			if y.Sign() != 0 && fits != (scaled.BitLen() <= DigitBits*(length+1)) {
				t.Fatalf("trial %d: %d bits in %d digits: fits is %v", trial, scaled.BitLen(), length+1, fits)
			}
			if sign := 2*rng.IntN(2) - 1; fits {
				x.Add(sign, term)
				want.Sub(want, scaled.Mul(scaled, big.NewInt(int64(sign))))
			}
			if rng.IntN(3) == 0 && want.BitLen() < DigitBits*(length+1) { // cancel all that there is, so that the sign rests on the last carry
				x.SubScaled(new(big.Int).Rsh(want, 2), 2)
				want.And(want, big.NewInt(3))
			}
		}
		x.Increment()
		want.Add(want, big.NewInt(1))
		if x.Int(new(big.Int)).Cmp(want) != 0 || (x.Sign() < 0) != (want.Sign() < 0) {
			t.Fatalf("trial %d: got %v of sign %d, want %v", trial, x.Int(new(big.Int)), x.Sign(), want)
		}
	}
}

func TestSquareOfARaggedFactor(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for trial := range 40 {
		v := make([][]*big.Int, 6)
		for i := range v {
			bits := []int{1, 62, 63, 200}[rng.IntN(4)]
			for range []int{0, 1, Widest - 1, Widest, Widest + 1, 3 * Widest}[rng.IntN(6)] {
				v[i] = append(v[i], edgy(rng, bits))
			}
		}
		sum := Square(v)
		for i := range v {
			for j := range v {
				shared := min(len(v[i]), len(v[j]))
				if got, want := sum.Entry(new(big.Int), i, j), proof.IntDot(v[i][:shared], v[j]); got.Cmp(want) != 0 {
					t.Fatalf("trial %d: entry (%d, %d) is %v, want %v", trial, i, j, got, want)
				}
			}
		}
	}
}

func TestValidWantsEachPartOfTheShape(t *testing.T) {
	for name, c := range map[string]struct {
		rows          []int
		width, digits int
	}{
		"valid":              {[]int{0, 2}, 2, 4},
		"no rows":            {nil, 2, 4},
		"a negative row":     {[]int{-1, 2}, 2, 4},
		"a row twice":        {[]int{2, 2}, 2, 4},
		"a row past the end": {[]int{0, 3}, 2, 4},
		"no width":           {[]int{0, 2}, 0, 4},
		"an odd width":       {[]int{0, 2}, 1, 4},
		"too few digits":     {[]int{0, 2}, 2, 3},
	} {
		p := proof.Panel{Rows: c.rows, Width: c.width, Digits: make([]int64, c.digits)}
		if got := Valid(p, 3); got != (name == "valid") {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

// The time of a product is that of its pairs of nonzero planes.
func TestALongEntryCostsOnlyItsNonzeroPlanes(t *testing.T) {
	long := new(big.Int).Lsh(big.NewInt(3), 1000*DigitBits)
	sum := Square([][]*big.Int{{long, big.NewInt(1)}, {big.NewInt(5), big.NewInt(7)}})
	if got := sum.places[0][0].panel.nonzero; !reflect.DeepEqual(got, [][]int{{0, 1000}, {0}}) {
		t.Errorf("the planes that are multiplied are %v", got)
	}
	want := new(big.Int).Mul(long, big.NewInt(5))
	if sum.Entry(new(big.Int), 1, 0).Cmp(want.Add(want, big.NewInt(7))) != 0 {
		t.Error("the product is wrong")
	}
}
