package orchestrator

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// A journal is a header and then a line for each reply or event. Requests need no lines of their
// own, since the lines determine them: each is made only after the line before it is on disk, so the
// one that follows the last line is the only one that can be in doubt.
const (
	journalFormat = "comp-journal"
	journalStart  = `{"format": "` + journalFormat + `", `
	// A journal has stepsVersion until its first event.
	stepsVersion  = 1
	eventsVersion = 2
	// journalMark is how far into a file its format must be named.
	journalMark = 256
)

var errNoJournal = errors.New("the file exists, and is not a journal")

// A History is what a journal holds.
type History struct {
	// Task names the task, and Plan is the fingerprint of the orchestrator with which the run began.
	// Both are empty if it has not begun.
	Task, Plan string
	Entries    []Entry

	// version is 0 if the run has not begun.
	version int
	// size counts the bytes before a torn last line.
	size int
}

// An Entry is a step, or else an Event.
type Entry struct {
	// Step counts the steps from 1. State is what the service reported.
	Step                   int
	Service, Action, State string
	// Plan is set on the first step of an orchestrator that took over in the middle of the run. It is
	// that one's fingerprint.
	Plan  string
	Event *Event
	// Line is its line in the journal from which it was read.
	Line int
}

func (e *Entry) line() []byte {
	if e.Event != nil {
		return append(e.Event.appendTo(nil), '\n')
	}
	line := fmt.Appendf(nil, `{"step": %d, "service": %s, "action": %s, "state": %s`,
		e.Step, appendString(nil, e.Service), appendString(nil, e.Action), appendString(nil, e.State))
	if e.Plan != "" {
		line = appendString(append(line, `, "plan": `...), e.Plan)
	}
	return append(line, "}\n"...)
}

// ParseJournal reads a journal's content, but for a torn last line: the run never acted on that.
// Like [Parse], it takes a copy that an editor or a shell has turned into UTF-16.
func ParseJournal(data []byte) (*History, error) {
	if bytes.HasPrefix(data, []byte{0xFF, 0xFE}) || bytes.HasPrefix(data, []byte{0xFE, 0xFF}) {
		text, err := decodeText(data)
		if err != nil {
			return nil, err
		}
		data = text
	}
	return parseJournal(data)
}

func parseJournal(data []byte) (*History, error) {
	if !mayBeJournal(data) {
		return nil, errNoJournal
	}
	h, number, steps := &History{}, 0, 0
	for whole := range bytes.Lines(data) {
		number++
		line := bytes.TrimPrefix(whole, []byte("\uFEFF"))
		torn := !bytes.HasSuffix(line, []byte("\n")) && !json.Valid(line)
		switch {
		case torn && (number > 1 || isCutShort(line)):
			return h, nil
		case number == 1:
			if err := h.readHeader(line); err != nil {
				return nil, err
			}
		case len(bytes.TrimSpace(line)) > 0:
			entry, err := readEntry(line, steps+1)
			if err != nil {
				return nil, fmt.Errorf("line %d is damaged: %w", number, err)
			}
			entry.Line, steps = number, max(steps, entry.Step)
			h.Entries = append(h.Entries, entry)
		}
		h.size += len(whole)
	}
	return h, nil
}

// mayBeJournal needs only the first journalMark bytes of a file.
func mayBeJournal(data []byte) bool {
	start := bytes.TrimPrefix(data[:min(len(data), journalMark)], []byte("\uFEFF"))
	return bytes.HasPrefix([]byte(journalStart), start) ||
		bytes.HasPrefix(start, []byte("{")) && bytes.Contains(start, []byte(`"`+journalFormat+`"`))
}

// isCutShort reports whether a text is the start of a JSON value.
func isCutShort(text []byte) bool {
	err := json.NewDecoder(bytes.NewReader(text)).Decode(new(json.RawMessage))
	return errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF)
}

func (h *History) readHeader(line []byte) error {
	var header struct {
		Version                    int
		Format, Task, Orchestrator string
	}
	switch err := json.Unmarshal(line, &header); {
	case err == nil && header.Format != journalFormat:
		return errNoJournal
	case header.Version > eventsVersion:
		return fmt.Errorf("it has version %d, which is newer than version %d that this program reads", header.Version, eventsVersion)
	case err != nil || header.Version < stepsVersion:
		return errors.New("line 1 is damaged")
	}
	h.version, h.Task, h.Plan = header.Version, header.Task, header.Orchestrator
	return nil
}

func readEntry(line []byte, nextStep int) (Entry, error) {
	var step struct {
		Step                         *int
		Service, Action, State, Plan string
	}
	err := json.Unmarshal(line, &step)
	if step.Step == nil {
		if event, err := ParseEvent(line); event != nil || err != nil {
			return Entry{Event: event}, err
		}
	}
	switch {
	case err != nil || step.Step == nil:
		return Entry{}, errors.New("it is neither a step nor an event")
	case *step.Step != nextStep:
		return Entry{}, fmt.Errorf("it has step %d where step %d is due", *step.Step, nextStep)
	default:
		return Entry{Step: nextStep, Service: step.Service, Action: step.Action, State: step.State, Plan: step.Plan}, nil
	}
}
