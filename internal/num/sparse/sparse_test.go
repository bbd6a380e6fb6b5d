package sparse

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/conecert/conecert/internal/num/dense"
)

// laplacian returns the Laplacian of the edges, whose least eigenvalue is 0.
func laplacian(n int, edges [][2]int) *Matrix {
	var entries []Entry
	for _, e := range edges {
		if e[0] != e[1] {
			entries = append(entries, Entry{e[0], e[1], -1}, Entry{e[0], e[0], 1}, Entry{e[1], e[1], 1})
		}
	}
	return New(n, entries)
}

func randomEdges(rng *rand.Rand, n, count int) [][2]int {
	edges := make([][2]int, count)
	for k := range edges {
		edges[k] = [2]int{rng.IntN(n), rng.IntN(n)}
	}
	return edges
}

func torus(rows, cols int) (edges [][2]int) {
	for i := range rows {
		for j := range cols {
			edges = append(edges, [2]int{i*cols + j, i*cols + (j+1)%cols}, [2]int{i*cols + j, (i+1)%rows*cols + j})
		}
	}
	return edges
}

// playElimination counts the fill by eliminating on a table of booleans.
func playElimination(m *Matrix, order []int) (fill float64) {
	m = m.Permuted(order)
	n := m.Size()
	linked := make([]bool, n*n)
	for j := range n {
		index, _ := m.Row(j)
		for _, i := range index {
			linked[j*n+int(i)] = true
		}
		fill++
		for i := j + 1; i < n; i++ {
			if linked[j*n+i] {
				fill++
				for k := i + 1; k < n; k++ {
					linked[i*n+k] = linked[i*n+k] || linked[j*n+k]
				}
			}
		}
	}
	return fill
}

func TestAnalyseCountsTheFill(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		n := 1 + rng.IntN(60)
		m, given := laplacian(n, randomEdges(rng, n, rng.IntN(4*n))), rng.Perm(n)
		if got, want := Analyse(m, given).Fill, playElimination(m, given); got != want {
			t.Fatalf("fill %v in a given order; want %v", got, want)
		}
		a := Analyse(m, nil)
		if !slices.Equal(slices.Sorted(slices.Values(a.Order)), identity(n)) {
			t.Fatalf("%v is not a permutation", a.Order)
		}
		if want := playElimination(m, a.Order); a.Fill != want {
			t.Fatalf("fill %v in the chosen order; want %v", a.Fill, want)
		}
	}
}

func TestOrderLeavesATreeWithoutFill(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	const n = 3000
	var edges [][2]int
	for i := 1; i < n; i++ {
		edges = append(edges, [2]int{i, rng.IntN(i)})
	}
	if fill := Analyse(laplacian(n, edges), Order(n, edges)).Fill; fill != 2*n-1 {
		t.Errorf("fill %v; want %d", fill, 2*n-1)
	}
}

func TestOrderOfATorusBeatsItsBand(t *testing.T) {
	m := laplacian(10000, torus(100, 100))
	if chosen, band := Analyse(m, nil).Fill, Analyse(m, identity(10000)).Fill; chosen > band/5 {
		t.Errorf("fill %v, against %v for the band", chosen, band)
	}
}

func TestCholeskySolvesAndRefuses(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, m := range []*Matrix{
		laplacian(1, nil), laplacian(40, randomEdges(rng, 40, 30)), laplacian(1200, torus(30, 40)),
		laplacian(900, randomEdges(rng, 900, 4000)), laplacian(300, randomEdges(rng, 300, 60000)),
	} {
		c := NewCholesky(m, Analyse(m, nil), 2)
		if c.Factorise(context.Background(), m, -1e-9) || !c.Factorise(context.Background(), m, 1e-9) {
			t.Fatalf("%d rows: the least eigenvalue is not found to be 0", m.Size())
		}
		want, b := dense.New(m.Size(), 5), dense.New(m.Size(), 5)
		for k := range want.Data {
			want.Data[k] = rng.NormFloat64()
		}
		for i := range m.Size() {
			dense.Axpy(m.Diagonal[i]+0.5, want.Row(i), b.Row(i))
			index, value := m.Row(i)
			for k, j := range index {
				dense.Axpy(value[k], want.Row(int(j)), b.Row(i))
			}
		}
		c.Factorise(context.Background(), m, 0.5)
		c.Solve(b)
		for k, x := range b.Data {
			if !(math.Abs(x-want.Data[k]) < 1e-10) {
				t.Fatalf("%d rows: solution entry %d is %v; want %v", m.Size(), k, x, want.Data[k])
			}
		}
	}
}

func BenchmarkTorus(b *testing.B) {
	m := laplacian(200000, torus(400, 500))
	a := Analyse(m, nil)
	c, x := NewCholesky(m, a, 1), dense.New(m.Size(), 16)
	b.Run("order", func(b *testing.B) {
		for b.Loop() {
			Analyse(m, nil)
		}
		b.ReportMetric(a.Fill, "fill")
		b.ReportMetric(a.Flops, "flops")
	})
	b.Run("factorise", func(b *testing.B) {
		for b.Loop() {
			c.Factorise(context.Background(), m, 1)
		}
	})
	b.Run("solve", func(b *testing.B) {
		c.Factorise(context.Background(), m, 1)
		for b.Loop() {
			c.Solve(x)
		}
	})
}
