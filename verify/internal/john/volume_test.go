package john

import (
	"errors"
	"testing"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// A little further on, the intervals would panic.
func TestAVolumePastTheRangeOfTheIntervalsIsUndecided(t *testing.T) {
	if _, err := volumes(1, 64, exact.Pow2(1<<27), nil); !errors.Is(err, proof.ErrUndecided) {
		t.Errorf("got %v", err)
	}
}
