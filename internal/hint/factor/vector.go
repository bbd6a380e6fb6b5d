package factor

import (
	"math/big"
	"slices"
)

// obviousVector looks for a negative direction at a diagonal entry that is not
// positive. If a has several rows and it finds none, all A_jj > 0.
func obviousVector(a Matrix) []big.Int {
	var x big.Int
	i := 0
	for i < a.Size() && a.Diagonal(&x, i).Sign() > 0 {
		i++
	}
	if i == a.Size() {
		return nil
	}
	if x.Sign() < 0 {
		v := make([]big.Int, a.Size())
		v[i].SetInt64(1)
		return v
	}
	for j := range i + 1 {
		for k := range a.Below(j) {
			if j == i || a.Row(j, k) == i {
				return pairVector(a, j, k)
			}
		}
	}
	return nil
}

// pairVector returns a negative direction for entry k of column j, which has A_ij² > A_ii·A_jj.
func pairVector(a Matrix, j, k int) []big.Int {
	v, i := make([]big.Int, a.Size()), a.Row(j, k)
	negativePair(&v[j], &v[i], a.Diagonal(new(big.Int), j), a.Value(new(big.Int), j, k), a.Diagonal(new(big.Int), i))
	return v
}

// negativePair sets x, y so that ax² + 2bxy + cy² < 0, if a ≥ 0 and ac < b².
func negativePair(x, y, a, b, c *big.Int) {
	if a.Sign() > 0 {
		x.Neg(b)
		y.Set(a)
		return
	}
	x.Add(x.Abs(c), big.NewInt(1))
	y.SetInt64(int64(-b.Sign()))
}

// unscaled turns a vector for the scaled matrix into a hint for A.
func (s *search) unscaled(v []big.Int) (Hint, error) {
	largest := slices.Max(s.exponents)
	if err := s.machine.Afford(float64(len(v)) * float64(largest) / 4); err != nil {
		return Hint{}, err
	}
	for j := range v {
		v[j].Lsh(&v[j], uint(largest-s.exponents[j]))
	}
	return Hint{Vector: v}, nil
}
