package lovasz

import (
	"context"
	"math/big"
	"slices"

	"github.com/conecert/conecert/internal/num/lp"
)

// solveExactly uses the simplex method if the table is whole, as that of a code is. It returns nil if not.
func (c *cayleyProgram) solveExactly(ctx context.Context, table [][]*big.Rat, goal Goal) *Pair {
	const cheapSize = 40
	if len(c.free) > cheapSize && goal.Digits <= admmDigits {
		return nil
	}
	a, b, objective := c.wholeProgram(table)
	if a == nil {
		return nil
	}
	solution, err := lp.Maximize(ctx, a, b, objective)
	if err != nil {
		return nil
	}
	f, z := make([]*big.Rat, len(c.elements)), make([]*big.Rat, len(c.elements))
	for i, class := range c.elements {
		f[i], z[i] = new(big.Rat), new(big.Rat)
		for k, r := range solution.Rows {
			if r < len(table) {
				z[i].Add(z[i], new(big.Rat).Mul(solution.Weights[k], table[r][i]))
			}
		}
		z[i].Quo(z[i], big.NewRat(int64(len(class)), 1))
	}
	f[0].SetInt64(1)
	for k, i := range c.free {
		f[i] = solution.Point[k]
	}
	value, _ := solution.Value.Float64()
	pair := &Pair{problem: c.problem, group: c.group, Lower: 1 + value, Upper: 1 + value, Digits: goal.Digits}
	witness := pair.rationalWitness(spread(c, f), spread(c, z))
	pair.solved = &witness
	return pair
}

// wholeProgram returns the program as a·f ≤ b, or nil if the table holds a number that is not whole.
func (c *cayleyProgram) wholeProgram(table [][]*big.Rat) (a [][]*big.Int, b, objective []*big.Int) {
	for _, sums := range table {
		if slices.ContainsFunc(sums, func(x *big.Rat) bool { return !x.IsInt() }) {
			return nil, nil, nil
		}
		var row []*big.Int
		for _, i := range c.free {
			row = append(row, new(big.Int).Neg(sums[i].Num()))
		}
		a, b = append(a, row), append(b, big.NewInt(1))
	}
	for k, i := range c.free {
		objective = append(objective, big.NewInt(int64(len(c.elements[i]))))
		if c.problem.Prime {
			row := slices.Repeat([]*big.Int{new(big.Int)}, len(c.free))
			row[k] = big.NewInt(-1)
			a, b = append(a, row), append(b, new(big.Int))
		}
	}
	return a, b, objective
}
