package formats

import (
	"bytes"
	"math/big"
	"slices"
	"strings"

	"github.com/conecert/conecert/certificates"
)

// A tgfFile is in the Trivial Graph Format: lines "id [label]", a line "#", and lines "id id [label]".
type tgfFile struct {
	vertices, edges []record // the label is the last cell, perhaps empty
	place           map[string]int
}

// isTGF reports whether a lone "#" stands between vertices and the edges that join them.
func isTGF(src *Source) (bool, error) {
	trial := src.fork()
	if bytes.IndexByte(trial.buf[trial.start:], '#') < 0 {
		return false, nil
	}
	file, err := splitTGF(trial)
	if err != nil || len(file.edges) == 0 {
		return false, nil
	}
	mayBeEdge := func(vertex record) bool {
		end, _, _ := strings.Cut(vertex.cells[1], " ")
		_, found := file.place[end]
		return found && end != vertex.cells[0]
	}
	if slices.ContainsFunc(file.vertices, mayBeEdge) {
		return false, src.errorAt(file.vertices[0].line, `the lines above "#" may be edges, or the vertices of TGF: choose --format edges or --format tgf`)
	}
	return true, nil
}

func splitTGF(src *Source) (*tgfFile, error) {
	file := &tgfFile{place: map[string]int{}}
	inEdges := false
	for line, ok := src.nextLine(); ok; line, ok = src.nextLine() {
		words := strings.Fields(string(line))
		_, known := file.place[words[0]]
		switch {
		case string(line) == "#" && !inEdges:
			inEdges = true
		case line[0] == '#':
			return nil, src.errorf(`TGF has no comments, and one line "#"`)
		case !inEdges && known:
			return nil, src.errorf(`the vertex %s is declared twice; in TGF, a line "#" stands above the edges`, quote(words[0]))
		case !inEdges:
			file.place[words[0]] = len(file.vertices)
			file.vertices = append(file.vertices, record{line: src.line, cells: []string{words[0], strings.Join(words[1:], " ")}})
		default:
			_, knownToo := file.place[record{cells: words}.cell(1)]
			if !known || !knownToo {
				return nil, src.errorf(`an edge of TGF joins two of the vertices above "#"`)
			}
			file.edges = append(file.edges, record{line: src.line, cells: []string{words[0], words[1], strings.Join(words[2:], " ")}})
		}
	}
	if !inEdges || len(file.vertices) == 0 || src.err() != nil {
		return nil, src.endedBefore(`the vertices of TGF and the line "#" below them`)
	}
	return file, nil
}

func readTGF(src *Source, opts GraphOptions) (*certificates.Graph, error) {
	file, err := splitTGF(src)
	if err != nil {
		return nil, err
	}
	t := &table{Source: src, separator: '\t'}
	e := &edgeSet{Source: src, opts: opts, format: "Trivial Graph Format (TGF)"}
	names := column(file.vertices, 1)
	if slices.Contains(names, "") || !areDistinct(names) {
		names = column(file.vertices, 0)
	}
	for k, name := range names {
		if names[k], err = t.label(file.vertices[k], name); err != nil {
			return nil, err
		}
	}
	vertex := t.numberVertices(names, &e.graph)
	if e.graph.Vertices != len(names) || len(names) > maxRows {
		return nil, src.errorAt(0, "the vertices must have different names, and number at most 10,000,000")
	}
	labels := column(file.edges, 2)
	weighted := slices.ContainsFunc(labels, looksNumeric)
	if weighted {
		src.notef("took the labels of the edges for their weights")
	} else if strings.Join(labels, "") != "" {
		src.notef("skipped the labels of the edges")
	}
	for _, row := range file.edges {
		var weight *big.Rat
		if weighted {
			if weight, err = t.edgeWeight(row, 2); err != nil {
				return nil, err
			}
		}
		e.add(vertex[names[file.place[row.cells[0]]]], vertex[names[file.place[row.cells[1]]]], row.line, weight)
	}
	if err := t.checkDecimalMarks(); err != nil {
		return nil, err
	}
	return e.finish()
}
