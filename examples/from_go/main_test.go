package main

import (
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"testing"
)

func outputOfMain(t *testing.T) string {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "stdout"))
	if err != nil {
		t.Fatal(err)
	}
	stdout := os.Stdout
	os.Stdout = file
	main()
	os.Stdout = stdout
	if err := file.Close(); err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(file.Name())
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// Lovász showed that theta of the pentagon is √5.
func TestTheProgramEnclosesTheRootOfFive(t *testing.T) {
	output := outputOfMain(t)
	bounds := regexp.MustCompile(`lies in \[(2\.2360679774997896964\d*), (2\.2360679774997896964\d*)\]`).FindStringSubmatch(output)
	if bounds == nil {
		t.Fatalf("no 20 digits of √5 in %q", output)
	}
	for i, side := range []int{-1, 1} {
		bound, _ := new(big.Rat).SetString(bounds[1+i])
		if bound.Mul(bound, bound).Cmp(big.NewRat(5, 1)) != side {
			t.Errorf("%s is on the wrong side of √5", bounds[1+i])
		}
	}
}
