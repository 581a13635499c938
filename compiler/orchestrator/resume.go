package orchestrator

import (
	"errors"
	"fmt"
)

// OpenRun is [NewRun] with a journal, which it creates or resumes, and holds until [Run.Close]. A
// journal that has ended gives a run that has ended. A file that is no journal, is damaged, belongs
// to another orchestrator or is in use is refused and left as it is.
func OpenRun(o *Orchestrator, path string) (*Run, error) {
	journal, err := OpenJournal(path)
	if err != nil {
		return nil, err
	}
	run, err := resume(o, &journal.History)
	if err == nil {
		run.unanswered, err = journal.Begin(o)
	}
	if err != nil {
		return nil, errors.Join(unusable(path, err), journal.Close())
	}
	run.journal = journal
	return run, nil
}

// resume takes a new run to where a history ends.
func resume(o *Orchestrator, h *History) (*Run, error) {
	const advice = "resume it from the specification"
	switch {
	case h.version == eventsVersion:
		return nil, fmt.Errorf("it has version %d, which is newer than an orchestrator alone can follow, as it holds events; %s", h.version, advice)
	case h.version != 0 && h.Plan != o.Fingerprint():
		return nil, fmt.Errorf("it belongs to another orchestrator (of task %s); resume it with that one, or name a new journal", quote(h.Task))
	}
	run := NewRun(o)
	for _, e := range h.Entries {
		request, ok := run.Request()
		switch {
		case e.Plan != "" || e.Event != nil:
			return nil, fmt.Errorf("the run was planned again at line %d; %s", e.Line, advice)
		case !ok || request != Request{Service: e.Service, Action: e.Action, Step: e.Step}:
			return nil, fmt.Errorf("line %d is damaged: it does not follow from the lines before it", e.Line)
		}
		if err := run.Reply(e.State); err != nil {
			return nil, fmt.Errorf("line %d is damaged: %w", e.Line, err)
		}
	}
	return run, nil
}
