package lovasz

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// A partition lists classes of elements, or of characters. The first class is {0}.
type partition [][]int

// schurPartitions splits the elements and the characters until the sum of a character over a class of
// elements depends only on the character's class, and the other way round. Some optimum is constant
// on the classes, so a Paley graph has one variable and a Hamming graph one for each distance.
func schurPartitions(g *group, connected func(element int) bool) (elements, characters partition) {
	var inside, outside []int
	for e := 1; e < g.size(); e++ {
		if connected(e) {
			inside = append(inside, e)
		} else {
			outside = append(outside, e)
		}
	}
	elements = slices.DeleteFunc(partition{{0}, inside, outside}, func(class []int) bool { return len(class) == 0 })
	characters = partition{{0}, slices.Concat(inside, outside)}
	rng := rand.New(rand.NewPCG(1, 2))
	// Two rounds without a split make it unlikely that different sums agreed by chance.
	for quiet := 0; quiet < 2; quiet++ {
		before := len(elements) + len(characters)
		characters = characters.split(g.transform(elements, rng))
		elements = elements.split(g.transform(characters, rng))
		if len(elements)+len(characters) > before {
			quiet = -1
		}
	}
	return elements, characters
}

// transform returns the Fourier transform of a random function that is constant on the classes.
func (g *group) transform(classes partition, rng *rand.Rand) []float64 {
	n := g.size()
	f, cosines, sums, angles := make([]float64, n), make([]float64, n), make([]float64, n), make([]int, n)
	for _, class := range classes {
		value := rng.Float64() - 0.5
		for _, e := range class {
			f[e] = value
		}
	}
	for j := range cosines {
		cosines[j] = math.Cos(2 * math.Pi * float64(j) / float64(n))
	}
	for chi := range sums {
		if mirror := g.negative(chi); mirror < chi {
			sums[chi] = sums[mirror]
			continue
		}
		g.angles(angles, chi)
		for e, angle := range angles {
			sums[chi] += f[e] * cosines[angle]
		}
	}
	return sums
}

// split parts the members of a class whose values differ by more than rounding explains.
func (p partition) split(values []float64) partition {
	noise := 1e-13 * float64(len(values))
	var finer partition
	for _, class := range p {
		slices.SortFunc(class, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
		start := 0
		for end := 1; end <= len(class); end++ {
			if end == len(class) || values[class[end]]-values[class[end-1]] > noise {
				finer, start = append(finer, class[start:end]), end
			}
		}
	}
	return finer
}
