package fuzz

import (
	"math/big"
	"slices"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/topic/trig/series"
)

func TestConjectureProperties(t *testing.T) {
	s := NewSuite(t)
	last := 5 * max(s.size, defaultSize)
	gamma, p, rows := series.Definition(last), series.ClosedForm(last), gen.IntRange(0, last)
	wrongSign := slices.Clone(p)
	for n, row := range p {
		wrongSign[n] = append(row[:n:n], new(big.Int).Abs(row[n]))
	}
	zero, one := new(big.Rat), big.NewRat(1, 1)

	equalsGamma := func(closedForm [][]*big.Int) gopter.Prop {
		return prop.ForAll(func(n int) bool {
			return slices.EqualFunc(gamma[n], closedForm[n], func(a *big.Rat, b *big.Int) bool { return a.IsInt() && a.Num().Cmp(b) == 0 })
		}, rows)
	}
	s.Holds("p = γ", equalsGamma(p))
	s.Falsifies("p = γ with a wrong sign", equalsGamma(wrongSign))

	nonnegativeTo := func(end *big.Rat) gopter.Prop {
		return prop.ForAll(func(n int, lambda *big.Rat) bool { return series.Evaluate(p[n], lambda).Sign() >= 0 }, rows, RationalsBetween(zero, end))
	}
	s.Holds("P(λ) ≥ 0 on [0, 1]", nonnegativeTo(one))
	s.Falsifies("P(λ) ≥ 0 on [0, 3/2]", nonnegativeTo(big.NewRat(3, 2)))

	// No coefficient is negative and they add up to at most 1, so for x ≥ 0 the
	// terms after row n add up to between 0 and x^(2n+3).
	sumsAgree := func(closedForm [][]*big.Int) gopter.Prop {
		return prop.ForAll(func(n int, lambda, x *big.Rat) bool {
			const prec = 400
			point, sum := exact.RatInterval(x, prec), exact.Interval{}
			power := point
			for _, row := range closedForm[:n+1] {
				sum, power = sum.Add(exact.RatInterval(series.Evaluate(row, lambda), prec).Mul(power)), power.Mul(point.Square())
			}
			angle, _ := point.Asin()
			return angle.Mul(exact.RatInterval(lambda, prec)).Sin().Sub(sum.Hull(sum.Add(power))).Contains(zero)
		}, rows, RationalsBetween(zero, one), RationalsBetween(big.NewRat(-1, 1), one))
	}
	s.Holds("partial sums agree with sin(λ arcsin x)", sumsAgree(p))
	s.Falsifies("partial sums with a wrong sign", sumsAgree(wrongSign))
}
