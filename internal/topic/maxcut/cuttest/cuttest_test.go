package cuttest

import (
	"testing"

	"github.com/conecert/conecert/internal/topic/maxcut/model"
)

func TestMaximaOfCyclesAndCompleteGraphs(t *testing.T) {
	for n := 3; n <= 8; n++ {
		cycle, complete := Maximum(model.MaxCut(Cycle(n)).Graph), Maximum(model.MaxCut(Complete(n)).Graph)
		if cycle.Int64() != int64(n-n%2) || complete.Int64() != int64(n*n/4) {
			t.Errorf("n = %d: got %v and %v", n, cycle, complete)
		}
	}
}
