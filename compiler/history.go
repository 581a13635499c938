package compiler

import (
	"fmt"
	"maps"
	"slices"

	"example.com/compc/compiler/internal/history"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
)

// A History is what has happened in a run so far.
type History struct {
	// Journal holds steps and events, as [orchestrator.ParseJournal] reads them.
	Journal []orchestrator.Entry
	// News came after those.
	News []orchestrator.Event
}

// A HistoryError is a step or an event that the specification does not allow.
type HistoryError struct {
	// Entry has the line, if it was read from a journal.
	Entry orchestrator.Entry
	Err   error
}

func (e *HistoryError) Error() string {
	if e.Entry.Line == 0 {
		return e.Err.Error()
	}
	return fmt.Sprintf("line %d of the journal: %v", e.Entry.Line, e.Err)
}

func (e *HistoryError) Unwrap() error { return e.Err }

// Resume returns one of a program's tasks as it stands after the history. Its values are for the
// rest of the run, and its limits count what is spent. It has no expect clauses, as those speak of a
// whole run. The options are those that gave the program; a constant that they set has that value in
// the end, whatever the journal's events gave it.
func (h History) Resume(program *Program, task string, options LoadOptions) (*model.Task, error) {
	position, err := history.Start(program, task, options)
	if err != nil {
		return nil, err
	}
	if err := replayEntries(position, h.Journal...); err != nil {
		return nil, err
	}
	var news []orchestrator.Entry
	if len(options.Set) > 0 && slices.ContainsFunc(h.Journal, setsConstants) {
		news = append(news, orchestrator.Entry{Event: &orchestrator.Event{Set: maps.Clone(options.Set)}})
	}
	for _, event := range h.News {
		news = append(news, orchestrator.Entry{Event: &event})
	}
	if err := replayEntries(position, news...); err != nil {
		return nil, err
	}
	rest := position.Task()
	if len(h.Journal)+len(h.News) > 0 {
		unchecked := *rest
		unchecked.Expectations = nil
		rest = &unchecked
	}
	return rest, nil
}

func setsConstants(entry orchestrator.Entry) bool {
	return entry.Event != nil && len(entry.Event.Set) > 0
}

func replayEntries(position *history.Position, entries ...orchestrator.Entry) error {
	for _, entry := range entries {
		if err := position.Take(entry); err != nil {
			return &HistoryError{entry, err}
		}
	}
	return nil
}
