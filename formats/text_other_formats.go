package formats

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// openingLines is how many lines are searched for the mark of a format: enough to pass its comments.
const openingLines = 100

// An otherFormat would pass for a table with titles, and be misread.
type otherFormat struct {
	name       string
	extensions string
	mark       *regexp.Regexp // one of its opening lines; nil if only the extension tells
}

var otherFormats = sync.OnceValue(func() []otherFormat {
	mark := regexp.MustCompile
	return []otherFormat{
		{"PLY", ".ply", mark(`^(end_header|element vertex \d+)$`)},
		{"STL", ".stl", mark(`^facet\s+normal\s`)},
		{"VTK", ".vtk", mark(`^# vtk DataFile`)},
		{"PCD", ".pcd", mark(`^(# \.PCD v|VIEWPOINT\s+\d)`)},
		{"Gmsh", ".msh", mark(`^\$MeshFormat$`)},
		{"Triangle's or TetGen's", ".node .ele .poly", nil},
		{"TSPLIB", ".tsp .atsp .vrp .hcp", mark(`^(NODE_COORD|EDGE_WEIGHT|EDGE_DATA)_SECTION`)},
		{"cdd's or lrs's", ".ine .ext", mark(`^[HV]-representation$|^\d+\s+\d+\s+(integer|rational|real)$`)},
		{"SDPA", ".dat-s", nil},
		{"DIMACS", "", mark(`^p\s+(edge|col|w?cnf|sp|qubo)\s+\w+\s+\d+`)},
		{"METIS", ".metis .hgr", nil},
		{"Trivial Graph Format (TGF)", ".tgf", nil},
		{"Pajek", ".paj", mark(`(?i)^\*(vertices\s+\d|(edges|arcs)(list)?$)`)},
		{"GML", ".gml", mark(`^(graph|node)\s*\[($|\s)`)},
		{"Graphviz DOT", ".dot .gv", mark(`^(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{($|[^'"}])`)},
		{"XML (GraphML, GEXF)", ".graphml .gexf .xml", mark(`^<(\?xml|graphml|gexf)\b`)},
		{"JSON with keys", "", mark(`^\{?\s*"(nodes|links|edges|directed|columns)"\s*:`)},
		{"LEDA", ".gw", mark(`^LEDA\.GRAPH$`)},
		{"UCINET DL", ".dl", mark(`(?i)^dl[\s,]+n\s*=`)},
		{"GUESS GDF", ".gdf", mark(`^(node|edge)def>`)},
		{"SteinLib", ".stp", mark(`^33D32945 STP`)},
		{"LGL", ".lgl", nil},
		{"NetworkX's adjacency list", ".adjlist", mark(`^# GMT \w{3} \w{3} `)},
		{"KONECT's bipartite", "", mark(`^% bip \w+$`)},
		{"Octave's sparse, diagonal or permutation", "", mark(`^# type: (sparse|diagonal|permutation) `)},
		{"Harwell-Boeing", ".rsa .rua .rb .hb", nil},
		{"ARFF", ".arff", mark(`(?i)^@attribute\s+\S+\s+\S`)},
	}
})

// refuseOtherFormats names the format of a file that is no table. Needed is what the caller reads,
// and force the --format that reads the file as that regardless.
func refuseOtherFormats(src *Source, needed, force string) error {
	refuse := func(name string) error {
		return src.errorAt(0, "this file is in %s format, which is not read here: save it as %s (--format %s takes it for that as it is)", name, needed, force)
	}
	switch {
	case isOBJ(src):
		return refuse("Wavefront OBJ")
	case isOFF(src):
		return refuse("OFF")
	}
	// No mark is long, and a row of a large matrix is.
	const longestMark = 200
	lines := src.peekLines(openingLines)
	for k, line := range lines {
		lines[k] = line[:min(len(line), longestMark)]
	}
	for _, format := range otherFormats() {
		if src.hasExtension(strings.Fields(format.extensions)...) || format.mark != nil && slices.ContainsFunc(lines, format.mark.MatchString) {
			return refuse(format.name)
		}
	}
	return nil
}
