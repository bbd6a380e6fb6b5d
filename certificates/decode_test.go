package certificates

import (
	"math/big"
	"reflect"
	"strconv"
	"testing"

	"github.com/conecert/conecert/exact"
)

// Integers of about a word take a shortcut, which must read what the grammar reads and nothing more.
func TestWholeNumbersFollowTheGrammar(t *testing.T) {
	for _, text := range []string{"1234567890", "+1234567890", "-0000000017", "9223372036854775807", "9223372036854775808",
		"-9223372036854775808", "-9223372036854775809", "12345678e10", "1234567890/3", "1234567890/7", "1_000_000_000", "0x123456789", " 1234567890", "--1234567890"} {
		var got *big.Int
		err := (&decoder{data: []byte(strconv.Quote(text))}).document(reflect.ValueOf(&got).Elem())
		want, wantErr := exact.Parse(text)
		if whole := wantErr == nil && want.IsInt(); (err == nil) != whole || whole && got.Cmp(want.Num()) != 0 {
			t.Errorf("%q: got %v, %v; want %v, %v", text, got, err, want, wantErr)
		}
	}
}
