package factor

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"
)

// A table is a Matrix with all its entries, and the Machine to work on it.
type table struct {
	entries [][]*big.Int
	below   [][]int
}

func (a *table) Size() int                             { return len(a.entries) }
func (a *table) Diagonal(dst *big.Int, j int) *big.Int { return dst.Set(a.entries[j][j]) }
func (a *table) Below(j int) int                       { return len(a.below[j]) }
func (a *table) Row(j, k int) int                      { return a.below[j][k] }
func (a *table) Value(dst *big.Int, j, k int) *big.Int { return dst.Set(a.entries[a.below[j][k]][j]) }
func (a *table) Afford(float64) error                  { return nil }
func (a *table) Parallel(n int, body func(int)) {
	for i := range n {
		body(i)
	}
}

// singular returns 2^scale·GGᵀ + shift·I, for a G with one column too few and no zero row.
func singular(rng *rand.Rand, n int, share float64, scale uint, shift int64) *table {
	g := make([][]int64, n)
	for i := range g {
		g[i] = make([]int64, n-1)
		for k := range g[i] {
			if rng.Float64() < share || k == min(i, n-2) {
				g[i][k] = (1 + rng.Int64N(9)) * (2*rng.Int64N(2) - 1)
			}
		}
	}
	a := &table{make([][]*big.Int, n), make([][]int, n)}
	for i := range n {
		for j := range i + 1 {
			var dot int64
			for k := range n - 1 {
				dot += g[i][k] * g[j][k]
			}
			a.entries[i] = append(a.entries[i], new(big.Int).Lsh(big.NewInt(dot), scale))
			if j < i && dot != 0 {
				a.below[j] = append(a.below[j], i)
			}
		}
		a.entries[i][i].Add(a.entries[i][i], big.NewInt(shift))
	}
	return a
}

// dominates multiplies a factor back, and reports whether what remains of DAD is diagonally dominant.
func (a *table) dominates(hint Hint) bool {
	const lift = 1000 // makes every scaled entry whole
	rest := make([][]*big.Int, a.Size())
	for i, row := range a.entries {
		for j, x := range row {
			rest[i] = append(rest[i], new(big.Int).Lsh(x, uint(lift+hint.Scale[i]+hint.Scale[j])))
		}
	}
	for _, p := range hint.Panels {
		planes := len(p.Digits) / len(p.Rows) / p.Width
		for c := range p.Width {
			column := make([]big.Int, len(p.Rows))
			for r, i := range p.Rows {
				for t := range planes {
					column[r].Add(&column[r], new(big.Int).Lsh(big.NewInt(p.Digits[(r*planes+t)*p.Width+c]), uint(digitBits*t+lift/2)))
				}
				for s, j := range p.Rows[:r+1] {
					rest[i][j].Sub(rest[i][j], new(big.Int).Mul(&column[r], &column[s]))
				}
			}
		}
	}
	for i := range rest {
		margin := new(big.Int).Set(rest[i][i])
		for j := range rest {
			if j != i {
				margin.Sub(margin, new(big.Int).Abs(rest[max(i, j)][min(i, j)]))
			}
		}
		if margin.Sign() < 0 {
			return false
		}
	}
	return true
}

func (a *table) refutedBy(v []big.Int) bool {
	form := new(big.Int)
	for i := range v {
		for j := range v {
			term := new(big.Int).Mul(&v[i], &v[j])
			form.Add(form, term.Mul(term, a.entries[max(i, j)][min(i, j)]))
		}
	}
	return form.Sign() < 0
}

func analysed(t *testing.T, a *table) *search {
	t.Helper()
	s := newSearch(t.Context(), a, a)
	if err := s.analyse(); err != nil {
		t.Fatal(err)
	}
	return s
}

// Each arithmetic must do by itself what its precision promises, or a dearer one would hide its fault.
func TestEachFactorisationWithinItsPrecision(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{2, 3, 8, 31, 33, 70} {
		for _, share := range []float64{1, 0.03} {
			positive := func(scale uint) *search { return analysed(t, singular(rng, n, share, scale, 1)) }
			s := positive(26)
			if hint, err := s.floatCholesky(); err != nil || !s.matrix.(*table).dominates(hint) {
				t.Errorf("float64, %d rows, share %g: no factor (%v)", n, share, err)
			}
			if _, err := positive(55).floatCholesky(); !errors.Is(err, errPrecision) {
				t.Errorf("float64, %d rows, share %g: got %v past its precision", n, share, err)
			}
			for words, scale := range map[int]uint{1: 38, 2: 100, 4: 224} {
				s := positive(scale)
				if hint, err := s.fixedCholesky(words, lowered); err != nil || hint.Scale == nil || !s.matrix.(*table).dominates(hint) {
					t.Errorf("%d words, %d rows, share %g: no factor (%v)", words, n, share, err)
				}
				a := singular(rng, n, share, scale, -1)
				if hint, err := analysed(t, a).fixedCholesky(words, lowered); err != nil || !a.refutedBy(hint.Vector) {
					t.Errorf("%d words, %d rows, share %g: no vector (%v)", words, n, share, err)
				}
			}
		}
	}
}

func TestEliminationGivesTheMatrixOrAVector(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 200 {
		n, shift := 2+rng.IntN(9), -int64(trial%2)
		a := singular(rng, n, rng.Float64(), 1, shift)
		x := elimination{search: analysed(t, a)}
		if _, err := x.run(1); !errors.Is(err, errTooLarge) {
			t.Fatalf("with no budget: %v", err)
		}
		hint, err := x.run(mostExactWork)
		if err != nil || a.refutedBy(hint.Vector) != (shift < 0) {
			t.Fatalf("trial %d: shift %d, vector %v, %v", trial, shift, hint.Vector, err)
		}
		sum := map[[2]int]*big.Rat{}
		for i, row := range a.entries {
			for j, entry := range row {
				sum[[2]int{i, j}] = new(big.Rat).SetInt(entry)
			}
		}
		for _, s := range hint.Squares {
			for r, i := range s.Rows {
				for c, j := range s.Rows[:r+1] {
					term := new(big.Rat).SetFrac(new(big.Int).Mul(&s.Values[r], &s.Values[c]), new(big.Int).Mul(s.Denominator, &s.Values[0]))
					sum[[2]int{i, j}].Sub(sum[[2]int{i, j}], term)
				}
			}
		}
		for at, rest := range sum {
			if shift == 0 && rest.Sign() != 0 {
				t.Fatalf("trial %d: %v remains at %v", trial, rest, at)
			}
		}
	}
}

func TestEliminationRefutesAtAZeroPivot(t *testing.T) {
	a := &table{below: [][]int{{1, 2}, {2, 3}, {3}, {}}}
	for _, row := range [][]int64{{4}, {6, 9}, {2, 3, 1}, {0, 1, 5, 700}} {
		var entries []*big.Int
		for _, x := range row {
			entries = append(entries, big.NewInt(x))
		}
		a.entries = append(a.entries, entries)
	}
	hint, err := (&elimination{search: analysed(t, a)}).run(mostExactWork)
	if err != nil || !a.refutedBy(hint.Vector) {
		t.Errorf("got %v, %v; want a vector", hint.Vector, err)
	}
}

func TestInt128(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for range 3000 {
		root := new(big.Int).SetUint64(2 + rng.Uint64()>>(2+rng.IntN(62)))
		x := new(big.Int).Mul(root, root)
		x.Add(x, big.NewInt(rng.Int64N(3)-1))
		if got, want := toInt128(x).sqrtDown(), new(big.Int).Sqrt(x).Uint64(); got != want {
			t.Fatalf("the root of %v is %d; want %d", x, got, want)
		}
		if sum := toInt128(x).add(toInt128(new(big.Int).Neg(x))); sum != (int128{}) {
			t.Fatalf("%v and its negative add up to %v", x, sum)
		}
	}
}
