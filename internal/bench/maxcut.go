package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/internal/num/sparse"
	"github.com/conecert/conecert/internal/output/atomicfile"
)

func init() {
	register(cutRelaxationCommand)
	register(cutExactCommand)
	register(cutTorusCommand)
}

func cutRelaxationCommand(b *bench) *cobra.Command {
	var digits int
	var alone bool
	cmd := &cobra.Command{
		Use:     "maxcut GRAPH...",
		Short:   "Time a cut with its proved bound beside DSDP on the same relaxation",
		Example: "  go run ./internal/bench maxcut gset/G1.txt gset/G22.txt",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			t := newTable(cmd.OutOrStdout(), "graph", "cut", "bound", "conecert s", "proving", "MB", "DSDP s", "÷ DSDP")
			return eachCutFile(paths, func(path string) error { return b.raceCut(t, path, digits, alone) })
		},
	}
	cmd.Flags().IntVar(&digits, "digits", 6, "digits of the relaxation")
	cmd.Flags().BoolVar(&alone, "alone", false, "leave DSDP out")
	return cmd
}

func eachCutFile(paths []string, visit func(path string) error) error {
	for _, path := range paths {
		absolute, err := filepath.Abs(path)
		if err == nil {
			err = visit(absolute)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	return nil
}

// askInFull is ask for a run that must do all that it is asked.
func (b *bench) askInFull(how func(string, ...string) (measurement, error), args ...string) (outcome, error) {
	out, err := b.ask(how, args...)
	if err == nil && out.Run.Code != 0 {
		err = fmt.Errorf("exit %d: %s", out.Run.Code, out.Answer.Reason)
	}
	return out, err
}

func (b *bench) raceCut(t table, path string, digits int, alone bool) error {
	ours, err := b.askInFull(b.best, "maxcut", path, "--digits", strconv.Itoa(digits), "-o", "certificate.json")
	if err != nil {
		return err
	}
	var theirs measurement
	if !alone {
		if _, err := b.askInFull(b.measure, "maxcut", path, "--digits", "2", "--write-sdpa", "relaxation.dat-s"); err != nil {
			return err
		}
		if theirs, err = b.best("dsdp5", "relaxation.dat-s"); err != nil {
			return err
		}
	}
	t.row(filepath.Base(path), *ours.Answer.Lower, *ours.Answer.Upper, figure(ours.Run.Seconds), percent(ours.Answer.Seconds.Prove/ours.Run.Seconds),
		figure(ours.Run.PeakMB), figure(theirs.Seconds), figure(ours.Run.Seconds/theirs.Seconds))
	return nil
}

func cutExactCommand(b *bench) *cobra.Command {
	return &cobra.Command{
		Use:     "maxcut-exact GRAPH...",
		Short:   "Time proved maximum cuts, and the checks of their certificates",
		Example: "  go run ./internal/bench maxcut-exact biqmac/g05_60.* biqmac/g05_100.0",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			t := newTable(cmd.OutOrStdout(), "graph", "optimum", "tree nodes", "whole run s", "solving s", "check alone s", "certificate MB")
			return eachCutFile(paths, func(path string) error { return b.timeExactCut(t, path) })
		},
	}
}

func (b *bench) timeExactCut(t table, path string) error {
	ours, err := b.askInFull(b.measure, "maxcut", path, "--exact", "-o", "certificate.json")
	if err != nil {
		return err
	}
	var tree struct{ Nodes int }
	checked, checkErr := b.askInFull(b.measure, "check", "certificate.json")
	file, statErr := os.Stat(filepath.Join(b.scratch, "certificate.json"))
	if err := cmp.Or(checkErr, statErr, json.Unmarshal(ours.Run.stdout, &tree)); err != nil {
		return err
	}
	t.row(filepath.Base(path), *ours.Answer.Lower, strconv.Itoa(tree.Nodes), figure(ours.Run.Seconds), figure(ours.Answer.Seconds.Solve),
		figure(checked.Run.Seconds), figure(float64(file.Size())/1e6))
	return nil
}

func cutTorusCommand(b *bench) *cobra.Command {
	var sides []int
	cmd := &cobra.Command{
		Use:   "maxcut-torus",
		Short: "Measure time and memory against the Cholesky factor's fill, on toroidal grids with weights ±1",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			t := newTable(cmd.OutOrStdout(), "vertices", "entries of the factor", "s", "MB", "bytes an entry")
			for _, side := range sides {
				fill, err := writeTorus(filepath.Join(b.scratch, "torus.txt"), max(3, side))
				if err != nil {
					return err
				}
				ours, err := b.askInFull(b.measure, "maxcut", "torus.txt", "-o", "certificate.json")
				if err != nil {
					return err
				}
				t.row(strconv.Itoa(side*side), figure(fill), figure(ours.Run.Seconds), figure(ours.Run.PeakMB), figure(1e6*ours.Run.PeakMB/fill))
			}
			return nil
		},
	}
	cmd.Flags().IntSliceVar(&sides, "sides", []int{141, 447}, "vertices along a side of each grid")
	return cmd
}

// writeTorus writes a random grid, and returns the number of entries in the Cholesky factor of its Laplacian.
func writeTorus(path string, side int) (fill float64, err error) {
	n, random := side*side, rand.New(rand.NewPCG(1, uint64(side)))
	var entries []sparse.Entry
	for v := range n {
		entries = append(entries, sparse.Entry{Row: v, Col: v - v%side + (v+1)%side, Value: 1}, sparse.Entry{Row: v, Col: (v + side) % n, Value: 1})
	}
	err = atomicfile.Write(path, func(w io.Writer) error {
		out := bufio.NewWriter(w)
		_, _ = fmt.Fprintln(out, n, len(entries)) // Flush repeats an error
		for _, e := range entries {
			_, _ = fmt.Fprintln(out, e.Row+1, e.Col+1, 2*random.IntN(2)-1)
		}
		return out.Flush()
	})
	return float64(sparse.Analyse(sparse.New(n, entries), nil).Fill), err
}
