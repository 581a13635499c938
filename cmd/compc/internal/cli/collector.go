package cli

import (
	"os"
	"runtime/debug"
	"sync"
	"time"
)

// relaxCollector collects garbage seldom until longWork has passed, or restore is called. Parsing
// makes much garbage while the heap is still small, which would start one collection after another.
func relaxCollector() (restore func()) {
	const lavishGC = 800
	if os.Getenv("GOGC") != "" {
		return func() {}
	}
	before := debug.SetGCPercent(lavishGC)
	restore = sync.OnceFunc(func() { debug.SetGCPercent(before) })
	time.AfterFunc(longWork, restore)
	return restore
}
