package main

import (
	"context"
	"iter"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/formats"
)

// eachGraph yields the graphs of the files in turn. A bad line of a stream, or a
// file that cannot be read, takes one place and fails when it is loaded.
func eachGraph(a *app, paths []string, opts formats.GraphOptions) iter.Seq[input[*certificates.Graph]] {
	return func(yield func(input[*certificates.Graph]) bool) {
		for _, path := range paths {
			if !yieldGraphs(a, path, opts, yield) {
				return
			}
		}
	}
}

func yieldGraphs(a *app, path string, opts formats.GraphOptions, yield func(input[*certificates.Graph]) bool) bool {
	emit := func(streamed bool, g *certificates.Graph, notes []string, err error) bool {
		return yield(input[*certificates.Graph]{path, streamed, func() (*certificates.Graph, []string, error) { return g, notes, err }})
	}
	source, err := formats.Open(path, a.stdin)
	if err != nil {
		return emit(false, nil, nil, err)
	}
	defer func() { _ = source.Close() }()
	reader, err := guardSource(a, path, func(ctx context.Context) (*formats.GraphReader, error) {
		defer closeWhenDone(ctx, source)()
		return formats.NewGraphReader(source, opts)
	})
	if err != nil {
		return emit(false, nil, nil, err)
	}
	if !reader.IsStream() {
		g, err := guardSource(a, path, func(ctx context.Context) (*certificates.Graph, error) {
			defer closeWhenDone(ctx, source)()
			return reader.Next()
		})
		if err != nil {
			return emit(false, nil, nil, err)
		}
		return emit(false, g, source.Notes(), nil)
	}
	for told := 0; reader.More(); {
		g, err := reader.Next()
		var notes []string
		if err == nil {
			notes = source.Notes()[told:]
			told += len(notes)
		}
		if !emit(true, g, notes, err) {
			return false
		}
	}
	return true
}
