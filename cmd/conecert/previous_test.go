package main

import (
	"bytes"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
)

func TestTheLeadingClaimIsReadOnlyFromTheTopOfAFileOfThatKind(t *testing.T) {
	var written bytes.Buffer
	c := certificates.Certificate{Claim: certificates.Bounds(big.NewRat(1, 3), nil), Body: &certificates.Theta{}, Title: "\n\"problem\":"}
	if err := c.Encode(&written); err != nil {
		t.Fatal(err)
	}
	whole := written.String()
	for text, want := range map[string]bool{
		whole: true,
		whole[:strings.Index(whole, "\n\"problem\":")]:                         false,
		strings.Replace(whole, `"theta"`, `"sdp"`, 1):                          false,
		strings.Replace(whole, "\n\"claim\":", "\"witness\":{\n\"claim\":", 1): false,
		strings.ReplaceAll(whole, "\n", ""):                                    false,
	} {
		path := filepath.Join(t.TempDir(), "proof.json")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		claim, found := leadingClaim(path, "theta")
		if found != want || found && (claim.Lower.Cmp(c.Claim.Lower) != 0 || claim.Upper != nil) {
			t.Errorf("got %v, %v from %s", claim, found, text)
		}
	}
}
