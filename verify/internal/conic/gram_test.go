package conic

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/conecert/conecert/verify/internal/proof"
)

// Columns are short or crowded, and their integers end just within or just past a digit.
func TestGramMatchesItsDefinition(t *testing.T) {
	const equations, positions = 24, 160
	rng := rand.New(rand.NewPCG(1, 2))
	p := &scaledPoint{data: &program{matrices: make([]matrix, equations+1)}}
	columns := make([][]gramTerm, positions)
	var want, got [equations][equations]big.Int
	for at := range int32(positions) {
		shift := uint(rng.IntN(9))
		p.data.positions, p.shifts = append(p.data.positions, position{col: at % 2}), append(p.shifts, shift)
		length := []uint{12, 30, 31, 61, 62, 63, 64, 90}[at/2%8] - shift
		for i := range equations {
			if at < positions-16 && rng.IntN(4) > 0 {
				continue
			}
			value := new(big.Int).Lsh(big.NewInt(1), length)
			if value.Sub(value, big.NewInt(1+rng.Int64N(5))); rng.IntN(2) == 0 {
				value.Neg(value)
			}
			f := &p.data.matrices[i+1]
			f.at, f.values, columns[at] = append(f.at, at), append(f.values, value), append(columns[at], gramTerm{i, value})
			for _, other := range columns[at] {
				product := new(big.Int).Mul(value, other.value)
				want[i][other.equation].Add(&want[i][other.equation], product.Lsh(product, 2*shift+uint(at%2)))
			}
		}
	}
	gram, err := p.gram(t.Context(), columns, equations, big.NewInt(1), proof.Env{})
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range gram.Entries {
		got[e.Row][e.Col].Add(&got[e.Row][e.Col], e.Value)
	}
	for i := range equations {
		for j := range equations {
			if got[i][j].Cmp(&want[i][j]) != 0 {
				t.Fatalf("entry (%d, %d) is %v, want %v", i, j, &got[i][j], &want[i][j])
			}
		}
	}
}
