package solver

import (
	"cmp"
	"errors"
	"iter"
	"slices"

	"example.com/compc/solver/budget"
)

// Nothing tells beforehand which engine will be done first, so they take turns. Turns are measured
// in counted work and not in time, which makes the winner, and with it the orchestrator, the same in
// every run. Enumeration sets the pace, and each other engine gets a share of steps for each of its.
const (
	// Once it has lowered the task, enumeration runs alone for headStart steps, and perService more for
	// each service. That is enough for the tasks that the reductions make small.
	headStart  = 1 << 20
	perService = 20 << 10
	// turn is the work between changes of engine, enough to make up for the cold caches.
	turn = 1 << 18
	// finalCredit is the least that the others are paid for once enumeration is out of memory.
	finalCredit = 1 << 28
)

var (
	// errOvertaken stops an engine that is no longer needed.
	errOvertaken = errors.New("another engine has the answer")
	// errUnfinished stops an engine that has done all it can, short of the answer.
	errUnfinished = errors.New("the engine cannot go on")
)

// An engine runs beside enumeration, as a coroutine that pauses when its credit is spent.
type engine struct {
	// phase names its work, and rule names it among the rules if it ends the race.
	phase, rule string
	// run returns once it has reported the complete answer.
	run func(b *budget.Budget)
	// share may be 0, which makes the engine wait.
	share func() float64

	credit float64 // in steps of enumeration
	resume func() (struct{}, bool)
	ended  bool
	err    error
}

// A race is enumeration and the engines beside it.
type race struct {
	*job
	engines []*engine
	// paid is the work of enumeration that the others have had their turns for, beyond its head start.
	paid        int64
	outOfMemory bool
}

func (j *job) race(root *budget.Budget) error {
	r := &race{job: j}
	if j.reduce {
		r.addEngines()
	}
	for _, e := range r.engines {
		defer r.start(root, e)()
	}
	start := headStart + perService*int64(len(j.task.Services))
	var b *budget.Budget
	b = root.Fork(func() {
		j.checkpoint()
		if owed := b.Work() - j.loweringWork - start - r.paid; j.lowered != nil && owed > turn {
			r.giveTurns(owed)
		}
	})
	err := budget.Run(func() { j.enumerate(b) })
	if err != nil && !isEnough(err) {
		j.meter.growth = growth(j.task, j.enumerated)
	}
	if errors.Is(err, ErrMemory) {
		j.enumerated = nil
		b.Close()
		err = cmp.Or(budget.Run(func() { r.goOnAlone(root, max(b.Work(), finalCredit)) }), err)
	}
	if errors.Is(err, errOvertaken) || errors.Is(err, errSettled) {
		return nil
	}
	return err
}

// isEnough reports whether the work stopped for another reason than a budget.
func isEnough(err error) bool {
	return errors.Is(err, errOvertaken) || errors.Is(err, errSettled) || errors.Is(err, ErrGap)
}

// checkpoint reports progress, and stops the engine that calls it if enough is proven.
func (j *job) checkpoint() {
	j.meter.beat()
	if j.ledger.enough != nil {
		budget.Stop(j.ledger.enough)
	}
}

// start makes an engine's coroutine, and returns the function that ends it.
func (r *race) start(root *budget.Budget, e *engine) (stop func()) {
	e.resume, stop = iter.Pull(func(pause func(struct{}) bool) {
		var b *budget.Budget
		var charged int64
		b = root.Fork(func() {
			r.checkpoint()
			e.credit, charged = e.credit-float64(b.Work()-charged)/max(e.share(), smallShare), b.Work()
			for e.credit < 0 {
				if resumed := pause(struct{}{}); !resumed {
					budget.Stop(errOvertaken)
				}
			}
		})
		e.err, e.ended = budget.Run(func() { e.run(b) }), true
		b.Close()
	})
	return stop
}

// giveTurns pays the engines for some steps of enumeration, and stops the race if that ends it.
func (r *race) giveTurns(steps int64) {
	r.paid += steps
	for _, e := range r.engines {
		if e.ended || e.share() == 0 {
			continue
		}
		e.credit += float64(steps)
		interrupted := r.meter.enter(e.phase)
		e.resume()
		r.meter.enter(interrupted)
		switch {
		case e.ended && e.err == nil:
			r.meter.winner = e.rule
			budget.Stop(errOvertaken)
		case r.ledger.enough != nil:
			r.meter.winner = e.rule
			budget.Stop(r.ledger.enough)
		}
	}
}

// goOnAlone gives the other engines their turns once enumeration is out of memory.
func (r *race) goOnAlone(root *budget.Budget, steps int64) {
	r.outOfMemory = true
	running := func(e *engine) bool { return !e.ended }
	for ; steps > 0 && slices.ContainsFunc(r.engines, running); steps -= turn {
		root.Check()
		r.giveTurns(turn)
	}
}
