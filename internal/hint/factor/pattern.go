package factor

import "slices"

// widest keeps the rows that one update reads in the cache.
const widest = 128

// panelWidth is the most columns in a panel of a matrix of n rows. Wide panels make long dot
// products, but the check multiplies the zeros above their diagonals too.
func panelWidth(n int) int {
	switch {
	case n <= 256:
		return 32
	case n <= 1024:
		return 64
	}
	return widest
}

// pattern is where the Cholesky factor of a matrix may be nonzero. It holds
// the matrix's own entries, and it is closed: with (i, k) and (j, k), where
// i > j > k, it holds (i, j). A dense matrix is simply a chain of full panels.
type pattern struct {
	panels   []panel
	degree   []int   // how many positions off the diagonal each row and its column have
	cells    float64 // the panels' total area
	largest  int     // the largest area of one panel
	heights  float64 // the panels' total height
	products float64 // about how many a factorisation takes
}

// panel is a run of consecutive columns that are stored with the same rows.
type panel struct {
	width   int
	rows    []int // ascending; the first width are the panel's own columns
	updates []update
}

// stride is the width in memory: the kernel takes columns in pairs.
func (p *panel) stride() int { return p.width + p.width%2 }

// update says that rows[from:to] of an earlier panel are columns of this one.
type update struct{ source, from, to int }

// analyse finds the pattern. A column has its own entries, and inherits all
// later rows of each panel whose first row after its own columns it is.
func (s *search) analyse() error {
	n := s.matrix.Size()
	p := &pattern{degree: make([]int, n)}
	inherited := make([][][]int, n)
	heldBy := make([]int, n) // the last panel to have each row, counted from 1
	var open panel
	// grow gives the open panel the rows that column j needs.
	grow := func(j int) {
		add := func(i int) {
			if heldBy[i] != len(p.panels)+1 {
				heldBy[i] = len(p.panels) + 1
				open.rows = append(open.rows, i)
			}
		}
		add(j)
		for k := range s.matrix.Below(j) {
			add(s.matrix.Row(j, k))
		}
		for _, rows := range inherited[j] {
			for _, i := range rows {
				add(i)
			}
		}
	}
	for j := 0; j < n; {
		open = panel{rows: make([]int, 0, s.matrix.Below(j)+1)}
		grow(j)
		// A few stored zeros buy longer dot products.
		height, limit := 0, len(open.rows)+len(open.rows)/8+2
		for len(open.rows) <= limit {
			if len(open.rows) > height {
				height = len(open.rows)
				slices.Sort(open.rows)
			}
			open.width++
			j++
			if open.width == min(height, panelWidth(n)) || open.rows[open.width] != j {
				break
			}
			grow(j)
		}
		open.rows = open.rows[:height]
		if below := open.rows[open.width:]; len(below) > 0 {
			inherited[below[0]] = append(inherited[below[0]], below)
		}
		p.add(open)
		if err := s.mayContinue(8 * p.cells); err != nil {
			return err
		}
	}
	p.listUpdates()
	s.pattern = p
	return nil
}

func (p *pattern) add(panel panel) {
	height := len(panel.rows)
	for r, i := range panel.rows {
		if r < panel.width {
			p.degree[i] += height - 1
			p.products += float64(height-r) * float64(height-r) / 2
		} else {
			p.degree[i] += panel.width
		}
	}
	p.cells += float64(height * panel.stride())
	p.largest = max(p.largest, height*panel.width)
	p.heights += float64(height)
	p.panels = append(p.panels, panel)
}

func (p *pattern) listUpdates() {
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
			p.panels[target].updates = append(p.panels[target].updates, update{k, from, to})
			from = to
		}
	}
}

// memory estimates the bytes of a factor with so many words to an entry, and of checking it.
func (p *pattern) memory(words int) float64 {
	if words == 1 {
		return 8*p.cells + 32*p.heights + 16*float64(p.largest)
	}
	w := float64(words)
	return 8*w*p.cells + (96+24*w)*p.heights + (80+16*w)*float64(p.largest)
}
