package search

import (
	"errors"
	"math/big"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify"
)

// longProblem is inf y with y ≥ 1/2, 1/3, …, and has enough entries for its checker to be set up aside.
func longProblem() *certificates.SDPProblem {
	const rows = 600
	p := &certificates.SDPProblem{Blocks: []certificates.Block{{Cone: certificates.ConeNonnegative, Size: rows}}, Costs: whole(1)}
	for i := range rows {
		p.Entries = append(p.Entries,
			certificates.SDPEntry{Row: i, Col: i, Value: big.NewRat(1, int64(i+2))},
			certificates.SDPEntry{Matrix: 1, Row: i, Col: i, Value: big.NewRat(1, 1)})
	}
	p.Normalize()
	return p
}

func TestACheckerThatIsSetUpAsideJudgesAndRefusesAsAnother(t *testing.T) {
	for _, threads := range []int{1, 2} {
		opts := Options{Digits: 7}
		opts.Threads = threads
		outcome, err := Run(t.Context(), longProblem(), opts)
		if claim := outcome.Proved.Claim(); err != nil || !claim.Range().Reaches(7, false) || claim.Upper.Cmp(big.NewRat(1, 2)) < 0 {
			t.Errorf("%d threads: got %v, %v", threads, claim, err)
		}
		malformed := longProblem()
		malformed.Entries[7].Col = -1
		if _, err := Run(t.Context(), malformed, opts); !errors.Is(err, verify.ErrRejected) {
			t.Errorf("%d threads, a malformed problem: got %v", threads, err)
		}
		opts.MaxMemory = 1000
		if _, err := Run(t.Context(), longProblem(), opts); !errors.Is(err, verify.ErrMemory) {
			t.Errorf("%d threads, no memory: got %v", threads, err)
		}
	}
}
