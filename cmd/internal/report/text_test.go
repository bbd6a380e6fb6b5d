package report

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"
)

const steering = "a\x1b\n\x7f\u009b\u202eé"

func TestEachErrorIsOneLineOfText(t *testing.T) {
	var stderr strings.Builder
	_ = Run("p", &stderr, func() error { return errors.Join(errors.New(steering+"\x9b"), errors.New("second")) })
	if want := "p: a�����é�\np: second\n"; stderr.String() != want {
		t.Errorf("got %q", stderr.String())
	}
}

func TestJSONEscapesWhatSteersAndKeepsTheValue(t *testing.T) {
	encoded := Object(NewField(steering, steering))
	var decoded map[string]string
	if err := json.Unmarshal(encoded, &decoded); err != nil || decoded[steering] != steering || strings.ContainsAny(string(encoded), "\x1b\n\x7f\u009b\u202e") {
		t.Errorf("got %q, %v", encoded, err)
	}
}
