package results

import (
	"regexp"
	"strings"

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
func (c *Cache) Status(task Task) Status {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.status(task)
}

func (c *Cache) status(task Task) Status {
	e := c.entries[task.Key]
	j := c.ensure(e, values, task)
	s := Status{Answer: j.answer, Solved: j.done, Checked: j.done, Progress: j.progress}
	switch {
	case j.done && j.answer == nil:
		s.Failure = j.err
	case j.done && j.answer.NeedsExact(task.Task):
		exact := c.ensure(e, exactValues, task)
		s.Checked, s.Progress = exact.done, exact.progress
		if exact.done && exact.err == nil {
			s.Answer = exact.answer
		}
	}
	return s
}

// lineNumber finds the places in a sentence, as in "(line 3)" and "(line 3, i = 2)".
var lineNumber = regexp.MustCompile(`(\x60) \(line \d+\)|(\x60 \()line \d+, `)

// Growth says what grew, and what would help, if a budget ran out. It has no line numbers, since a
// result outlives the places of its task's parts.
func Growth(answer *compiler.Answer) string {
	return lineNumber.ReplaceAllString(answer.Stats.Growth, "$1$2")
}

// Label returns the status in one line.
func (s Status) Label() string {
	const solving = "solving…"
	switch {
	case s.Failure != nil:
		return "unknown · internal error"
	case s.Solved && Growth(s.Answer) != "":
		what, _, _ := strings.Cut(Growth(s.Answer), ". ")
		return s.Answer.Summary() + " · " + strings.TrimSuffix(what, ".")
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
