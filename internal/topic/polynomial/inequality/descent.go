package inequality

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/rational"
	"github.com/conecert/conecert/internal/topic/polynomial/polyopt"
)

// programOf minimises the objective where the facts hold, strict ones by the margin, within a ball. A margin is a variable after the roots.
func programOf(sc scene, objective, margin polynomial, radius int64) *polyopt.Program {
	n := sc.variables + len(sc.roots) + len(polyopt.Variables(margin))
	problem := &certificates.PolynomialProgram{Variables: make([]string, n), Objective: certificates.NewPolynomial(objective)}
	add := func(p polynomial, isEquation bool) {
		problem.Constraints = append(problem.Constraints, certificates.Constraint{Polynomial: certificates.NewPolynomial(p), Equation: isEquation})
	}
	for _, r := range sc.roots {
		add(r.definition, true)
	}
	for _, f := range sc.facts {
		switch {
		case f.signs == positive:
			add(minus(f.p, margin), false)
		case f.signs == nonzero && len(margin) > 0:
			add(minus(f.p.Mul(f.p), margin), false)
		case f.signs != nonzero && !f.implied:
			add(f.p, f.signs == zero)
		}
	}
	if len(margin) > 0 {
		add(minus(monomial(), margin), false)
	}
	if radius > 0 {
		ball := monomial().Scaled(big.NewRat(radius*radius, 1))
		for v := range sc.variables {
			ball.AddTerm(minusOne, exact.NewMonomial(v, v))
		}
		add(ball, false)
	}
	return polyopt.New(problem)
}

const polishedBits = 100

// minimisers returns the lowest few points that local searches lead to.
func (p *pointSearch) minimisers(ctx context.Context, program *polyopt.Program, mostStarts int) (points [][]*big.Rat) {
	mostPoints := 1 + mostStarts/20
	searcher := polyopt.NewSearcher(program, p.opts.Seed)
	starts := searcher.RandomStarts()
	found := searcher.Search(ctx, starts[:min(len(starts), mostStarts)])
	for _, c := range found[:min(len(found), mostPoints)] {
		points = append(points, searcher.Polish(ctx, c, polishedBits).Point())
	}
	return points
}

// vacuityBudget is small if local searches find that the hypotheses can be met.
func (p *pointSearch) vacuityBudget(ctx context.Context) float64 {
	const likely, least = 1, 1e-6
	sc := p.open(ctx).scene
	if sc.absurd {
		return likely
	}
	at := sc.variables + len(sc.roots)
	for _, point := range p.minimisers(ctx, programOf(sc, negated(monomial(at)), monomial(at), 0), 8) {
		if bignum.Approximate(point[at]) > least {
			return firstBudget
		}
	}
	return likely
}

// mostInBall is the number of variables past which a ball, which couples them all, slows the search too much.
const mostInBall = 30

type descent struct {
	claim    int
	thorough bool
}

// byDescent seeks a counterexample to a claim near the points where it holds least.
func (p *pointSearch) byDescent(ctx context.Context, k int, thorough bool) bool {
	if p.searched[descent{k, thorough}] {
		return false
	}
	p.searched[descent{k, thorough}] = true
	p.opts.Report("seeking a counterexample", 0, 0)
	claim := p.translation.Claims[k]
	o := p.open(ctx, claim)
	f, holds := o.cleared(claim)
	objectives := []polynomial{f}
	switch holds {
	case zero:
		objectives = append(objectives, negated(f))
	case nonzero:
		objectives[0] = f.Mul(f)
	case negative, nonpositive:
		objectives[0] = negated(f)
	}
	starts, radii := 16, []int64{4}
	if thorough {
		starts, radii = 40, []int64{0, 8}
	}
	if o.variables > mostInBall {
		radii = []int64{0}
	}
	for _, objective := range objectives {
		for _, radius := range radii {
			for _, point := range p.minimisers(ctx, programOf(o.scene, objective, nil, radius), starts) {
				fails := objective.Value(point).Sign() < 0
				if p.near(ctx, point, fails || thorough && o.variables <= mostInBall) || p.atMinimiser(ctx, point) || fails && p.belowNoise(ctx, point) {
					return true
				}
			}
		}
	}
	return p.atRandom(ctx, 60*starts)
}

// near tries the fractions around a point, by growing denominators. Where the problem is homogeneous, their numerators serve too.
func (p *pointSearch) near(ctx context.Context, point []*big.Rat, promising bool) bool {
	const neighbours = 12
	mostBits := 5
	if promising {
		mostBits = 70
	}
	p.checks = 0
	free := make([]*big.Rat, len(p.solver.free))
	for q := big.NewRat(1, 1); q.Num().BitLen() < mostBits && ctx.Err() == nil; q = nextDenominator(q) {
		for k := range neighbours {
			for i, v := range p.solver.free {
				shift := big.NewRat(1, 2)
				if k > 0 {
					shift.SetInt64(int64(p.random.IntN(3) - p.random.IntN(2)*(k%2)))
				}
				free[i] = new(big.Rat).SetInt(exact.Floor(shift.Add(shift, new(big.Rat).Mul(point[v], q))))
			}
			if len(p.solver.solved) == 0 && p.try(ctx, free) {
				return true
			}
			for _, x := range free {
				x.Quo(x, q)
			}
			if p.try(ctx, free) {
				return true
			}
		}
	}
	return false
}

// belowNoise has the checker judge ever finer roundings of a point, where a claim may fail by less than floats can show.
func (p *pointSearch) belowNoise(ctx context.Context, point []*big.Rat) bool {
	free := make([]*big.Rat, len(p.solver.free))
	for bits := 16; bits < polishedBits && ctx.Err() == nil; bits += 12 {
		for i, v := range p.solver.free {
			free[i], _ = rational.Simplest(point[v], exact.Pow2(-bits))
		}
		if p.checks = 0; p.try(ctx, free) {
			return true
		}
	}
	return false
}

func nextDenominator(q *big.Rat) *big.Rat {
	const all = 100 // up to here, each is tried
	next := new(big.Int).Add(q.Num(), big.NewInt(1))
	if next.Cmp(big.NewInt(all)) > 0 {
		next.Add(next, new(big.Int).Rsh(next, 2))
	}
	return new(big.Rat).SetInt(next)
}

// atRandom tries coordinates of very different sizes, which local searches seldom reach.
func (p *pointSearch) atRandom(ctx context.Context, points int) bool {
	const mostDigits = 9
	p.checks = 0
	free := make([]*big.Rat, len(p.solver.free))
	for k := 0; k < points && ctx.Err() == nil; k++ {
		digits := 1 + k*mostDigits/points
		for i := range free {
			free[i] = exact.Pow10(int(math.Round(float64(digits) * (2*p.random.Float64() - 1))))
			if free[i] = new(big.Rat).Mul(free[i], big.NewRat(int64(1+p.random.IntN(9)), 1)); k%2 == 1 && p.random.IntN(2) == 0 {
				free[i].Neg(free[i])
			}
		}
		if p.try(ctx, slices.Clone(free)) {
			return true
		}
	}
	return false
}
