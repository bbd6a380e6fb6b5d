package certificates

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"reflect"
	"strconv"

	"github.com/conecert/conecert/exact"
)

// Encode writes the certificate. Equal certificates give equal bytes.
func (c *Certificate) Encode(w io.Writer) error {
	if w == nil {
		return errors.New("the writer is missing")
	}
	if err := Complete(c.Body); err != nil {
		return err
	}
	e := encoder{out: bufio.NewWriterSize(w, 1<<16)}
	e.text(fmt.Sprintf("{\"format\":%q,\"kind\":%q,", Format, c.Body.Kind()))
	if c.Title != "" {
		e.text("\n\"title\":")
		e.value(reflect.ValueOf(c.Title))
		e.text(",")
	}
	if c.Names != nil {
		e.text("\n\"names\":")
		e.value(reflect.ValueOf(c.Names))
		e.text(",")
	}
	e.text("\n\"claim\":")
	e.value(reflect.ValueOf(c.Claim))
	e.text(",\n\"problem\":")
	e.value(part(c.Body, "Problem"))
	e.text(",\n\"witness\":")
	e.value(part(c.Body, "Witness"))
	e.text("}\n")
	return e.out.Flush()
}

// ProblemSHA256 returns the hash of the problem as Encode writes it. Readers
// put problems in canonical form, so two spellings of a file agree. Without a body, it is "".
func ProblemSHA256(body Body) string {
	if !isPresent(body) {
		return ""
	}
	hash := sha256.New()
	e := encoder{out: bufio.NewWriterSize(hash, 1<<14)}
	e.value(part(body, "Problem"))
	_ = e.out.Flush() // a hash accepts every write
	return hex.EncodeToString(hash.Sum(nil))
}

// An encoder writes JSON without spaces. Write errors surface when out is flushed.
type encoder struct {
	out *bufio.Writer
	// Readers share one *big.Rat among equal tokens, so most spellings repeat.
	spelled *[spellingSlots]spelling
}

const spellingSlots = 4093 // a prime

type spelling struct {
	of     *big.Rat
	quoted string
}

func (e *encoder) text(s string)  { _, _ = e.out.WriteString(s) }
func (e *encoder) bytes(b []byte) { _, _ = e.out.Write(b) }

func (e *encoder) value(v reflect.Value) {
	switch {
	case v.Kind() == reflect.Pointer:
		e.pointer(v)
	case v.CanInt():
		e.bytes(strconv.AppendInt(e.out.AvailableBuffer(), v.Int(), 10))
	case v.CanUint():
		e.bytes(strconv.AppendUint(e.out.AvailableBuffer(), v.Uint(), 10))
	case v.Kind() == reflect.Bool:
		e.text(strconv.FormatBool(v.Bool()))
	case v.Kind() == reflect.String:
		quoted, _ := json.Marshal(v.String()) // never fails on a string
		e.bytes(quoted)
	case v.Kind() == reflect.Slice && v.CanAddr() && e.terms(v.Addr().Interface()):
	case v.Kind() != reflect.Struct:
		e.array(v.Len(), v.Index)
	default:
		e.structure(v)
	}
}

// terms writes the long lists of a sparse program or a graph as array would, but several times faster. It reports whether list is one.
func (e *encoder) terms(list any) bool {
	switch list := list.(type) {
	case *exact.Vector:
		e.text("[")
		for k, t := range *list {
			e.bytes(append(appendIndex(append(e.separator(k), '['), t.Index), ','))
			e.rational(t.Value)
			e.text("]")
		}
	case *[]Edge:
		e.text("[")
		for k, edge := range *list {
			e.bytes(append(appendIndex(append(appendIndex(append(e.separator(k), '['), edge.U), ','), edge.V), ']'))
		}
	case *[]ConicTerm:
		e.text("[")
		for k, t := range *list {
			e.bytes(t.Variable.appendTo(t.Constraint.appendTo(append(e.separator(k), '['))))
			e.rational(t.Value)
			e.text("]")
		}
	case *[]SDPEntry:
		e.text("[")
		for k, t := range *list {
			text := append(e.separator(k), '[')
			for _, index := range [...]int{t.Matrix, t.Block, t.Row, t.Col} {
				text = append(appendIndex(text, index), ',')
			}
			e.bytes(text)
			e.rational(t.Value)
			e.text("]")
		}
	default:
		return false
	}
	e.text("]")
	return true
}

// separator returns free room that begins with what precedes the k-th element of an array.
func (e *encoder) separator(k int) []byte {
	if k == 0 {
		return e.out.AvailableBuffer()
	}
	return append(e.out.AvailableBuffer(), ',')
}

func appendIndex(text []byte, index int) []byte {
	if 0 <= index && index < 10 {
		return append(text, byte('0'+index))
	}
	return strconv.AppendInt(text, int64(index), 10)
}

func (a ConicPlace) appendTo(text []byte) []byte {
	text = append(appendIndex(append(text, '['), a.Block), ',')
	text = append(appendIndex(text, a.Row), ',')
	return append(appendIndex(text, a.Col), ']', ',')
}

func (e *encoder) pointer(v reflect.Value) {
	switch {
	case v.IsNil():
		e.text("null")
	case v.Type() == ratType:
		e.rational(v.Interface().(*big.Rat))
	case v.Type() == intType:
		e.integer(v.Interface().(*big.Int))
	default:
		e.value(v.Elem())
	}
}

func (e *encoder) integer(n *big.Int) {
	quoted := append(e.out.AvailableBuffer(), '"')
	if n.IsInt64() {
		quoted = strconv.AppendInt(quoted, n.Int64(), 10)
	} else {
		quoted = n.Append(quoted, 10)
	}
	e.bytes(append(quoted, '"'))
}

func (e *encoder) rational(x *big.Rat) {
	switch {
	case x == nil:
		e.text("null")
		return
	case x.IsInt() && x.Num().IsInt64():
		e.integer(x.Num())
		return
	case e.spelled == nil:
		e.spelled = new([spellingSlots]spelling)
	}
	slot := &e.spelled[(uint(x.Num().Bits()[0])+uint(x.Sign()*x.Denom().BitLen()))%spellingSlots]
	if slot.of != x {
		*slot = spelling{x, `"` + exact.Format(x) + `"`}
	}
	e.text(slot.quoted)
}

func (e *encoder) array(length int, element func(int) reflect.Value) {
	e.text("[")
	for i := range length {
		if i > 0 {
			_ = e.out.WriteByte(',')
		}
		e.value(element(i))
	}
	e.text("]")
}

func (e *encoder) structure(v reflect.Value) {
	keys := keysOf(v.Type())
	if keys == nil {
		e.array(v.NumField(), v.Field)
		return
	}
	e.text("{")
	separator := ""
	for i, k := range keys {
		field := v.Field(i)
		if k.omitEmpty && (field.IsZero() || field.Kind() == reflect.Slice && field.Len() == 0) {
			continue
		}
		e.bytes(append(append(append(append(e.out.AvailableBuffer(), separator...), '"'), k.name...), '"', ':'))
		if k.nullable && field.IsZero() {
			e.text("null")
		} else {
			e.value(field)
		}
		separator = ","
	}
	e.text("}")
}
