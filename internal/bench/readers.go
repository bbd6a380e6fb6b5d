package main

import (
	"bytes"
	"compress/gzip"
	"io"
	"math"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/formats"
)

func init() { register(readersCommand) }

func readersCommand(*bench) *cobra.Command {
	var items int
	cmd := &cobra.Command{
		Use:     "readers",
		Short:   "Time each reader on a generated file, and on one ten times as long",
		Example: "  go run ./internal/bench readers --items 50000",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return benchReaders(cmd.OutOrStdout(), max(items, 100)) },
	}
	cmd.Flags().IntVar(&items, "items", 15_000, "entries, edges, clauses or terms in the smaller file")
	return cmd
}

func benchReaders(w io.Writer, items int) error {
	t := newTable(w, "format", "file MB", "seconds", "allocated MB", "growth of the file", "of the time", "of the memory")
	for _, format := range readerFormats {
		small, err := format.measure(items)
		if err != nil {
			return err
		}
		large, err := format.measure(10 * items)
		if err != nil {
			return err
		}
		t.row(format.name, figure(large.fileMB), figure(large.seconds), figure(large.allocatedMB),
			figure(large.fileMB/small.fileMB), figure(large.seconds/small.seconds), figure(large.allocatedMB/small.allocatedMB))
	}
	return nil
}

// A readerFormat writes files with about n items, and reads them.
type readerFormat struct {
	name  string
	write func(n int) string
	read  func(*formats.Source) error
}

// A readingCost counts all that is allocated, which bounds the peak.
type readingCost struct{ fileMB, seconds, allocatedMB float64 }

// measure takes the best of three readings.
func (f readerFormat) measure(items int) (readingCost, error) {
	text := f.write(items)
	cost := readingCost{fileMB: float64(len(text)) / 1e6, seconds: math.Inf(1)}
	for range 3 {
		var before, after runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&before)
		start := time.Now()
		source, err := formats.NewSource(f.name, strings.NewReader(text))
		if err == nil {
			err = f.read(source)
		}
		if err != nil {
			return cost, err
		}
		cost.seconds = min(cost.seconds, time.Since(start).Seconds())
		runtime.ReadMemStats(&after)
		cost.allocatedMB = float64(after.TotalAlloc-before.TotalAlloc) / 1e6
	}
	return cost, nil
}

func gzipText(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, text) // a buffer accepts every write
	_ = w.Close()
	return packed.String()
}
