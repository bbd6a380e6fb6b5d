package dense

import "math"

// secular is the equation 1/rho + Σ z²/(pole − λ) = 0, for increasing poles, rho > 0 and ‖z‖ ≤ 1.
// Root i lies just above pole i. It is kept as origin[i] + offset[i], from the nearer pole.
type secular struct {
	rho                      float64
	poles, z, origin, offset []float64
}

func (s *secular) findRoots(threads int) {
	if threads > 1 {
		s.findRootsShared(threads)
		return
	}
	for i := range s.poles {
		s.origin[i], s.offset[i] = s.root(i)
	}
}

func (s secular) findRootsShared(threads int) {
	const run = 16
	Parallel(threads, (len(s.poles)+run-1)/run, func(_, part int) {
		for i := part * run; i < min((part+1)*run, len(s.poles)); i++ {
			s.origin[i], s.offset[i] = s.root(i)
		}
	})
}

// sample is the secular function at an offset from one pole.
type sample struct {
	value, noise           float64
	rest                   float64 // the value without that pole's term
	slopeBelow, slopeAbove float64 // of the poles on either side of it
}

func (s *secular) sample(pole int, offset float64) sample {
	origin := s.poles[pole]
	below, slopeBelow := poleSums(s.poles[:pole], s.z, origin, offset)
	above, slopeAbove := poleSums(s.poles[pole+1:], s.z[pole+1:], origin, offset)
	own, rest := s.z[pole]*s.z[pole]/offset, 1/s.rho+below+above
	noise := epsilon * (8*(above-below+math.Abs(own)) + 2/s.rho + math.Abs(offset)*(slopeBelow+slopeAbove))
	return sample{rest - own, noise, rest, slopeBelow, slopeAbove}
}

// root iterates on a model with two poles, changing between Ren-Cang Li's "fixed weight" and
// "middle way" when progress is slow, inside a bracket that bisection falls back on.
func (s *secular) root(i int) (origin, offset float64) {
	const modelSteps = 40
	last := len(s.poles) - 1
	if last == 0 {
		return s.poles[0], s.rho * s.z[0] * s.z[0]
	}
	pole, neighbour, low, high := i, i-1, 0.0, 2*s.rho
	if i < last {
		neighbour, high = i+1, s.poles[i+1]-s.poles[i]
	}
	offset = high / 2
	at := s.sample(pole, offset)
	if at.value < 0 && i < last {
		pole, neighbour, low, high, offset = neighbour, pole, -high, 0, -offset
		at = s.sample(pole, offset)
	}
	middleWay := false
	for step := 0; math.Abs(at.value) > at.noise; step++ {
		if at.value < 0 {
			low = offset
		} else {
			high = offset
		}
		next := at.modelRoot(offset, s.poles[neighbour]-s.poles[pole], s.z[pole]*s.z[pole], middleWay)
		if step >= modelSteps {
			next = middleFloat(low, high)
		} else if !(low < next && next < high) {
			next = (low + high) / 2
		}
		if !(low < next && next < high) {
			break
		}
		before := at.value
		offset, at = next, s.sample(pole, next)
		if at.value*before > 0 && math.Abs(at.value) > math.Abs(before)/10 {
			middleWay = !middleWay
		}
	}
	return s.poles[pole], offset
}

// modelRoot solves c − weight/t + other/(gap − t) = 0, fitted to the value and slope at offset.
func (at *sample) modelRoot(offset, gap, weight float64, middleWay bool) float64 {
	near, far := 0.0, at.slopeBelow+at.slopeAbove
	if middleWay && gap > 0 {
		near, far = at.slopeBelow, at.slopeAbove
	} else if middleWay {
		near, far = at.slopeAbove, at.slopeBelow
	}
	distance := gap - offset
	weight += offset * offset * near
	c := at.rest + offset*near - distance*far
	a, b := c*gap+weight+distance*distance*far, weight*gap
	root := math.Sqrt(math.Abs(a*a - 4*b*c))
	if gap*offset < 0 { // the last root is not between the poles
		root = -root
	}
	if a*root > 0 {
		return 2 * b / (a + root)
	}
	return (a - root) / (2 * c)
}

// middleFloat halves the number of floats between two of one sign, so bisection ends in 64 steps.
func middleFloat(low, high float64) float64 {
	bits := (math.Float64bits(math.Abs(low)) + math.Float64bits(math.Abs(high))) / 2
	return math.Copysign(math.Float64frombits(bits), low+high)
}

// refitZ replaces z by a multiple of the vector for which the computed roots are exact (Löwner).
// That is what makes the eigenvectors orthogonal.
func (s *secular) refitZ(products []float64) {
	for j := range products {
		products[j] = 1
	}
	for i, pole := range s.poles {
		own := products[i] * (pole - s.origin[i] - s.offset[i])
		poleProducts(products, s.poles, s.origin[i], s.offset[i], pole)
		products[i] = own
	}
	for j, product := range products {
		s.z[j] = math.Copysign(math.Sqrt(math.Abs(product)), s.z[j])
	}
}
