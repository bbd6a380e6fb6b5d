// Package sample has a condition for each thing that can become of a mutant.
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

// IsEven has a shortcut that changes nothing.
func IsEven(n int) bool {
	if n == 1 {
		return false
	}
	return n%2 == 0
}

// Await never returns without its condition.
func Await(n int) bool {
	for ; ; n++ {
		if n > 3 {
			return false
		}
	}
}
