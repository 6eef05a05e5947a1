package cli

import (
	"os"
	"runtime"
	"runtime/debug"
)

// spareMemory has the garbage collector keep close to what a large catalogue holds, where by default it lets the heap
// grow to twice that. It returns the function that undoes this.
func spareMemory() (undo func()) {
	const (
		growthPercent = 20
		// The ballast counts as heap, so a small plan does not collect all the time. It is never touched, and so takes
		// no memory.
		ballastBytes = 48 << 20
	)
	if os.Getenv("GOGC")+os.Getenv("GOMEMLIMIT") != "" {
		return func() {}
	}
	ballast := make([]byte, ballastBytes)
	before := debug.SetGCPercent(growthPercent)
	return func() {
		debug.SetGCPercent(before)
		runtime.KeepAlive(ballast)
	}
}
