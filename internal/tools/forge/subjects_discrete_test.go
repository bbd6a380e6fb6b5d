package forge

func cutFamilies() []family {
	const (
		triangle = `{"vertices":3,"edges":[[0,1],[0,2],[1,2]]}`
		negative = `{"vertices":3,"edges":[[0,1],[0,2],[1,2]],"weights":["-1","-1","-1"]}`
		pentagon = `{"vertices":5,"edges":[[0,1],[0,4],[1,2],[2,3],[3,4]]}`
		four     = `{"vertices":4,"edges":[[0,1],[0,2],[0,3],[1,2],[1,3],[2,3]],"weights":["3","4","5","4","3","6"]}`
		five     = `{"vertices":5,"edges":[[0,1],[0,2],[0,3],[0,4],[1,2],[1,3],[1,4],[2,3],[2,4],[3,4]]}`
		// These fit every graph on four vertices.
		search = `"parts":[{"vertices":[0,1,2,3],"nodes":[{"search":{"exponent":0,"order":[2,0,3,1],"factor":[[1],[0,1],[1,0,1],[2,2,2,2]]}}]}]}`
		tree   = `"parts":[{"vertices":[0,1,2,3],"nodes":[{"branch":[0,1]},{"branch":[0,2]},{},{},{"branch":[2,3]},{"branch":[0,2]},{},{},{"branch":[0,2]},{},{}]}]}`
		qubo   = `{"variables":3,"terms":[[0,0,"-3"],[0,1,"4"],[0,2,"-1"],[1,1,"-2"],[1,2,"5/3"],[2,2,"-1"]]}`
		sat    = `{"variables":3,"clauses":[[-3,-2,"2"],[-1,2,"3"],[0,1,"1"],[0,3,"2"]],"hard":[[-1,-3]]}`
		chsh   = `{"rows":2,"cols":2,"entries":[[0,0,"1"],[0,1,"2"],[1,0,"3"],[1,1,"-1"]]}`
	)
	return []family{
		frozen("maxcut-eliminated").solvedBy(heaviestCut),
		frozen("maxcut-part").solvedBy(heaviestCut),
		written("maxcut: the relaxations of a triangle", triangle, `{"signs":[1,1,-1],"dual":{"y":["3","3","3"],"order":[2,0,1]},
			"primal":{"radius":"10000000000","rows":[["10000000000"],["-5000000000","8660254037"],["-5000000000","-8660254037"]]},
			"metric":{"exponent":0,"inequalities":[[1,1,2,3]]}}`).is(optimum("2").relaxed("9/4", "2")),
		written("maxcut: an odd cycle", pentagon, `{"signs":[1,-1,1,-1,1],
			"parts":[{"vertices":[0,1,2,3,4],"nodes":[{"bound":{"exponent":0,"cycles":[[1,1,-2,3,-4,5]]}}]}]}`).solvedBy(heaviestCut),
		written("maxcut: a pentagonal inequality", five, `{"signs":[1,1,-1,-1,-1],"dual":{"y":["5","5","5","5","5"]},
			"parts":[{"vertices":[0,1,2,3,4],"nodes":[{"bound":{"exponent":-1,"inequalities":[[1,1,2,3,4,5]],"y":[5,5,5,5,5]}}]}]}`).
			is(optimum("6").relaxed("25/4", "20/3")),
		written("maxcut: a search", four, `{"signs":[1,1,1,-1],`+search).solvedBy(heaviestCut),
		written("maxcut: a tree", four, `{"signs":[1,1,1,-1],`+tree).solvedBy(heaviestCut),
		written("maxcut: two parts, with rounded weights", `{"vertices":5,"edges":[[0,1],[0,2],[1,2],[2,3],[2,4],[3,4]],"weights":["1/3","1/2","5/7","1","1","2/3"]}`,
			`{"signs":[1,1,-1,1,1],"denominator":"8","parts":[{"vertices":[0,1,2],"nodes":[{"branch":[0,1]},{},{}]},{"vertices":[2,3,4],"nodes":[{"branch":[1,2]},{},{}]}]}`).
			solvedBy(heaviestCut),
		decoy("maxcut: a negative multiple of an inequality", `{"status":"bounded","upper":"-2"}`, negative,
			`{"signs":[1,1,-1],"metric":{"exponent":0,"inequalities":[[-1,1,2,3]]}}`).solvedBy(heaviestCut),
		decoy("maxcut: a negative multiple of a cycle", `{"status":"bounded","upper":"-2"}`, negative,
			`{"signs":[1,1,-1],"metric":{"exponent":0,"cycles":[[-1,1,-2,3]]}}`).solvedBy(heaviestCut),

		frozen("ising-fields").solvedBy(leastEnergy),
		written("ising: a frustrated triangle", negative,
			`{"signs":[1,1,-1],"dual":{"y":["6","6","6"]},"primal":{"radius":"1000","rows":[["1000"],["-500","866"],["-500","-866"]]}}`).
			is(optimum("-1").relaxed("-3/2", "-1")),
		written("ising: a search", four, `{"signs":[1,1,1,-1],`+search).solvedBy(leastEnergy),
		written("ising: elimination", `{"vertices":3,"edges":[[0,1],[0,2],[1,2]],"weights":["-3","-4","-5"],"fields":[[0,"3"],[1,"2"],[2,"-4"]]}`,
			`{"signs":[1,-1,1],"eliminated":[0,1,2]}`).solvedBy(leastEnergy),

		frozen("qubo").solvedBy(leastQuadratic),
		frozen("qubo-constant").is(optimum("-4/3").relaxed("-4/3", "-4/3")),
		written("qubo: a search", qubo, `{"signs":[-1,1,1],`+search).solvedBy(leastQuadratic),
		written("qubo: a tree", qubo, `{"signs":[1,-1,1],"denominator":"5",`+tree).solvedBy(leastQuadratic),

		frozen("max2sat").solvedBy(mostSatisfied),
		frozen("max2sat-hard").solvedBy(mostSatisfied),
		frozen("max2sat-infeasible").solvedBy(mostSatisfied).but(`[-1,2]`, `[-1,-2]`, optimum("0")),
		written("max2sat: a tree", sat, `{"signs":[-1,-1,1],"penalties":["4"],`+tree).solvedBy(mostSatisfied),
		decoy("max2sat: a harmless circle", `{"status":"infeasible"}`, `{"variables":2,"clauses":[],"hard":[[-2,1],[-1,2]]}`,
			`{"signs":[],"contradiction":[1,2]}`).solvedBy(mostSatisfied),

		frozen("grothendieck").is(optimum("2").relaxed("2*sqrt(2)", "2")),
		written("grothendieck: a search", chsh, `{"signs":[1,1,1,-1],`+search).solvedBy(greatestBilinear),
		written("grothendieck: a tree", chsh, `{"signs":[1,1,1,1],`+tree).solvedBy(greatestBilinear),
	}
}

func graphFamilies() []family {
	const (
		path     = `{"graph":{"vertices":3,"edges":[[0,1],[1,2]],"vertex_weights":["1","2","1"]},"complement":false`
		square   = `{"graph":{"vertices":4,"edges":[[0,1],[0,3],[1,2],[2,3]]},"complement":false`
		pentagon = `{"graph":{"vertices":5,"edges":[[0,1],[0,4],[1,2],[2,3],[3,4]]},"complement":false}`
		onPath   = `{"cover":[0,0,1],"matrix":{"entries":["1","0","0","-1","0","1"]},"unit":"1"}`
		onSquare = `{"matrix":{"orders":[2,2],"elements":[0,1,3,2],"entries":["1","0","0","-1"]},"unit":"1"}`
		ofFive   = `{"matrix":{"entries":["1237","382","1237","-1000","382","1237","-1000","-1000","382","1237","382","-1000","-1000","382","1237"]},"unit":"1000"}`
	)
	rootFive := optimum("sqrt(5)").rootOf("-5 0 1") // Lovász
	return []family{
		frozen("theta").is(rootFive).but(`[0,4],`, ``, optimum("3")).but(`[0,4],`, `[0,2],[0,4],`, optimum("2")),
		frozen("theta-algebraic").is(rootFive),
		written("theta: a weighted path", path+`,"prime":true}`, `{"lower":{"set":[1],"matrix":{"entries":["1","0","0","1","0","1"]}},"upper":`+onPath+`}`).
			solvedBy(stableNumber),
		written("theta: a square", square+`,"prime":false}`,
			`{"lower":{"matrix":{"orders":[4],"elements":[0,1,2,3],"entries":["1","0","1","0"]}},"upper":`+onSquare+`}`).solvedBy(stableNumber),

		frozen("stable-part").solvedBy(stableNumber),
		written("stable: a weighted path", path+`}`, `{"set":[0,2],"upper":`+onPath+`}`).solvedBy(stableNumber),
		written("stable: a tree", pentagon, `{"set":[0,2],"upper":{},"tree":"e.."}`).solvedBy(stableNumber),
		written("stable: a leaf with a matrix", pentagon, `{"set":[0,2],"upper":{},"tree":"*","leaves":[`+ofFive+`]}`).solvedBy(stableNumber),

		frozen("color-tree").solvedBy(chromaticNumber),
		written("color: a tree", pentagon, `{"colors":[0,1,0,1,2],"lower":{"set":[0,1]},"tree":"+a+bcd+e.+d.+c.","share":{"index":0,"count":2}}`).solvedBy(chromaticNumber),
		written("color: a matrix", pentagon, `{"colors":[0,1,0,1,2],"lower":{"matrix":{"orders":[5],"elements":[0,1,2,3,4],"entries":["1000","618","0","0","618"]}}}`).
			solvedBy(chromaticNumber),
		written("color: a square", square+`}`, `{"colors":[0,1,0,1],"lower":{"matrix":{"entries":["2","1","2","0","1","2","1","0","1","2"]}}}`).solvedBy(chromaticNumber),

		frozen("shannon").is(rootFive).but(`[0,4],`, `[0,2],[0,4],`, optimum("2")),
		written("shannon: a square", square+`}`, `{"power":2,"words":[[0,0],[0,2],[2,0],[2,2]],"root":"2","upper":`+onSquare+`}`).solvedBy(stableNumber),
	}
}
