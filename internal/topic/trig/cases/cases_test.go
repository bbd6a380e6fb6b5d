package cases

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/conecert/conecert/exact"
)

// leastSineEigenvalue is not negative exactly on TA.
func leastSineEigenvalue(x [][]*big.Rat) float64 {
	sines := mat.NewSymDense(len(x), nil)
	for i, row := range x {
		for j, entry := range row {
			value, _ := entry.Float64()
			if math.Abs(value) > 1 {
				return -1
			}
			sines.SetSym(i, j, math.Sin(math.Pi/2*value))
		}
	}
	var eigen mat.EigenSym
	eigen.Factorize(sines, false)
	return eigen.Values(nil)[0]
}

// Floats cannot tell the side of a point next to the boundary, but they see one that is clearly misplaced.
func TestInstancesLieOnTheSideThatTheyClaim(t *testing.T) {
	const noise = 1e-12
	for name, family := range Families() {
		instances := family.Instances(rand.New(rand.NewPCG(1, 2)))
		if len(instances) == 0 {
			t.Errorf("%s has no instance", name)
		}
		for _, instance := range instances {
			least := leastSineEigenvalue(instance.Point)
			if instance.Inside && least < -noise || !instance.Inside && least > noise {
				t.Fatalf("%s: %v has the least eigenvalue %v", name, instance, least)
			}
		}
	}
}

func TestAtDistanceEndsJustInsideTheSphere(t *testing.T) {
	x := AtDistance(Vertex([]bool{true, false, true}), big.NewRat(1, 2))
	short := new(big.Rat).Sub(big.NewRat(1, 4), SquaredDistance(x))
	if short.Sign() < 0 || short.Cmp(exact.Pow10(-29)) > 0 {
		t.Errorf("the square is short by %s", short.FloatString(40))
	}
	entry, _ := x[2][0].Float64()
	if want := 0.5 / math.Sqrt(6); math.Abs(entry-want) > 1e-15 {
		t.Errorf("got the entry %v; want %v", entry, want)
	}
}

func TestConePointScalesItsDirection(t *testing.T) {
	direction := UnitDiagonal(3, func(i, j int) *big.Rat { return big.NewRat(int64(i+j), 1) }) // its largest row sum is 5
	x := ConePoint([]bool{true, true, false}, direction, big.NewRat(1, 10), big.NewRat(1, 20))
	if got := fmt.Sprint(x[1][0], x[2][0], x[2][1]); got != "91/100 -22/25 -87/100" {
		t.Errorf("got %s", got)
	}
}

func TestMaximumCutOfAnEvenCycleAlternates(t *testing.T) {
	weights := UnitDiagonal(4, func(i, j int) *big.Rat { return big.NewRat(int64((i+j)%2), 1) })
	if got := MaximumCut(weights); !slices.Equal(got, []bool{true, false, true, false}) {
		t.Errorf("got %v", got)
	}
}
