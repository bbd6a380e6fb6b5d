package forge

import "github.com/conecert/conecert/certificates"

func matrixFamilies() []family {
	const rankOne = `{"rows":2,"cols":2,"entries":[[0,0,"9"],[0,1,"12"],[1,0,"12"],[1,1,"16"]]}` // its eigenvalues are 25 and 0
	return []family{
		frozen("psd").solvedBy(principalMinors),
		frozen("psd-symmetrized").solvedBy(principalMinors),
		written("psd: of rank one", rankOne, `{}`).solvedBy(principalMinors),
		written("psd: of rank two", `{"rows":4,"cols":4,"entries":[[0,0,"1"],[0,1,"2"],[0,2,"3"],[1,0,"2"],[1,1,"5"],[1,2,"7"],[1,3,"-4"],
			[2,0,"3"],[2,1,"7"],[2,2,"10"],[2,3,"-4"],[3,1,"-4"],[3,2,"-4"],[3,3,"16"]]}`, `{"order":[3,1,0,2]}`).solvedBy(principalMinors),
		written("psd: nearly", `{"rows":2,"cols":2,"entries":[[0,0,"9"],[0,1,"12"],[1,0,"12"],[1,1,"15.999999999999999999999999"]]}`, `{"vector":["4","-3"]}`).
			solvedBy(principalMinors).but(`"15.999999999999999999999999"`, `"16"`, proved),

		frozen("eig").is(optimum("4+sqrt(5)")), // a path has the Laplacian eigenvalues 2 − 2cos(kπ/5)
		written("eig: by a weight", `{"matrix":`+rankOne+`,"count":1,"smallest":true}`,
			`{"complement":true,"unit":"1","vectors":[["3","4"]],"denominator":"5","shift":"0","weights":["25"],"gap":"0"}`).solvedBy(eigenvalueOfTwo),
		written("eig: by a gap", `{"matrix":`+rankOne+`,"count":1,"smallest":false}`,
			`{"complement":false,"unit":"0.01","vectors":[["3","4"]],"denominator":"5","shift":"2500","weights":["0"],"gap":"500"}`).solvedBy(eigenvalueOfTwo),
	}
}

func geometryFamilies() []family {
	const (
		circle     = `{"center":["0","0"],"shape":[["1","0"],["0","1"]]}`
		octahedron = `[["1","0","0"],["-1","0","0"],["0","1","0"],["0","-1","0"],["0","0","1"],["0","0","-1"]]`
	)
	points := func(count string) truth { return optimum(count).relaxed(count, count) } // Delsarte's bound is no less
	return []family{
		written("john-outer: a square", `{"dimension":2,"points":[["1","1"],["1","-1"],["-1","1"],["-1","-1"],["0","0.5"]]}`,
			`{"ellipsoid":{"center":["0","0"],"shape":[["0.5","0"],["0","0.5"]]},"weights":[[0,"0.25"],[1,"0.25"],[2,"0.25"],[3,"0.25"],[4,"0"]],"bits":64}`).
			is(optimum("2*pi")),
		written("john-outer: Steiner's ellipse", `{"dimension":2,"points":[["0","0"],["1","0"],["0","1"]]}`,
			`{"ellipsoid":{"center":["1/3","1/3"],"shape":[["3","1.5"],["1.5","3"]]},"weights":[[0,"1/3"],[1,"1/3"],[2,"1/3"]],"bits":64}`).
			is(optimum("2*pi/3/sqrt(3)")),
		written("john-outer: an octahedron", `{"dimension":3,"points":`+octahedron+`}`,
			`{"ellipsoid":{"center":["0","0","0"],"shape":[["1","0","0"],["0","1","0"],["0","0","1"]]},
			"weights":[[0,"1/6"],[1,"1/6"],[2,"1/6"],[3,"1/6"],[4,"1/6"],[5,"1/6"]],"bits":64}`).is(optimum("4*pi/3")),

		written("john-inner: a square", `{"dimension":2,"rows":[["1","1","0"],["1","-1","0"],["1","0","1"],["1","0","-1"],["3","1","1"]]}`,
			`{"ellipsoid":`+circle+`,"multipliers":[[0,"0.5"],[1,"0.5"],[2,"0.5"],[3,"0.5"],[4,"0"]],"weights":["0.5","0.5","0.5","0.5","0"],"bits":64}`).
			is(optimum("pi")).but(`["1","-1","0"]`, `["1","1","0"]`, optimum("inf")),
		written("john-inner: Steiner's ellipse", `{"dimension":2,"rows":[["0","1","0"],["0","0","1"],["1","-1","-1"]]}`,
			`{"ellipsoid":{"center":["1/3","1/3"],"shape":[["12","6"],["6","12"]]},"multipliers":[[0,"2/3"],[1,"2/3"],[2,"2/3"]],"weights":["2/3","2/3","2/3"],"bits":64}`).
			is(optimum("pi/6/sqrt(3)")),

		written("kissing: a square", `{"dimension":2,"cos":"0"}`, `{"coefficients":["2","1"],"code":[["1","0"],["0","1"],["-1","0"],["0","-1"]]}`).solvedBy(pointsOnACircle),
		frozen("kissing").solvedBy(pointsOnACircle).but(`"0.5"`, `"0.499999999999999999999999999999"`, points("5")).but(`"dimension":2`, `"dimension":3`, points("12")),
		written("kissing: an octahedron", `{"dimension":3,"cos":"0"}`, `{"coefficients":["3","2"],"code":`+octahedron+`}`).
			is(points("6")).but(`"dimension":3`, `"dimension":2`, points("4")).but(`"0"`, `"-1e-40"`, points("4")),
		written("kissing: a tetrahedron", `{"dimension":3,"cos":"-1/3"}`, `{"coefficients":["3"],"code":[["1","1","1"],["1","-1","-1"],["-1","1","-1"],["-1","-1","1"]]}`).
			is(points("4")).but(`"-1/3"`, `"-0.333333333333333333333333333334"`, points("3")),
		decoy("kissing: a negative coefficient", `{"status":"bounded","upper":"1"}`, `{"dimension":2,"cos":"-0.9"}`, `{"coefficients":["0.5","-1"]}`).solvedBy(pointsOnACircle),
		written("kissing: a line", `{"dimension":1,"cos":"0.5"}`, `{"coefficients":["1"],"code":[["1"],["-1"]]}`).is(points("2")),

		frozen("ellipsoid-polytope").is(optimum("15")),
		written("ellipsoid-polytope: an interval", `{"polytope":{"dimension":1,"rows":[["0","1"],["1","-1"]]},"objective":["0","1"]}`,
			`{"center":["0.5"],"radius":"1","box":[[[0,"1"]],[[1,"1"]]],"run":{"bits":16,"point":["1"],"cuts":[{},{"row":1},{}]}}`).solvedBy(linearPolytope),
		written("ellipsoid-polytope: a tight ball", `{"polytope":{"dimension":2,"rows":[["3","1","0"],["3","-1","0"],["4","0","1"],["4","0","-1"]]},"objective":["0","3","4"]}`,
			`{"center":["0","0"],"radius":"5","box":[[[0,"1"]],[[1,"1"]],[[2,"1"]],[[3,"1"]]],"run":{"bits":32,"point":["3","4"],"cuts":[{},{}]}}`).solvedBy(linearPolytope),
		written("ellipsoid-polytope: a plan", `{"polytope":{"dimension":1,"rows":[["0","1"],["1","-1"]]},"objective":["0","1"],"minimize":true}`,
			`{"center":["0.5"],"radius":"0.5","box":[[[0,"1"]],[[1,"1"]]],"run":{"bits":16,"point":["0"],"cuts":[{},{}],"plan":{"bits":40,"eps":"0.5","inner":"0.5"}}}`).
			solvedBy(linearPolytope),
		decoy("ellipsoid-polytope: a negative weight", `{"status":"bounded","upper":"0.5"}`, `{"polytope":{"dimension":1,"rows":[["0","1"],["1","-1"]]},"objective":["0","1"]}`,
			`{"center":["0"],"radius":"0.25","box":[[[0,"1"]],[[0,"-1"]]],"run":{"bits":16,"point":["0"],"cuts":[]}}`).solvedBy(linearPolytope),
		decoy("ellipsoid-forest: a negative share", `{"status":"bounded","lower":"6"}`, `{"vertices":3,"edges":[[0,1],[0,2],[1,2]],"weights":["3","2","1"]}`,
			`{"shares":[["1","-1","0"],["1","0","-1"],["1","0","0"]],"run":{"bits":16,"point":["2","0","0"],"cuts":[]}}`).solvedBy(heaviestForest),
		frozen("ellipsoid-forest").solvedBy(heaviestForest),
		written("ellipsoid-forest: a short run", `{"vertices":3,"edges":[[0,1],[0,2],[1,2]],"weights":["3","2","1"]}`,
			`{"shares":[["0","0","0"],["1","0","0"],["0","1","0"]],"run":{"bits":32,"point":["1","1","0"],"cuts":[{},{},{"set":[0,1,2]},{},{"set":[0,1]},{"set":[0,1,2]},{"row":2}]}}`).
			solvedBy(heaviestForest),
		frozen("ellipsoid-theta").solvedBy(stableNumber),
		written("ellipsoid-theta: a short run", `{"vertices":3,"edges":[[0,1]]}`,
			`{"run":{"bits":32,"point":["0.25","0.25","0.25","0.25","0.5"],"cuts":[{},{},{"vector":["-128","-128","181"]},{},{"row":0}]}}`).solvedBy(stableNumber),
	}
}

func trigFamilies() []family {
	const (
		// Its sine matrix at λ has the least eigenvalue 1 − 3·sin(πλ/6).
		twoFace = `{"rows":4,"cols":4,"entries":[[0,0,"1"],[0,1,"1/3"],[0,2,"1/3"],[0,3,"-1/3"],[1,0,"1/3"],[1,1,"1"],[1,2,"-1/3"],[1,3,"1/3"],
			[2,0,"1/3"],[2,1,"-1/3"],[2,2,"1"],[2,3,"1/3"],[3,0,"-1/3"],[3,1,"1/3"],[3,2,"1/3"],[3,3,"1"]]}`
		inside, outside = `"0.64904068781635637897482"`, `"0.64904068781635637897491"`
		planar          = `{"matrix":{"rows":3,"cols":3,"entries":[[0,0,"1"],[0,1,"-0.2"],[0,2,"-0.3"],[1,0,"-0.2"],[1,1,"1"],[1,2,"-0.5"],[2,0,"-0.3"],[2,1,"-0.5"],[2,2,"1"]]}}`
		edge            = `{"rows":2,"cols":2,"entries":[[0,1,"1"],[1,0,"1"]]}`
	)
	identity := verdict(certificates.Proved, certificates.Probable)
	return []family{
		frozen("trig").is(refuted),
		written("trig: just inside", `{"matrix":`+twoFace+`,"lambda":`+inside+`}`, `{"bits":128}`).is(proved).but(inside, outside, refuted),
		written("trig: just outside", `{"matrix":`+twoFace+`,"lambda":`+outside+`}`, `{"bits":128,"vector":["1","-1","-1","1"]}`).is(refuted).but(outside, inside, proved),
		frozen("trig-star").solvedBy(triangleMember),
		written("trig: on the boundary", planar, `{"bits":64}`).solvedBy(triangleMember),

		frozen("trig-ray").is(optimum("6/pi*asin(1/3)")),
		frozen("trig-ray-triangle").solvedBy(triangleRay),
		written("trig-ray: without an end", planar, `{"bits":64,"inside":"1"}`).solvedBy(triangleRay),

		frozen("conjecture").judgedBy(trueRecurrence),
		written("conjecture: a shard", `{"method":"exact","n":4,"shard":{"index":0,"count":2}}`, `{}`).is(identity),
		written("conjecture: at random", `{"method":"modular","n":4}`, `{}`).is(identity),

		frozen("trig-claim-induction").judgedBy(trueRecurrence),
		frozen("trig-claim-outside").judgedBy(negativeAt(refuted, []float64{1. / 3, 1. / 3, 1. / 3}, "++++", "++--", "+-+-")),
		written("trig-claim: off an edge", `{"claim":"edge-cone"}`, `{"outside":{"bits":64,"vector":["1","-1","-1","1","1","-1","-1","1"]}}`).
			judgedBy(negativeAt(proved, []float64{0.45, 0.45, -0.005, 0.005}, "+-+-+-+-", "++--++--", "++++----", "++++++++")),
		written("trig-claim: a local maximum", `{"claim":"conjecture-4.19"}`, `{"maxima":[{"weights":{"rows":4,"cols":4,"entries":[[0,1,"-1"],[0,2,"2"],[0,3,"-1"],
			[1,0,"-1"],[1,2,"-4"],[1,3,"3"],[2,0,"2"],[2,1,"-4"],[2,3,"-2"],[3,0,"-1"],[3,1,"3"],[3,2,"-2"]]},"angles":["0","1/6","1/2","2/3"],"side":[true,false,false,true]}]}`).
			judgedBy(beatenAtRest),
		decoy("trig-claim: a strict maximum", `{"status":"refuted"}`, `{"claim":"conjecture-4.19-strict"}`,
			`{"strict":{"weights":`+edge+`,"point":{"rows":2,"cols":2,"entries":[[0,0,"1"],[0,1,"1"],[1,0,"1"],[1,1,"1"]]},"side":[true,false]}}`).is(truth{}),
	}
}
