package conic

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/conic/conictest"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/verify"
)

// three is inf y with [[y, 3], [3, y]] ⪰ 0.
const three = "1;1;2;1;0 1 1 2 -3;1 1 1 1 1;1 1 2 2 1"

func asking(digits int) topic.Options {
	return topic.Options{Settings: run.Settings{Threads: 1}, Digits: digits}
}

func TestSDPReportsEachIterateAndCertifiesTheValue(t *testing.T) {
	opts, reports := asking(9), 0
	opts.Progress = func(stage string, done, total int64) {
		reports++
		if done < 0 || done >= total {
			t.Errorf("%s: %d of %d", stage, done, total)
		}
	}
	result, err := SDP(t.Context(), conictest.Read(t, three).SDP(), nil, opts)
	if err != nil || !result.Complete {
		t.Fatalf("%v, %s", err, result.Reason)
	}
	proved, err := verify.Certificate(t.Context(), result.Certificate, verify.Options{})
	claim, value := proved.Claim(), big.NewRat(3, 1)
	if err != nil || !claim.Range().Reaches(9, false) || claim.Lower.Cmp(value) > 0 || claim.Upper.Cmp(value) < 0 {
		t.Errorf("%v, %v", claim, err)
	}
	if reports == 0 || len(result.History) != reports || result.Estimate != nil || result.Given != nil {
		t.Errorf("%d reports of %d iterates, the estimate %v, the start %v", reports, len(result.History), result.Estimate, result.Given)
	}
}

func TestSDPJudgesItsStart(t *testing.T) {
	p := conictest.Read(t, three).SDP()
	for y, feasible := range map[int64]bool{2: false, 3: true} {
		start, err := NewStart(p, []*big.Rat{big.NewRat(y, 1)}, nil)
		if err != nil {
			t.Fatal(err)
		}
		result, err := SDP(t.Context(), p, start, asking(7))
		if err != nil || !result.Complete || *result.Given.Feasible != feasible || result.Given.Value.Cmp(start.Y[0]) != 0 {
			t.Errorf("y = %d: %+v, %q, %v", y, result.Given, result.Reason, err)
		}
	}
}

func TestAStartMustFit(t *testing.T) {
	p, one := conictest.Read(t, three).SDP(), big.NewRat(1, 1)
	if _, err := NewStart(p, []*big.Rat{one, one}, nil); err == nil {
		t.Error("a y that is too long is accepted")
	}
	if _, err := NewStart(p, []*big.Rat{one}, []certificates.SDPEntry{{Col: 2, Value: one}}); err == nil {
		t.Error("an entry outside its block is accepted")
	}
}

func TestAMalformedProblemIsNoRejection(t *testing.T) {
	p := conictest.Read(t, three).SDP()
	p.Costs[0] = nil
	_, err := SDP(t.Context(), p, nil, asking(7))
	if err == nil || errors.Is(err, verify.ErrRejected) || !strings.HasPrefix(err.Error(), "malformed problem") {
		t.Errorf("got %v", err)
	}
}
