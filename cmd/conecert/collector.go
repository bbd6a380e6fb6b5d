package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"
)

// The garbage collector stays idle while the heap is below a floor. A program's exact numbers are
// many small objects, and to scan them at every doubling can take a third of a short run.
// The limit on memory still applies, and so does a GOGC that the user has set.
const (
	usualFloor = 32 << 20
	wideFloor  = 128 << 20
)

var (
	heapFloor atomic.Int64
	settled   sync.Once
)

// prepareHeap sets the usual floor. Huge pages cost a collection, so they wait until the run is seen not to be tiny.
func (a *app) prepareHeap() {
	const tinyRun = 2 * time.Millisecond
	heapFloor.Store(a.heapShare(usualFloor))
	setGrowth(growthUpTo(heapFloor.Load(), 0))
	time.AfterFunc(tinyRun, a.settleHeap)
}

// widenHeap trades more memory for time, for sparse programs.
func (a *app) widenHeap() {
	heapFloor.Store(a.heapShare(wideFloor))
	a.settleHeap()
	keepFloor()
}

func (a *app) heapShare(bytes int64) int64 { return min(bytes, a.maxMemory.Bytes()/4) }

// settleHeap moves the heap to huge pages, and keeps its floor from then on.
func (a *app) settleHeap() {
	settled.Do(func() {
		setGrowth(-1) // or the block of huge pages would start a collection of its own
		useHugePages(a.heapShare(wideFloor))
		keepFloorForGood(struct{}{})
	})
}

func keepFloorForGood(struct{}) {
	keepFloor()
	runtime.AddCleanup(new([32]byte), keepFloorForGood, struct{}{}) // runs after the next collection
}

func keepFloor() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	setGrowth(growthUpTo(heapFloor.Load(), int64(live[0].Value.Uint64())))
}

func setGrowth(percent int) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}

// growthUpTo returns the percentage by which a heap may grow before it is collected.
func growthUpTo(floor, live int64) int {
	const usual, smallestHeap = 100, 4 << 20 // the runtime's own
	return int(max(usual, 100*floor/max(live, smallestHeap)-100))
}
