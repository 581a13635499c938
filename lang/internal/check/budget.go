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
	used   [resources]int
	ticks  int
}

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
	s.used[what] = min(before+amount, most+1)
	switch {
	case s.used[what] > most && before <= most:
		// This is reported even by an evaluation that is only a trial.
		s.checker.log.list.Errorf(report.LimitExceeded, s.file.Span(r), limits[what].message, limit.Text(most))
	case s.used[what] > most:
	case s.maxWork > 0 && what != nameBytes && s.used[what] > s.maxWork:
		s.Unfinished = true
	default:
		return s.alive()
	}
	s.failed, s.halted = true, s.halted || what < unfoldingRounds
	return false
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
