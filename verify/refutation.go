package verify

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/conecert/conecert/verify/internal/psd"
)

// NotPSDError says that a matrix A is proved not to be positive semidefinite.
// It wraps ErrRejected.
type NotPSDError struct {
	// Vector is a v for which v'Av < 0 was checked exactly. Its zero entries
	// may share one value.
	Vector []*big.Rat
}

// Error states the refutation, without its vector.
func (e *NotPSDError) Error() string { return (*psd.NotPSDError)(e).Error() }

// Unwrap returns ErrRejected.
func (e *NotPSDError) Unwrap() error { return ErrRejected }

// public gives the kernel's refutation in err, if there is one, the type that callers can name.
func public(err error) error {
	var refuted *psd.NotPSDError
	if !errors.As(err, &refuted) {
		return err
	}
	before, after, _ := strings.Cut(err.Error(), refuted.Error())
	if before+after == "" {
		return (*NotPSDError)(refuted)
	}
	return fmt.Errorf("%s%w%s", before, (*NotPSDError)(refuted), after)
}
