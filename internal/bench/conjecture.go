package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/internal/topic/trig/series"
)

func init() {
	register(conjectureCommand)
	register(climbCommand)
}

type conjectureSizes struct{ rational, exact, modular []int }

func conjectureCommand(b *bench) *cobra.Command {
	var sizes conjectureSizes
	cmd := &cobra.Command{
		Use:   "conjecture",
		Short: "Time the checks of Conjecture 4.9, beside plain rational arithmetic on one core",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return b.conjecture(cmd.OutOrStdout(), sizes) },
	}
	cmd.Flags().IntSliceVar(&sizes.rational, "rational", []int{100, 200}, "values of n for plain rationals")
	cmd.Flags().IntSliceVar(&sizes.exact, "exact", []int{100, 200, 1000}, "values of n for the exact method")
	cmd.Flags().IntSliceVar(&sizes.modular, "modular", []int{100_000, 1_000_000}, "values of n for the modular method")
	return cmd
}

func climbCommand(b *bench) *cobra.Command {
	var sizes conjectureSizes
	cmd := &cobra.Command{
		Use:   "conjecture-limit",
		Short: "See how far conjecture gets with no --n, in 2.5 times the time that --n takes",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			t := newTable(cmd.OutOrStdout(), "method", "n", "seconds", "time limit", "n reached", "seconds")
			return cmp.Or(b.climb(t, "exact", sizes.exact), b.climb(t, "modular", sizes.modular))
		},
	}
	cmd.Flags().IntSliceVar(&sizes.exact, "exact", []int{500, 1000}, "values of n for the exact method")
	// Just past a power of two, --n has the fewest rounds for its length of transform, so it is hardest to match.
	cmd.Flags().IntSliceVar(&sizes.modular, "modular", []int{200_000, 1_100_000}, "values of n for the modular method")
	return cmd
}

func (b *bench) climb(t table, method string, sizes []int) error {
	for _, n := range sizes {
		fixed, err := b.askInFull(b.measure, "conjecture", "--method", method, "--n", strconv.Itoa(n))
		if err != nil {
			return err
		}
		limit := fixed.Run.Seconds / 0.4
		free, err := b.askInFull(b.measure, "conjecture", "--method", method, "--time-limit", fmt.Sprintf("%fs", limit))
		if err != nil {
			return err
		}
		var answer struct {
			CheckedTo int `json:"checked_to"`
		}
		if err := json.Unmarshal(free.Run.stdout, &answer); err != nil {
			return err
		}
		t.row(method, strconv.Itoa(n), figure(fixed.Run.Seconds), figure(limit), strconv.Itoa(answer.CheckedTo), figure(free.Run.Seconds))
	}
	return nil
}

func (b *bench) conjecture(w io.Writer, sizes conjectureSizes) error {
	t := newTable(w, "method", "n", "status", "seconds", "peak MB")
	same := func(x *big.Rat, y *big.Int) bool { return x.IsInt() && x.Num().Cmp(y) == 0 }
	for _, n := range sizes.rational {
		start := time.Now()
		if n < 0 || !slices.EqualFunc(series.Definition(n), series.ClosedForm(n), func(x []*big.Rat, y []*big.Int) bool { return slices.EqualFunc(x, y, same) }) {
			return fmt.Errorf("plain rationals do not confirm the rows up to %d", n)
		}
		t.row("plain rationals", strconv.Itoa(n), "equal", figure(time.Since(start).Seconds()), "")
	}
	for _, method := range []struct {
		name  string
		sizes []int
	}{{"exact", sizes.exact}, {"modular", sizes.modular}} {
		for _, n := range method.sizes {
			o, err := b.ask(b.measure, "conjecture", "--n", strconv.Itoa(n), "--method", method.name)
			if err != nil {
				return err
			}
			t.row(method.name, strconv.Itoa(n), o.Answer.Status, figure(o.Run.Seconds), figure(o.Run.PeakMB))
		}
	}
	return nil
}
