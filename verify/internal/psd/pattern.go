package psd

import (
	"context"
	"slices"

	"github.com/conecert/conecert/verify/internal/proof"
)

// psdPanelWidth keeps the rows that one update reads in the cache.
const psdPanelWidth = 128

// psdPattern is where the Cholesky factor of a matrix may be nonzero. It holds
// the matrix's own entries, and it is closed: with (i, k) and (j, k), where
// i > j > k, it holds (i, j). A dense matrix is simply a chain of full panels.
type psdPattern struct {
	panels   []psdPanel
	degree   []int   // how many positions off the diagonal each row and its column have
	cells    float64 // the panels' total area
	largest  int     // the largest area of one panel
	heights  float64 // the panels' total height
	products float64 // about how many a factorisation takes
}

// psdPanel is a run of consecutive columns that are stored with the same rows.
type psdPanel struct {
	width   int
	rows    []int // ascending; the first width are the panel's own columns
	updates []psdUpdate
}

// psdUpdate says that rows[from:to] of an earlier panel are columns of this one.
type psdUpdate struct{ source, from, to int }

// psdAnalyse finds the pattern. A column has its own entries, and inherits all
// later rows of each panel whose first row after its own columns it is.
func psdAnalyse(ctx context.Context, m *psdMatrix, env proof.Env) (*psdPattern, error) {
	n := len(m.columns)
	p := &psdPattern{degree: make([]int, n)}
	inherited := make([][][]int, n)
	heldBy := make([]int, n) // the last panel to have each row, counted from 1
	var panel psdPanel
	// grow gives the open panel the rows that column j needs.
	grow := func(j int) {
		add := func(i int) {
			if heldBy[i] != len(p.panels)+1 {
				heldBy[i] = len(p.panels) + 1
				panel.rows = append(panel.rows, i)
			}
		}
		add(j)
		for _, e := range m.columns[j] {
			add(e.row)
		}
		for _, rows := range inherited[j] {
			for _, i := range rows {
				add(i)
			}
		}
	}
	for j := 0; j < n; {
		panel = psdPanel{rows: make([]int, 0, len(m.columns[j])+1)}
		grow(j)
		// A few stored zeros buy longer dot products.
		height, limit := 0, len(panel.rows)+len(panel.rows)/8+2
		for len(panel.rows) <= limit {
			if len(panel.rows) > height {
				height = len(panel.rows)
				slices.Sort(panel.rows)
			}
			panel.width++
			j++
			if panel.width == min(height, psdPanelWidth) || panel.rows[panel.width] != j {
				break
			}
			grow(j)
		}
		panel.rows = panel.rows[:height]
		if below := panel.rows[panel.width:]; len(below) > 0 {
			inherited[below[0]] = append(inherited[below[0]], below)
		}
		p.add(panel)
		if err := MayContinue(ctx, 8*p.cells, env); err != nil {
			return nil, err
		}
	}
	p.listUpdates()
	return p, nil
}

func (p *psdPattern) add(panel psdPanel) {
	height := len(panel.rows)
	for r, i := range panel.rows {
		if r < panel.width {
			p.degree[i] += height - 1
			p.products += float64(height-r) * float64(height-r) / 2
		} else {
			p.degree[i] += panel.width
		}
	}
	p.cells += float64(height * panel.width)
	p.largest = max(p.largest, height*panel.width)
	p.heights += float64(height)
	p.panels = append(p.panels, panel)
}

func (p *psdPattern) listUpdates() {
	owner := make([]int, 0, len(p.degree))
	for k, panel := range p.panels {
		for range panel.width {
			owner = append(owner, k)
		}
	}
	for k, panel := range p.panels {
		for from := panel.width; from < len(panel.rows); {
			target, to := owner[panel.rows[from]], from+1
			for to < len(panel.rows) && owner[panel.rows[to]] == target {
				to++
			}
			p.panels[target].updates = append(p.panels[target].updates, psdUpdate{k, from, to})
			from = to
		}
	}
}
