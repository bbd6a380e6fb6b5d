package barrier

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/topic/maxcut/cuttest"
	"github.com/conecert/conecert/internal/topic/maxcut/model"
)

func laplacian(g *certificates.Graph) dense.Matrix {
	float, _ := model.MaxCut(g).Graph.Float()
	return float.Laplacian()
}

// leastEigenvalue is that of Diag(y) + sign·a, by gonum.
func leastEigenvalue(y []float64, sign float64, a dense.Matrix) float64 {
	sum := mat.NewSymDense(a.Rows, slices.Clone(a.Data))
	sum.ScaleSym(sign, sum)
	for i, entry := range y {
		sum.SetSym(i, i, sum.At(i, i)+entry)
	}
	var eigen mat.EigenSym
	eigen.Factorize(sum, false)
	return eigen.Values(nil)[0]
}

// On a vertex-transitive graph the minimum is n times the Laplacian's largest eigenvalue.
func TestFollowReachesKnownMinimaAndNeverUnderstatesItsGap(t *testing.T) {
	for want, g := range map[float64]*certificates.Graph{49: cuttest.Complete(7), 10 + 10*math.Cos(math.Pi/5): cuttest.Cycle(5), 32: cuttest.Cycle(8)} {
		path := Start(1, laplacian(g), nil, 1)
		reached := path.Follow(t.Context(), func(value, gap float64) bool {
			if value < want || value-gap > want+1e-9 {
				t.Errorf("%v is not within %v above %v", value, gap, want)
			}
			return gap < 1e-6
		})
		if !reached {
			t.Errorf("stopped at %v, short of %v", path.Value(), want)
		}
	}
}

func TestPrimalAndDualAreFeasibleAndClose(t *testing.T) {
	const tolerance = 1e-6
	l := laplacian(cuttest.Random(15, 1))
	path := Start(1, l, nil, 1)
	path.Follow(t.Context(), func(_, gap float64) bool { return gap < 1e-4 })
	x := path.Primal()
	for i := range x.Rows {
		if math.Abs(x.Row(i)[i]-1) > tolerance {
			t.Errorf("X has %v on its diagonal", x.Row(i)[i])
		}
	}
	dual, primal := leastEigenvalue(path.Y, -1, l), leastEigenvalue(nil, 1, x)
	gap := path.Value() - dense.Dot(l.Data, x.Data)
	if dual <= 0 || primal < -tolerance || math.Abs(gap) > 1e-4+tolerance {
		t.Errorf("least eigenvalues %v and %v, gap %v", dual, primal, gap)
	}
}

func TestStartRaisesAGuessAndRefusesNaN(t *testing.T) {
	l := laplacian(cuttest.Complete(4))
	path := Start(1, l, []float64{-100, 0, 0, 0}, 1e-3)
	if least := leastEigenvalue(path.Y, -1, l); least <= 0 {
		t.Errorf("the start has the eigenvalue %v", least)
	}
	l.Data[0] = math.NaN()
	if Start(1, l, nil, 1) != nil {
		t.Error("started from NaN")
	}
}
