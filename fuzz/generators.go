package fuzz

import (
	"iter"
	"math/big"
	"math/rand"
	"reflect"
	"slices"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
)

// Generator makes a gopter generator from a function that draws a value of at
// most the given size, and one that lists simpler values, simplest first.
// Neither may change a value once it is handed out. simpler may be nil.
func Generator[T any](draw func(rng *rand.Rand, size int) T, simpler func(T) iter.Seq[T]) gopter.Gen {
	if draw == nil {
		return gen.Fail(reflect.TypeFor[T]())
	}
	shrinker := gopter.NoShrinker
	if simpler != nil {
		shrinker = func(value any) gopter.Shrink {
			rest := slices.Collect(simpler(value.(T)))
			return func() (any, bool) {
				if len(rest) == 0 {
					return nil, false
				}
				next := rest[0]
				rest = rest[1:]
				return next, true
			}
		}
	}
	return func(g *gopter.GenParameters) *gopter.GenResult {
		return gopter.NewGenResult(draw(g.Rng, max(1, g.MaxSize)), shrinker)
	}
}

// Integers generates *big.Int values of up to 16·size bits: many small ones,
// and many next to a power of two. They shrink towards 0.
func Integers() gopter.Gen { return Generator(drawInteger, simplerIntegers) }

// Rationals generates *big.Rat values with numerator and denominator as in
// Integers. They shrink towards small integers.
func Rationals() gopter.Gen { return Generator(drawRational, simplerRationals) }

// RationalsBetween generates *big.Rat values in [lo, hi], with both ends and
// points very near them. They shrink towards simple fractions of the way.
// Unless lo < hi it generates nothing, which fails the property.
func RationalsBetween(lo, hi *big.Rat) gopter.Gen {
	if lo == nil || hi == nil || lo.Cmp(hi) >= 0 {
		return gen.Fail(reflect.TypeOf(lo))
	}
	width := new(big.Rat).Sub(hi, lo)
	at := func(t *big.Rat) *big.Rat {
		x := new(big.Rat).Mul(t, width)
		return x.Add(x, lo)
	}
	draw := func(rng *rand.Rand, size int) *big.Rat { return at(drawFraction(rng, size)) }
	return Generator(draw, func(x *big.Rat) iter.Seq[*big.Rat] {
		t := new(big.Rat).Sub(x, lo)
		var simpler []*big.Rat
		for s := range simplerRationals(t.Quo(t, width)) {
			if s.Sign() >= 0 && s.Num().Cmp(s.Denom()) <= 0 {
				simpler = append(simpler, at(s))
			}
		}
		return slices.Values(simpler)
	})
}

// Vectors generates []*big.Rat values of length 1 to size. They shrink by losing
// and by simplifying entries.
func Vectors() gopter.Gen {
	draw := func(rng *rand.Rand, size int) []*big.Rat { return drawVector(rng, 1+rng.Intn(size), size) }
	return Generator(draw, func(v []*big.Rat) iter.Seq[[]*big.Rat] { return simplerLists(v, 1, simplerRationals) })
}

// SymmetricMatrices generates symmetric [][]*big.Rat values of order 1 to size.
// Three in four are Gram matrices of any rank, as they are or with a tiny change
// to one diagonal entry, so that they lie on and on both sides of the boundary
// of the semidefinite cone. They shrink by losing a row and its column, and by
// simplifying entries.
func SymmetricMatrices() gopter.Gen { return Generator(drawSymmetric, simplerSymmetric) }

func drawInteger(rng *rand.Rand, size int) *big.Int {
	x := big.NewInt(rng.Int63n(int64(size) + 2))
	power := new(big.Int).Lsh(big.NewInt(1), uint(1+rng.Intn(16*size-1)))
	switch rng.Intn(4) {
	case 0:
		x.Rand(rng, power)
	case 1:
		x.Add(power, big.NewInt(rng.Int63n(3)-1))
	}
	if rng.Intn(2) == 0 {
		x.Neg(x)
	}
	return x
}

func drawRational(rng *rand.Rand, size int) *big.Rat {
	numerator, denominator := drawInteger(rng, size), drawInteger(rng, size)
	if denominator.Sign() == 0 {
		return new(big.Rat).SetInt(numerator)
	}
	return new(big.Rat).SetFrac(numerator, denominator)
}

// drawFraction draws from [0, 1].
func drawFraction(rng *rand.Rand, size int) *big.Rat {
	if rng.Intn(2) == 0 {
		denominator := 1 + rng.Int63n(int64(16*size))
		return big.NewRat(rng.Int63n(denominator+1), denominator)
	}
	t := drawRational(rng, size)
	if t.Abs(t).Num().Cmp(t.Denom()) > 0 {
		t.Inv(t)
	}
	if rng.Intn(2) == 0 {
		t.Sub(big.NewRat(1, 1), t)
	}
	return t
}

func drawVector(rng *rand.Rand, length, size int) []*big.Rat {
	v := make([]*big.Rat, length)
	for i := range v {
		v[i] = drawRational(rng, size)
	}
	return v
}

func drawSymmetric(rng *rand.Rand, size int) [][]*big.Rat {
	n := 1 + rng.Intn(size)
	if rng.Intn(4) == 0 {
		return symmetricFrom(n, func(_, _ int) *big.Rat { return drawRational(rng, size) })
	}
	rank, factor := 1+rng.Intn(n), make([][]*big.Rat, n)
	for i := range factor {
		factor[i] = drawVector(rng, rank, 1)
	}
	a := gramMatrix(factor)
	change := new(big.Rat).SetFrac(big.NewInt(rng.Int63n(3)-1), new(big.Int).Lsh(big.NewInt(1), uint(rng.Intn(16*size))))
	i := rng.Intn(n)
	a[i][i].Add(a[i][i], change)
	return a
}

// symmetricFrom calls entry once for each j ≤ i.
func symmetricFrom(n int, entry func(i, j int) *big.Rat) [][]*big.Rat {
	a := make([][]*big.Rat, n)
	for i := range a {
		a[i] = make([]*big.Rat, n)
		for j := range i + 1 {
			a[i][j] = entry(i, j)
			a[j][i] = a[i][j]
		}
	}
	return a
}

func gramMatrix(rows [][]*big.Rat) [][]*big.Rat {
	return symmetricFrom(len(rows), func(i, j int) *big.Rat {
		sum := new(big.Rat)
		for k, x := range rows[i] {
			sum.Add(sum, new(big.Rat).Mul(x, rows[j][k]))
		}
		return sum
	})
}
