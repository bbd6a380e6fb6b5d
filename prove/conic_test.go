package prove

import (
	"context"
	"fmt"
	"strings"

	"github.com/conecert/conecert/formats"
)

func ExampleConic() {
	// Maximise x + y on the disc of radius 5 with y ≤ 3.
	const file = "VER\n3\nOBJSENSE\nMAX\nVAR\n2 1\nF 2\nCON\n4 2\nQ 3\nL- 1\nOBJACOORD\n2\n0 1\n1 1\n" +
		"ACOORD\n3\n1 0 1\n2 1 1\n3 1 1\nBCOORD\n2\n0 5\n3 -3\n"
	source, err := formats.NewSource("disc.cbf", strings.NewReader(file))
	if err != nil {
		panic(err)
	}
	program, err := formats.ReadCBF(source)
	if err != nil {
		panic(err)
	}
	result, err := Conic(context.Background(), program, Options{})
	if err != nil {
		panic(err)
	}
	claim := result.Proved.Claim()
	fmt.Println(claim.Lower.FloatString(5), claim.Upper.FloatString(5))
	// Output: 7.00000 7.00000
}
