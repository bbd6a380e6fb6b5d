package forge

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
)

// best returns the greatest worth of a subset of n things, or with sense −1 the least. A nil worth rules a subset out.
func best(n, sense int, worth func(in func(int) bool) *big.Rat) value {
	found := value{infinite: -sense}
	for set := range 1 << n {
		if x := worth(func(i int) bool { return set>>i&1 == 1 }); x != nil && found.compare(x) == -sense {
			found = value{x: x}
		}
	}
	return found
}

// overSigns is the truth about a problem of the Max-Cut family. Of its relaxations it knows only that they are no worse.
func overSigns(n, sense int, worth func(in func(int) bool) *big.Rat) truth {
	v := best(n, sense, worth)
	t := truth{optimum: point(v), relaxation: span{&value{infinite: 1}, &v}}
	if sense < 0 {
		t.relaxation = span{&v, &value{infinite: -1}}
	}
	t.lp = t.relaxation
	if v.infinite != 0 {
		return t.and(certificates.Infeasible)
	}
	return t
}

func weightOf(weights []*big.Rat, i int) *big.Rat {
	if len(weights) == 0 {
		return big.NewRat(1, 1)
	}
	return weights[i]
}

func addIf(sum *big.Rat, condition bool, x *big.Rat) {
	if condition {
		sum.Add(sum, x)
	}
}

func addSigned(sum *big.Rat, plus bool, x *big.Rat) {
	if plus {
		sum.Add(sum, x)
	} else {
		sum.Sub(sum, x)
	}
}

func heaviestCut(body certificates.Body) truth {
	g := body.(*certificates.MaxCut).Problem
	return overSigns(g.Vertices, 1, func(in func(int) bool) *big.Rat {
		sum := new(big.Rat)
		for k, e := range g.Edges {
			addIf(sum, in(e.U) != in(e.V), weightOf(g.Weights, k))
		}
		return sum
	})
}

func leastEnergy(body certificates.Body) truth {
	g := body.(*certificates.Ising).Problem
	return overSigns(g.Vertices, -1, func(in func(int) bool) *big.Rat {
		sum := new(big.Rat)
		for k, e := range g.Edges {
			addSigned(sum, in(e.U) != in(e.V), weightOf(g.Weights, k))
		}
		for _, h := range g.Fields {
			addSigned(sum, !in(h.Vertex), h.Value)
		}
		return sum
	})
}

func leastQuadratic(body certificates.Body) truth {
	q := body.(*certificates.QUBO).Problem
	return overSigns(q.Variables, -1, func(in func(int) bool) *big.Rat {
		sum := new(big.Rat)
		addIf(sum, q.Constant != nil, q.Constant)
		for _, e := range q.Terms {
			addIf(sum, in(e.Row) && in(e.Col), e.Value)
		}
		return sum
	})
}

func greatestBilinear(body certificates.Body) truth {
	a := body.(*certificates.Grothendieck).Problem
	return overSigns(a.Rows+a.Cols, 1, func(in func(int) bool) *big.Rat {
		sum := new(big.Rat)
		for _, e := range a.Entries {
			addSigned(sum, in(e.Row) == in(a.Rows+e.Col), e.Value)
		}
		return sum
	})
}

func mostSatisfied(body certificates.Body) truth {
	f := body.(*certificates.Max2SAT).Problem
	return overSigns(f.Variables, 1, func(in func(int) bool) *big.Rat {
		holds := func(literal int) bool { return literal > 0 && in(literal-1) || literal < 0 && !in(-literal-1) }
		if slices.ContainsFunc(f.Hard, func(c [2]int) bool { return !holds(c[0]) && !holds(c[1]) }) {
			return nil
		}
		sum := new(big.Rat)
		for _, c := range f.Clauses {
			addIf(sum, holds(c.First) || holds(c.Second), c.Weight)
		}
		return sum
	})
}

func edgesOf(g certificates.Graph, complement bool) (edges []certificates.Edge) {
	for v := range g.Vertices {
		for u := range v {
			if e := (certificates.Edge{U: u, V: v}); slices.Contains(g.Edges, e) != complement {
				edges = append(edges, e)
			}
		}
	}
	return edges
}

// stableNumber also serves for theta and the capacity on at most four vertices, where every graph is perfect.
func stableNumber(body certificates.Body) truth {
	var p certificates.GraphProblem
	switch body := body.(type) {
	case *certificates.Stable:
		p = body.Problem
	case *certificates.Shannon:
		p = body.Problem
	case *certificates.Theta:
		p.Graph, p.Complement = body.Problem.Graph, body.Problem.Complement
	case *certificates.EllipsoidTheta:
		p.Graph = body.Problem
	}
	edges := edgesOf(p.Graph, p.Complement)
	return truth{optimum: point(best(p.Graph.Vertices, 1, func(in func(int) bool) *big.Rat {
		if slices.ContainsFunc(edges, func(e certificates.Edge) bool { return in(e.U) && in(e.V) }) {
			return nil
		}
		sum := new(big.Rat)
		for v := range p.Graph.Vertices {
			addIf(sum, in(v), weightOf(p.Graph.VertexWeights, v))
		}
		return sum
	}))}
}

func chromaticNumber(body certificates.Body) truth {
	p := body.(*certificates.Color).Problem
	edges, colors := edgesOf(p.Graph, p.Complement), make([]int, p.Graph.Vertices)
	var extends func(v, count int) bool
	extends = func(v, count int) bool {
		if v == len(colors) {
			return true
		}
		for c := range min(count, v+1) {
			colors[v] = c
			if !slices.ContainsFunc(edges, func(e certificates.Edge) bool { return e.V == v && colors[e.U] == c }) && extends(v+1, count) {
				return true
			}
		}
		return false
	}
	count := 0
	for !extends(0, count) {
		count++
	}
	return truth{optimum: point(value{x: big.NewRat(int64(count), 1)})}
}

// heaviestForest is for three vertices, where the triangle is the only cycle.
func heaviestForest(body certificates.Body) truth {
	g := body.(*certificates.EllipsoidForest).Problem
	return truth{optimum: point(best(len(g.Edges), 1, func(in func(int) bool) *big.Rat {
		if in(0) && in(1) && in(2) {
			return nil
		}
		sum := new(big.Rat)
		for k := range g.Edges {
			addIf(sum, in(k), weightOf(g.Weights, k))
		}
		return sum
	}))}
}

func dense(m certificates.Matrix) [][]big.Rat {
	a := make([][]big.Rat, m.Rows)
	for i := range a {
		a[i] = make([]big.Rat, m.Cols)
	}
	for _, e := range m.Entries {
		a[e.Row][e.Col].Set(e.Value)
	}
	return a
}

func minor(a [][]big.Rat, rows, cols []int) *big.Rat {
	if len(rows) == 0 {
		return big.NewRat(1, 1)
	}
	sum := new(big.Rat)
	for k, j := range cols {
		rest := minor(a, rows[1:], slices.Concat(cols[:k], cols[k+1:]))
		addSigned(sum, k%2 == 0, rest.Mul(rest, &a[rows[0]][j]))
	}
	return sum
}

func decided(holds bool) truth {
	if holds {
		return proved
	}
	return refuted
}

// principalMinors decides whether a matrix is positive semidefinite.
func principalMinors(body certificates.Body) truth {
	a := dense(body.(*certificates.PSD).Problem)
	least := best(len(a), -1, func(in func(int) bool) *big.Rat {
		var rows []int
		for i := range a {
			if in(i) {
				rows = append(rows, i)
			}
		}
		return minor(a, rows, rows)
	})
	return decided(least.x.Sign() >= 0)
}

// eigenvalueOfTwo is for one eigenvalue of a matrix with two rows.
func eigenvalueOfTwo(body certificates.Body) truth {
	p := body.(*certificates.EigenvalueSum).Problem
	a := dense(p.Matrix)
	mean := new(big.Rat).Add(&a[0][0], &a[1][1])
	mean.Quo(mean, big.NewRat(2, 1))
	square := power(mean, 2)
	square.Sub(square, minor(a, []int{0, 1}, []int{0, 1}))
	// This keeps trustedBits places after the point, and a root that is rational.
	scale := new(big.Int).Lsh(square.Denom(), workingBits)
	square.Mul(square, power(new(big.Rat).SetInt(scale), 2))
	root := new(big.Int).Sqrt(square.Num())
	addSigned(mean, !p.Smallest, new(big.Rat).SetFrac(root, scale))
	return truth{optimum: point(value{x: mean, inexact: root.Mul(root, root).Cmp(square.Num()) != 0})}
}

// pointsOnACircle counts the regular polygons that fit, up to the hexagon. From the heptagon on it knows only that six points do.
func pointsOnACircle(body certificates.Body) truth {
	cos, count := body.(*certificates.Kissing).Problem.Cos, int64(1)
	for _, ofPolygon := range []string{"-1", "-1/2", "0", "(sqrt(5)-1)/4", "1/2"} {
		if closedForm(ofPolygon).compare(cos) <= 0 {
			count++
		}
	}
	known := point(value{x: big.NewRat(count, 1)})
	if cos.Cmp(big.NewRat(62, 100)) > 0 {
		known.floor = &value{infinite: 1}
	}
	return truth{optimum: known, lp: known}
}
