package main

import (
	"fmt"
	"io"
	"math"

	"gonum.org/v1/gonum/stat"
)

// An outcomePair is one command, run by the old program and by the new.
type outcomePair struct {
	old, new outcome
	floorMB  float64 // the peak of a program that does nothing: Linux reports no less than bench's own
}

// A comparison is a table of pairs that ends with the geometric means of new ÷ old.
type comparison struct {
	table
	wall, user, memory ratios
}

type ratios []float64

func newComparison(w io.Writer, what string) *comparison {
	return &comparison{table: newTable(w, what, "digits or status",
		"old s", "new s", "ratio", "old user s", "new user s", "ratio", "old MB", "new MB", "ratio")}
}

func (c *comparison) add(name string, pair outcomePair) {
	answer := pair.new.provedDigits()
	if before := pair.old.provedDigits(); before != answer {
		answer = before + " → " + answer
	}
	before, after := pair.old.Run, pair.new.Run
	// Two peaks at the floor were not measured, and their ratio of 1 would dilute the mean.
	memory := "–"
	if max(before.PeakMB, after.PeakMB) > pair.floorMB {
		memory = c.memory.add(before.PeakMB, after.PeakMB)
	}
	c.row(name, answer,
		figure(before.Seconds), figure(after.Seconds), c.wall.add(before.Seconds, after.Seconds),
		figure(before.UserSeconds), figure(after.UserSeconds), c.user.add(before.UserSeconds, after.UserSeconds),
		figure(before.PeakMB), figure(after.PeakMB), memory)
}

func (c *comparison) finish() {
	c.row("geometric mean", "", "", "", c.wall.mean(), "", "", c.user.mean(), "", "", c.memory.mean())
	_, _ = fmt.Fprintln(c.w)
}

// add returns the ratio as a cell. It keeps none of a figure that is too small for the clock.
func (r *ratios) add(before, after float64) string {
	ratio := after / before
	if ratio > 0 && !math.IsInf(ratio, 0) {
		*r = append(*r, ratio)
	}
	return figure(ratio)
}

func (r ratios) mean() string {
	if len(r) == 0 {
		return "–"
	}
	return figure(stat.GeometricMean(r, nil))
}
