package proof

import "sync/atomic"

// A Record remembers which arithmetic has proved matrices positive semidefinite. It is safe for concurrent use.
type Record struct{ integers, bigFloats atomic.Bool }

// RanIntegers is called by each routine that proves a matrix PSD in integers.
func (env Env) RanIntegers() {
	if env.Record != nil {
		env.Record.integers.Store(true)
	}
}

// RanBigFloats is called by each routine that proves a matrix PSD in big.Float intervals.
func (env Env) RanBigFloats() {
	if env.Record != nil {
		env.Record.bigFloats.Store(true)
	}
}

// Method names what ran. It is "mixed" if a routine ignored MethodBigFloat.
func (r *Record) Method() string {
	integers, bigFloats := r.integers.Load(), r.bigFloats.Load()
	switch {
	case integers && bigFloats:
		return "mixed"
	case integers:
		return "integer"
	case bigFloats:
		return "bigfloat"
	}
	return "none"
}
