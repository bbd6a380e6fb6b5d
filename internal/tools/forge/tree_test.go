package forge

import (
	"bytes"
	"encoding/json"
	"math/big"
	"reflect"
	"slices"
	"strings"

	"github.com/conecert/conecert/certificates"
)

var (
	fractionType = reflect.TypeFor[big.Rat]()
	wholeType    = reflect.TypeFor[big.Int]()
)

// A node is a JSON value. It knows the Go type that it is decoded into, so that most changes keep it decodable.
type node struct {
	key      string // in its object; an element of an array has that of the array
	typ      reflect.Type
	optional bool
	text     string // of a value without members, less its quotes
	members  []*node
}

func (n *node) isNumber() bool { return n.typ == fractionType || n.typ == wholeType }
func (n *node) isList() bool   { return n.typ.Kind() == reflect.Slice }
func (n *node) isIndex() bool  { return reflect.Int <= n.typ.Kind() && n.typ.Kind() <= reflect.Int64 }

func (n *node) isObject() bool {
	return n.typ.Kind() == reflect.Struct && n.typ.Field(0).Tag.Get("json") != ""
}

func (n *node) isLeaf() bool {
	return n.isNumber() || !slices.Contains([]reflect.Kind{reflect.Slice, reflect.Array, reflect.Struct}, n.typ.Kind())
}

func newNode(key string, typ reflect.Type) *node {
	if typ.Kind() == reflect.Pointer {
		typ = typ.Elem()
	}
	return &node{key: key, typ: typ}
}

// blank returns the i-th member that an object may have, or the i-th element of an array, without a value.
func (n *node) blank(i int) *node {
	if n.typ.Kind() != reflect.Struct {
		return newNode(n.key, n.typ.Elem())
	}
	field := n.typ.Field(i)
	if !n.isObject() {
		return newNode(n.key, field.Type)
	}
	key, option, _ := strings.Cut(field.Tag.Get("json"), ",")
	member := newNode(key, field.Type)
	member.optional = option != ""
	return member
}

// read fills n from JSON that the decoder of certificates has accepted.
func (n *node) read(data json.RawMessage) *node {
	switch {
	case n.isLeaf():
		n.text = strings.Trim(string(data), `"`)
		if n.typ.Kind() == reflect.String {
			must(json.Unmarshal(data, &n.text))
		}
	case n.isObject():
		var values map[string]json.RawMessage
		must(json.Unmarshal(data, &values))
		for i := range n.typ.NumField() {
			member := n.blank(i)
			if value := values[member.key]; value != nil && string(value) != "null" {
				n.members = append(n.members, member.read(value))
			}
		}
	default:
		var values []json.RawMessage
		must(json.Unmarshal(data, &values))
		for i, value := range values {
			n.members = append(n.members, n.blank(i).read(value))
		}
	}
	return n
}

func (n *node) write(out *bytes.Buffer) {
	if n.isLeaf() {
		quote := ""
		if n.isNumber() || n.typ.Kind() == reflect.String {
			quote = `"`
		}
		out.WriteString(quote + n.text + quote)
		return
	}
	brackets, keyed := "[]", n.isObject()
	if keyed {
		brackets = "{}"
	}
	out.WriteByte(brackets[0])
	for i, member := range n.members {
		if i > 0 {
			out.WriteByte(',')
		}
		if keyed {
			out.WriteString(`"` + member.key + `":`)
		}
		member.write(out)
	}
	out.WriteByte(brackets[1])
}

func (n *node) clone() *node {
	twin := *n
	twin.members = make([]*node, len(n.members))
	for i, member := range n.members {
		twin.members[i] = member.clone()
	}
	return &twin
}

// take gives n a copy of the donor's value.
func (n *node) take(donor *node) *node {
	n.text, n.members = donor.text, donor.clone().members
	return n
}

// find returns those of n and all below it that fit.
func (n *node) find(fits func(*node) bool) []*node { return n.collect(nil, fits) }

func (n *node) collect(found []*node, fits func(*node) bool) []*node {
	if fits(n) {
		found = append(found, n)
	}
	for _, member := range n.members {
		found = member.collect(found, fits)
	}
	return found
}

func everything(*node) bool { return true }

// A file is a certificate as JSON.
type file struct {
	kind                    string
	claim, problem, witness *node
}

func readFile(data []byte) (file, error) {
	c, err := certificates.Decode(data)
	if err != nil {
		return file{}, err
	}
	var parts map[string]json.RawMessage
	must(json.Unmarshal(data, &parts))
	body := reflect.ValueOf(c.Body).Elem()
	return file{
		kind:    c.Body.Kind(),
		claim:   newNode("claim", reflect.TypeOf(c.Claim)).read(parts["claim"]),
		problem: newNode("problem", body.FieldByName("Problem").Type()).read(parts["problem"]),
		witness: newNode("witness", body.FieldByName("Witness").Type()).read(parts["witness"]),
	}, nil
}

func (f file) parts() []*node { return []*node{f.claim, f.problem, f.witness} }

func (f file) clone() file {
	return file{f.kind, f.claim.clone(), f.problem.clone(), f.witness.clone()}
}

func (f file) bytes() []byte {
	out := bytes.NewBufferString(`{"format":"` + certificates.Format + `","kind":"` + f.kind + `"`)
	for _, part := range f.parts() {
		out.WriteString(",\n\"" + part.key + `":`)
		part.write(out)
	}
	out.WriteString("}")
	return out.Bytes()
}

func must(err error) {
	if err != nil {
		panic(err)
	}
}
