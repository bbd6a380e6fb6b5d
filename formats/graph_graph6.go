package formats

import (
	"bytes"
	"math/bits"
	"slices"
	"strings"

	"github.com/conecert/conecert/certificates"
)

var graph6Headers = []string{">>graph6<<", ">>sparse6<<"}

// isGraph6 goes by most of the first lines, since the first may be damaged, or
// be a one-word title above a list of edges.
func isGraph6(src *Source) bool {
	if src.hasExtension(".g6", ".s6") {
		return true
	}
	if onlyGraph6HasArrived(src) {
		return true
	}
	lines := src.peekLines(3)
	if len(lines) == 0 || strings.HasPrefix(lines[0], ">>") {
		return len(lines) > 0
	}
	if lines[0] == "[" || lines[0] == "{" {
		return false // JSON
	}
	words := 0
	for _, line := range lines {
		isWord := !strings.ContainsAny(line[1:], " \t,;") && !looksNumeric(line) && !strings.Contains(`#%",`, line[:1])
		if isWord && line != "c" && line != ";" {
			words++
		}
	}
	return 2*words > len(lines) || len(lines) == 2 && isValidGraph6(lines[0])
}

// onlyGraph6HasArrived spares isGraph6 the wait for more lines from a pipe
// whose writer sends a graph and waits for the answer.
func onlyGraph6HasArrived(src *Source) bool {
	src.peekLines(1)
	text, whole := strings.CutSuffix(string(src.buf[src.start:]), "\n")
	lines := strings.SplitN(text, "\n", 3)
	return whole && len(lines) < 3 && !slices.ContainsFunc(lines, func(line string) bool {
		line = strings.TrimSpace(line)
		return line == "" || !isValidGraph6(line)
	})
}

func isValidGraph6(line string) bool {
	_, err := readGraph6Line(&Source{}, []byte(line), GraphOptions{DropLoops: true})
	return err == nil
}

// skipGraph6Headers passes over headers that stand alone on a line.
func skipGraph6Headers(src *Source) {
	for next := src.peekLines(1); len(next) == 1 && slices.Contains(graph6Headers, next[0]); next = src.peekLines(1) {
		src.nextLine()
	}
}

func readGraph6Line(src *Source, line []byte, opts GraphOptions) (*certificates.Graph, error) {
	for _, header := range graph6Headers {
		line = bytes.TrimPrefix(line, []byte(header))
	}
	switch {
	case bytes.HasPrefix(line, []byte(";")):
		return nil, src.errorf("incremental sparse6 is not supported: convert it with nauty's copyg -s")
	case bytes.HasPrefix(line, []byte("&")) || bytes.HasPrefix(line, []byte(">>digraph6<<")):
		return nil, src.errorf("digraph6 holds a directed graph, but an undirected one is needed")
	}
	line, isSparse := bytes.CutPrefix(line, []byte(":"))
	if k := slices.IndexFunc(line, func(b byte) bool { return b < 63 || b > 126 }); k >= 0 {
		return nil, src.errorf("%s cannot occur in graph6 or sparse6, whose bytes are 63..126", quote(line[k:k+1]))
	}
	n, data, ok := cutGraph6Size(line)
	switch {
	case !ok:
		return nil, src.errorf("the line ends within the number of vertices")
	case n > maxRows:
		return nil, src.errorf("%d vertices are past the limit of 10,000,000", n)
	case n == 0:
		return nil, src.errorf("the graph has no vertices")
	case isSparse:
		return readSparse6(src, int(n), data, opts)
	}
	return readGraph6(src, int(n), data)
}

// sixBits is a string of bits, six to a byte, the highest first.
type sixBits []byte

func (b sixBits) length() int64 { return 6 * int64(len(b)) }

func (b sixBits) number(start, width int64) (x int64) {
	for k := start; k < start+width; k++ {
		x = x<<1 | int64((b[k/6]-63)>>(5-k%6)&1)
	}
	return x
}

func cutGraph6Size(line sixBits) (n int64, data sixBits, ok bool) {
	width := 1
	if rest, found := bytes.CutPrefix(line, []byte("~~")); found {
		line, width = rest, 6
	} else if rest, found := bytes.CutPrefix(line, []byte("~")); found {
		line, width = rest, 3
	}
	if len(line) < width {
		return 0, nil, false
	}
	return line.number(0, 6*int64(width)), line[width:], true
}

func readGraph6(src *Source, n int, data sixBits) (*certificates.Graph, error) {
	pairsBelow := func(v int) int64 { return int64(v) * int64(v-1) / 2 }
	pairs := pairsBelow(n)
	if needed := (pairs + 5) / 6; int64(len(data)) != needed {
		return nil, src.errorf("graph6 needs %d data bytes for %s, but the line has %d", needed, counted(n, "vertex", "vertices"), len(data))
	}
	if data.number(pairs, data.length()-pairs) != 0 {
		return nil, src.errorf("the last byte of this graph6 line is damaged: its padding is not zero")
	}
	g := &certificates.Graph{Vertices: n, Edges: []certificates.Edge{}}
	for u := range n {
		for v := u + 1; v < n; v++ {
			if data.number(pairsBelow(v)+int64(u), 1) == 1 {
				g.Edges = append(g.Edges, certificates.Edge{U: u, V: v})
			}
		}
	}
	return g, nil
}

func readSparse6(src *Source, n int, data sixBits, opts GraphOptions) (*certificates.Graph, error) {
	g := &certificates.Graph{Vertices: n, Edges: []certificates.Edge{}}
	width := int64(bits.Len(uint(n - 1)))
	v, k := 0, int64(0)
	for ; k+1+width <= data.length(); k += 1 + width {
		v += int(data.number(k, 1))
		x := int(data.number(k+1, width))
		if x >= n || v >= n {
			break
		}
		switch {
		case x > v:
			v = x
		case x < v:
			g.Edges = append(g.Edges, certificates.Edge{U: x, V: v})
		case !opts.DropLoops:
			return nil, src.errorf("vertex %d has a loop, which has no agreed meaning in this problem", v+1)
		default:
			src.noteOnce("skipped loops")
		}
	}
	if data.length()-k >= 6 {
		return nil, src.errorf("this sparse6 line is damaged: it is cut short, or names a vertex that does not exist")
	}
	listed := len(g.Edges)
	slices.SortFunc(g.Edges, certificates.Edge.Compare)
	if g.Edges = slices.Compact(g.Edges); len(g.Edges) < listed {
		if opts.Weighted {
			return nil, src.errorf("this graph has parallel edges: give it as a list with one weight for each pair")
		}
		src.noteOnce("merged parallel edges")
	}
	return g, nil
}
