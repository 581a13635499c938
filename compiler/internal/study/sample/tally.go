package sample

import (
	"context"
	"runtime"
	"strconv"
	"sync"

	"example.com/compc/solver"
)

const (
	// Runs are made in blocks of at most blockRuns, of which there are leastBlocks if they suffice.
	blockRuns   = 8192
	leastBlocks = 64
	// costBytes estimates what each distinct cost takes, in the tally and while it is sorted.
	costBytes = 64
)

// Options adjust [Sampler.Sample].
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
	// Totals has each of the sampler's totals, by the end of the runs. It leaves out capped runs, as
	// Gain does.
	Totals [][Capped]Moments
	Gain   Moments
	// costs counts the successful runs by their cost.
	costs map[float64]int
}

func (s *Sampler) newTally() *Tally {
	return &Tally{Totals: make([][Capped]Moments, len(s.Totals)), costs: map[float64]int{}}
}

// Sample makes the runs on all cores. If it has to stop, it returns the reason, with the tally of
// the runs before the first unfinished one: to count later ones would favour the short.
func (s *Sampler) Sample(ctx context.Context, options Options) (*Tally, error) {
	total := s.newTally()
	walkers := make([]*Walker, runtime.GOMAXPROCS(0))
	for i := range walkers {
		share := (options.MaxMemory + int64(len(walkers)) - 1) / int64(len(walkers))
		walkers[i] = s.Walker(ctx, options.Seed, options.MaxSteps, share)
	}
	size := min(blockRuns, (options.Runs-1)/leastBlocks+1)
	for total.Runs < options.Runs {
		left := options.Runs - total.Runs
		blocks, errs := make([]*Tally, len(walkers)), make([]error, len(walkers))
		var group sync.WaitGroup
		for i, walker := range walkers {
			group.Go(func() { blocks[i], errs[i] = walker.tally(total.Runs+i*size, min(size, left-i*size)) })
		}
		group.Wait()
		for i, block := range blocks {
			total.add(block)
			if errs[i] != nil {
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

func (w *Walker) tally(first, count int) (*Tally, error) {
	t := w.newTally()
	for ; t.Runs < count; t.Runs++ {
		run, err := w.Walk(first + t.Runs)
		if err != nil {
			return t, err
		}
		t.Ends[run.End]++
		if run.End == Capped {
			continue
		}
		gain := -w.totals[0].value
		if run.End == Success {
			t.costs[run.Cost]++
			gain += w.worth
		}
		t.Gain.add(gain)
		for i, total := range w.totals {
			t.Totals[i][run.End].add(total.value)
		}
	}
	return t, nil
}

func (t *Tally) add(block *Tally) {
	t.Runs += block.Runs
	for end, count := range block.Ends {
		t.Ends[end] += count
	}
	t.Gain.Merge(block.Gain)
	for i, byEnd := range block.Totals {
		for end, moments := range byEnd {
			t.Totals[i][end].Merge(moments)
		}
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
