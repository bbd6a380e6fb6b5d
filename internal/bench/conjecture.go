package main

import (
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/internal/topic/trig/series"
)

func init() { register(conjectureCommand) }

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
