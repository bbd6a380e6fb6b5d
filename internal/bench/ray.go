package main

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
)

func init() { register(rayCommand) }

func rayCommand(b *bench) *cobra.Command {
	var sizes []int
	var digits int
	cmd := &cobra.Command{
		Use:   "ray",
		Short: "Time the end of a ray in TA, beside one membership test at its lower bound",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return b.ray(cmd.OutOrStdout(), sizes, digits) },
	}
	cmd.Flags().IntSliceVar(&sizes, "sizes", []int{30, 100, 300}, "orders of the random matrices")
	cmd.Flags().IntVar(&digits, "digits", 20, "digits of the enclosure")
	return cmd
}

func (b *bench) ray(w io.Writer, sizes []int, digits int) error {
	t := newTable(w, "n", "digits", "ray, CPU s", "membership, CPU s", "ratio")
	for _, n := range sizes {
		file := filepath.Join(b.scratch, "ray.txt")
		if err := os.WriteFile(file, []byte(randomUnitDiagonal(n)), 0o666); err != nil {
			return err
		}
		ray, err := b.ask(b.best, "trig", "star", file, "--digits", strconv.Itoa(digits))
		if err != nil {
			return err
		}
		if ray.Run.Code != 0 || ray.Answer.Digits == nil {
			return fmt.Errorf("the ray of order %d is %s: %s", n, ray.Answer.Status, ray.Answer.Reason)
		}
		member, err := b.ask(b.best, "trig", "star", file, "--lambda", *ray.Answer.Lower)
		if err != nil {
			return err
		}
		if member.Answer.Status != "proved" {
			return fmt.Errorf("membership at the lower bound of order %d is %s", n, member.Answer.Status)
		}
		t.row(strconv.Itoa(n), strconv.Itoa(*ray.Answer.Digits), figure(ray.Run.CPUSeconds), figure(member.Run.CPUSeconds),
			figure(ray.Run.CPUSeconds/member.Run.CPUSeconds))
	}
	return nil
}

// randomUnitDiagonal spells a symmetric matrix whose other entries are uniform in [−1, 1].
func randomUnitDiagonal(n int) string {
	var text strings.Builder
	for i := range n {
		for j := range n {
			entry := 1.0
			if i != j {
				entry = 2*rand.New(rand.NewPCG(uint64(min(i, j)), uint64(max(i, j)))).Float64() - 1
			}
			fmt.Fprintf(&text, "%.6f ", entry)
		}
		text.WriteByte('\n')
	}
	return text.String()
}
