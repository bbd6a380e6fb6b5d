package main

import (
	"testing"

	"github.com/conecert/conecert/cmd/internal/report"
)

const certificate = "../../testdata/certificates/sdp.json"

func TestEachFlagReachesTheCheck(t *testing.T) {
	for _, c := range []struct {
		args []string
		want report.Exit
	}{
		{[]string{certificate, "--problem", "../../examples/sqrt2.dat-s", "--expect", "enclosed", "--threads", "1"}, report.Done},
		{[]string{"--problem", "../../examples/gap.dat-s", certificate}, report.Rejected},
		{[]string{certificate, "--expect", "optimal"}, report.Rejected},
		{[]string{certificate, "--expect", ""}, report.BadInput},
		{[]string{certificate, "--problem", ""}, report.BadInput},
		{[]string{certificate, "--problem", "../../examples/sqrt2.dat-s", "--format", "other"}, report.BadInput},
		{[]string{certificate, "--method", "other"}, report.BadInput},
		{[]string{certificate, "--max-memory", "1KB"}, report.BadInput},
		{[]string{certificate, "--unknown"}, report.BadInput},
		{[]string{certificate, certificate}, report.BadInput},
		{nil, report.BadInput},
	} {
		err := run(c.args)
		if got := report.CodeOf(err); got != c.want {
			t.Errorf("%q: exit code %d (%v), want %d", c.args, got, err, c.want)
		}
	}
}
