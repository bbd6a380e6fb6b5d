package fuzz_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/conecert/conecert/formats"
)

func FuzzIne(f *testing.F) {
	f.Add("H-representation\nbegin\n3 3 rational\n0 1 0\n0 0 1\n1/2 -1 -0.1\nend\nmaximize\n7 1 2\n")
	f.Add("nonnegative\nlinearity 1 1\nbegin\n***** 3 rational\n1 -1\n-2\nend\nminimize 0 1 1\n")
	f.Add("* a V-representation\nH-representation\nlinearity 1, 1\nbegin\n1 2 real\n1 -1 * row\nend\n!minimize\n0 1\nmaximize 0 1\n")
	f.Add("begin\n9999999 9999999 real\nend\n")
	f.Fuzz(func(t *testing.T, text string) {
		source, err := formats.NewSource("fuzz.ine", strings.NewReader(text))
		if err != nil {
			return
		}
		program, err := formats.ReadLinearProgram(source)
		if err != nil {
			if _, located := errors.AsType[*formats.Error](err); !located {
				t.Fatalf("an error without a place: %v", err)
			}
		} else if err := program.Validate(); err != nil {
			t.Fatalf("read a malformed program: %v", err)
		}
	})
}
