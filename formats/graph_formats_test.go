package formats

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"
)

func TestWeightedPathSpellingsAgree(t *testing.T) {
	for _, text := range []string{
		"from\tto\tlabel\tweight\tyear\na\tb\t\t1500\t2020\nb\tc\tx\t2.5\t2021\n",
		"from\tto\tlabel\tweight\na\tb\t\t1500\nb\tc\t\t2.5\n",
		"a\t\tb\t1500\nb\tc\t2.5\n",
		",p,q,km\n0,a,b,1500\n1,b,c,2.5\n", "\t0\t1\t2\n0\ta\tb\t1500\n1\tb\tc\t2.5\n", "0,1,2\na,b,1500\nb,c,2.5\n",
		"edge_id,p,q,km\n7,a,b,1500\n9,b,c,2.5\n", "i,u,v,km\n1,a,b,1500\n2,b,c,2.5\n", "weight,p,q\n1500,a,b\n2.5,b,c\n",
		"\"from\" \"to\" \"km\"\n\"1\" \"a\" \"b\" 1500\n\"2\" \"b\" \"c\" 2.5\n",
		"  source target  weight\n0      a      b  1500.0\n1      b      c     2.5\n",
		"# weight source target\n1500 a b\n2.5 b c\n", "from,to,length\n-,-,km\na,b,1500\nb,c,2.5\n", "3 2\na b 1500\nb c 2.5\n",
		"a,b,\"1,500\"\nb,c,2.5\n", "a;b;1.500\nb;c;2,5\n", "a b 1,500.0\nb c 2.5\n", "a\tb\t1 500\nb\tc\t2,5\nc\tb\t2,5\n",
		"('a', 'b', 1500)\n('b', 'c', 2.5)\n", "[('a', 'b', {'weight': 1500}), ('b', 'c', {'weight': 2.5})]", `[["a","b",1500],["b","c",2.5]]`,
		"a b {'w': {'weight': 9}, 'weight': 1500}\nb c {'note': \", 'weight': 7\", 'weight': 2.5}\n",
		",a,b,c\na,0,1500,0\nb,1500,0,2.5\nc,0,2.5,0\n", ",c,b,a\nc,,2.5,\nb,2.5,,1500\na,,1500,\n", ",a,b,c\na,,,\nb,1500,,\nc,,2.5,\n",
		"a,b,c\n0,1500,0\n1500,0,2.5\n0,2.5,0\n", "\"a\" \"b\" \"c\"\n\"a\" 0 1500 0\n\"b\" 1500 0 2.5\n\"c\" 0 2.5 0\n",
		"1 a\n2 b\n3 c\n#\n1 2 1500\n3 2 2.5\n",
	} {
		wantGraph(t, text, cutOptions, "3: a-b=1500 b-c=2.5")
	}
}

func TestGraphFormatsAreReadAsMeant(t *testing.T) {
	for text, want := range map[string]string{
		",a,b\n0,1,2\n1,2,3\n2,1,3\n":                        "3: 1-2 1-3 2-3",
		"\"V1\" \"V2\"\n\"1\" 5 6\n\"2\" 6 7\n":              "3: 5-6 6-7",
		"\"1\" 5 6\n\"2\" 6 7\n":                             "3: 5-6 6-7",
		"   0  1\n0  5  6\n1  6  7\n":                        "3: 5-6 6-7",
		"edge,from,to\n1,a,b\n2,b,c\n":                       "3: a-b b-c",
		"# u v year\n1 2 2019\n2 3 2020\n":                   "3: 1-2 2-3",
		"# u v\nu w\nv w\n":                                  "3: u-w v-w",
		"protein1 protein2\na b\nb c\n":                      "3: a-b b-c",
		"My graph\n1 2 5\n2 3 1\n3 1 7\n":                    "3: 1-2=5 1-3=7 2-3=1",
		"1 2 3\n2 3 1\n3 1 2\n":                              "3: 1-2=3 1-3=2 2-3=1",
		"0,1,2\n5,6,2.0\n6,7,0.5\n":                          "3: 5-6=2 6-7=0.5",
		"[(0, 1, 2), (1, 2, 3.0)]":                           "3: 0-1=2 1-2=3",
		"source,target,capacity\nsource,a,2\na,target,3\n":   "3: a-source=2 a-target=3",
		"node1,node2\nsource,target\nsource,a\n":             "3: a-source source-target",
		"source target\nsource a\n":                          "3: a-source source-target",
		"id,parent,km\n2,1,7\n3,1,9\n":                       "3: 1-2=7 1-3=9",
		"id,peer,score\n2,1,0.5\n3,1,9\n":                    "3: 1-2=0.5 1-3=9",
		"id,parent,child\n7,1,2\n8,1,3\n":                    "3: 1-2 1-3",
		"0, 1, 2\n1, 2, 3.0\n":                               "3: 0-1=2 1-2=3",
		"0 2\n1 0\n":                                         "3: 0-1 0-2",
		",a,b\n0,5,6\n0,6,7\n":                               "3: 5-6 6-7",
		"0 1\n1 0\n":                                         "2: 0-1",
		"(0, 1)\n(1, 2)\n":                                   "3: 0-1 1-2",
		"EdgeView([(0, 1), (1, 2)])":                         "3: 0-1 1-2",
		"(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n":               "3: (0, 0)-(0, 1) (0, 1)-(1, 1)",
		"((0, 0), (0, 1))\n((0, 1), (1, 1))\n":               "3: (0, 0)-(0, 1) (0, 1)-(1, 1)",
		"[a],[b]\n[b],[c]\n":                                 "3: [a]-[b] [b]-[c]",
		"from,to\nCaf\u00e9,x\ny,Cafe\u0301\nCaf\u00e8,y\n":  "4: Cafè-y Café-x Café-y",
		"from,to\n\u1ec7,\ud55c\ne\u0302\u0323,x\n":          "3: x-ệ ệ-한",
		"from,to\n\ud55c,x\n\u1112\u1161\u11ab,y\n":          "3: x-한 y-한",
		"0,1,1\n1,0,1\n1,1,0\n":                              "3: 1-2 1-3 2-3",
		"0 1 0 0\n1 0 2 0\n0 2 0 0\n0 0 0 0\n":               "4: 1-2=1 2-3=2",
		"[[0 1 0]\n [1 0 1]\n [0 1 0]]\n":                    "3: 1-2 2-3",
		",0,1,2\n0,0.0,1.0,0.0\n1,1.0,0.0,1.0\n2,0,1.0,0\n":  "3: 0-1 1-2",
		"0,1,2\n0,1,0\n1,0,1\n0,1,0\n":                       "3: 0-1 1-2",
		"0\n1 0\n0 1 0\n":                                    "3: 1-2 2-3",
		"% a path\n4 2\n2\n1 4\n\n2\n":                       "4: 1-2 2-4",
		"3 2 011\n1 2 5\n1 1 5 3 7\n1 2 7\n":                 "3: 1-2=5 2-3=7",
		"4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n":                  "4: 1-2 1-3 1-4 2-3 2-4 3-4",
		"1\n2\n3\n#\n1 2 likes\n":                            "3: 1-2",
		"1 2\n2 3\n#\n3 4\n":                                 "4: 1-2 2-3 3-4",
		"p edge 3 4\nd 1 L2\nv 0\nx SEED 1\ne 2 1\ne 3 2\n":  "3: 1-2 2-3",
		"%%MatrixMarket matrix array real hermitian\n1 1\n0": "1:",
	} {
		wantGraph(t, text, cutOptions, want)
	}
	const square = "4 4\n2 4\n1 3\n2 4\n1 3\n"
	wantGraph(t, square, GraphOptions{Format: "metis"}, "4: 1-2 1-4 2-3 3-4")
	wantGraph(t, square, GraphOptions{Format: "gset"}, "4: 1-3 2-4")
	wantGraph(t, "0 5\n5 0\n", GraphOptions{Format: "adjacency", Weighted: true}, "2: 1-2=5")
}

func TestGraphsWithTwoReadingsAreRefused(t *testing.T) {
	for _, c := range []struct {
		name, text string
		line       int
		cause      string
	}{
		{"f", "4 4\n2 4\n1 3\n2 4\n1 3\n", 1, "--format metis"},
		{"f.metis", "3 2\n2\n1 3\n1\n", 4, "each of its ends"},
		{"f", "2 1 10\n5 2\n1 1\n", 2, "vertex weights"},
		{"f", "1 2\n2 3\n3 1\n#\n1 3\n", 1, "--format tgf"},
		{"f.tgf", "1 a\n#\n1 2\n", 3, "TGF"},
		{"f", "0 1 1\n0 0 1\n0 0 0\n", 1, "--format adjacency"},
		{"f", "0 5\n5 0\n", 1, "--format adjacency"},
		{"f", "0 1 0 0\n0 0 1 0\n0 0 0 1\n1 0 0 0\n", 1, "not symmetric"},
		{"f", ",a,b,c,d\ne,0,1,0,0\nf,1,0,0,0\ng,0,0,0,0\nh,0,0,0,0\n", 2, "same names"},
		{"f", "from to\n1 5 6\n2 6 7\n", 1, "index"},
		{"f", "source,target\nsource,a\na,target\n", 1, "a header or an edge"},
		{"f", "5 2\na b\nb c\n", 1, "counts"},
		{"f", "Edges:\n(0, 1)\n(1, 2)\n", 2, "bracket"},
		{"f", "(0, 1) 2.5\n(1, 0) 2.5\n", 1, "bracket"},
		{"f", "1 2\n2 NA\n", 2, "missing"},
		{"f", ",a,b\nx,1,2\ny,2,3\nz,0,1\n", 1, "differently"},
		{"f", "p edge 3 5\ne 2 1\ne 3 2\n", 1, "announces 5"},
		{"f", "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n2 1 5\n1 2 5\n", 4, "one triangle"},
		{"f", "*Vertices 3\n*Edges\n1 2\n", 0, "Pajek"},
		{"f", "graph [\n node [\n id 0\n ]\n]\n", 0, "GML"},
		{"f", "graph G {\n a -- b\n}\n", 0, "DOT"},
		{"f", "% bip unweighted\n1 1\n1 2\n", 0, "bipartite"},
		{"f.adjlist", "1 2 3\n2 3 4\n", 0, "adjacency list"},
		{"f", "v 1 2 3\nv 2 3 4\n", 0, "OBJ"},
		{"f", "11\np edge 3 1\n\x00\x80", 0, "row 3 of 3"},
		{"f", "11\np edge 2 1\n\x00\x80\x00", 0, "more bytes"},
		{"f", "11\np edge 2 1\n\x40\x00", 0, "past the diagonal"},
	} {
		_, err := ReadGraph(sourceOf(t, c.name, c.text), cutOptions)
		wantError(t, err, c.line, c.cause)
	}
}

func TestBinaryDIMACSAgreesWithText(t *testing.T) {
	const n = 70
	random := rand.New(rand.NewPCG(1, 2))
	var lines string
	var bits []byte
	for i := range n {
		row := make([]byte, i/8+1)
		for j := range i {
			if random.IntN(3) == 0 {
				row[j/8] |= 1 << (7 - j%8)
				lines += fmt.Sprintf("e %d %d\n", i+1, j+1)
			}
		}
		bits = append(bits, row...)
	}
	preamble := fmt.Sprintf("c random\np edge %d %d\n", n, strings.Count(lines, "\n"))
	want, err := ReadGraph(sourceOf(t, "f", preamble+lines), cutOptions)
	if err != nil {
		t.Fatal(err)
	}
	file := fmt.Sprintf("%d\n%s%s", len(preamble), preamble, bits)
	wantGraph(t, file, cutOptions, graphText(want))
	wantGraph(t, gzipped(t, file), GraphOptions{Format: "dimacs"}, graphText(want))
	src, err := NewSource("f", iotest.OneByteReader(strings.NewReader(file)))
	if err != nil {
		t.Fatal(err)
	}
	if g, err := ReadGraph(src, cutOptions); err != nil || graphText(g) != graphText(want) {
		t.Errorf("a byte at a time: %v", err)
	}
}
