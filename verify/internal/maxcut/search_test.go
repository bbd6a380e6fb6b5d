package maxcut

import (
	"errors"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify/internal/proof"
)

func TestSearchHasALimitOnVertices(t *testing.T) {
	var guide certificates.CutSearch
	for v := range searchVertices + 1 {
		guide.Order, guide.Factor = append(guide.Order, v), append(guide.Factor, make([]int32, v+1))
	}
	if err := checkGuide(&guide, len(guide.Order)); !errors.Is(err, proof.ErrRejected) {
		t.Errorf("got %v", err)
	}
}
