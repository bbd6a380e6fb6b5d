// Package sphere rounds a vector to integers whose squares have a given sum.
package sphere

import (
	"math"
	"slices"
)

// A Search holds only workspace. Its zero value is ready.
type Search struct {
	halves [2]half
	slots  []int32 // by the hash of a sum of the first half: its index
}

// A half is some coordinates, each with width values from its lowest up.
type half struct {
	coordinates []int
	sums        []int64 // of the squares, for each choice of values
}

// plan returns the narrowest range of values that gives enough choices, and as few coordinates as then do.
func plan(coordinates int, radius float64) (free, width int) {
	const (
		fewestCoordinates = 5 // with fewer, the points of a sphere are too far apart
		density           = 3 // choices per unit of the radius; their sums spread over a few radii
	)
	if coordinates < fewestCoordinates {
		return 0, 0
	}
	choices := math.Log(max(density*radius, 100))
	width = max(3, int(math.Ceil(math.Exp(choices/float64(coordinates)))))
	return min(coordinates, int(math.Ceil(choices/math.Log(float64(width))))), width
}

// SquaredMove estimates the mean of the squared distance between a vector on a sphere and the one that Near finds.
func SquaredMove(coordinates int, radius float64) float64 {
	const extra = 4 // for the one entry more
	free, width := plan(coordinates, radius)
	return float64(free*width*width+coordinates-free)/12 + extra
}

// Near returns an integer vector whose squares add up to square, which must lie below 2^52, or nil if it finds none.
// The vector points nearly along v, and may have one small entry more.
//
// It tries a few values for some coordinates, as a subset sum that meets in the middle (Horowitz and Sahni, 1974).
func (s *Search) Near(v []float64, square int64) []int64 {
	norm := 0.0
	for _, x := range v {
		norm += x * x
	}
	radius := math.Sqrt(float64(square))
	stretch := radius / math.Sqrt(norm)
	free, width := plan(len(v), radius)
	if free == 0 || !(stretch > 0) || math.IsInf(stretch, 1) {
		return nil
	}
	if point := s.within(v, stretch, square, free, width); point != nil {
		return point
	}
	return s.within(v, stretch, square, free, width+width/2+1)
}

// within is Near for v times stretch, with width values for each of the first free coordinates.
func (s *Search) within(v []float64, stretch float64, square int64, free, width int) []int64 {
	const mostExtra = 12
	point := make([]int64, len(v), len(v)+1)
	for h := range s.halves {
		s.halves[h].coordinates, s.halves[h].sums = s.halves[h].coordinates[:0], append(s.halves[h].sums[:0], 0)
	}
	for k, x := range v {
		if k < free {
			point[k] = int64(math.Round(x*stretch - float64(width-1)/2))
			s.halves[1-k%2].add(k, point[k], width)
		} else {
			point[k] = int64(math.Round(x * stretch))
			square -= point[k] * point[k]
		}
	}
	s.index()
	for extra := range int64(mostExtra + 1) {
		first, second, found := s.meet(square - extra*extra)
		if !found {
			continue
		}
		s.halves[0].apply(point, first, width)
		s.halves[1].apply(point, second, width)
		if extra > 0 {
			point = append(point, extra)
		}
		return point
	}
	return nil
}

func (h *half) add(coordinate int, lowest int64, width int) {
	count := len(h.sums)
	h.coordinates, h.sums = append(h.coordinates, coordinate), slices.Grow(h.sums, count*(width-1))[:count*width]
	for step := width - 1; step >= 0; step-- {
		value, dst := lowest+int64(step), h.sums[step*count:][:count]
		for k, sum := range h.sums[:count] {
			dst[k] = sum + value*value
		}
	}
}

// apply raises each coordinate from its lowest value to the one of a choice.
func (h *half) apply(point []int64, choice, width int) {
	for _, coordinate := range h.coordinates {
		point[coordinate] += int64(choice % width)
		choice /= width
	}
}

// index hashes the first half. A collision only loses a choice.
func (s *Search) index() {
	size := 1
	for size < 4*len(s.halves[0].sums) {
		size *= 2
	}
	s.slots = slices.Grow(s.slots[:0], size)[:size]
	clear(s.slots)
	for k, sum := range s.halves[0].sums {
		s.slots[sum&int64(size-1)] = int32(k)
	}
}

// meet returns a choice in each half whose sums add up to target.
func (s *Search) meet(target int64) (first, second int, found bool) {
	sums, mask := s.halves[0].sums, int64(len(s.slots)-1)
	for second, sum := range s.halves[1].sums {
		if first := s.slots[(target-sum)&mask]; sums[first] == target-sum {
			return int(first), second, true
		}
	}
	return 0, 0, false
}
