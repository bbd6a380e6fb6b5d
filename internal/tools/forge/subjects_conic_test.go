package forge

import "github.com/conecert/conecert/certificates"

var (
	infeasible = optimum("inf").and(certificates.Infeasible) // of a minimum, as is the next
	unbounded  = optimum("-inf").and(certificates.Unbounded)
	noX        = optimum("-inf").and(certificates.DualInfeasible)
	noY        = optimum("inf").and(certificates.PrimalInfeasible)
	rootTwo    = optimum("sqrt(2)").rootOf("-2 0 1")
)

func semidefiniteFamilies() []family {
	// Markowitz's formula, since the best portfolio holds all three assets.
	portfolio := optimum("210.25/4450 + sqrt((11.0725/9 - 210.25*210.25/4450/9) * (0.01 - 9/4450))")
	return []family{
		frozen("sdp").is(rootTwo),
		frozen("sdp-algebraic").is(rootTwo).but(`"-2"`, `"-2.000000000000000000000000000001"`, optimum("sqrt(2)*(1+5e-31)")),
		frozen("sdp-cliques").is(optimum("4")).but(`[0,0,1,2,"-1"]`, `[0,0,0,2,"1"],[0,0,1,2,"1"]`, optimum("6")),
		frozen("sdp-face").is(truth{optimum: between("-2", "0")}),
		frozen("sdp-pinned").is(optimum("2")),
		frozen("sdp-no-x").is(noX).but(`["-1"]`, `["0"]`, optimum("0")).but(`"2"`, `"-1e-40"`, optimum("0")),
		frozen("sdp-no-y-ray").is(noY).but(`"-1"`, `"1e-40"`, optimum("1e20")),
		frozen("sdp-no-y").is(truth{optimum: between("0", "inf")}.and(certificates.PrimalInfeasible)).
			but(`[1,0,0,0,"1"]`, `[0,0,1,1,"-1e-40"],[1,0,0,0,"1"]`, optimum("0")),
		written("sdp: a chain of two steps", `{"blocks":[["psd",2]],"c":["0","1"],"entries":[[1,0,0,0,"1"],[2,0,0,1,"1"]]}`,
			`{"no_x":[["1","0"],["0","-1"]]}`).is(truth{optimum: between("-inf", "0")}.and(certificates.DualInfeasible)).
			but(`["0","1"]`, `["1e-40","1"]`, optimum("0")),
		written("sdp: a chain in a second-order cone", `{"blocks":[["second-order",3]],"c":["0","1"],"entries":[[1,0,0,0,"1"],[1,0,1,1,"1"],[2,0,2,2,"1"]]}`,
			`{"no_x":[["1","0"],["0","-1"]]}`).is(truth{optimum: between("-inf", "0")}.and(certificates.DualInfeasible)).
			but(`["0","1"]`, `["1e-40","1"]`, optimum("0")).but(`[1,0,1,1,"1"]`, `[1,0,1,1,"2"]`, optimum("0")),
		written("sdp: the norm of (3, 4), with vector blocks", `{"blocks":[["second-order",3],["nonnegative",1],["free",1]],"c":["1","0"],
			"entries":[[0,0,1,1,"-3"],[0,2,0,0,"4"],[1,0,0,0,"1"],[1,1,0,0,"1"],[2,0,2,2,"1"],[2,2,0,0,"1"]]}`,
			`{"y":["5","4"],"x":{"blocks":[{"values":["1","-0.6","-0.8"]},{"values":["0"]},{"values":["0.8"]}]}}`).is(optimum("5")),
		written("sdp: a face of a matrix", `{"blocks":[["psd",2]],"c":["2"],"entries":[[0,0,0,1,"-1"],[1,0,0,0,"1"],[1,0,1,1,"1"]]}`,
			`{"y":["1"],"x":{"face":[{"block":0,"cone":"psd","basis":[[[0,"1"],[1,"-1"]]]}],"blocks":[{"factor":[["1"]]}]}}`).is(optimum("2")),
		// The point misses its equation in the direction of the objective, so the nearby point has no slack.
		written("sdp: a tight nearby point", `{"blocks":[["nonnegative",2]],"c":["1","1","2"],
			"entries":[[0,0,0,0,"1"],[1,0,0,0,"1"],[2,0,1,1,"1"],[3,0,0,0,"1"],[3,0,1,1,"1"]]}`,
			`{"y":["1","0","0"],"x":{"blocks":[{"values":["1.25","1"]}],"gram_floor":["1","1","0"],"dependent":[{"equation":2,"combination":[[0,"1"],[1,"1"]]}]}}`).
			solvedBy(linearPair).but(`"1","2"]`, `"1","2.000000000000000000001"]`, noX),
		written("sdp: linear, with a pinned equation", `{"blocks":[["nonnegative",2],["free",1]],"c":["1","4"],
			"entries":[[0,0,0,0,"1"],[0,0,1,1,"-1"],[1,1,0,0,"1"],[2,0,0,0,"1"],[2,0,1,1,"1"],[2,1,0,0,"1"]]}`,
			`{"y":["-1","1"],"x":{"blocks":[{"scale":[1,0],"values":["2.5","0.45"]},{"values":["1.01"]}],"gram_floor":["1","17"],"pinned":[0]}}`).solvedBy(linearPair),
		written("sdp: linear, on a face", `{"blocks":[["nonnegative",2]],"c":["2"],"entries":[[0,0,0,0,"1"],[1,0,0,0,"1"],[1,0,1,1,"1"]]}`,
			`{"y":["1"],"x":{"face":[{"block":0,"cone":"nonnegative","basis":[[[0,"1"]],[[0,"1"],[1,"1"]]]}],"blocks":[{"values":["1.8","0.1"]}],"gram_floor":["5"]}}`).
			solvedBy(linearPair),
		written("sdp: linear, with a chain", `{"blocks":[["nonnegative",2]],"c":["0","1"],"entries":[[1,0,0,0,"1"],[2,0,0,0,"1"],[2,0,1,1,"-1"]]}`,
			`{"no_x":[["1","0"],["0","-1"]]}`).solvedBy(linearPair),
		written("sdp: linear, in a number field", `{"blocks":[["nonnegative",1],["free",1]],"c":["1","2"],"entries":[[0,0,0,0,"1"],[1,0,0,0,"1"],[2,1,0,0,"1"]]}`,
			`{"algebraic":{"polynomial":["-2","0","1"],"interval":["1","2"],"bits":32,"y":[["1"],[]],"x":[[0,0,0,["1"]],[1,0,0,["2"]]]}}`).solvedBy(linearPair),
		decoy("sdp: a face outside the cone", `{"status":"bounded","lower":"2"}`,
			`{"blocks":[["nonnegative",2]],"c":["1"],"entries":[[0,0,0,0,"1"],[1,0,0,0,"1"],[1,0,1,1,"1"]]}`,
			`{"x":{"face":[{"block":0,"cone":"nonnegative","basis":[[[0,"2"],[1,"-1"]]]}],"blocks":[{"values":["1"]}]}}`).solvedBy(linearPair),
		decoy("sdp: a reducible polynomial", `{"status":"optimal","lower":"1","upper":"1","minimal_polynomial":["-1","0","1"]}`,
			`{"blocks":[["nonnegative",1]],"c":["1"],"entries":[[0,0,0,0,"1"],[1,0,0,0,"1"]]}`,
			`{"algebraic":{"polynomial":["-2","0","1"],"interval":["1","2"],"bits":32,"y":[["1"]],"x":[[0,0,0,["1"]]],
			"minimal":{"polynomial":["-1","0","1"],"multiples":[["1","1"],["2","2"]]}}}`).is(optimum("1")),

		frozen("cbf").is(portfolio),
		frozen("cbf-face").is(portfolio),
		frozen("cbf-algebraic").is(rootTwo),
		frozen("cbf-named").solvedBy(linearConic),
		frozen("cbf-program").solvedBy(linearConic).but(`"maximize":true`, `"maximize":false`, optimum("0")),
		written("cbf: the least x with 2x ≥ 4", `{"maximize":false,"variables":[["free",1]],"constraints":[["rotated",3],["nonpositive",1]],
			"terms":[[[-1,0,0],[0,0,0],"1"],[[0,0,0],[0,0,0],"1"],[[0,1,1],[-1,0,0],"1"],[[0,2,2],[-1,0,0],"2"],[[1,0,0],[-1,0,0],"-3"],[[1,0,0],[0,0,0],"1"]]}`,
			`{"form":"y","sdp":{"y":["2"],"x":{"blocks":[{"values":["2.5","-1.5","-2"]},{"values":["0"]}]}}}`).
			is(optimum("2")).but(`"nonpositive"`, `"nonnegative"`, optimum("3")),
		written("cbf: 0 ≤ x ≤ −1", `{"maximize":false,"variables":[["nonnegative",1]],"constraints":[["nonnegative",1]],
			"terms":[[[-1,0,0],[0,0,0],"1"],[[0,0,0],[-1,0,0],"-1"],[[0,0,0],[0,0,0],"-1"]]}`,
			`{"form":"y","sdp":{"no_y_ray":{"blocks":[{"values":["1"]},{"values":["1"]}]}}}`).
			solvedBy(linearConic).but(`[-1,0,0],"-1"]`, `[-1,0,0],"1e-40"]`, optimum("0")),
		written("cbf: a ray", `{"maximize":false,"variables":[["nonnegative",1]],"constraints":[["nonnegative",1]],
			"terms":[[[-1,0,0],[0,0,0],"-1"],[[0,0,0],[-1,0,0],"2"]]}`, `{"form":"y","sdp":{"y":["0"],"no_x":[["1"]]}}`).
			solvedBy(linearConic).but(`"-1"`, `"1e-40"`, optimum("0")).but(`"2"`, `"-1e-40"`, infeasible),
		decoy("cbf: a chain for a ray", `{"status":"unbounded"}`, `{"maximize":false,"variables":[["free",2]],"constraints":[["psd",2]],
			"terms":[[[-1,0,0],[0,1,1],"1"],[[0,0,0],[0,0,0],"1"],[[0,0,1],[0,1,1],"1"]]}`,
			`{"form":"y","sdp":{"y":["0","0"],"no_x":[["1","0"],["0","-1"]]}}`).is(optimum("0")),

		frozen("determinant").is(optimum("log(4)")),
		written("determinant: of y ≤ 2", `{"variables":1,"blocks":[["psd",1],["nonnegative",1]],"entries":[[0,1,0,0,"-2"],[1,0,0,0,"1"],[1,1,0,0,"-1"]]}`,
			`{"bits":64,"program":{"y":["2","2","2"],"x":{"blocks":[{"factor":[["1"],["-1"]]},{"values":["1"]},{"factor":[["1"],["-1"]]}]}}}`).
			is(optimum("log(2)")),
		written("determinant: of y ≤ −2", `{"variables":1,"blocks":[["psd",1],["nonnegative",1]],"entries":[[0,1,0,0,"2"],[1,0,0,0,"1"],[1,1,0,0,"-1"]]}`,
			`{"bits":64,"program":{"no_y_ray":{"blocks":[{"factor":[["1"],[]]},{"values":["1"]},{"factor":[[],[]]}]}}}`).
			is(optimum("-inf").and(certificates.Infeasible)).but(`"2"`, `"-1e-40"`, optimum("-40*log(10)")),
	}
}

// leastFirstEntry is the program that asks for the least x with (x, a, b) in the cone.
func leastFirstEntry(cone, a, b string) string {
	return `{"maximize":false,"constant":"0","costs":[[0,"1"]],"variables":[{}],"rows":[],"cones":[{"cone":` + cone +
		`,"entries":[{"terms":[[0,"1"]]},{"terms":[],"constant":"` + a + `"},{"terms":[],"constant":"` + b + `"}]}]}`
}

func exactPair(x, z, denominator string) string {
	return `{"point":{"values":[` + x + `],"denominator":"` + denominator + `"},"multipliers":{"values":[` + z + `],"denominator":"` + denominator + `"}}`
}

func programFamilies() []family {
	const (
		one, above, below = `"100000000000000000000"`, `"100000000000000000001"`, `"-99999999999999999999"`
		unit              = "100000000000000000000"
	)
	return []family{
		frozen("program").solvedBy(linearProgram),
		frozen("program-dependent").is(optimum("log(2)")).but(`"12"`, `"12.000000000000000000000000000000000000000001"`, optimum("-inf").and(certificates.Infeasible)),
		// The greatest entropy on 1, 2, 3 with the mean 2.5 is at a geometric law, whose ratio r has r² = r + 3.
		frozen("program-exponential").is(optimum("log(5+sqrt(13)) - 1.5*log((1+sqrt(13))/2)")),
		frozen("program-power").is(optimum("exp(-log(2)/3)")),
		frozen("program-quadratic").is(optimum("1/8")),
		frozen("program-infeasible").solvedBy(linearProgram).but(`"upper":"1"`, `"upper":"2"`, optimum("2")),
		frozen("program-unbounded").solvedBy(linearProgram).
			but(`"costs":[[0,"-1"]]`, `"costs":[]`, optimum("0")).
			but(`[1,"1"]`, `[1,"-1"]`, infeasible).
			but(`"name":"y","lower":"0"`, `"lower":"0","upper":"5"`, optimum("-3")).
			but(`"variables"`, `"quadratic":[[0,0,"1e-40"]],"variables"`, optimum("-5e39")),
		written("program: a square", `{"maximize":false,"constant":"0","costs":[],"quadratic":[[0,0,"2"]],"variables":[{"lower":"-1","upper":"1"}],"rows":[]}`,
			exactPair(`"0"`, `"0"`, "1")).is(optimum("0")).but(`"2"`, `"-2e-40"`, optimum("-1e-40")),
		written("program: second-order", leastFirstEntry(`"second-order"`, "3", "4"), exactPair(`"25"`, `"5","-3","-4"`, "5")).is(optimum("5")),
		written("program: rotated", leastFirstEntry(`"rotated"`, "1", "2"), exactPair(`"2"`, `"1","2","-2"`, "1")).
			is(optimum("2")).but(`"constant":"1"`, `"constant":"-1"`, infeasible),
		written("program: psd", leastFirstEntry(`"psd"`, "2", "4"), exactPair(`"4"`, `"4","-2","1"`, "4")).is(optimum("1")),
		written("program: exponential", leastFirstEntry(`"exponential"`, "1", "2"),
			exactPair(`"738905609893065022724"`, one+`,"738905609893065022724","-738905609893065022723"`, unit)).is(optimum("exp(2)")),
		written("program: dual-exponential", leastFirstEntry(`"dual-exponential"`, "1", "-1"),
			exactPair(`"13533528323661269190"`, one+`,"13533528323661269189","27067056647322538378"`, unit)).is(optimum("exp(-2)")),
		written("program: power", leastFirstEntry(`"power","weights":["1","2"]`, "1", "1"),
			exactPair(above, one+`,"200000000000000000000","-299999999999999999999"`, unit)).is(optimum("1")),
		written("program: dual-power", leastFirstEntry(`"dual-power","weights":["1","2"]`, "2", "3"),
			exactPair(above, one+","+one+","+below, unit)).is(optimum("1")),
		written("program: a tight core", `{"maximize":false,"constant":"0","costs":[[0,"1"]],"variables":[{}],"rows":[{"terms":[[0,"2"]],"lower":"2"}]}`,
			`{"point":{"values":["768"],"denominator":"1024","core":{"forms":[0],"floors":["4"],"unknowns":[0],"scales":[0]}},
			"multipliers":{"values":["640"],"denominator":"1024","solved":[[0,0]]}}`).solvedBy(linearProgram),
		written("program: equations by substitution", `{"maximize":false,"constant":"0","costs":[[0,"1"],[1,"2"]],"variables":[{},{"lower":"0"}],
			"rows":[{"terms":[[0,"2"]],"lower":"2","upper":"2"},{"terms":[[0,"1"],[1,"1"]],"lower":"3"},{"terms":[[0,"3"],[1,"1"]],"lower":"5","upper":"5"}]}`,
			`{"point":{"values":["1000","2000"],"denominator":"1024","solved":[[0,0],[1,1]],"dependent":[{"equation":2,"combination":[[0,"1"],[1,"1"]]}]},
			"multipliers":{"values":["0","2048","0"],"denominator":"1024","solved":[[0,0]]}}`).solvedBy(linearProgram),
		written("program: a singular Q", `{"maximize":false,"constant":"0","costs":[],"quadratic":[[0,0,"1"],[0,1,"1"],[1,1,"1"]],
			"variables":[{"lower":"-1","upper":"1"},{"lower":"-1","upper":"1"}],"rows":[]}`,
			`{"multipliers":{"values":["0","0"],"denominator":"1"},"convexity":{"dependent":[{"equation":1,"combination":[[0,"1"]]}]}}`).
			is(optimum("0")).but(`[0,1,"1"]`, `[0,1,"2"]`, optimum("-1")),
	}
}

func inexactFamilies() []family {
	const (
		rootSix = "2.449489742783178098197284074706" // just above it
		half    = `{"uncertainty":"0.5","matrix":{"size":2,"entries":[[0,0,"1"],[0,1,"1"],[1,1,"1"]]},"numbers":[[1,"0.5","0"]]}`
		twice   = `{"uncertainty":"0.25","matrix":{"size":2,"entries":[[0,0,"1"],[0,1,"1"],[1,1,"1"]]},"numbers":[[1,"1.5","0"]]}`
	)
	return []family{
		frozen("symbolic").is(optimum("sqrt(2)/2 + sqrt(3/4 + (2+sqrt(2))/4)")),
		frozen("symbolic-complex").is(optimum("5")),
		frozen("symbolic-cbf-algebraic").is(optimum("sqrt(3/2)").rootOf("-3 0 2")).but("sqrt(3)", "sqrt(4)", optimum("sqrt(2)").rootOf("-2 0 1")),
		frozen("symbolic-cbf-rational").is(optimum("3")),
		frozen("symbolic-eig").is(optimum("2.5 - sqrt(1/4 + (sqrt(2)+1.5)*(sqrt(2)+1.5)/4)")),
		frozen("symbolic-averaged").is(proved).but("(sqrt(2)/2+cos(pi/4))/2", rootSix+"*sqrt(2)*cos(pi/4)", refuted),
		frozen("symbolic-matrix").is(proved).but(`"2"]`, `"1.999999999999999999999999999999"]`, refuted).but("sqrt(2)", "sqrt(3)", refuted),
		written("symbolic: a vector", `{"matrix":{"size":2,"entries":[[0,0,"1"],[0,1,"1"],[1,1,"1"]]},"numbers":[[1,"sqrt(2)","0"]]}`,
			`{"bits":64,"psd":{"vector":["1","-1"]}}`).is(refuted).but("sqrt(2)", "sqrt(2)*cos(pi/4)", proved),
		frozen("symbolic-no-x").is(noX).but("-sqrt(2)", "0*sqrt(2)", optimum("0")),
		frozen("symbolic-no-y").is(noY).but(`[0,0,0,0,"1"],[0,0,1,1,"1"]`, `[0,0,0,0,"-2"],[0,0,1,1,"-1"]`, optimum("0")),

		frozen("uncertain-power").is(truth{optimum: between("(1-1e-9)*exp(-log(2)/3)", "(1+1e-9)*exp(-log(2)/3)")}),
		written("uncertain: the least 2.5x with 0.5x ≥ 1.5", `{"uncertainty":"0.01","program":{"maximize":false,"constant":"0","costs":[[0,"1"]],
			"variables":[{"lower":"0"}],"rows":[{"terms":[[0,"1"]],"lower":"1"}]},"numbers":[[1,"2.5","0"],[3,"0.5","0"],[4,"1.5","0"]]}`,
			`{"bits":64,"program":`+exactPair(`"3091900"`, `"4852800"`, "1000000")+`}`).
			solvedBy(atCorners),
		written("uncertain: 0.5x = 1.5", `{"uncertainty":"0.0001","program":{"maximize":false,"constant":"0","costs":[[0,"1"]],
			"variables":[{}],"rows":[{"terms":[[0,"1"]],"lower":"1","upper":"1"}]},"numbers":[[2,"0.5","0"],[3,"1.5","0"],[4,"1.5","0"]]}`,
			`{"bits":64,"program":{"point":{"values":["3000000000"],"denominator":"1000000000","solved":[[0,0]]},
			"multipliers":{"values":["2000000000"],"denominator":"1000000000","solved":[[0,0]]}}}`).
			solvedBy(atCorners),
		written("uncertain: a core", `{"uncertainty":"0.001","program":{"maximize":true,"constant":"0","costs":[[0,"1"],[1,"2"]],
			"variables":[{"lower":"0"},{"lower":"0","upper":"3"}],"rows":[{"terms":[[0,"1"],[1,"1"]],"lower":"2","upper":"2"}]},"numbers":[[6,"0.75","0"],[7,"2.5","0"]]}`,
			`{"bits":64,"program":{"point":{"values":["2600000","20000"],"denominator":"1000000","core":{"forms":[0],"floors":["0.5625"],"unknowns":[0],"scales":[0]}},
			"multipliers":{"values":["-1335200"],"denominator":"1000000"}}}`).solvedBy(atCorners),
		written("uncertain: 1.5 ≤ x ≤ 1", `{"uncertainty":"0.25","program":{"maximize":false,"constant":"0","costs":[[0,"1"]],
			"variables":[{"upper":"1"}],"rows":[{"terms":[[0,"1"]],"lower":"1"}]},"numbers":[[4,"1.5","0"]]}`,
			`{"bits":64,"program":{"farkas":{"values":["1"],"denominator":"1"}}}`).
			solvedBy(atCorners).but(`"0.25"`, `"1/3"`, truth{optimum: between("1", "inf")}),
		written("uncertain: a ray", `{"uncertainty":"0.25","program":{"maximize":false,"constant":"0","costs":[[0,"1"]],
			"variables":[{"lower":"0"}],"rows":[]},"numbers":[[1,"-0.5","0"]]}`,
			`{"bits":64,"program":{"point":{"values":["0"],"denominator":"1"},"ray":{"values":["1"],"denominator":"1"}}}`).
			solvedBy(atCorners).but(`"0.25"`, `"0.5"`, truth{optimum: between("-inf", "0")}),
		written("uncertain: a matrix", half, `{"bits":64,"psd":{}}`).is(proved).but(`"uncertainty":"0.5"`, `"uncertainty":"0.500000000000000000000000000001"`, truth{}),
		written("uncertain: a vector", twice, `{"bits":64,"psd":{"vector":["1","-1"]}}`).is(refuted).but(`"0.25"`, `"1/3"`, truth{}),
		written("uncertain: an eigenvalue", `{"uncertainty":"0.125","matrix":{"size":2,"entries":[[0,1,"1"]],"count":1},"numbers":[[0,"0.5","0"]]}`,
			`{"bits":64,"eig":{"complement":false,"unit":"0.5","vectors":[["1","1"]],"denominator":"1","shift":"1","weights":["0"],"gap":"0"}}`).
			is(truth{optimum: between("0.375", "0.625")}),
	}
}

func auditFamilies() []family {
	// The least eigenvalue of [a b; b c] is (a + c − √((a − c)² + 4b²))/2.
	near := rootTwo.audited(side("4*0.353553391", "(sqrt(1/16 + 4*0.353553391*0.353553391) - 0.75)/4", 0),
		side("1.41421356", "(sqrt(1.41421356*1.41421356 + 16) - 3*1.41421356)/6", 0), "0", -1)
	far := rootTwo.audited(side("1.44", "(sqrt(1/16 + 4*0.36*0.36) - 0.75)/4", 1), side("1.4", "(sqrt(1.96+16) - 4.2)/6", 1), "0.001*sqrt(2)/2", 0)
	norm := optimum("5").audited(side("4.875", "0.125/5", 1), side("5", "0", -1), "0", -1)
	row := optimum("2").audited(side("1.5", "0", -1), side("2.5", "0.25/2", 0), "0.5/3", 0)
	return []family{
		frozen("audit").is(near.and(certificates.Proved)).but(`"0.000001"`, `"1.0547e-9"`, near.and(certificates.Refuted)),
		frozen("audit-refuted").is(far.and(certificates.Refuted)).but(`"0.000001"`, `"1/96"`, far.and(certificates.Proved)),
		written("audit: an exact pair", `{"program":{"blocks":[["psd",2]],"c":["2"],"entries":[[0,0,0,1,"-1"],[1,0,0,0,"1"],[1,0,1,1,"1"]]},
			"tolerance":"0","y":["1"],"x":[[0,0,0,0,"1"],[0,0,0,1,"-1"],[0,0,1,1,"1"]]}`, `{"x":{},"z":{}}`).
			is(optimum("2").audited(side("2", "0", -1), side("2", "0", -1), "0", -1).and(certificates.Proved)),
		written("program-audit: outside a cone", `{"program":`+leastFirstEntry(`"second-order"`, "3", "4")+`,"tolerance":"0.025","x":["4.875"],"y":["1","-0.6","-0.8"]}`,
			exactPair(`"25"`, `"5","-3","-4"`, "5")).
			is(norm.and(certificates.Proved)).but(`"0.025"`, `"0.024999999999999999999999999999"`, norm.and(certificates.Refuted)),
		written("program-audit: short of a row", `{"program":{"maximize":false,"constant":"0","costs":[[0,"1"]],"variables":[{}],"rows":[{"terms":[[0,"1"]],"lower":"2"}]},
			"tolerance":"0.1","x":["1.5"],"y":["1.25"]}`,
			`{"point":{"values":["3"],"denominator":"2","solved":[[0,0]]},"multipliers":{"values":["5"],"denominator":"4","solved":[[0,0]]}}`).
			is(row.and(certificates.Refuted)).but(`"0.1"`, `"0.2"`, row.and(certificates.Proved)),
	}
}
