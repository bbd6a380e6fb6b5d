package main

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"time"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/cmd/internal/check"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/internal/output/chart"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic/trig/slice"
)

func newTrigSliceCommand(a *app) *cobra.Command {
	matrices := &matrixReader{app: a}
	cmd := &cobra.Command{
		Use:   "slice [MATRIX MATRIX]",
		Short: "Draw a plane section of TA, the cut polytope and the elliptope",
		Long: `Draw the plane through I and two matrices of order 3 to 6 with unit diagonals, or
by default a plane of order 5 that shows TA is not convex. The picture and the
areas come from floating point: they prove nothing.`,
		Example: "  conecert trig slice --plot slice.svg",
		Args:    arguments(0, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			plane, err := a.readTrigPlane(args, matrices)
			if err != nil {
				return err
			}
			start := time.Now()
			section, err := plane.Section(cmd.Context())
			out := &answer{Report: report.Report{Kind: "trig-slice", Reason: "a drawing in floating point proves nothing", Solve: time.Since(start)}}
			if err != nil {
				out.Reason, out.code = run.Stopped(cmd.Context(), "before the section was drawn"), report.Partial
				return a.finish(out)
			}
			if err := a.savePlot(chart.Square, section.Plot); err != nil {
				return err
			}
			describeTrigSection(out, section)
			if a.plot == "" {
				a.warn("add --plot FILE.svg to save the picture")
			}
			out.AddLine("plot", a.plot)
			return a.finish(out)
		},
	}
	matrices.addTrigFlags(cmd)
	a.addPlotFlag(cmd, "the section")
	refuseFlag(cmd, "output", "a drawing has no certificate; --plot saves it")
	refuseFlag(cmd, "title", "a drawing has no certificate")
	ignoreFlag(cmd, "digits", "it draws in floating point")
	return cmd
}

func (a *app) readTrigPlane(paths []string, matrices *matrixReader) (slice.Plane, error) {
	switch len(paths) {
	case 0:
		if a.format != "" {
			return slice.Plane{}, errors.New("--format names the format of the matrices, and none is given")
		}
		return slice.DefaultPlane(), nil
	case 1:
		return slice.Plane{}, errors.New("a plane through I needs two matrices; give none for the default plane")
	}
	var points [2][][]*big.Rat
	for i, path := range paths {
		matrix, err := readInput(a, path, matrices.read)
		if err != nil {
			return slice.Plane{}, err
		}
		if matrix.Rows > slice.MaxOrder {
			return slice.Plane{}, fmt.Errorf("%s has %d rows, past the limit of %d for a section", path, matrix.Rows, slice.MaxOrder)
		}
		if hint := check.DiagonalHint(matrix); hint != "" {
			return slice.Plane{}, fmt.Errorf("%s: %s", path, hint)
		}
		points[i] = matrix.Dense()
	}
	plane, err := slice.NewPlane(points[0], points[1])
	if err != nil {
		return plane, fmt.Errorf("%s and %s: %w", paths[0], paths[1], err)
	}
	return plane, nil
}

func describeTrigSection(out *answer, s slice.Section) {
	share := func(area float64) float64 { return math.Round(1000*area/slice.Area(s.CutPolytope)) / 1000 }
	ta, elliptope := share(slice.Area(s.TA)), share(slice.Area(s.Elliptope))
	out.Add(report.NewField("estimated_areas", report.Object(report.NewField("ta", ta), report.NewField("cut_polytope", 1), report.NewField("elliptope", elliptope))))
	out.AddLine("areas", fmt.Sprintf("TA %.3f, cut polytope 1, elliptope %.3f (not proved)", ta, elliptope))
}
