package polyopt

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/conecert/conecert/internal/num/dense"
)

// A Candidate is where a local search ended, in the scaled variables.
type Candidate struct {
	x           []float64
	multipliers []float64
	value, size float64
	// escaped says that the objective kept falling as the point went far away.
	escaped bool
	// unfinished says that it was still falling when the steps ran out.
	unfinished bool
}

// A Searcher looks for local minimisers by the augmented Lagrangian method, with Newton steps.
type Searcher struct {
	*Program
	objective   floatPolynomial
	constraints []floatPolynomial
	// supports holds the variables of each constraint.
	supports [][]int
	hessian  *curvature
	random   *rand.Rand
	// escapes are the far points at which searches gave up.
	escapes [][]float64
	lowest  Candidate
}

// NewSearcher returns a searcher whose random choices follow from the seed.
func NewSearcher(p *Program, seed uint64) *Searcher {
	s := &Searcher{Program: p, objective: newFloatPolynomial(varyingPart(p.Objective), p.Scales), random: rand.New(rand.NewPCG(seed, 8))}
	for _, c := range p.Constraints {
		s.constraints = append(s.constraints, newFloatPolynomial(c.Polynomial, p.Scales))
		s.supports = append(s.supports, Variables(c.Polynomial))
	}
	edges, few := p.couplings()
	s.hessian = newCurvature(p.Variables, edges, few)
	return s
}

// RandomStarts returns the origin and points at several distances from it, fewer for a large program.
func (s *Searcher) RandomStarts() [][]float64 {
	work := s.hessian.work() + 1
	for _, p := range s.polynomials() {
		work += float64(len(p)*(4+p.Degree()*p.Degree()) + min(s.Variables, 20))
	}
	starts := [][]float64{make([]float64, s.Variables)}
	for k := range int(min(max(4e5/work, 3), 40)) {
		radius := []float64{1, 0.3, 3, 1, 10}[k%5]
		x := make([]float64, s.Variables)
		for v := range x {
			x[v] = radius * s.random.NormFloat64()
		}
		starts = append(starts, x)
	}
	return starts
}

// Search returns the distinct, nearly feasible points that the starts lead to, lowest first.
func (s *Searcher) Search(ctx context.Context, starts [][]float64) (found []Candidate) {
	for _, start := range starts {
		c, ok := s.descend(ctx, start)
		if c.escaped || c.unfinished && norm(c.x) > 30 {
			s.escapes = append(s.escapes, c.x)
		}
		if ok && !slices.ContainsFunc(found, c.near) {
			found = append(found, c)
		}
	}
	slices.SortStableFunc(found, func(a, b Candidate) int {
		if math.Abs(a.value-b.value) <= 1e-13*min(a.size, b.size) {
			return 0
		}
		return cmp.Compare(a.value+1e-15*a.size, b.value+1e-15*b.size)
	})
	if len(found) > 0 && (s.lowest.x == nil || found[0].value < s.lowest.value) {
		s.lowest = found[0]
	}
	return found
}

// Resume goes on with the lowest search that was unfinished, as happens where the infimum is not attained.
func (s *Searcher) Resume(ctx context.Context) []Candidate {
	const rounds = 10 // a search towards an infimum that is not attained never finishes
	var found []Candidate
	for k := 0; k < rounds && s.lowest.unfinished; k++ {
		start := s.lowest.x
		s.lowest.unfinished = false
		found = append(s.Search(ctx, [][]float64{start}), found...)
	}
	return found
}

func (c Candidate) near(other Candidate) bool {
	for v, x := range c.x {
		if math.Abs(x-other.x[v]) > 1e-5*(math.Abs(x)+1e-3) {
			return false
		}
	}
	return true
}

// escapeRadius is the size of a scaled coordinate at which a search stops.
const escapeRadius = 1e9

// descend first lets the objective lead. If that ends outside the feasible set, it tries again and keeps close to the constraints.
func (s *Searcher) descend(ctx context.Context, start []float64) (c Candidate, feasible bool) {
	c, feasible = lagrangian{Searcher: s, penalty: 100, reach: 1}.descend(ctx, start)
	if !feasible && !c.escaped && len(s.constraints) > 0 {
		return lagrangian{Searcher: s, penalty: 1e6, reach: 0.1}.descend(ctx, start)
	}
	return c, feasible
}

func (l lagrangian) descend(ctx context.Context, start []float64) (c Candidate, feasible bool) {
	const (
		rounds      = 30   // the violation falls tenfold in each, or the penalty rises as much
		mostPenalty = 1e13 // beyond it, float64 loses the objective beside the penalty
	)
	l.multipliers = make([]float64, len(l.constraints))
	c = Candidate{x: slices.Clone(start), multipliers: l.multipliers}
	violation := math.Inf(1)
	for round := 0; round < rounds && l.penalty < mostPenalty && ctx.Err() == nil; round++ {
		x := slices.Clone(c.x)
		c.escaped, c.unfinished = l.minimise(ctx, x)
		if c.escaped {
			l.penalty *= 1000
			if len(l.constraints) == 0 || l.penalty >= mostPenalty {
				c.x = x
				violation = l.update(x)
				break
			}
			continue
		}
		c.x = x
		previous := violation
		violation = l.update(x)
		if violation < 1e-11 {
			break
		}
		if violation > previous/10 {
			l.penalty *= 10
		}
	}
	c.value, c.size = l.objective.value(c.x)
	return c, violation < 1e-5 && !math.IsNaN(c.value) && !math.IsInf(c.size, 0)
}

// A lagrangian is f + Σ (pullⱼ² − μⱼ²)/2ρ, where pull = μ − ρg, and for an inequality at least 0.
type lagrangian struct {
	*Searcher
	multipliers []float64
	penalty     float64
	// reach bounds a step, relative to the size of the point.
	reach float64
}

func (l lagrangian) pull(k int, x []float64) float64 {
	g, _ := l.constraints[k].value(x)
	pull := l.multipliers[k] - l.penalty*g
	if pull < 0 && !l.Constraints[k].Equation {
		return 0
	}
	return pull
}

// update moves the multipliers, and returns how far x is from feasible and complementary.
func (l lagrangian) update(x []float64) (violation float64) {
	for k, old := range l.multipliers {
		_, size := l.constraints[k].value(x)
		l.multipliers[k] = l.pull(k, x)
		violation = max(violation, math.Abs(l.multipliers[k]-old)/l.penalty/(1+size))
	}
	return violation
}

func (l lagrangian) value(x []float64) float64 {
	value, _ := l.objective.value(x)
	for k := range l.constraints {
		pull := l.pull(k, x)
		value += pull * pull / (2 * l.penalty)
	}
	return value
}

// derivatives returns the gradient, and fills in the searcher's Hessian.
func (l lagrangian) derivatives(x []float64) []float64 {
	gradient, normal := make([]float64, len(x)), make([]float64, len(x))
	l.hessian.reset()
	l.objective.addDerivatives(x, gradient, 1, l.hessian)
	for k, g := range l.constraints {
		pull := l.pull(k, x)
		if pull == 0 && !l.Constraints[k].Equation {
			continue
		}
		g.addDerivatives(x, normal, -pull, l.hessian)
		l.addNormal(k, normal, l.penalty, -pull, gradient)
	}
	return gradient
}

// addNormal adds weight·nnᵀ to the Hessian and multiple·n to sum, for the gradient n of constraint k, and clears n.
func (s *Searcher) addNormal(k int, normal []float64, weight, multiple float64, sum []float64) {
	for at, v := range slices.Backward(s.supports[k]) {
		sum[v] += multiple * normal[v]
		for _, w := range s.supports[k][:at+1] {
			s.hessian.add(v, w, weight*normal[v]*normal[w])
		}
		normal[v] = 0
	}
}

// minimise moves x to a local minimiser, unless it escapes or the steps run out.
func (l lagrangian) minimise(ctx context.Context, x []float64) (escaped, unfinished bool) {
	const mostSteps = 300 // Resume goes on with a search that needs more
	value, trial := l.value(x), make([]float64, len(x))
	for range mostSteps {
		step, length := l.hessian.newtonStep(ctx, l.derivatives(x), l.reach*(1+norm(x))), 1.0
		for ; length > 1e-9; length /= 4 {
			copy(trial, x)
			dense.Axpy(length, step, trial)
			if lower := l.value(trial); lower < value {
				value = lower
				break
			}
		}
		if length <= 1e-9 || ctx.Err() != nil {
			return false, false
		}
		copy(x, trial)
		if norm(x) > escapeRadius || value < -1e200 {
			return true, false
		}
		if length*norm(step) < 1e-13*(1e-3+norm(x)) {
			return false, false
		}
	}
	return false, true
}

func norm(x []float64) float64 { return math.Sqrt(dense.Dot(x, x)) }
