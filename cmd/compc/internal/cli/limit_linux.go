package cli

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"syscall"
)

const (
	// heapArena is the step in which Go's heap takes addresses.
	heapArena = 64 << 20
	// cThread is what the C library maps for a thread, where it is linked: a stack and an arena.
	cThread = 72 << 20
)

// addressSpaceLeft returns how many more bytes the heap may map under ulimit -v and ulimit -d. The
// Go runtime reserves over a gigabyte of the first as it starts, so the limit itself would mislead.
func addressSpaceLeft() uint64 {
	var all, data, other uint64
	if pages, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(pages), &all, &other, &other, &other, &other, &data) // What is unread counts as 0.
	}
	reserve := uint64(heapArena)
	if runtime.NumCgoCall() > 0 {
		reserve += uint64(runtime.GOMAXPROCS(0)+2) * cThread
	}
	left := unused(syscall.RLIMIT_AS, all)
	left -= min(reserve, left-left/8)
	return min(left, unused(syscall.RLIMIT_DATA, data))
}

// unused returns what remains of a limit after so many pages.
func unused(resource int, pages uint64) uint64 {
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(resource, &limit); err != nil {
		return math.MaxUint64
	}
	return limit.Cur - min(limit.Cur, pages*uint64(os.Getpagesize()))
}
