// Command _asm writes the amd64 kernels of packages dense, dd and lowrank. Run it with go generate.
// What each kernel computes is stated on its plain Go twin.
package main

import (
	"flag"
	"log"

	. "github.com/mmcloughlin/avo/build"
)

var target = flag.String("for", "", "the package to write kernels for: dense, dd or lowrank")

func main() {
	flag.Parse()
	kernels, ok := map[string][]func(isa){
		"dense": {tile, diagonalSolve, diagonalMultiply, copyBlock, transpose, dot, axpy, scale, rotate,
			dotRows, axpyRows, dotAxpyRows, poleSums, poleQuotients, poleProducts,
			rowCombination, foldProducts, addSparseRows},
		"dd":      {ddTile, ddDot, ddAxpy, ddScale, ddFoldProducts, ddAddSparseRows},
		"lowrank": {gatherRows, measureRows, surveyRows, weighRows, combineRows},
	}[*target]
	if !ok {
		log.Fatalf("no kernels for %q", *target)
	}
	ConstraintExpr("!purego")
	declareLaneNumbers()
	for _, s := range []isa{avx2, avx512} {
		for _, kernel := range kernels {
			kernel(s)
		}
	}
	Generate()
}
