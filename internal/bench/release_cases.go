package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// A releaseCase is a command of conecert with its input.
type releaseCase struct {
	name string
	args []string
}

// releaseFamilies are the generated problems. The name of the input is appended to the command.
var releaseFamilies = []struct {
	name     string
	size     int
	generate func(rng *rand.Rand, size int) string
	command  string
}{
	{"maxcut, degree 6", 5000, func(rng *rand.Rand, n int) string { return countedGraph(rng, n, 3*n) }, "maxcut "},
	{"maxcut --exact", 60, func(rng *rand.Rand, n int) string { return countedGraph(rng, n, n*n/4) }, "maxcut --exact "},
	{"theta", 200, func(rng *rand.Rand, n int) string { return countedGraph(rng, n, n*n/4) }, "theta --digits 6 "},
	{"sos, definite", 10, func(rng *rand.Rand, n int) string { return squaredQuadrics(rng, n, (n+1)*(n+2)/2) }, "sos @"},
	{"sos, real zeros", 8, func(rng *rand.Rand, n int) string { return squaredQuadrics(rng, n, 3) }, "sos @"},
	{"psd, definite", 800, func(rng *rand.Rand, n int) string { return gramMatrix(rng, n, 2*n) }, "psd "},
	{"psd, singular", 150, func(rng *rand.Rand, n int) string { return gramMatrix(rng, n, n/2) }, "psd "},
	{"eig", 500, symmetricDecimals, "eig "},
	{"john", 20_000, func(rng *rand.Rand, n int) string { return pointCloud(rng, 11+n, (*rand.Rand).NormFloat64) }, "john --digits 6 "},
}

func (r *releaseRace) fileCases(names []string) ([]releaseCase, error) {
	if r.problems == "" && len(names) > 0 {
		return nil, errors.New("names of problems need --problems")
	}
	if r.problems == "" {
		return nil, nil
	}
	files, err := sdpFiles(r.problems, names, r.digits)
	var cases []releaseCase
	for _, file := range files {
		cases = append(cases, releaseCase{file.name, []string{"solve", file.path, "--digits", strconv.Itoa(file.digits)}})
	}
	return cases, err
}

// generatedCases writes the inputs to the scratch folder.
func (r *releaseRace) generatedCases() ([]releaseCase, error) {
	const leastSize = 8 // fewer vertices have no room for their edges
	var cases []releaseCase
	for i, family := range releaseFamilies {
		size := max(leastSize, int(r.scale*float64(family.size)))
		file := fmt.Sprintf("input-%d.txt", i)
		text := family.generate(rand.New(rand.NewPCG(1, 1)), size)
		err := os.WriteFile(filepath.Join(r.scratch, file), []byte(text), 0o600)
		if err != nil {
			return nil, err
		}
		cases = append(cases, releaseCase{fmt.Sprintf("%s, n = %d", family.name, size), strings.Fields(family.command + file)})
	}
	return cases, nil
}

// countedGraph returns a random graph in Gset's format.
func countedGraph(rng *rand.Rand, vertices, edges int) string {
	var text strings.Builder
	fmt.Fprintln(&text, vertices, edges)
	for _, edge := range distinctPairs(rng, vertices, edges) {
		fmt.Fprintln(&text, edge[0]+1, edge[1]+1, 1)
	}
	return text.String()
}

// gramMatrix returns the inner products of n random vectors of small integers, as a table.
func gramMatrix(rng *rand.Rand, n, dimension int) string {
	vectors := make([][]int8, n)
	for i := range vectors {
		for range dimension {
			vectors[i] = append(vectors[i], int8(rng.IntN(19)-9))
		}
	}
	var text strings.Builder
	for _, u := range vectors {
		for _, v := range vectors {
			product := 0
			for k := range u {
				product += int(u[k]) * int(v[k])
			}
			fmt.Fprint(&text, product, " ")
		}
		text.WriteByte('\n')
	}
	return text.String()
}
