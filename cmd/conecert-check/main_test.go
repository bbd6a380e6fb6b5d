package main

import (
	"flag"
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
		{[]string{certificate, "--question", "solve", "--at-least", "1.41", "--at-most", "3/2"}, report.Done},
		{[]string{certificate, "--question", "psd"}, report.Rejected},
		{[]string{certificate, "--at-most", "1.41"}, report.Rejected},
		{[]string{certificate, "--at-least", "1.42"}, report.Rejected},
		{[]string{certificate, "--question", ""}, report.BadInput},
		{[]string{certificate, "--at-most", ""}, report.BadInput},
		{[]string{certificate, "--at-most", "1", "--at-most", "2"}, report.BadInput},
		{[]string{certificate, certificate}, report.Done},
		{[]string{"--manifest", "../../examples/ci/claims.txt"}, report.Done},
		{nil, report.BadInput},
	} {
		err := run(c.args)
		if got := report.CodeOf(err); got != c.want {
			t.Errorf("%q: exit code %d (%v), want %d", c.args, got, err, c.want)
		}
	}
}

func TestHelpSpellsFlagsWithTwoDashes(t *testing.T) {
	flags := flag.NewFlagSet(program, flag.ContinueOnError)
	flags.String("problem", "", "compare with this `file`")
	flags.Bool("json", false, "print JSON")
	want := "  --json               print JSON\n  --problem file       compare with this file\n"
	if got := listFlags(flags); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
