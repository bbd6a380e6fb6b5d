// Package cases builds exact points in and around the trigonometric
// approximation TA, as instances of Hirschfeld's statements. It proves nothing.
package cases

import "math/big"

// UnitDiagonal returns the symmetric matrix with ones on its diagonal and
// entry(i, j), called once for each j < i, off it.
func UnitDiagonal(n int, entry func(i, j int) *big.Rat) [][]*big.Rat {
	x := make([][]*big.Rat, n)
	for i := range x {
		x[i] = make([]*big.Rat, n)
		x[i][i] = big.NewRat(1, 1)
		for j := range i {
			x[i][j] = entry(i, j)
			x[j][i] = x[i][j]
		}
	}
	return x
}

// Vertex returns the vertex xx' of the cut polytope, where x is 1 on the side and −1 off it.
func Vertex(side []bool) [][]*big.Rat {
	return UnitDiagonal(len(side), func(i, j int) *big.Rat {
		if side[i] == side[j] {
			return big.NewRat(1, 1)
		}
		return big.NewRat(-1, 1)
	})
}

// Combine returns aX + bY off the diagonal, and ones on it.
func Combine(a *big.Rat, x [][]*big.Rat, b *big.Rat, y [][]*big.Rat) [][]*big.Rat {
	return UnitDiagonal(len(x), func(i, j int) *big.Rat {
		sum := new(big.Rat).Mul(a, x[i][j])
		return sum.Add(sum, new(big.Rat).Mul(b, y[i][j]))
	})
}

// Between returns (1 − t)X + tY, for matrices with unit diagonals.
func Between(x, y [][]*big.Rat, t *big.Rat) [][]*big.Rat {
	return Combine(new(big.Rat).Sub(big.NewRat(1, 1), t), x, t, y)
}

// SquaredDistance returns ‖X − I‖², in the Frobenius norm, for X with a unit diagonal.
func SquaredDistance(x [][]*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for i, row := range x {
		for _, entry := range row[:i] {
			sum.Add(sum, new(big.Rat).Mul(entry, entry))
		}
	}
	return sum.Add(sum, sum)
}

// AtDistance returns the point on the ray from I through X whose distance from I
// is radius, or less by a factor of about 10⁻³⁰; or I if X is I.
func AtDistance(x [][]*big.Rat, radius *big.Rat) [][]*big.Rat {
	square := SquaredDistance(x)
	if square.Sign() == 0 {
		return x
	}
	// √(a/b) = √(ab·2^200)/(b·2^100), rounded up.
	root := new(big.Int).Mul(square.Num(), square.Denom())
	root.Sqrt(root.Lsh(root, 200)).Add(root, big.NewInt(1))
	factor := new(big.Rat).SetFrac(new(big.Int).Lsh(square.Denom(), 100), root)
	return Combine(factor.Mul(factor, radius), x, new(big.Rat), x)
}

// ConePoint returns (1 − ε)·xx' + εI + δY. Y is direction without its diagonal,
// scaled so that its largest absolute row sum is 1.
func ConePoint(side []bool, direction [][]*big.Rat, epsilon, delta *big.Rat) [][]*big.Rat {
	norm := new(big.Rat)
	for i, row := range direction {
		sum := new(big.Rat)
		for j, entry := range row {
			if j != i {
				sum.Add(sum, new(big.Rat).Abs(entry))
			}
		}
		if sum.Cmp(norm) > 0 {
			norm = sum
		}
	}
	if norm.Sign() > 0 {
		norm.Quo(delta, norm)
	}
	return Combine(new(big.Rat).Sub(big.NewRat(1, 1), epsilon), Vertex(side), norm, direction)
}

// MeetsTriangles reports whether X satisfies all triangle inequalities of the cut polytope.
func MeetsTriangles(x [][]*big.Rat) bool {
	for i := range x {
		for j := range i {
			for k := range j {
				// With a, b, c the three entries: |a + b| ≤ 1 + c and |a − b| ≤ 1 − c.
				sum, difference := new(big.Rat).Add(x[i][j], x[i][k]), new(big.Rat).Sub(x[i][j], x[i][k])
				sum.Abs(sum).Sub(sum, x[j][k])
				difference.Abs(difference).Add(difference, x[j][k])
				if one := big.NewRat(1, 1); sum.Cmp(one) > 0 || difference.Cmp(one) > 0 {
					return false
				}
			}
		}
	}
	return true
}

// sides lists the cuts of n ≥ 1 vertices, each once.
func sides(n int) [][]bool {
	all := make([][]bool, 1<<(n-1))
	for mask := range all {
		for i := range n {
			all[mask] = append(all[mask], mask>>i&1 == 1)
		}
	}
	return all
}

// objective returns Σ w_ij·(1 − X_ij)/2 over i < j: at a vertex, the weight of its cut.
func objective(weights, x [][]*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for i, row := range weights {
		for j, w := range row[:i] {
			term := new(big.Rat).Sub(big.NewRat(1, 1), x[i][j])
			sum.Add(sum, term.Mul(term, w))
		}
	}
	return sum.Mul(sum, big.NewRat(1, 2))
}

// MaximumCut returns a side of a heaviest cut of a small graph, by trying them all.
func MaximumCut(weights [][]*big.Rat) (best []bool) {
	var heaviest *big.Rat
	for _, side := range sides(len(weights)) {
		if weight := objective(weights, Vertex(side)); best == nil || weight.Cmp(heaviest) > 0 {
			best, heaviest = side, weight
		}
	}
	return best
}
