package fuzz

import (
	"math/big"
	"strings"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/prove"
)

type (
	plantedGraph      = Planted[*certificates.Graph]
	plantedProgram    = Planted[*certificates.SDPProblem]
	plantedPolynomial = Planted[*certificates.PolynomialProgram]
)

// readBack returns the problem of the file that a failure would print.
func readBack[P any](t *testing.T, p Planted[P], read func(*formats.Source) (P, error)) P {
	t.Helper()
	source, err := formats.NewSource(p.file.name, strings.NewReader(p.file.text))
	if err != nil {
		t.Fatal(err)
	}
	problem, err := read(source)
	if err != nil {
		t.Fatalf("%v in\n%s", err, p.file.text)
	}
	return problem
}

// bestSubset tries every set of vertices, given by its bits.
func bestSubset(g *certificates.Graph, value func(set int) int64) *big.Rat {
	best := int64(0)
	for set := range 1 << g.Vertices {
		best = max(best, value(set))
	}
	return big.NewRat(best, 1)
}

func TestPlantedGraphsAgreeWithBruteForce(t *testing.T) {
	const mostVertices = 12
	s := NewSuite(t)
	s.size = min(s.size, mostVertices/2)
	maxCut := func(g *certificates.Graph) *big.Rat {
		return bestSubset(g, func(set int) (weight int64) {
			for k, e := range g.Edges {
				weight += int64(((set>>e.U)^(set>>e.V))&1) * g.Weight(k).Num().Int64()
			}
			return weight
		})
	}
	s.Holds("cuts", prop.ForAll(func(p plantedGraph) bool {
		return p.Problem.Validate() == nil && maxCut(p.Problem).Cmp(p.Optimum) == 0
	}, PlantedCuts()))
	s.Holds("stable sets", prop.ForAll(func(p plantedGraph) bool {
		return p.Problem.Validate() == nil && p.Optimum.Cmp(bestSubset(p.Problem, func(set int) (count int64) {
			for _, e := range p.Problem.Edges {
				if (set>>e.U)&(set>>e.V)&1 == 1 {
					return 0
				}
			}
			for ; set > 0; set /= 2 {
				count += int64(set % 2)
			}
			return count
		})) == 0
	}, PlantedStableSets()))
	shrunk := s.Falsifies("a cut can take every positive edge and no other", prop.ForAll(func(p plantedGraph) bool {
		positive := new(big.Rat)
		for _, w := range p.Problem.Weights {
			if w.Sign() > 0 {
				positive.Add(positive, w)
			}
		}
		return positive.Cmp(p.Optimum) == 0
	}, PlantedCuts()))
	for _, argument := range shrunk {
		if p := argument.Arg.(plantedGraph); len(p.Problem.Edges) > 5 || maxCut(p.Problem).Cmp(p.Optimum) != 0 {
			t.Errorf("not shrunk to one frustrated cycle with its optimum: %v", p)
		}
	}
}

func TestPlantedProgramsAgreeWithTheProofsOfTheirFiles(t *testing.T) {
	s, opts := NewSuite(t).Costly(3), prove.Options{Threads: 1}
	encloses := func(result prove.Result, err error, optimum *big.Rat) bool {
		claim := result.Proved.Claim()
		return err == nil && result.Complete && claim.Lower.Cmp(optimum) <= 0 && optimum.Cmp(claim.Upper) <= 0
	}
	s.Holds("programs", prop.ForAll(func(p plantedProgram) bool {
		read := readBack(t, p, func(s *formats.Source) (*certificates.SDPProblem, error) { return formats.ReadSDPA(s, "") })
		result, err := prove.SDP(t.Context(), read, opts)
		return encloses(result.Result, err, p.Optimum) &&
			certificates.ProblemSHA256(&certificates.SDP{Problem: *read}) == certificates.ProblemSHA256(&certificates.SDP{Problem: *p.Problem})
	}, PlantedSDPs()))
	s.Holds("polynomials", prop.ForAll(func(p plantedPolynomial) bool {
		read := readBack(t, p, func(s *formats.Source) (*certificates.PolynomialProgram, error) {
			return formats.ReadPolynomialProgram(s)
		})
		result, err := prove.Minimum(t.Context(), read, prove.MinimumOptions{Options: opts})
		return encloses(result, err, p.Optimum) && (&certificates.Minimum{Problem: *p.Problem}).Validate() == nil &&
			read.Objective.Exact().Text(read.Variables) == p.Problem.Objective.Exact().Text(p.Problem.Variables)
	}, PlantedMinima()))
}

func TestPlantedProblemsShrinkToTheSimplest(t *testing.T) {
	useDefaultSuiteSettings(t)
	s := NewSuite(t)
	for want, p := range map[string]gopter.Prop{
		"optimum 1 of\np edge 2 1\ne 1 2 1\n": prop.ForAll(func(p plantedGraph) bool { return p.Optimum.Sign() == 0 }, PlantedCuts()),
		"optimum 1 of\np edge 1 0\n":          prop.ForAll(func(plantedGraph) bool { return false }, PlantedStableSets()),
		"optimum -1 of\nx^2 - 1\n":            prop.ForAll(func(p plantedPolynomial) bool { return p.Optimum.Sign() >= 0 }, PlantedMinima()),
	} {
		if args := s.Falsifies(want, p); len(args) != 1 || args[0].String() != want {
			t.Errorf("shrunk to %v, want %s", args, want)
		}
	}
	edges := s.Falsifies("no edge", prop.ForAll(func(p plantedGraph) bool { return len(p.Problem.Edges) == 0 }, PlantedStableSets()))
	if g := edges[0].Arg.(plantedGraph).Problem; g.Vertices != 2 {
		t.Errorf("shrunk to %v", edges)
	}
	args := s.Falsifies("one equation", prop.ForAll(func(p plantedProgram) bool { return len(p.Problem.Costs) == 1 }, PlantedSDPs()))
	if p := args[0].Arg.(plantedProgram).Problem; len(p.Costs) != 2 || p.Blocks[0].Size != 2 {
		t.Errorf("shrunk to %v", args)
	}
}
