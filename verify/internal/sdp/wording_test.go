package sdp

import (
	"testing"

	"github.com/conecert/conecert/certificates"
)

func TestConicCountsScalarsAndMatrices(t *testing.T) {
	matrix, vector := certificates.Block{Cone: certificates.ConePSD, Size: 5}, certificates.Block{Cone: certificates.ConeFree, Size: 3}
	for want, blocks := range map[string][]certificates.Block{
		"3 variables": {vector}, "2 matrix variables": {matrix, matrix}, "3 scalar variables, 1 matrix variable": {vector, matrix},
	} {
		if got := sayConicBlocks(blocks, "variable"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
