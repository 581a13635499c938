package sample

import (
	"context"
	"runtime"
	"strconv"
	"sync"

	"example.com/compc/solver"
)

const (
	blockRuns = 8192
	// costBytes estimates what each distinct cost takes, in the tally and while it is sorted.
	costBytes = 64
)

// Options adjust [Plan.Sample].
type Options struct {
	Runs, MaxSteps int
	Seed           uint64
	// MaxMemory bounds the tally, in bytes. Zero means no bound.
	MaxMemory int64
	// Progress, if set, is given the number of runs so far, never concurrently.
	Progress func(runs int)
}

// A Tally counts runs.
type Tally struct {
	Runs int
	Ends [Capped + 1]int
	// costs counts the successful runs by their cost.
	costs map[float64]int
}

// Sample makes the runs on all cores. If it has to stop, it returns the reason, with the tally of
// the runs before the first unfinished one: to count later ones would favour the short.
func (p *Plan) Sample(ctx context.Context, options Options) (*Tally, error) {
	total := &Tally{costs: map[float64]int{}}
	workers := runtime.GOMAXPROCS(0)
	for total.Runs < options.Runs {
		left := options.Runs - total.Runs
		size := min(blockRuns, (left-1)/workers+1)
		blocks, errs := make([]*Tally, workers), make([]error, workers)
		var group sync.WaitGroup
		for i := range workers {
			group.Go(func() {
				walker := p.Walker(options.Seed, options.MaxSteps)
				blocks[i], errs[i] = walker.tally(ctx, total.Runs+i*size, min(size, left-i*size))
			})
		}
		group.Wait()
		for i, block := range blocks {
			if total.add(block); errs[i] != nil {
				return total, errs[i]
			}
		}
		if options.MaxMemory > 0 && int64(len(total.costs))*costBytes > options.MaxMemory && total.Runs < options.Runs {
			return total, solver.ErrMemory
		}
		if options.Progress != nil {
			options.Progress(total.Runs)
		}
	}
	return total, nil
}

func (w *Walker) tally(ctx context.Context, first, count int) (*Tally, error) {
	t := &Tally{costs: map[float64]int{}}
	for ; t.Runs < count; t.Runs++ {
		run, err := w.Walk(ctx, first+t.Runs)
		if err != nil {
			return t, err
		}
		if t.Ends[run.End]++; run.End == Success {
			t.costs[run.Cost]++
		}
	}
	return t, nil
}

func (t *Tally) add(block *Tally) {
	t.Runs += block.Runs
	for end, count := range block.Ends {
		t.Ends[end] += count
	}
	for cost, count := range block.costs {
		t.costs[Round(cost)] += count
	}
}

// Round keeps twelve digits, which drops the noise of floating point: 0.1 + 0.2 is 0.3 again.
func Round(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 11, 64), 64) // It reads what it wrote.
	return rounded
}
