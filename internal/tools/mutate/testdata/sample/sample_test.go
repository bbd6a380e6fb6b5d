package sample

import "testing"

func TestCheck(t *testing.T) {
	if Check(1) != nil || Check(-1) == nil {
		t.Error("wrong verdict")
	}
}
