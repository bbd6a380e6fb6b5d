package fuzz

import (
	"math/big"

	"github.com/leanovate/gopter"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
)

// PlantedSDPs generates Planted[*certificates.SDPProblem] values with whole numbers,
// one semidefinite block of order 2 to size + 1, and independent equations. Both
// sides have an interior point, and both attain the optimum.
func PlantedSDPs() gopter.Gen { return plantedGenerator(plantWellPosedSDP) }

// PlantedMinima generates Planted[*certificates.PolynomialProgram] values with no
// constraints, 1 to 3 variables and a degree of at most 4. The optimum is the global
// minimum. One point attains it, and its coordinates are whole numbers.
func PlantedMinima() gopter.Gen { return plantedGenerator(plantMinimum) }

// plantWellPosedSDP starts from diagonal X and Z with XZ = 0, and F₁ = I, which gives (Y)
// an interior point. Each other Fᵢ has a constant diagonal, so the multiple of I with the
// trace of X is an interior point of (X). With F₀ = Σ yᵢFᵢ − Z, both X and y are optimal.
// Congruences then hide all that, and change no value.
func plantWellPosedSDP(c *choices, size int) Planted[*certificates.SDPProblem] {
	const bound, mostShears = 3, 8 // each shear may double the entries, and so worsen the condition
	n := 2 + c.below(size)
	rank, trace := 1+c.below(n-1), int64(1+c.below(bound))
	var places [][2]int
	for j := range n {
		for i := range j {
			places = append(places, [2]int{i, j})
		}
	}
	m := 1 + c.below(min(len(places), 2*n)+1)
	f := [][][]int64{scalarMatrix(n, 0), scalarMatrix(n, 1)}
	for i := rank; i < n; i++ {
		f[0][i][i] = -int64(1 + c.below(bound))
	}
	for k, own := range places[:m-1] {
		a := scalarMatrix(n, c.signed(1))
		a[own[0]][own[1]], a[own[1]][own[0]] = 1, 1 // no later matrix has this place, so they are independent
		for k+1 < len(places) && c.another(2) {
			at, value := places[k+1+c.below(len(places)-k-1)], c.signed(bound)
			a[at[0]][at[1]], a[at[1]][at[0]] = value, value
		}
		f = append(f, a)
	}
	p, optimum := &certificates.SDPProblem{Blocks: []certificates.Block{{Cone: certificates.ConePSD, Size: n}}}, int64(0)
	for _, a := range f[1:] {
		y, cost := c.signed(bound), a[0][0]*trace
		p.Costs, optimum = append(p.Costs, big.NewRat(cost, 1)), optimum+y*cost
		for i, row := range a {
			for j, x := range row {
				f[0][i][j] += y * x
			}
		}
	}
	for range c.below(min(2*n, mostShears) + 1) {
		rows, factor := distinctVertices(c, n, 2), c.signed(1)
		for _, a := range f {
			shear(a, rows[0], rows[1], factor)
		}
	}
	for k, a := range f {
		for i, row := range a {
			for j := i; j < n; j++ {
				p.Entries = append(p.Entries, certificates.SDPEntry{Matrix: k, Row: i, Col: j, Value: big.NewRat(row[j], 1)})
			}
		}
	}
	p.Normalize()
	return Planted[*certificates.SDPProblem]{Problem: p, Optimum: big.NewRat(optimum, 1), file: sdpFile(p)}
}

func scalarMatrix(n int, diagonal int64) [][]int64 {
	a := make([][]int64, n)
	for i := range a {
		a[i] = make([]int64, n)
		a[i][i] = diagonal
	}
	return a
}

// shear adds a multiple of one row to another, and does the same to the columns.
func shear(a [][]int64, to, from int, factor int64) {
	for k := range a {
		a[to][k] += factor * a[from][k]
	}
	for k := range a {
		a[k][to] += factor * a[k][from]
	}
}

// plantMinimum adds to the optimum the squared distance from a point, and squares of quadratics that vanish there.
func plantMinimum(c *choices, size int) Planted[*certificates.PolynomialProgram] {
	const bound = 3
	variables := []string{"x", "y", "z"}
	variables = variables[:1+c.below(min(size, len(variables)))]
	one, optimum, constant := big.NewRat(1, 1), big.NewRat(c.signed(bound), 1), exact.NewMonomial()
	point := make([]*big.Rat, len(variables))
	for i := range point {
		point[i] = big.NewRat(c.signed(bound), 1)
	}
	f := exact.Polynomial{}
	f.AddTerm(optimum, constant)
	addSquare := func(q exact.Polynomial) {
		q.AddTerm(new(big.Rat).Neg(q.Value(point)), constant)
		f.AddScaled(one, q.Mul(q))
	}
	for i := range variables {
		addSquare(exact.NewTerm(one, exact.NewMonomial(i)))
	}
	for c.another(size/2 + 1) {
		q := exact.Polynomial{}
		for c.another(3) {
			factors := make([]int, 1+c.below(2))
			for i := range factors {
				factors[i] = c.below(len(variables))
			}
			q.AddTerm(big.NewRat(c.signed(bound), 1), exact.NewMonomial(factors...))
		}
		addSquare(q)
	}
	p := &certificates.PolynomialProgram{Variables: variables, Objective: certificates.NewPolynomial(f)}
	file := inputFile{command: "minimize @", name: "counterexample.txt", text: f.Text(variables) + "\n"}
	return Planted[*certificates.PolynomialProgram]{Problem: p, Optimum: new(big.Rat).Set(optimum), file: file}
}
