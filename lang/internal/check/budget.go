package check

import (
	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/syntax"
)

// A budget counts the work that a short text can ask for in any amount.
type budget struct {
	done    <-chan struct{}
	maxWork int
	// halted is set once loops are no longer unrolled, after which errors cannot be trusted.
	halted bool
	used   usage
	ticks  int
}

// A usage has an amount of each resource.
type usage [resources]int

// A resource is something that has a limit.
type resource uint8

const (
	rounds resource = iota
	unrolled
	nameBytes
	unfoldingRounds
	unfolded
	resources
)

var limits = [resources]struct {
	most    int
	message string
}{
	rounds:          {limit.Rounds, "the loops so far go round more than the limit of %s times"},
	unrolled:        {limit.Unrolled, "the loops so far make more than the limit of %s transitions, clauses and formulas"},
	nameBytes:       {limit.NameBytes, "the indexed names so far are longer together than the limit of %s bytes"},
	unfoldingRounds: {limit.UnfoldingRounds, "over all states, the calls over sets go round more than the limit of %s times"},
	unfolded:        {limit.Unfolded, "unfolded, the services so far have more than the limit of %s states and transitions"},
}

// spend uses up some of a resource, and reports whether work may go on. The first to pass a limit
// gets the error.
func (s *site) spend(what resource, amount int, r syntax.Range) bool {
	before, most := s.used[what], limits[what].most
	s.used[what] = before + min(amount, most+1)
	switch {
	case s.used[what] > most && before <= most:
		// This is reported even by an evaluation that is only a trial.
		s.checker.log.list.Errorf(report.LimitExceeded, s.file.Span(r), limits[what].message, limit.Text(most))
	case s.used[what] > most:
		s.used[what] = most + 1
	case s.maxWork > 0 && what != nameBytes && s.used[what] > s.maxWork:
		s.Unfinished = true
	default:
		return s.alive()
	}
	s.failed, s.halted = true, s.halted || what < unfoldingRounds
	return false
}

func (b *budget) exceeded() bool { return b.headsForLimit(usage{}, 1, 1) }

// headsForLimit reports whether so many things in all would pass a limit, going by those made since start.
func (b *budget) headsForLimit(start usage, made, all int) bool {
	for what, used := range b.used {
		// The family's own rounds are spent before its members are made.
		if made > 0 && resource(what) != rounds && start[what]+(used-start[what])*all/made > limits[what].most {
			return true
		}
	}
	return b.halted
}

// alive reports whether the caller still wants the result.
func (s *site) alive() bool {
	const interval = 256
	s.ticks++
	if s.ticks%interval == 0 {
		select {
		case <-s.done:
			s.halted, s.Unfinished = true, true
		default:
		}
	}
	s.failed = s.failed || s.halted
	return !s.halted
}
