package trig

import (
	"math/big"
	"slices"
)

// openRows returns rows of X, which has a unit diagonal and entries in
// [−1, 1], such that sin[πX/2] is PSD if its principal submatrix on them is. It
// removes the causes of singularity that no interval could get past.
//
// Theorem: a row that is ± another adds nothing to a quadratic form, and the sine
// is odd. Zeros split X and its sine into the same diagonal blocks. A block that
// isPlanar accepts has a Gram matrix as its sine.
func openRows(x [][]*big.Rat) []int {
	placed := make([]bool, len(x))
	for i, row := range x {
		for j := 0; j < i && !placed[i]; j++ {
			placed[i] = !placed[j] && row[j].IsInt() && isSignTimes(row, row[j].Sign(), x[j])
		}
	}
	var open []int
	for first := range x {
		if placed[first] {
			continue
		}
		block := []int{first}
		placed[first] = true
		for next := 0; next < len(block); next++ {
			for j, entry := range x[block[next]] {
				if !placed[j] && entry.Sign() != 0 {
					block = append(block, j)
					placed[j] = true
				}
			}
		}
		if !isPlanar(x, block) {
			open = append(open, block...)
		}
	}
	return open
}

// isSignTimes reports whether the sign is ±1, and row = sign·other.
func isSignTimes(row []*big.Rat, sign int, other []*big.Rat) bool {
	return sign != 0 && slices.EqualFunc(row, other, func(a, b *big.Rat) bool {
		return a.Sign() == sign*b.Sign() && a.Num().CmpAbs(b.Num()) == 0 && a.Denom().Cmp(b.Denom()) == 0
	})
}

// isPlanar reports whether there are points on a circle whose angles are
// θ_ij = π(1 − X_ij)/2 throughout the block, so that sin(πX_ij/2) = cos θ_ij. It
// places the first row at 0, the second at a positive angle, and each other row
// on whichever side fits the second.
func isPlanar(x [][]*big.Rat, block []int) bool {
	angle := func(a, b int) *big.Rat {
		theta := new(big.Rat).Sub(big.NewRat(1, 1), x[block[a]][block[b]])
		return theta.Mul(theta, big.NewRat(1, 2))
	}
	place := make([]*big.Rat, len(block))
	fits := func(a, b int) bool { return angleBetween(place[a], place[b]).Cmp(angle(a, b)) == 0 }
	for a := range block {
		place[a] = angle(0, a)
		if a > 1 && !fits(a, 1) {
			place[a].Neg(place[a])
		}
		for b := range a {
			if !fits(a, b) {
				return false
			}
		}
	}
	return true
}

// angleBetween returns the angle in [0, 1] between two directions that differ
// by at most 2, all in units of π.
func angleBetween(a, b *big.Rat) *big.Rat {
	d := new(big.Rat).Sub(a, b)
	d.Abs(d)
	if d.Cmp(big.NewRat(1, 1)) > 0 {
		d.Sub(big.NewRat(2, 1), d)
	}
	return d
}
