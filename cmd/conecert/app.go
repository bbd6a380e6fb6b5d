package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/blas/blas64"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/check"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/output/chart"
	"github.com/conecert/conecert/prove"
	"github.com/conecert/conecert/verify"
)

// An app holds the streams and the flags that commands share.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer

	json, relative  bool
	verbose         bool
	title           string
	output, format  string
	digits, threads int
	seed            uint64
	timeLimit       time.Duration
	maxMemory       check.MemoryLimit
	plot, writeSDPA string
	solution        string
	tree            treeFlags
	checkpointed    atomic.Bool // the file of -o holds earlier work of this run

	names *certificates.Names // from solve --names

	progress     *progressDisplay
	progressJSON bool

	ctx      context.Context // the command's; see holdToLimits
	reading  context.Context // ends a moment later
	delivery delivery
}

func (a *app) addSharedFlags(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.BoolVar(&a.json, "json", false, "print one JSON object for each problem")
	flags.StringVarP(&a.output, "output", "o", "", "write the certificate to this `file` (.gz compresses it)")
	flags.StringVar(&a.title, "title", "", "keep this `text` in the certificate, as the author's unverified words")
	flags.IntVar(&a.digits, "digits", 0, "reach a width of at most 10^-`D` (default 7; 5 for Max-Cut relaxations)")
	flags.BoolVar(&a.relative, "relative", false, "count digits relative to the value, even below 1")
	flags.DurationVar(&a.timeLimit, "time-limit", 0, "stop after this time, such as 30s, and report and save the best that is proved")
	flags.IntVar(&a.threads, "threads", 0, "cores to use (default all)")
	flags.Uint64Var(&a.seed, "seed", 1, "seed of every random choice")
	flags.StringVar(&a.format, "format", "", "the format of the input, in place of detecting it")
	flags.BoolVar(&a.progressJSON, "progress-json", false, "print progress on standard error as lines of JSON, terminal or not")
	flags.Var(&a.maxMemory, "max-memory", "refuse or stop work that needs more memory, such as 2GB (default what is free)")
}

// addPlotFlag gives cmd the flag --plot; see savePlot.
func (a *app) addPlotFlag(cmd *cobra.Command, what string) {
	cmd.Flags().StringVar(&a.plot, "plot", "", "draw "+what+" to this `file` (.svg, .png or .pdf)")
}

// addWriteSDPAFlag gives cmd the flag --write-sdpa; see saveSDPA.
func (a *app) addWriteSDPAFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&a.writeSDPA, "write-sdpa", "", "write the semidefinite program to this `file`")
}

// start checks the shared flags and applies them, before any command runs.
func (a *app) start(cmd *cobra.Command, args []string) error {
	if err := cmp.Or(checkRefusedFlags(cmd), a.checkFlags(cmd)); err != nil {
		return err
	}
	if err := probeOutputs(inputFiles(cmd, args), a.output, a.plot, a.writeSDPA, a.solution); err != nil {
		return err
	}
	if a.threads == 0 {
		a.threads = runtime.GOMAXPROCS(0)
	} else if a.threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(a.threads)
	}
	a.prepareHeap()
	blas64.Use(dense.BLAS{Threads: a.threads})
	a.progress = newProgressDisplay(a.stderr, a.progressJSON)
	a.warnOfIgnoredFlags(cmd)
	// Messages count in MB, so they would speak of a limit of 0.
	if limit := int64(a.maxMemory); limit > 0 && limit < 1e6 {
		a.warn(fmt.Sprintf("--max-memory is only %d bytes; a size such as 500MB or 2GB needs its unit", limit))
	}
	return nil
}

func (a *app) checkFlags(cmd *cobra.Command) error {
	const mostThreads = 4096
	given := cmd.Flags().Changed
	switch {
	case given("digits") && (a.digits < 1 || a.digits > exact.MaxExponent):
		return fmt.Errorf("--digits must be from 1 to the limit of %d", exact.MaxExponent)
	case a.threads < 0 || a.threads > mostThreads:
		return fmt.Errorf("--threads must be from 1 to %d", mostThreads)
	case !utf8.ValidString(a.title):
		return errors.New("--title is not valid UTF-8")
	case a.timeLimit < 0:
		return errors.New("--time-limit must not be negative")
	case a.plot != "":
		return chart.CheckName(a.plot)
	}
	return nil
}

// options returns the shared flags as package prove takes them.
func (a *app) options() prove.Options {
	opts := prove.Options{Digits: a.digits, Relative: a.relative, Threads: a.threads, Seed: a.seed, MaxMemory: a.maxMemory.Bytes()}
	if a.progress != nil {
		opts.Progress = a.progress.show
	}
	if a.verbose {
		began := time.Now()
		opts.Log = func(line string) { a.warn(fmt.Sprintf("%.2fs %s", time.Since(began).Seconds(), line)) }
	}
	return opts
}

// checking returns the shared flags as package verify takes them.
func (a *app) checking() verify.Options {
	return verify.Options{Threads: a.threads, MaxMemory: a.maxMemory.Bytes()}
}

// warn prints a line on standard error.
func (a *app) warn(message string) {
	a.progress.clear()
	report.Say(a.stderr, "conecert", message)
}
