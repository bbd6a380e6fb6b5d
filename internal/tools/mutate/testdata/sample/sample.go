// Package sample has a condition that its test notices, and one that it does not.
package sample

import "errors"

func Check(n int) error {
	if n < 0 {
		return errors.New("negative")
	}
	if n > 100 {
		return errors.New("too large")
	}
	return nil
}
