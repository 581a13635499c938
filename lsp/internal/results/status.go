package results

import (
	"slices"

	"example.com/compc/compiler"
	"example.com/compc/lang/model"
)

// A Status is what is known of a task now.
type Status struct {
	// Answer is nil until Solved, and after a Failure.
	Answer *compiler.Answer
	// Solved tells that the work on the values is over, and Checked that the work on the expect
	// clauses is too.
	Solved, Checked bool
	// Progress is zero until the work has gone on for a while.
	Progress compiler.Progress
	// Failure is a fault in the solver.
	Failure error
}

// Status returns what is known of a task. It does not wait.
func (b *Board) Status(task Task) Status {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.status(task)
}

func (b *Board) status(task Task) Status {
	e := b.entries[task.Key]
	j := b.ensure(e, values, task)
	s := Status{Answer: j.answer, Solved: j.done, Checked: j.done, Progress: j.progress}
	undecided := func(clause model.Expectation) bool { return j.answer.Decide(clause) == compiler.Undecided }
	switch {
	case j.done && j.answer == nil:
		s.Failure = j.err
	case j.done && j.err == nil && slices.ContainsFunc(task.Expectations, undecided):
		exact := b.ensure(e, exactValues, task)
		if s.Checked, s.Progress = exact.done, exact.progress; exact.done && exact.err == nil {
			s.Answer = exact.answer
		}
	}
	return s
}

// Label returns the status in one short line.
func (s Status) Label() string {
	const solving = "solving…"
	switch {
	case s.Failure != nil:
		return "unknown · internal error"
	case s.Solved:
		return s.Answer.Summary()
	case s.Progress.Proven == nil:
		return solving
	}
	if proven := s.Progress.Proven.Summary(); proven != model.Unknown.String() {
		return solving + " " + proven
	}
	return solving
}
