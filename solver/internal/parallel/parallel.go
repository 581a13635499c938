// Package parallel spreads independent work over the cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls work(0) to work(n-1), in any order. A panic in one of them, such as a budget's stop,
// is raised again in the caller.
func Each(n int, work func(i int)) {
	workers := min(n, runtime.GOMAXPROCS(0))
	if workers <= 1 {
		for i := range n {
			work(i)
		}
		return
	}
	var (
		next    atomic.Int64
		failure atomic.Pointer[any]
		group   sync.WaitGroup
	)
	drain := func() {
		defer func() {
			if r := recover(); r != nil {
				failure.CompareAndSwap(nil, &r)
			}
		}()
		for i := int(next.Add(1)) - 1; i < n && failure.Load() == nil; i = int(next.Add(1)) - 1 {
			work(i)
		}
	}
	for range workers - 1 {
		group.Go(drain)
	}
	drain()
	group.Wait()
	if r := failure.Load(); r != nil {
		panic(*r)
	}
}

const blockSize = 4096

// Blocks returns the number of blocks that Ranges makes of n items.
func Blocks(n int) int { return (n + blockSize - 1) / blockSize }

// Ranges cuts 0 to n into blocks and calls work on each. The blocks do not depend on the number
// of cores, so results that are kept by block do not either.
func Ranges(n int, work func(block, from, to int)) {
	Each(Blocks(n), func(i int) { work(i, i*blockSize, min(n, (i+1)*blockSize)) })
}
