package problem_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/conecert/conecert/internal/conic/conictest"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
)

func TestSharedProductsAgreeWithThePlainOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	p := conictest.Random(rng, 200, problem.Block{Cone: problem.PSD, Size: 30}, problem.Block{Cone: problem.Nonnegative, Size: 40}, problem.Block{Cone: problem.PSD, Size: 20})
	l, k := problem.NewLayout(p, problem.RowScaling(p)), arith.Float64()
	y, sample := conictest.Vector(k, rng, len(l.Order), 1), conictest.Vector(k, rng, l.Positions, 1)
	products := func(d *problem.Data[float64]) []float64 {
		image, adjoint := slices.Clone(y), slices.Clone(sample)
		d.AddImage(image, sample)
		d.AddAdjoint(adjoint, y)
		return append(image, adjoint...)
	}
	d := problem.NewData(l, k)
	plain := products(d)
	d.ShareOut(1)
	one := products(d)
	d.ShareOut(3)
	if three := products(d); !slices.Equal(one, three) || slices.Equal(one, plain) {
		t.Error("the sums depend on the threads, or the problem is too small to be shared out")
	}
	if !slices.Equal(products(d.WithRows(d.A)), plain) {
		t.Error("new rows are multiplied by the old copies")
	}
	k.Axpy(-1, plain, one)
	if off := d.LogNorm(one); !(off < -38) {
		t.Errorf("off by 2^%.0f", off)
	}
}
