package bodies

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/solvers/ellipsoid"
)

func TestMinimumCutsFindTheMostViolatedSet(t *testing.T) {
	const vertices, denominator = 6, 6
	rng, inside := rand.New(rand.NewPCG(1, 1)), 0
	for range 400 {
		g, x := &certificates.Graph{Vertices: vertices}, ellipsoid.Point{Denominator: big.NewInt(denominator)}
		for pair := range vertices * vertices {
			if u, v := pair/vertices, pair%vertices; u < v && (pair == 1 || rng.IntN(3) > 0) {
				g.Edges, x.Numerators = append(g.Edges, certificates.Edge{U: u, V: v}), append(x.Numerators, big.NewInt(rng.Int64N(denominator+1)))
			}
		}
		excess := func(set uint) int64 {
			sum := int64(denominator * (1 - bits.OnesCount(set)))
			for k, e := range g.Edges {
				sum += x.Numerators[k].Int64() * int64(set>>e.U&(set>>e.V)&1)
			}
			return sum
		}
		worst, found := int64(0), uint(1)
		for set := uint(1); set < 1<<vertices; set++ {
			worst = max(worst, excess(set))
		}
		if cut := NewForest(g).Separate(x); cut == nil {
			inside++
		} else {
			found = 0
			for _, v := range cut.Reason.Set {
				found |= 1 << v
			}
		}
		if excess(found) != worst {
			t.Fatalf("%v at %v: set %b exceeds by %d, the worst by %d", g, x, found, excess(found), worst)
		}
	}
	if inside < 40 || inside > 360 {
		t.Errorf("%d of 400 points were inside", inside)
	}
}

func gram(rng *rand.Rand, order, rank int, shift uint) square {
	m := newSquare(order)
	for range rank {
		v := make([]int64, order)
		for i := range v {
			v[i] = rng.Int64N(5) - 2
			for j := range i + 1 {
				m[i][j].Add(m[i][j], new(big.Int).Lsh(big.NewInt(v[i]*v[j]), shift))
				m[j][i].Set(m[i][j])
			}
		}
	}
	return m
}

func TestTheThetaOracleSeesTheLastBit(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		order := 2 + rng.IntN(4)
		m := gram(rng, order, rng.IntN(order), uint(rng.IntN(600)))
		if u := m.shortNegative(); u != nil {
			t.Fatalf("%v refutes the Gram matrix %v", u, m)
		}
		m = m.leading(0, -1)
		if trial%3 == 0 { // a zero pivot with a nonzero row
			m[0][0].SetInt64(0)
			m[0][1].SetInt64(1)
			m[1][0].SetInt64(1)
		}
		u, image := m.shortNegative(), make([]*big.Int, order)
		if u == nil {
			t.Fatalf("%v passes as semidefinite", m)
		}
		for i, row := range m {
			image[i] = bignum.Dot(row, u)
		}
		if bignum.Dot(image, u).Sign() >= 0 {
			t.Fatalf("%v does not refute %v", u, m)
		}
	}
}
