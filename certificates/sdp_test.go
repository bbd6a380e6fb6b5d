package certificates

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/conecert/conecert/exact"
)

func TestEntriesAreWrittenInTheOrderOfTheirFields(t *testing.T) {
	entries := []SDPEntry{{0, 1, 2, 3, big.NewRat(-1, 4)}, {10, 200, 9, 4000, big.NewRat(1, 3)}}
	var text strings.Builder
	if err := (&Certificate{Body: &SDP{Problem: SDPProblem{Entries: entries}}}).Encode(&text); err != nil {
		t.Fatal(err)
	}
	if want := `"entries":[[0,1,2,3,"-0.25"],[10,200,9,4000,"1/3"]]}`; !strings.Contains(text.String(), want) {
		t.Errorf("got %s, want %s", text.String(), want)
	}
}

func TestSDPProblemMustBeCanonical(t *testing.T) {
	for _, c := range []struct {
		spoil func(p *SDPProblem)
		cause string
	}{
		{func(p *SDPProblem) { p.Costs[0] = nil }, "missing"},
		{func(p *SDPProblem) { p.Entries[0].Matrix = -1 }, "does not exist"},
		{func(p *SDPProblem) { p.Entries[1].Matrix = 2 }, "does not exist"},
		{func(p *SDPProblem) { p.Entries[0].Block = -1 }, "does not exist"},
		{func(p *SDPProblem) { p.Entries[0].Block = 2 }, "does not exist"},
		{func(p *SDPProblem) { p.Entries[0].Row = -1 }, "upper triangle"},
		{func(p *SDPProblem) { p.Entries[0].Row, p.Entries[0].Col = 1, 0 }, "upper triangle"},
		{func(p *SDPProblem) { p.Entries[0].Col = 2 }, "upper triangle"},
		{func(p *SDPProblem) { p.Entries[1].Col = 1 }, "off the diagonal"},
		{func(p *SDPProblem) { p.Entries[1].Value = nil }, "zero"},
		{func(p *SDPProblem) { p.Entries[1].Value = new(big.Rat) }, "zero"},
		{func(p *SDPProblem) { p.Entries[1] = p.Entries[0] }, "repeated"},
		{func(p *SDPProblem) { p.Entries[0], p.Entries[1] = p.Entries[1], p.Entries[0] }, "out of order"},
		{func(p *SDPProblem) { p.Blocks[1].Cone = ConeRotated }, "unknown cone"},
		{func(p *SDPProblem) { p.Blocks[1].Size = 0 }, "size 0"},
		{func(p *SDPProblem) { p.Blocks[1].Size = MaxRows - 1 }, "limit"},
	} {
		p := &SDPProblem{[]Block{{ConePSD, 2}, {ConeFree, 2}}, []*big.Rat{plusOne}, []SDPEntry{{0, 0, 0, 1, plusOne}, {1, 1, 0, 0, plusOne}}}
		if err := p.Validate(); err != nil {
			t.Fatal(err)
		}
		c.spoil(p)
		if err := p.Validate(); err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%v; want an error for %q", err, c.cause)
		}
	}
}

// Each entry of a restricted matrix must be aᵀFb for two vectors of its part, or fᵀb in a vector block.
func TestRestrictMatchesItsDefinition(t *testing.T) {
	const size = 4
	rng := rand.New(rand.NewPCG(1, 2))
	draw := func() *big.Rat { return big.NewRat(rng.Int64N(7)-3, 1+rng.Int64N(2)) }
	basis := func() (vectors []exact.Vector) {
		for range 3 {
			vectors = append(vectors, exact.SparseVector([]*big.Rat{draw(), draw(), draw(), draw()}))
		}
		return vectors
	}
	for range 20 {
		p := &SDPProblem{Blocks: []Block{{ConePSD, size}, {ConeFree, size}}}
		var matrix [size][size]*big.Rat
		var vector [size]*big.Rat
		for i := range size {
			vector[i] = draw()
			p.Entries = append(p.Entries, SDPEntry{0, 1, i, i, vector[i]})
			for j := range i + 1 {
				matrix[i][j] = draw()
				matrix[j][i] = matrix[i][j]
				p.Entries = append(p.Entries, SDPEntry{0, 0, j, i, matrix[i][j]})
			}
		}
		p.Normalize()
		face := []FacePart{{0, ConePSD, basis()}, {0, ConeNonnegative, basis()}, {1, ConeNonnegative, basis()}}
		want := &SDPProblem{}
		for k, part := range face {
			for j, b := range part.Basis {
				image := []*big.Rat{b.Dot(matrix[0][:]), b.Dot(matrix[1][:]), b.Dot(matrix[2][:]), b.Dot(matrix[3][:])}
				for i, a := range part.Basis[:j+1] {
					if part.Block == 1 && i == j {
						want.Entries = append(want.Entries, SDPEntry{0, k, j, j, b.Dot(vector[:])})
					} else if i == j || part.Cone == ConePSD {
						want.Entries = append(want.Entries, SDPEntry{0, k, i, j, a.Dot(image)})
					}
				}
			}
			want.Blocks = append(want.Blocks, Block{part.Cone, len(part.Basis)})
		}
		want.Normalize()
		got, err := p.Restrict(face, 0)
		if err != nil || ProblemSHA256(&SDP{Problem: *got}) != ProblemSHA256(&SDP{Problem: *want}) {
			t.Fatalf("got %v, %v; want %v", got, err, want)
		}
	}
}

// The second clique is the later home of the entry's rows, but holds only the first of them.
func TestDecomposeNeedsACliqueForEachEntry(t *testing.T) {
	p := &SDPProblem{Blocks: []Block{{ConePSD, 3}}, Entries: []SDPEntry{{0, 0, 0, 2, big.NewRat(1, 1)}}}
	if _, err := p.Decompose([][][]int{{{1, 2}, {0, 1}}}, 0); err == nil {
		t.Error("an entry is moved to a clique that lacks its column")
	}
}

func TestTheSlackOfAVectorHasOneEquationForEachEntry(t *testing.T) {
	form := (&SDPProblem{Blocks: []Block{{ConeNonnegative, 2}}}).SlackForm()
	if err := form.Validate(); err != nil || len(form.Costs) != 2 {
		t.Errorf("got %v, %v", form, err)
	}
}
