package proof

import (
	"sync"
	"testing"
)

func TestParallelPassesAPanicToItsCaller(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "broken" {
			t.Errorf("recovered %v", cause)
		}
	}()
	var started sync.WaitGroup
	started.Add(2)
	Parallel(2, 2, func(int) {
		started.Done()
		started.Wait() // so that one of the two is on another goroutine
		panic("broken")
	})
}
