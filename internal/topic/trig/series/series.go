// Package series computes the Taylor coefficients of sin(λ arcsin x) in plain
// integers and rationals, by three routes that share nothing. It is the slow,
// evident counterpart of the checker's modular arithmetic.
//
// Row n holds (2n+1)! times the coefficients of λ^(2k+1)·x^(2n+1), for k = 0..n.
package series

import "math/big"

// Factorial returns n!.
func Factorial(n int) *big.Int { return new(big.Int).MulRange(1, int64(n)) }

// NextClosedFormRow returns the row of Hirschfeld's p (4.24) that follows row; nil is followed by row 0.
func NextClosedFormRow(row []*big.Int) []*big.Int {
	n := len(row)
	if n == 0 {
		return []*big.Int{big.NewInt(1)}
	}
	square, next := big.NewInt(int64(2*n-1)*int64(2*n-1)), make([]*big.Int, n+1)
	for k := range next {
		next[k] = new(big.Int)
		if k < n {
			next[k].Mul(square, row[k])
		}
		if k > 0 {
			next[k].Sub(next[k], row[k-1])
		}
	}
	return next
}

// ClosedForm returns the rows 0 to last of p.
func ClosedForm(last int) [][]*big.Int {
	rows := [][]*big.Int{NextClosedFormRow(nil)}
	for n := range last {
		rows = append(rows, NextClosedFormRow(rows[n]))
	}
	return rows
}

// Definition returns the rows 0 to last of γ, from the powers of the arcsine's series (4.12).
func Definition(last int) [][]*big.Rat {
	a, doubleFactorial := make([]*big.Rat, last+1), big.NewInt(1)
	for m := range a {
		doubleFactorial.Mul(doubleFactorial, big.NewInt(int64(max(1, 2*m-1))))
		a[m] = new(big.Rat).SetFrac(new(big.Int).Mul(doubleFactorial, doubleFactorial), Factorial(2*m+1))
	}
	rows, square := make([][]*big.Rat, last+1), truncatedProduct(a, a)
	for k, power := 0, a; k <= last; k, power = k+1, truncatedProduct(power[:len(power)-1], square) {
		for i, c := range power {
			scale := new(big.Rat).SetFrac(Factorial(2*(k+i)+1), Factorial(2*k+1))
			if k%2 == 1 {
				scale.Neg(scale)
			}
			rows[k+i] = append(rows[k+i], scale.Mul(scale, c))
		}
	}
	return rows
}

// truncatedProduct returns as many terms of ab as a has.
func truncatedProduct(a, b []*big.Rat) []*big.Rat {
	product := make([]*big.Rat, len(a))
	for n := range product {
		product[n] = new(big.Rat)
		for i := range n + 1 {
			product[n].Add(product[n], new(big.Rat).Mul(a[i], b[n-i]))
		}
	}
	return product
}

// Derivatives returns the rows 0 to last by Lemma 4.7. At order r, the derivative
// is Σ λ^i·x^j·(c_ij·cos + s_ij·sin)/(1 − x²)^((r+j)/2), of the angle λ arcsin x.
func Derivatives(last int) (rows [][]*big.Int) {
	type table map[[2]int]*big.Int
	c, s := table{}, table{{0, 0}: big.NewInt(1)}
	for r := 1; r <= 2*last+1; r++ {
		step := func(own, other table, sign int) table {
			next := table{}
			for i := 1; i <= r; i++ {
				for j := range r {
					sum := new(big.Int)
					add := func(factor int, value *big.Int) {
						if value != nil {
							sum.Add(sum, new(big.Int).Mul(big.NewInt(int64(factor)), value))
						}
					}
					add(sign, other[[2]int{i - 1, j}])
					add(j+1, own[[2]int{i, j + 1}])
					add(r+j-2, own[[2]int{i, j - 1}])
					next[[2]int{i, j}] = sum
				}
			}
			return next
		}
		c, s = step(c, s, 1), step(s, c, -1)
		if r%2 == 1 {
			var row []*big.Int
			for i := 1; i <= r; i += 2 {
				row = append(row, c[[2]int{i, 0}])
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// Evaluate returns Pₙ(λ), the coefficient of x^(2n+1), from row n.
func Evaluate(row []*big.Int, lambda *big.Rat) *big.Rat {
	sum, square := new(big.Rat), new(big.Rat).Mul(lambda, lambda)
	for k := len(row) - 1; k >= 0; k-- {
		sum.Add(sum.Mul(sum, square), new(big.Rat).SetInt(row[k]))
	}
	return sum.Quo(sum.Mul(sum, lambda), new(big.Rat).SetInt(Factorial(2*len(row)-1)))
}
