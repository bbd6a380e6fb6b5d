package exact

import "math/big"

// orZero and coordinate keep the package's rule that a missing number counts as 0.

func orZero[T big.Rat | big.Int](x *T) *T {
	if x == nil {
		return new(T)
	}
	return x
}

func coordinate[T big.Rat | big.Int](vector []*T, i int) *T {
	if i < 0 || i >= len(vector) {
		return new(T)
	}
	return orZero(vector[i])
}
