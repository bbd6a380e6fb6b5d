package main

import (
	_ "embed"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/internal/num/dd"
	"github.com/conecert/conecert/internal/num/dense"
)

func init() { register(kernelsCommand) }

//go:embed openblas/timer.c
var openBLASTimer []byte

func kernelsCommand(b *bench) *cobra.Command {
	var sizes []int
	cmd := &cobra.Command{
		Use:     "kernels",
		Short:   "Time the matrix product and Cholesky's method beside OpenBLAS, and in double-double",
		Long:    "Needs a C compiler and OpenBLAS (Debian: gcc libopenblas-dev). Runs on one thread and on --threads.",
		Example: "  go run ./internal/bench kernels --sizes 100,2000",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return b.kernels(cmd.OutOrStdout(), sizes) },
	}
	cmd.Flags().IntSliceVar(&sizes, "sizes", []int{10, 50, 200, 500, 2000}, "orders of the matrices")
	return cmd
}

// A kernelCase is one routine at one size, timed as the least of some rounds of repeated calls.
type kernelCase struct {
	routine    string
	n, threads int
}

func (c kernelCase) flops() float64 {
	cube := math.Pow(float64(c.n), 3)
	if c.routine == "gemm" {
		return 2 * cube
	}
	return cube / 3
}

func (c kernelCase) repeats() int { return int(min(max(1e8/c.flops(), 1), 5000)) }
func (c kernelCase) rounds() int  { return int(min(max(5e10/c.flops(), 6), 50)) }

func (c kernelCase) time(rounds int, call func()) float64 {
	least, repeats := math.Inf(1), c.repeats()
	for range rounds {
		start := time.Now()
		for range repeats {
			call()
		}
		least = min(least, time.Since(start).Seconds()/float64(repeats))
	}
	return least
}

// ours times float64 and double-double on the same diagonally dominant matrices.
func (c kernelCase) ours() (plain, double float64) {
	a, b, out := dense.New(c.n, c.n), dense.New(c.n, c.n), dense.New(c.n, c.n)
	wideA, wideB, wideOut := dd.New(c.n, c.n), dd.New(c.n, c.n), dd.New(c.n, c.n)
	for i := range a.Data {
		a.Data[i], b.Data[i] = rand.Float64(), rand.Float64()
		if i%(c.n+1) == 0 {
			a.Data[i] += float64(c.n)
		}
		wideA.Data[i].Hi, wideB.Data[i].Hi = a.Data[i], b.Data[i]
	}
	fewer := max(2, c.rounds()/10)
	if c.routine == "gemm" {
		return c.time(c.rounds(), func() { dense.Gemm(c.threads, false, false, 1, a, b, 0, out) }),
			c.time(fewer, func() { dd.Gemm(c.threads, false, false, dd.Float{Hi: 1}, wideA, wideB, dd.Float{}, wideOut) })
	}
	mustFactor := func(ok bool) {
		if !ok {
			panic("a diagonally dominant matrix was refused")
		}
	}
	return c.time(c.rounds(), func() { copy(out.Data, a.Data); mustFactor(dense.Cholesky(c.threads, out)) }),
		c.time(fewer, func() { copy(wideOut.Data, wideA.Data); mustFactor(dd.Cholesky(c.threads, wideOut)) })
}

// openBLAS returns the seconds that the compiled timer prints, and how OpenBLAS describes itself.
func (c kernelCase) openBLAS(b bench, timer string) (float64, string, error) {
	b.threads = c.threads
	run, err := b.measure(timer, c.routine, strconv.Itoa(c.n), strconv.Itoa(c.rounds()), strconv.Itoa(c.repeats()))
	if err != nil {
		return 0, "", err
	}
	number, version, _ := strings.Cut(strings.TrimSpace(string(run.stdout)), " ")
	seconds, err := strconv.ParseFloat(number, 64)
	if err != nil {
		return 0, "", fmt.Errorf("OpenBLAS's %s failed with exit %d", c.routine, run.Code)
	}
	return seconds, version, nil
}

func (b *bench) compileTimer() (string, error) {
	timer := filepath.Join(b.scratch, "timer")
	if err := os.WriteFile(timer+".c", openBLASTimer, 0o600); err != nil {
		return "", err
	}
	run, err := b.measure("cc", "-O2", "-o", timer, timer+".c", "-lopenblas")
	if err == nil && run.Code != 0 {
		err = fmt.Errorf("cannot compile against OpenBLAS:\n%s", run.stderr)
	}
	return timer, err
}

func (b *bench) kernels(w io.Writer, sizes []int) error {
	if len(sizes) == 0 || slices.Min(sizes) < 1 {
		return fmt.Errorf("--sizes must be positive")
	}
	timer, err := b.compileTimer()
	if err != nil {
		return err
	}
	t := newTable(w, "routine", "n", "threads", "conecert GFlop/s", "OpenBLAS GFlop/s", "of OpenBLAS", "double-double ÷ float64")
	var version string
	for _, routine := range []string{"gemm", "cholesky"} {
		for _, n := range sizes {
			for _, threads := range slices.Compact([]int{1, b.threads}) {
				c := kernelCase{routine, n, threads}
				var theirs float64
				if theirs, version, err = c.openBLAS(*b, timer); err != nil {
					return err
				}
				plain, double := c.ours()
				t.row(routine, strconv.Itoa(n), strconv.Itoa(threads), figure(c.flops()/plain/1e9), figure(c.flops()/theirs/1e9),
					percent(theirs/plain), figure(double/plain))
			}
		}
	}
	_, err = fmt.Fprintf(w, "\nconecert's %s kernels, and %s.\n", dense.Kernels(), version)
	return err
}
