package exact

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// edgeInteger draws numbers whose words are mostly at the ends of their range.
func edgeInteger(rng *rand.Rand, bitLen int) *big.Int {
	x := new(big.Int)
	for range bitLen/64 + 1 {
		word := []uint64{0, 1<<63 - 1, 1 << 63, 1<<64 - 1, 1<<64 - 1, rng.Uint64()}[rng.IntN(6)]
		x.Add(x.Lsh(x, 64), new(big.Int).SetUint64(word))
	}
	x.Rsh(x, uint(64-bitLen%64))
	if rng.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

func TestRowsAgreeWithBigInt(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var rows [][]*big.Int
	for range 4 {
		for _, bitLen := range []int{0, 1, 30, 31, 61, 62, 63, 64, 65, 126, 127, 128, 190, 500, 1534, 1535, 3000} {
			row := make([]*big.Int, rng.IntN(40))
			for k := range row {
				row[k] = edgeInteger(rng, bitLen)
			}
			rows = append(rows, row)
		}
	}
	packed, got := NewRows(rows), new(big.Int)
	for i, x := range rows {
		for k := range x {
			if packed.At(got, i, k).Cmp(x[k]) != 0 {
				t.Fatalf("entry (%d, %d) is %v; want %v", i, k, got, x[k])
			}
		}
		for j, y := range rows {
			want := new(big.Int)
			for k := range min(len(x), len(y)) {
				want.Add(want, new(big.Int).Mul(x[k], y[k]))
			}
			if packed.Dot(got, i, j).Cmp(want) != 0 {
				t.Fatalf("rows %d and %d give %v; want %v", i, j, got, want)
			}
		}
	}
}

func constantRow(n int, x *big.Int) []*big.Int {
	row := make([]*big.Int, n)
	for k := range row {
		row[k] = x
	}
	return row
}

func TestRowsDotCarriesPastTwoWordsWithoutAllocating(t *testing.T) {
	x := big.NewInt(1<<62 - 1)
	rows := NewRows([][]*big.Int{constantRow(5000, x), constantRow(5000, new(big.Int).Neg(x))})
	want, got := new(big.Int).Mul(x, x), new(big.Int)
	want.Mul(want, big.NewInt(-5000))
	if allocations := testing.AllocsPerRun(3, func() { rows.Dot(got, 0, 1) }); allocations != 0 || got.Cmp(want) != 0 {
		t.Errorf("got %v with %v allocations; want %v with none", got, allocations, want)
	}
}

func BenchmarkRowsDot1000(b *testing.B) {
	rows, dst := NewRows([][]*big.Int{constantRow(1000, big.NewInt(-1<<61))}), new(big.Int)
	for b.Loop() {
		rows.Dot(dst, 0, 0)
	}
}

// Either entry would overwrite another, or lose its high words.
func TestRowsPanicWithoutRoom(t *testing.T) {
	for name, entries := range map[string][]*big.Int{"one too many": {big.NewInt(1), big.NewInt(1)}, "too long": {Pow2(200).Num()}} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if cause := recover(); cause != "exact: entry does not fit its row" {
					t.Errorf("got %v", cause)
				}
			}()
			rows := EmptyRows(1, 1, 8)
			for _, x := range entries {
				rows.Append(0, x)
			}
		})
	}
}
