package verify

import (
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
)

// edits returns the JSON value with one fault each. Of a long list it enters only the ends.
func edits(value json.RawMessage) (all []json.RawMessage) {
	var object map[string]json.RawMessage
	var list []json.RawMessage
	var texts []string
	switch {
	case value[0] == '{' && json.Unmarshal(value, &object) == nil:
		for _, key := range slices.Sorted(maps.Keys(object)) {
			changed := maps.Clone(object)
			delete(changed, key)
			all = append(all, marshal(changed))
			for _, changed[key] = range edits(object[key]) {
				all = append(all, marshal(changed))
			}
		}
	case value[0] == '[' && json.Unmarshal(value, &list) == nil && len(list) > 0:
		last := len(list) - 1
		all = append(all, marshal(list[:0]), marshal(list[:last]), marshal(append(list, list[last])))
		for i := range list {
			if isTuple := last < 5 && list[i][0] != '[' && list[i][0] != '{'; isTuple || i == 0 || i == last {
				changed := slices.Clone(list)
				for _, changed[i] = range edits(list[i]) {
					all = append(all, marshal(changed))
				}
			}
		}
	case value[0] == '"':
		texts = []string{`"wrong"`}
		if _, err := exact.Parse(strings.Trim(string(value), `"`)); err == nil {
			texts = []string{`"0"`, `"-1"`, `"40"`}
		}
	case string(value) == "true" || string(value) == "false":
		texts = []string{"true", "false"}
	default:
		if n, err := strconv.Atoi(string(value)); err == nil {
			texts = []string{"-1", "0", strconv.Itoa(n + 1), "40"}
		}
	}
	for _, text := range texts {
		if text != string(value) {
			all = append(all, json.RawMessage(text))
		}
	}
	return all
}

// grafts returns f with the witness of each other certificate of its kind, in place of its own and beside it.
func grafts(t *testing.T, f frozen) (all []json.RawMessage) {
	members := func(text []byte) (object map[string]json.RawMessage) {
		if err := json.Unmarshal(text, &object); err != nil {
			t.Fatal(err)
		}
		return object
	}
	file := members(f.text)
	own := members(file["witness"])
	for _, other := range readFrozen(t, f.Body.Kind()+"*") {
		both := members(members(other.text)["witness"])
		file["witness"] = marshal(both)
		all = append(all, marshal(file))
		maps.Copy(both, own)
		file["witness"] = marshal(both)
		all = append(all, marshal(file))
	}
	return all
}

func marshal[T map[string]json.RawMessage | []json.RawMessage](value T) json.RawMessage {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return text
}

// Package fuzz makes such edits at random. This makes them all, so that a guard against a panic cannot go unnoticed.
func TestNoEditOfAFrozenCertificateGoesWrong(t *testing.T) {
	for _, f := range readFrozen(t, "*") {
		t.Run(f.name, func(t *testing.T) {
			t.Parallel()
			for _, text := range append(edits(f.text), grafts(t, f)...) {
				c, err := certificates.Decode(text)
				if err != nil {
					continue
				}
				proved, err := Witness(t.Context(), c.Body, Options{Threads: 1})
				switch {
				case errors.Is(err, ErrRejected) || errors.Is(err, ErrUndecided):
				case err != nil:
					t.Fatalf("neither rejected nor undecided: %v\n%s", err, text)
				case certificates.ProblemSHA256(c.Body) == certificates.ProblemSHA256(f.Body) && contradict(proved.Claim(), f.Claim):
					t.Fatalf("a false claim is accepted: %s\n%s", proved.Statement(), text)
				}
			}
		})
	}
}

func contradict(a, b certificates.Claim) bool {
	oneWay := func(a, b certificates.Claim) bool {
		return a.Lower != nil && b.Upper != nil && a.Lower.Cmp(b.Upper) > 0 || a.Status == certificates.Proved && b.Status == certificates.Refuted
	}
	return oneWay(a, b) || oneWay(b, a)
}
