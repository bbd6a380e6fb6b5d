package gram

import (
	"context"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/bignum"
)

// A factorisation is the pivoted LDLᵀ of a numerical Gram matrix, whose pivots show its rank.
type factorisation struct {
	order  []int
	lower  [][]*big.Float // by original row, then by step
	pivots []int          // binary exponents, descending; the rest are not positive
}

func factorise(a [][]*big.Float, prec uint) factorisation {
	n := len(a)
	f := factorisation{lower: make([][]*big.Float, n)}
	rest := make([][]*big.Float, n)
	for i := range a {
		f.order = append(f.order, i)
		for _, x := range a[i] {
			rest[i] = append(rest[i], new(big.Float).SetPrec(prec).Set(x))
		}
	}
	at := func(i, j int) *big.Float { return rest[max(i, j)][min(i, j)] }
	product := new(big.Float).SetPrec(prec)
	for k := range n {
		p := slices.MaxFunc(f.order[k:], func(i, j int) int { return at(i, i).Cmp(at(j, j)) })
		if at(p, p).Sign() <= 0 {
			break
		}
		f.order[slices.Index(f.order, p)], f.order[k] = f.order[k], p
		f.pivots = append(f.pivots, at(p, p).MantExp(nil))
		for place, i := range f.order[k+1:] {
			ratio := new(big.Float).Quo(at(i, p), at(p, p))
			f.lower[i] = append(f.lower[i], ratio)
			for _, j := range f.order[k+1 : k+2+place] {
				at(i, j).Sub(at(i, j), product.Mul(ratio, at(j, p)))
			}
		}
	}
	return f
}

// rank counts the pivots above 2^floor.
func (f factorisation) rank(floor int) (rank int) {
	for rank < len(f.pivots) && f.pivots[rank] > floor {
		rank++
	}
	return rank
}

// kernel returns, as columns, the null vectors of the matrix cut off at that rank.
func (f factorisation) kernel(rank int, prec uint) [][]*big.Float {
	kernel := make([][]*big.Float, len(f.order))
	product := new(big.Float).SetPrec(prec)
	for c, free := range f.order[rank:] {
		for i := range kernel {
			kernel[i] = append(kernel[i], new(big.Float).SetPrec(prec))
		}
		kernel[free][c].SetInt64(1)
		for k := rank - 1; k >= 0; k-- {
			x := kernel[f.order[k]][c].Neg(f.lower[free][k])
			for _, i := range f.order[k+1 : rank] {
				x.Sub(x, product.Mul(f.lower[i][k], kernel[i][c]))
			}
		}
	}
	return kernel
}

// faces yields guesses at smaller bases that still hold a solution, from a point
// whose eigenvalues that should be 0 are as small as 2^-accuracy or a root of that.
func (s *system) faces(ctx context.Context, grams [][][]*big.Float, accuracy int) iter.Seq[[]Block] {
	prec := uint(accuracy + 64)
	return func(yield func([]Block) bool) {
		factors := make([]factorisation, len(grams))
		for b, gram := range grams {
			factors[b] = factorise(gram, prec)
		}
		var tried [][]int
		for _, root := range []float64{0.35, 0.7, 0.17} {
			ranks, total := make([]int, len(grams)), 0
			for b, f := range factors {
				ranks[b] = f.rank(-int(root * float64(accuracy)))
				total += ranks[b]
			}
			if total == s.size() || slices.ContainsFunc(tried, func(old []int) bool { return slices.Equal(old, ranks) }) {
				continue
			}
			tried = append(tried, ranks)
			guesses := make([][]relationGuess, len(grams))
			for b, f := range factors {
				guesses[b] = guessRange(ctx, f, ranks[b], accuracy)
			}
			if !s.yieldGuesses(guesses, yield) {
				return
			}
		}
	}
}

func guessRange(ctx context.Context, f factorisation, rank, accuracy int) []relationGuess {
	switch rank {
	case len(f.order):
		return nil
	case 0:
		return []relationGuess{{gap: math.Inf(1)}}
	}
	guesses := relations(ctx, f.kernel(rank, uint(accuracy+64)), accuracy)
	// Conjugates make the face smaller than the numerical one, but that is rarer than a poor kernel.
	slices.SortStableFunc(guesses, func(a, b relationGuess) int {
		const bonus = 6
		score := func(g relationGuess) float64 {
			if len(g.vectors) == rank {
				return g.gap + bonus
			}
			return g.gap
		}
		return int(math.Round(score(b) - score(a)))
	})
	return slices.DeleteFunc(guesses, func(g relationGuess) bool { return len(g.vectors) > rank })
}

// yieldGuesses yields the blocks cut down by the best guess for each, and then with the second guess in some.
func (s *system) yieldGuesses(guesses [][]relationGuess, yield func([]Block) bool) bool {
	const mostAlternatives = 3
	build := func(second int) []Block {
		blocks := make([]Block, len(s.blocks))
		for b, block := range s.blocks {
			switch blocks[b] = block.Block; {
			case b == second:
				blocks[b].Basis = block.combinations(guesses[b][1].vectors)
			case len(guesses[b]) > 0:
				blocks[b].Basis = block.combinations(guesses[b][0].vectors)
			}
		}
		return blocks
	}
	if !slices.ContainsFunc(guesses, func(g []relationGuess) bool { return len(g) > 0 }) {
		return true
	}
	if !yield(build(-1)) {
		return false
	}
	for b, alternatives := 0, 0; b < len(guesses) && alternatives < mostAlternatives; b++ {
		if len(guesses[b]) > 1 {
			if alternatives++; !yield(build(b)) {
				return false
			}
		}
	}
	return true
}

// combinations returns the polynomials with these coordinates in the scaled basis.
func (b scaledBlock) combinations(vectors [][]*big.Int) []exact.Polynomial {
	const largestDense = 12
	basis := make([]exact.Polynomial, len(vectors))
	for k, v := range vectors {
		basis[k] = exact.Polynomial{}
		for i, c := range v {
			basis[k].AddScaled(timesPow2(new(big.Rat).SetInt(c), -b.shifts[i]), b.Basis[i])
		}
	}
	// A reduced lattice basis is well conditioned and reads well, but the products of a large one are slow to eliminate.
	if len(basis) > largestDense && 2*len(basis) > len(b.Basis) {
		return reducedEchelon(basis)
	}
	return basis
}

// reducedEchelon returns a basis of the same span in which each polynomial has a monomial of its own,
// and that one among its largest coefficients.
func reducedEchelon(basis []exact.Polynomial) []exact.Polynomial {
	var monomials []exact.Monomial
	for k, p := range basis {
		if len(p) == 0 {
			continue
		}
		monomials = p.Monomials()
		pivot := slices.MaxFunc(monomials, func(m, n exact.Monomial) int {
			return new(big.Rat).Abs(p[m]).Cmp(new(big.Rat).Abs(p[n]))
		})
		basis[k] = p.Scaled(new(big.Rat).Inv(p[pivot]))
		for i, other := range basis {
			if c := other[pivot]; i != k && c != nil {
				other.AddScaled(new(big.Rat).Neg(c), basis[k])
			}
		}
	}
	return basis
}

// vanishing yields guesses at the bases that vanish at the points, which are good to so many bits.
func (s *system) vanishing(ctx context.Context, points [][]*big.Rat, bits int) iter.Seq[[]Block] {
	return func(yield func([]Block) bool) {
		guesses := make([][]relationGuess, len(s.blocks))
		for b, block := range s.blocks {
			if values := block.valuesAt(points, bits); len(values[0]) > 0 {
				guesses[b] = relations(ctx, values, bits)
			}
		}
		s.yieldGuesses(guesses, yield)
	}
}

// valuesAt returns the scaled basis, as a column for each point where the factor is not zero.
func (b scaledBlock) valuesAt(points [][]*big.Rat, bits int) [][]*big.Float {
	values := make([][]*big.Float, len(b.Basis))
	negligible := func(x *big.Rat) bool { return x.Sign() == 0 || bignum.Log2(x) < -bits/8 }
	for _, point := range points {
		if negligible(timesPow2(b.Factor.Value(point), -b.factorShift)) {
			continue
		}
		column, largest := make([]*big.Rat, len(b.Basis)), math.MinInt
		for i, p := range b.Basis {
			if column[i] = timesPow2(p.Value(point), -b.shifts[i]); !negligible(column[i]) {
				largest = max(largest, bignum.Log2(column[i]))
			}
		}
		for i := 0; i < len(column) && largest > math.MinInt; i++ {
			values[i] = append(values[i], new(big.Float).SetPrec(uint(bits+32)).SetRat(timesPow2(column[i], -largest)))
		}
	}
	return values
}
