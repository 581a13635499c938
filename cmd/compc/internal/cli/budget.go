package cli

import (
	"context"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"syscall"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"example.com/compc/compiler"
)

const (
	// assumedMemory stands in for the machine's where that cannot be read.
	assumedMemory = 8 << 30
	// minHeap keeps a tiny budget from making the collector run without pause.
	minHeap = 32 << 20
	// programMemory is about what the process takes that the collector's limit leaves out.
	programMemory = 24 << 20
	// Work that lasts longWork has large tables with few pointers. Collecting those is cheap, so
	// garbage may then reach only frugalGC percent of them.
	longWork = 300 * time.Millisecond
	frugalGC = 30
)

type budgetFlags struct {
	Timeout   duration `placeholder:"30s" help:"Stop after this long, and tell what is proven."`
	MaxMemory byteSize `placeholder:"2GiB" help:"Stop at this much memory (default: half of the machine's or container's)."`
}

// A duration is a time such as 1m30s. A bare number counts seconds.
type duration time.Duration

// UnmarshalText is called by kong.
func (d *duration) UnmarshalText(text []byte) error {
	value, err := compiler.ParseTime(string(text))
	*d = duration(value)
	return err
}

// A byteSize is an amount such as 2GiB or 500MB.
type byteSize int64

// UnmarshalText is called by kong.
func (b *byteSize) UnmarshalText(text []byte) error {
	value, err := compiler.ParseSize(string(text))
	*b = byteSize(value)
	return err
}

// A share is a part of a whole, such as 2%.
type share float64

// UnmarshalText is called by kong.
func (g *share) UnmarshalText(text []byte) error {
	value, err := compiler.ParseGap(string(text))
	*g = share(value)
	return err
}

// startClock is called before any command that has these flags, so that the budgets and Ctrl-C cover
// reading the input too.
func (f *budgetFlags) startClock(s *session) {
	s.catchSignals(os.Interrupt, syscall.SIGTERM)
	if f.MaxMemory > 0 {
		limitHeap(int64(f.MaxMemory))
	} else {
		relaxCollector()
	}
	if f.Timeout > 0 {
		s.ctx, s.cancel = context.WithDeadline(s.ctx, s.started.Add(time.Duration(f.Timeout)))
	}
}

// A budget is the time and memory of the whole command.
type budget struct {
	// ctx ends at the timeout, or when the user interrupts.
	ctx context.Context
	// tables is the memory that solving may count. The rest is left for garbage, the program and
	// the specification.
	tables int64
	// release must be called when the work is over.
	release func()
}

// start begins the budgeted work.
func (f *budgetFlags) start(s *session) *budget {
	memory := int64(f.MaxMemory)
	if memory == 0 {
		memory = defaultMemory()
	}
	limitHeap(memory)
	if os.Getenv("GOGC") == "" {
		time.AfterFunc(longWork, func() { debug.SetGCPercent(frugalGC) })
	}
	ctx, release := context.WithCancel(s.ctx)
	return &budget{ctx: ctx, tables: max(memory-memory/8-loadedMemory(), memory/8), release: release}
}

func limitHeap(memory int64) {
	debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), max(memory-programMemory, minHeap)))
}

// loadedMemory returns the memory that a large specification holds, and as much again for the
// collector to work in. It counts in coarse steps, so that the timing of collections does not matter.
func loadedMemory() int64 {
	heap := func() int64 {
		sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
		metrics.Read(sample)
		return int64(sample[0].Value.Uint64())
	}
	if heap() < minHeap {
		return 0
	}
	runtime.GC()
	const step = minHeap / 4
	return 2 * (heap() / step * step)
}

// share returns the context for one piece of work. If more follows, it keeps back a tenth of the
// time, so that a costly task does not cost the cheap ones after it their answers.
func (b *budget) share(moreFollows bool) (context.Context, context.CancelFunc) {
	if deadline, ok := b.ctx.Deadline(); ok && moreFollows {
		return context.WithDeadline(b.ctx, deadline.Add(-time.Until(deadline)/10))
	}
	return context.WithCancel(b.ctx)
}

// defaultMemory returns half of the machine's memory or of the cgroup's limit, and less if the
// process has a limit of its own.
func defaultMemory() int64 {
	memory, err := memlimit.FromSystem()
	if err != nil || memory == 0 {
		memory = assumedMemory
	}
	if limit, err := memlimit.FromCgroup(); err == nil && limit > 0 {
		memory = min(memory, limit)
	}
	// Go never gives addresses back, and a table that has grown cannot reuse those it had before.
	return int64(max(1, min(memory/2, addressSpaceLeft()/3, math.MaxInt/2)))
}
