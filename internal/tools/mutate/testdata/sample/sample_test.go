package sample

import "testing"

func TestCheck(t *testing.T) {
	if Check(1) != nil || Check(-1) == nil {
		t.Error("wrong verdict")
	}
}

func TestTheOthers(t *testing.T) {
	if IsEven(1) || Await(0) {
		t.Error("wrong answer")
	}
}
