package solver

import (
	"errors"
	"iter"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/product"
	"example.com/compc/solver/internal/search"
)

// Nothing tells beforehand whether enumeration or search will be done first, so they take turns.
// Turns are measured in counted work and not in time, which makes the winner, and with it the
// orchestrator, the same in every run.
const (
	// Enumeration runs alone for headStart steps, and more for a large task, which is enough for
	// those that the reductions make small.
	headStart = 1 << 20
	// For each step of enumeration, search gets tightShare steps while its bounds have all
	// held, and looseShare after that.
	tightShare = 3.0
	looseShare = 0.08
	// finalCredit is the least credit that search gets once enumeration is out of memory.
	finalCredit = 1 << 28
	// turn is the work between changes of engine, enough to make up for the cold caches.
	turn = 1 << 18
)

// errOvertaken stops an engine that is no longer needed.
var errOvertaken = errors.New("the other engine has the answer")

// A searcher runs the search as a coroutine that pauses when its credit is spent.
type searcher struct {
	search search.Search
	credit float64 // in steps of enumeration
	resume func() (struct{}, bool)
	ended  bool
	err    error
}

func (j *job) race(root *budget.Budget) error {
	if !j.reduce {
		b := root.Fork(j.meter.beat)
		return budget.Run(func() { j.enumerate(b) })
	}
	r := &searcher{}
	var stop func()
	r.resume, stop = iter.Pull(func(pause func(struct{}) bool) {
		var b *budget.Budget
		var charged int64
		b = root.Fork(func() {
			j.meter.beat()
			r.credit, charged = r.credit-float64(b.Work()-charged)/r.share(), b.Work()
			for r.credit < 0 {
				if !pause(struct{}{}) {
					budget.Stop(errOvertaken)
				}
			}
		})
		r.err, r.ended = budget.Run(func() { j.search(b, &r.search) }), true
		b.Close()
	})
	defer stop()

	size := int64(len(j.task.Services) + len(j.task.Requirements))
	paid := headStart + 8*size*size
	var b *budget.Budget
	b = root.Fork(func() {
		j.meter.beat()
		if b.Work() > paid+turn {
			if j.giveTurn(r, b.Work()-paid) {
				budget.Stop(errOvertaken)
			}
			paid = b.Work()
		}
	})
	err := budget.Run(func() { j.enumerate(b) })
	if errors.Is(err, errOvertaken) {
		return nil
	}
	if errors.Is(err, ErrMemory) {
		b.Close()
		if j.giveTurn(r, max(b.Work(), finalCredit)) {
			return nil
		}
	}
	return err
}

// errUnsuited stops an engine that cannot solve the task.
var errUnsuited = errors.New("the engine does not suit the task")

// search is the engine that follows a bound.
func (j *job) search(b *budget.Budget, s *search.Search) {
	p := j.lower(b, false)
	if !search.Handles(p) {
		budget.Stop(errUnsuited)
	}
	s.Run(b, j.newSpace(b, p, product.Local), j.request)
}

func (r *searcher) share() float64 {
	if r.search.Loose {
		return looseShare
	}
	return tightShare
}

// giveTurn lets the search work, and reports whether it has the complete answer.
func (j *job) giveTurn(r *searcher, credit int64) bool {
	if r.ended {
		return false
	}
	defer j.meter.enter(j.meter.enter("search"))
	r.credit += float64(credit)
	r.resume()
	j.meter.searched = r.ended && r.err == nil
	return j.meter.searched
}
