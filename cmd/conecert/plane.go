package main

import (
	"math"
	"math/big"
	"strconv"

	"gonum.org/v1/plot/plotter"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
)

// A plane maps exact coordinates to those of a picture: x is drawn at (x − origin)/10^power.
// That keeps a figure visible however small it is or however far away.
type plane struct {
	origin [2]*big.Rat
	power  [2]int
}

// newPlane suits a figure around center whose squared half-widths are about squares.
func newPlane(center []*big.Rat, squares [2]*big.Rat) plane {
	var p plane
	for j := range 2 {
		power := exact.Magnitude(squares[j]) / 2
		if p.origin[j] = new(big.Rat); center[j].Sign() != 0 && exact.Magnitude(center[j]) > power+3 {
			p.origin[j] = exact.RoundDown(center[j], -power)
		}
		if power < -3 || power > 3 {
			p.power[j] = power
		}
	}
	return p
}

func (p plane) label(j int) string {
	name := [2]string{"x", "y"}[j]
	switch offset := exact.Format(new(big.Rat).Abs(p.origin[j])); p.origin[j].Sign() {
	case 1:
		name = "(" + name + " − " + offset + ")"
	case -1:
		name = "(" + name + " + " + offset + ")"
	}
	if p.power[j] != 0 {
		name += " / 1e" + strconv.Itoa(p.power[j])
	}
	return name
}

func (p plane) point(x []*big.Rat) plotter.XY {
	coordinate := func(j int) float64 { return scaledFloat(new(big.Rat).Sub(x[j], p.origin[j]), p.power[j]) }
	return plotter.XY{X: coordinate(0), Y: coordinate(1)}
}

func scaledFloat(x *big.Rat, power int) float64 {
	f, _ := new(big.Rat).Mul(x, exact.Pow10(-power)).Float64()
	return f
}

// ellipse returns the outline of (y−center)ᵀA⁻¹(y−center) ≤ 1.
func (p plane) ellipse(center []*big.Rat, a [][]*big.Rat) plotter.XYs {
	const segments = 120
	schur := new(big.Rat).Mul(a[0][1], a[0][1])
	schur.Sub(a[1][1], schur.Quo(schur, a[0][0]))
	width := math.Sqrt(scaledFloat(a[0][0], 2*p.power[0]))
	lean, height := scaledFloat(a[0][1], p.power[0]+p.power[1])/width, math.Sqrt(scaledFloat(schur, 2*p.power[1]))
	middle, outline := p.point(center), make(plotter.XYs, segments+1)
	for k := range outline {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / segments)
		outline[k] = plotter.XY{X: middle.X + width*cos, Y: middle.Y + lean*cos + height*sin}
	}
	return outline
}

// polygon returns the corners of a polygon, by clipping a square that holds it.
func (p plane) polygon(polytope *certificates.Polytope, center []*big.Rat, halfSide *big.Rat) plotter.XYs {
	var corners [][]*big.Rat
	for _, signs := range [][2]int64{{1, 1}, {-1, 1}, {-1, -1}, {1, -1}} {
		x, y := big.NewRat(signs[0], 1), big.NewRat(signs[1], 1)
		corners = append(corners, []*big.Rat{x.Add(x.Mul(x, halfSide), center[0]), y.Add(y.Mul(y, halfSide), center[1])})
	}
	for _, row := range polytope.Rows {
		corners = clipPolygon(corners, row)
	}
	var outline plotter.XYs
	for _, corner := range corners {
		outline = append(outline, p.point(corner))
	}
	return outline
}

// clipPolygon keeps the part where row[0] + row[1]·x + row[2]·y ≥ 0, after Sutherland and Hodgman.
func clipPolygon(corners [][]*big.Rat, row []*big.Rat) (kept [][]*big.Rat) {
	slacks := make([]*big.Rat, len(corners))
	for k, corner := range corners {
		slacks[k] = new(big.Rat).Mul(row[1], corner[0])
		slacks[k].Add(slacks[k], new(big.Rat).Mul(row[2], corner[1])).Add(slacks[k], row[0])
	}
	for k, corner := range corners {
		next := (k + 1) % len(corners)
		if slacks[k].Sign() >= 0 {
			kept = append(kept, corner)
		}
		if slacks[k].Sign()*slacks[next].Sign() < 0 {
			part := new(big.Rat).Sub(slacks[k], slacks[next])
			part.Quo(slacks[k], part)
			crossing := make([]*big.Rat, 2)
			for j := range crossing {
				crossing[j] = new(big.Rat).Sub(corners[next][j], corner[j])
				crossing[j].Mul(crossing[j], part).Add(crossing[j], corner[j])
			}
			kept = append(kept, crossing)
		}
	}
	return kept
}
