package conictest

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/conecert/conecert/internal/conic/problem"
)

func TestReadAndProduct(t *testing.T) {
	p := Read(t, "1;2;2 -1;1;0 1 1 2 3;0 2 1 1 5;1 1 1 2 2;1 1 1 1 9;1 2 1 1 1", problem.Free)
	if want := []problem.Block{{Cone: problem.PSD, Size: 2}, {Cone: problem.Free, Size: 1}}; !slices.Equal(p.Blocks, want) {
		t.Errorf("blocks %v, want %v", p.Blocks, want)
	}
	WantNear(t, "⟨F₀,F₁⟩", Product(p.Matrices()[0], p.Matrices()[1]), 2*3*2+5, 0)
}

func TestRandomProblemsAreValid(t *testing.T) {
	p := Random(rand.New(rand.NewPCG(1, 2)), 7, problem.Block{Cone: problem.PSD, Size: 4}, problem.Block{Cone: problem.SecondOrder, Size: 3})
	if err := p.SDP().Validate(); err != nil || len(p.Costs) != 7 {
		t.Errorf("%d equations, %v", len(p.Costs), err)
	}
}
