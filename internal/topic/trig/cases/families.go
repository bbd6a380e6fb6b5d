package cases

import (
	"math/big"
	"math/rand/v2"

	"github.com/conecert/conecert/exact"
)

// An Instance is a point, and whether a statement puts it inside TA or outside.
type Instance struct {
	Point  [][]*big.Rat
	Inside bool
}

// A Family is a statement and a way to draw instances of it.
type Family struct {
	Statement string
	Instances func(*rand.Rand) []Instance
}

// Families returns the statements that are tested on instances, by their ids.
func Families() map[string]Family {
	return map[string]Family{
		"balls":          {"a point within 2/π of I lies in TA, and one beyond √(n² − n) does not (Satz 4.4)", balls},
		"three-vertices": {"for n = 3 a point lies in TA exactly if it lies in the cut polytope (Satz 4.5a)", threeVertices},
		"edges":          {"a point on an edge of the cut polytope lies in TA (Satz 4.5b)", edges},
		"vertex-cone":    {"(1 − ε)X + εI + δY lies in TA for a vertex X, ε ≤ 1/10, δ = ε/(2n), diag Y = 0 and ‖Y‖∞ ≤ 1 (Satz 4.15)", vertexCone},
		"local-vertex":   {"a vertex that is not a maximum cut has a better point of TA at 10⁻¹² of the way to one (Satz 4.18)", localVertex},
	}
}

// InnerRadius returns a rational number just below 2/π.
func InnerRadius() *big.Rat { return new(big.Rat).Quo(big.NewRat(2, 1), exact.Pi(100).Upper()) }

func randomDirection(rng *rand.Rand, n int) [][]*big.Rat {
	size := []int64{1, 3, 1000}[rng.IntN(3)]
	return UnitDiagonal(n, func(_, _ int) *big.Rat { return big.NewRat(rng.Int64N(2*size+1)-size, 1) })
}

func randomSide(rng *rand.Rand, n int) []bool {
	side := make([]bool, n)
	for i := range side {
		side[i] = rng.IntN(2) == 0
	}
	return side
}

// balls tries both spheres, in random directions and along the lines through
// vertices: towards a vertex the outer sphere touches TA.
func balls(rng *rand.Rand) (instances []Instance) {
	inner := InnerRadius()
	for n := 2; n <= 9; n++ {
		outer, _ := exact.Int64Interval(int64(n*n-n), 100).Sqrt()
		beyond := new(big.Rat).Add(outer.Upper(), exact.Pow10(-20))
		vertex := Vertex(randomSide(rng, n))
		directions := [][][]*big.Rat{vertex, Combine(big.NewRat(-1, 1), vertex, new(big.Rat), vertex)}
		for len(directions) < 12 {
			if d := randomDirection(rng, n); SquaredDistance(d).Sign() > 0 {
				directions = append(directions, d)
			}
		}
		for _, d := range directions {
			instances = append(instances, Instance{AtDistance(d, inner), true}, Instance{AtDistance(d, beyond), false})
		}
	}
	return instances
}

// threeVertices tries a grid on the cube, and random points on and next to a facet.
func threeVertices(rng *rand.Rand) (instances []Instance) {
	add := func(entries ...*big.Rat) {
		x := UnitDiagonal(3, func(i, j int) *big.Rat { return entries[i+j-1] })
		instances = append(instances, Instance{x, MeetsTriangles(x)})
	}
	for k := range int64(9 * 9 * 9) {
		add(big.NewRat(k%9-4, 4), big.NewRat(k/9%9-4, 4), big.NewRat(k/81-4, 4))
	}
	for range 30 {
		a, b := rng.Int64N(2001)-1000, -rng.Int64N(1001)
		for shift := int64(-1); shift <= 1; shift++ {
			c := new(big.Rat).Mul(big.NewRat(shift, 1), exact.Pow10(-30))
			add(big.NewRat(a, 1000), big.NewRat(b, 1000), c.Add(c, big.NewRat(-1000-a-b, 1000)))
		}
	}
	return instances
}

// edges tries every pair of vertices for small n, and random pairs beyond. Any two span an edge.
func edges(rng *rand.Rand) (instances []Instance) {
	add := func(from, to []bool) {
		instances = append(instances, Instance{Between(Vertex(from), Vertex(to), big.NewRat(1+rng.Int64N(999), 1000)), true})
	}
	for n := 3; n <= 5; n++ {
		all := sides(n)
		for i := range all {
			for j := range i {
				add(all[i], all[j])
			}
		}
	}
	for n := 6; n <= 30; n++ {
		add(randomSide(rng, n), randomSide(rng, n))
	}
	return instances
}

func vertexCone(rng *rand.Rand) (instances []Instance) {
	for n := 2; n <= 9; n++ {
		for _, power := range []int{-1, -2, -6, -20} {
			epsilon := exact.Pow10(power)
			delta := new(big.Rat).Mul(epsilon, big.NewRat(1, int64(2*n)))
			for range 4 {
				instances = append(instances, Instance{ConePoint(randomSide(rng, n), randomDirection(rng, n), epsilon, delta), true})
			}
		}
	}
	return instances
}

// localVertex takes every vertex of random weighted graphs that a maximum cut
// beats. The objective is linear, so it grows along the edge to that cut.
func localVertex(rng *rand.Rand) (instances []Instance) {
	for k := range 12 {
		weights := randomDirection(rng, 3+k%4)
		best := Vertex(MaximumCut(weights))
		for _, side := range sides(len(weights)) {
			if vertex := Vertex(side); objective(weights, vertex).Cmp(objective(weights, best)) < 0 {
				instances = append(instances, Instance{Between(vertex, best, exact.Pow10(-12)), true})
			}
		}
	}
	return instances
}
