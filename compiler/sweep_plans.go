package compiler

import (
	"context"
	"encoding/json"
	"fmt"
	"reflect"
	"sync"

	"example.com/compc/compiler/internal/explain/words"
	"example.com/compc/compiler/internal/study/plan"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/solver/budget"
)

// A PlanChange tells that the best plan decides otherwise than at the point before, along one axis.
// Outcomes that only one of the points has are no change, nor is going on for longer.
type PlanChange struct {
	Constant string      `json:"constant"`
	Value    json.Number `json:"value"`
	// Change gives an early decision that differs, as in "asks b.buy, not a.buy, at the start". It is
	// empty if the plans are written differently but too large to compare in full.
	Change string `json:"change"`
	// Axis and Index place Value in the sweep's axes.
	Axis  int `json:"-"`
	Index int `json:"-"`
}

// A planLog compares the plans of neighbouring points as they are found, and keeps each only until
// its last neighbour has come.
type planLog struct {
	sweep *Sweep
	mutex sync.Mutex
	kept  map[int]*keptPlan
	// changes is by job and axis.
	changes map[[2]int]string
}

type keptPlan struct {
	// orchestrator is nil if the point has none.
	orchestrator *orchestrator.Orchestrator
	awaited      int
}

// A neighbour is a job that is one step away along an axis.
type neighbour struct {
	job, axis    int
	orchestrator *orchestrator.Orchestrator
}

func (s *Sweep) neighbours(job int) (list []neighbour) {
	stride := s.points
	for axis, index := range s.indexes(job % s.points) {
		size := len(s.axes[axis].Values)
		stride /= size
		if index > 0 {
			list = append(list, neighbour{job: job - stride, axis: axis})
		}
		if index+1 < size {
			list = append(list, neighbour{job: job + stride, axis: axis})
		}
	}
	return list
}

// add takes the plan of a finished job, which may be nil.
func (l *planLog) add(ctx context.Context, job int, o *orchestrator.Orchestrator, memory int64) {
	for _, n := range l.arrive(job, o) {
		before, after := n.orchestrator, o
		if n.job > job {
			before, after = after, before
		}
		if change, differs := comparePlans(ctx, before, after, memory); differs {
			l.mutex.Lock()
			l.changes[[2]int{max(job, n.job), n.axis}] = change
			l.mutex.Unlock()
		}
	}
}

// arrive returns the neighbours that came first.
func (l *planLog) arrive(job int, o *orchestrator.Orchestrator) (earlier []neighbour) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	own := &keptPlan{orchestrator: o}
	for _, n := range l.sweep.neighbours(job) {
		other := l.kept[n.job]
		if other == nil {
			own.awaited++
			continue
		}
		n.orchestrator = other.orchestrator
		earlier = append(earlier, n)
		other.awaited--
		if other.awaited == 0 {
			delete(l.kept, n.job)
		}
	}
	if own.awaited > 0 {
		l.kept[job] = own
	}
	return earlier
}

func (l *planLog) mark(results []SweepPoint) {
	for job := range results {
		point := &results[job]
		for a, axis := range l.sweep.axes {
			if change, ok := l.changes[[2]int{job, a}]; ok {
				index := point.At[a] - 1
				point.PlanChanges = append(point.PlanChanges, PlanChange{axis.Name, axis.Values[index].Number, change, a, index})
			}
		}
	}
}

func comparePlans(ctx context.Context, before, after *orchestrator.Orchestrator, memory int64) (change string, differs bool) {
	if before == nil || after == nil || reflect.DeepEqual(before, after) {
		return "", false
	}
	// Without a task, there is nothing for a plan to be at odds with.
	x, _ := plan.New(nil, before)
	y, _ := plan.New(nil, after)
	var d *plan.Difference
	complete := false
	_ = budget.Run(func() { d, complete = plan.Compare(budget.New(ctx, memory), x, y) }) // A stop leaves it incomplete.
	if d == nil {
		return "", !complete
	}
	when := "at the start"
	if d.Steps > 0 {
		when = fmt.Sprintf("after step %d, %s -> %s", d.Steps, words.Request(d.Last.Service, d.Last.Action), words.Report(d.Report))
	}
	now, then := words.Request(d.After.Service, d.After.Action), words.Request(d.Before.Service, d.Before.Action)
	switch {
	case d.After == plan.Request{}:
		return fmt.Sprintf("gives up instead of asking %s, %s", then, when), true
	case d.Before == plan.Request{}:
		return fmt.Sprintf("asks %s instead of giving up, %s", now, when), true
	}
	return fmt.Sprintf("asks %s, not %s, %s", now, then, when), true
}
