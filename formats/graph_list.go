package formats

import (
	"math/big"
	"slices"
	"strings"
)

// readEdgeList reads edges whose ends are only names.
func (t *table) readEdgeList(e *edgeSet) error {
	e.format = "a list of edges"
	start, columns, err := t.findEdgeColumns(e.opts.Weighted)
	if err != nil {
		return err
	}
	if start == len(t.rows) {
		return t.errorAt(t.rows[start-1].line, "no edges follow this header")
	}
	t.skipRows(start)
	t.noteEdgeColumns(columns)
	ends := make([]string, 0, 2*len(t.rows))
	weights := make([]*big.Rat, len(t.rows))
	for k, row := range t.rows {
		if len(row.cells) > columns.width || len(row.cells) <= max(columns.from, columns.to) {
			return t.wrongWidth(row, columns.width)
		}
		if splitsBrackets(row.cells[columns.from]) {
			return t.errorAt(row.line, "the bracket in %s is no part of a name: write each edge as (u, v) on a line of its own, or without brackets", quote(row.cells[columns.from]))
		}
		for _, column := range []int{columns.from, columns.to} {
			label, err := t.label(row, row.cells[column])
			if err != nil {
				return err
			}
			ends = append(ends, label)
		}
		if weights[k], err = t.edgeWeight(row, columns.weight); err != nil {
			return err
		}
	}
	// Among names, NA may be one.
	if all(ends, func(end string) bool { return looksNumeric(end) || marksMissing(end) }) {
		if k := slices.IndexFunc(ends, marksMissing); k >= 0 {
			return t.errorAt(t.rows[k/2].line, "%s marks a missing value, since the other vertices are numbers", quote(ends[k]))
		}
	}
	vertex := t.numberVertices(ends, &e.graph)
	if e.graph.Vertices > maxRows {
		return t.errorAt(0, "the graph has more vertices than the limit of 10,000,000")
	}
	for k, row := range t.rows {
		e.add(vertex[ends[2*k]], vertex[ends[2*k+1]], row.line, weights[k])
	}
	if e.hasWeights && slices.Contains(weights, nil) {
		t.notef("gave weight 1 to the edges that have none, as NetworkX does")
	}
	return nil
}

func (t *table) edgeWeight(row record, column int) (*big.Rat, error) {
	attribute, found := weightAttribute(row.attributes)
	switch {
	case column >= 0 && found:
		return nil, t.errorAt(row.line, "this edge has two weights")
	case column >= 0 && row.cell(column) == "":
		return nil, t.errorAt(row.line, "the weight of this edge is missing")
	case column >= 0:
		return t.value(row, row.cells[column])
	case found:
		return t.value(row, attribute)
	case strings.Contains(row.attributes, ":"):
		t.noteOnce("ignored edge attributes other than 'weight'")
	}
	return nil, nil
}

// weightAttribute returns the value of the key "weight" in a Python dictionary. The keys of
// dictionaries within it, and the words of its strings, do not count.
func weightAttribute(attributes string) (value string, found bool) {
	if attributes == "" {
		return "", false
	}
	text := strings.TrimLeft(unwrapNumPy(attributes), " \t,;")
	for _, item := range splitOutsideBrackets(text[1:strings.LastIndexByte(text, '}')], ",") {
		key, value, _ := strings.Cut(item, ":")
		if key = strings.TrimSpace(key); key == `'weight'` || key == `"weight"` {
			return strings.Trim(value, ` '"`), true
		}
	}
	return "", false
}

// splitsBrackets reports whether a cell opens a bracket that a later cell would close.
func splitsBrackets(cell string) bool {
	return cell != "" && strings.Contains(openers, cell[:1]) && !strings.ContainsAny(cell, closers)
}
