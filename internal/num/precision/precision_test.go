package precision

import (
	"slices"
	"testing"
)

func TestNext(t *testing.T) {
	for _, c := range []struct{ bits, wanted, next int }{
		{Float, 0, DoubleDouble}, {Float, 5000, DoubleDouble},
		{DoubleDouble, 0, 192}, {DoubleDouble, 200, 256}, {DoubleDouble, 5000, 320},
		{640, 0, 960}, {640, 1024, 1024}, {640, 1025, 1088}, {640, 5000, 1600},
	} {
		if got := Next(c.bits, c.wanted); got != c.next {
			t.Errorf("Next(%d, %d) = %d, want %d", c.bits, c.wanted, got, c.next)
		}
	}
}

func TestNextClimbsTheLadder(t *testing.T) {
	ladder := slices.Collect(Ladder())
	if !slices.Equal(ladder[:4], []int{53, 104, 192, 384}) || ladder[len(ladder)-1] != Highest {
		t.Fatalf("the ladder is %v", ladder)
	}
	for k, bits := range ladder[1:] {
		if got := Next(ladder[k], bits); got != bits {
			t.Errorf("from %d towards %d, Next gives %d", ladder[k], bits, got)
		}
	}
}

func TestDoubling(t *testing.T) {
	for _, c := range []struct {
		first, most int
		want        []int
	}{{3, 20, []int{3, 6, 12, 20}}, {3, 12, []int{3, 6, 12}}, {5, 5, []int{5}}, {9, 5, []int{5}}} {
		if got := slices.Collect(Doubling(c.first, c.most)); !slices.Equal(got, c.want) {
			t.Errorf("Doubling(%d, %d) = %v, want %v", c.first, c.most, got, c.want)
		}
	}
	if all := slices.Collect(Doubling(3, Unlimited)); !slices.IsSorted(all) {
		t.Errorf("the bits overflow: %v", all)
	}
}

func TestDouble(t *testing.T) {
	if Double(100, 150) != 200 || Double(100, 250) != 250 {
		t.Errorf("got %d and %d", Double(100, 150), Double(100, 250))
	}
}
