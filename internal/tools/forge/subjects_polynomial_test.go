package forge

import "github.com/conecert/conecert/certificates"

func polynomialFamilies() []family {
	const (
		status = `{"status":"proved"}`
		// The origin is feasible, apart from x ≥ 1.
		isolated = `{"variables":["x"],"objective":[["1",[0]]],"constraints":[{"polynomial":[["1",[0,0,0]],["-1",[0,0]]],"equation":false}]}`
		ofOne    = `{"forms":[{"constraints":[0],"basis":[[["1",[]]]],"gram":[["1"]]}],"multiples":[]}`
		positive = `{"variables":["x"],"objective":[["-1",[0]]],"constraints":[{"polynomial":[["1",[0]]],"equation":false}]}`
	)
	nowhere, boundless := optimum("-inf").and(certificates.Infeasible), optimum("inf").and(certificates.Unbounded) // of a maximum
	return []family{
		// Motzkin's polynomial is nonnegative, and no sum of squares.
		frozen("sos").is(proved).but(`"nonnegative":true`, `"nonnegative":false`, refuted).but(`"-3"`, `"-3.000000000000000000000000000001"`, refuted),
		frozen("sos-moments").is(refuted).but(`"nonnegative":false`, `"nonnegative":true`, proved).but(`"-3"`, `"3"`, proved),
		frozen("sos-point").is(refuted).but(`["-1",[0]]`, `["-1",[0]],["0.25",[]]`, proved),
		written("sos: a square", `{"variables":["x"],"polynomial":[["1",[0,0]],["-2",[0]],["1",[]]],"nonnegative":true}`,
			`{"identity":{"squares":[["1",[["1",[0]],["-1",[]]]]],"multiplier":[["1",[["1",[]]]]]}}`).
			is(proved).but(`["1",[]]`, `["0.999999999999999999999999999999",[]]`, refuted).
			but(`["1",[0,0]],["-2",[0]],["1",[]]`, `["-1",[0,0]],["2",[0]],["-1",[]]`, refuted),
		written("sos: moments", `{"variables":["x"],"polynomial":[["1",[0,0]],["-3",[0]],["1",[]]],"nonnegative":false}`,
			`{"moments":[["1",[0,0]],["1",[0]],["1",[]]]}`).is(refuted).but(`"-3"`, `"-2"`, proved),
		decoy("sos: a difference of squares", status, `{"variables":["x"],"polynomial":[["1",[0,0]],["-1",[]]],"nonnegative":false}`,
			`{"identity":{"squares":[["1",[["1",[0]]]],["-1",[["1",[]]]]]}}`).is(refuted),

		frozen("minimize").is(optimum("-sqrt(6)")).but(`"-3"`, `"3"`, infeasible),
		frozen("minimize-consequences").is(optimum("-sqrt(2)")).but(`["4",[]]`, `["4.000000000000000000000000000001",[]]`, infeasible),
		frozen("minimize-cutoff").is(optimum("0")).but(`{"polynomial":[["1",[0]]]`, `{"polynomial":[["1",[0]],["1e-40",[]]]`, optimum("-1e-40")),
		frozen("minimize-homogeneous").is(optimum("0")),
		frozen("minimize-infeasible").is(infeasible).but(`,["-1",[]]`, ``, optimum("0")),
		frozen("minimize-limit").is(unbounded).but(`["-1",[2,2,2]]`, `["1",[2,2,2]]`, optimum("-exp(log(3)/6)")).but(`"-3"`, `"3"`, infeasible),
		written("minimize: along a hyperbola", `{"variables":["x","y"],"objective":[["1",[0]]],
			"constraints":[{"polynomial":[["1",[0,1]],["-1",[]]],"equation":true},{"polynomial":[["-1",[1]]],"equation":false}]}`,
			`{"curve":{"numerators":[[["-1",[0,0]]],[["-1",[]]]],"power":1}}`).
			is(unbounded).but(`["-1",[1]]`, `["1",[1]]`, optimum("0")).but(`"objective":[["1",[0]]]`, `"objective":[["-1",[1]]]`, optimum("0")),
		decoy("minimize: an isolated origin", `{"status":"bounded","lower":"1"}`, isolated,
			`{"lower":{"bound":"1","power":1,"homogeneous":true,"sum":`+ofOne+`}}`).is(optimum("0")),
		decoy("minimize: an inequality for an equation", `{"status":"bounded","lower":"0"}`, positive,
			`{"lower":{"bound":"0","power":0,"sum":{"forms":[],"multiples":[{"constraint":0,"factor":[["-1",[]]]}]}}}`).is(unbounded),
		decoy("minimize: a cutoff below the bound", `{"status":"bounded","lower":"1"}`,
			`{"variables":["x"],"objective":[["1",[0]]],"constraints":[{"polynomial":[["1",[0]]],"equation":false}]}`,
			`{"lower":{"bound":"1","cutoff":"-1","power":0,"sum":{"multiples":[],
			"forms":[{"constraints":[0],"basis":[[["1",[]]]],"gram":[["2"]]},{"constraints":[1],"basis":[[["1",[]]]],"gram":[["1"]]}]}}}`).is(optimum("0")),
		decoy("minimize: a negative form", `{"status":"bounded","lower":"0"}`, positive,
			`{"lower":{"bound":"0","power":0,"sum":{"forms":[{"constraints":[0],"basis":[[["1",[]]]],"gram":[["-1"]]}],"multiples":[]}}}`).is(unbounded),

		frozen("maximize").is(optimum("3/2")).but(`"3"`, `"-1e-40"`, nowhere),
		written("maximize: on a half-line", positive, `{"lower":{"bound":"0","power":0,"sum":`+ofOne+`},"upper":{"point":["0"]}}`).
			is(optimum("0")).but(`"-1"`, `"1"`, boundless),
		written("maximize: a root in a wide box", `{"variables":["x"],"objective":[["1",[0]]],"constraints":[{"polynomial":[["1",[0,0]],["-2",[]]],"equation":true}]}`,
			`{"upper":{"point":["1.42"],"box":{"radius":"0.0059","variables":[0],"constraints":[0],"inverse":[["0.352"]]}}}`).
			is(rootTwo).but(`"-2"`, `"1e-40"`, nowhere),
		written("maximize: along a line", `{"variables":["x"],"objective":[["1",[0]]],"constraints":[]}`, `{"curve":{"numerators":[[["1",[0]]]],"power":0}}`).
			is(boundless).but(`["1",[0]]`, `["-1e-40",[0,0]],["1",[0]]`, optimum("2.5e39")),

		// Nesbitt's inequality with 1 for 3/2, the triangle inequality, and Schur's.
		frozen("inequality").is(proved).but(`{"op":"number","number":"1"}`, `{"op":"number","number":"1.5"}`, refuted).but(`">="`, `">"`, refuted),
		frozen("inequality-refuted").is(refuted).but(`">"`, `"!="`, proved),
		frozen("inequality-vacuous").solvedBy(sampled).but(`"<"`, `">"`, refuted),
		stored("testdata/", "inequality-square").solvedBy(sampled).but(`">="`, `">"`, refuted),
		stored("testdata/", "inequality-quotient").solvedBy(sampled).but(`">"`, `"!="`, refuted),
		stored("testdata/", "inequality-root").solvedBy(sampled).but(`"<="`, `"<"`, refuted),
		stored("testdata/", "inequality-abs").solvedBy(sampled).but(`">="`, `"="`, refuted),
		stored("testdata/", "inequality-point").solvedBy(sampled).but(`"<="`, `"<"`, proved),
		written("inequality: by symmetry", `{"variables":["x","y"],"hypotheses":[],"claims":[{"relation":">=",
			"left":{"op":"power","n":2,"args":[{"op":"sum","args":[{"op":"variable","name":"x"},{"op":"negative","args":[{"op":"variable","name":"y"}]}]}]},
			"right":{"op":"number","number":"0"}}]}`,
			`{"proofs":[{"steps":[{"symmetry":{"permutations":[[1,0]],"greatest":[["1",[0]]]}},{"identity":{"polynomial":[["1",[0,0]],["-2",[0,1]],["1",[1,1]]],
			"sum":[{"factors":[[[["1",[0]],["-1",[1]]],1],[[["1",[0]],["-1",[1]]],1]]}],"relation":">="}}]}]}`).
			solvedBy(sampled).but(`"n":2`, `"n":1`, refuted),
	}
}
