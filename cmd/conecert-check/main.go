// Command conecert-check re-proves a certificate. It contains no solver and
// depends on nothing but the standard library and the trusted packages, so that
// a referee can read all of it.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"

	"github.com/conecert/conecert/cmd/internal/check"
	"github.com/conecert/conecert/cmd/internal/report"
)

const program = "conecert-check"

const usage = `Re-prove conecert certificates, with no solver.

Usage:
  conecert-check CERT... [flags]
  conecert-check --manifest FILE [flags]

Examples:
  conecert-check proof.json --problem examples/sqrt2.dat-s --question solve --at-most 1.5
  conecert-check --manifest examples/ci/claims.txt --junit report.xml

Exit codes: 0 the claim holds, 1 rejected, 2 bad input, 3 undecided, 4 failure.
Of several certificates the worst counts, in the order 0, 3, 1, 2, 4.

Flags:
`

func main() {
	os.Exit(int(report.Run(program, os.Stderr, func() error { return run(os.Args[1:]) })))
}

func run(args []string) error {
	request := check.Command{Request: check.Request{Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr, Program: program}}
	flags := flag.NewFlagSet(program, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	request.AddFlags(flags)
	flags.StringVar(&request.Format, "format", "", "the format `F` of the file of --problem")
	flags.BoolVar(&request.JSON, "json", false, "print one JSON object for each certificate")
	flags.BoolVar(&request.Relative, "relative", false, "count digits relative to the value, even below 1")
	flags.IntVar(&request.Threads, "threads", 0, "use `N` cores (default all)")
	flags.Var(&request.MaxMemory, "max-memory", "refuse a check that needs more memory than this `size`, such as 2GB (default what is free)")
	flags.Uint64("seed", 1, "has no effect: a check never uses a `seed` that someone could choose")
	timeLimit := flags.Duration("time-limit", 0, "leave the check undecided after this `time`, such as 30s")
	version := flags.Bool("version", false, "print the version")

	files, err := check.ParseInterspersed(flags, args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Print(usage, listFlags(flags))
		return nil
	case err != nil:
		return fmt.Errorf("%w; see %s --help", err, program)
	case *version:
		fmt.Println(program, "version", report.Version)
		return nil
	}
	return request.RunAlone(*timeLimit, files)
}

// listFlags spells the flags as conecert does, with two dashes. Package flag reads both spellings, but prints one dash.
func listFlags(flags *flag.FlagSet) (list string) {
	flags.VisitAll(func(f *flag.Flag) {
		value, meaning := flag.UnquoteUsage(f)
		list += fmt.Sprintf("  --%-18s %s\n", f.Name+" "+value, meaning)
	})
	return list
}
