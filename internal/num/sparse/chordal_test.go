package sparse

import (
	"fmt"
	"testing"
)

func TestCliques(t *testing.T) {
	for want, joined := range map[string]func(i, j int) bool{
		"[[0] [1] [2] [3] [4]]":     func(int, int) bool { return false },
		"[[0 1 2 3 4]]":             func(int, int) bool { return true },
		"[[0 1] [0 2] [0 3] [0 4]]": func(_, j int) bool { return j == 0 },
		"[[0 1 4] [1 2 4] [2 3 4]]": func(i, j int) bool { return i-j == 1 || i-j == 4 }, // a cycle needs two chords
	} {
		if got := fmt.Sprint(Cliques(5, joined)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
