package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/stat"
)

func init() { register(auditCommand) }

func auditCommand(b *bench) *cobra.Command {
	return &cobra.Command{
		Use:     "audit DIR [NAME]...",
		Short:   "Time the audit of CSDP's output beside CSDP itself",
		Long:    "Runs CSDP on the named files NAME.dat-s of DIR, or on all of them, and conecert audit on the pair that it writes.",
		Example: "  go run ./internal/bench audit sdplib theta3 arch0",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			files, err := sdpFiles(args[0], args[1:], 0)
			if err != nil {
				return err
			}
			return b.raceAudits(cmd.OutOrStdout(), files)
		},
	}
}

func (b *bench) raceAudits(w io.Writer, files []sdpFile) error {
	const pair = "pair.sol"
	t := newTable(w, "problem", "verdict", "audit s", "CSDP s", "÷ CSDP", "audit MB", "CSDP MB")
	var ratios []float64
	for _, file := range files {
		theirs, err := b.best("csdp", file.path, pair)
		if err != nil {
			return fmt.Errorf("%s: %w", file.name, err)
		}
		ours, err := b.ask(b.best, "audit", file.path, pair)
		if err != nil {
			return fmt.Errorf("%s: %w", file.name, err)
		}
		ratio := ours.Run.Seconds / theirs.Seconds
		t.row(file.name, ours.Answer.Status, figure(ours.Run.Seconds), figure(theirs.Seconds), figure(ratio), figure(ours.Run.PeakMB), figure(theirs.PeakMB))
		ratios = append(ratios, ratio)
	}
	_, err := fmt.Fprintf(w, "\nOn %d threads, an audit takes %.2f of the time of CSDP, as a geometric mean.\n", b.threads, stat.GeometricMean(ratios, nil))
	return err
}
