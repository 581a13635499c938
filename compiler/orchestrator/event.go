package orchestrator

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
)

// An Event is news of the services that comes between two steps. Exactly one of Withdraw, Restore,
// Found and Set is given.
type Event struct {
	// Withdraw names a service that takes no more steps, until Restore names it.
	Withdraw, Restore string
	// Found names a service that is now in State, such as "broken" or "ready(battery=3)".
	Found, State string
	// Set gives constants new values, such as "8%".
	Set map[string]string
}

var errEventForm = errors.New(`an event has one of "withdraw", "restore", "set", or "found" with "state"`)

// Check tells whether the event has exactly one of its four forms.
func (e *Event) Check() error {
	forms := 0
	for _, given := range []bool{e.Withdraw != "", e.Restore != "", e.Found != "", len(e.Set) > 0} {
		if given {
			forms++
		}
	}
	if forms != 1 || (e.Found == "") != (e.State == "") {
		return errEventForm
	}
	return nil
}

// ParseEvent reads an event as the line protocol and a journal spell it, such as
// {"withdraw": "oven[2]"}. It returns nil and no error for a text that is no JSON object, or has no
// event's field. It passes over unknown fields.
func ParseEvent(text []byte) (*Event, error) {
	if !json.Valid(text) {
		return nil, nil
	}
	d := &document{text: text, names: map[string]string{}}
	root := d.skipBlanks(0)
	if text[root] != '{' {
		return nil, nil
	}
	event := &Event{}
	names := map[string]*string{"withdraw": &event.Withdraw, "restore": &event.Restore, "found": &event.Found, "state": &event.State}
	seen, isEvent := map[string]bool{}, false
	var err error
	for m := range d.members(root) {
		name, takesName := names[m.key]
		if !takesName && m.key != "set" {
			continue
		}
		isEvent = isEvent || m.key != "state"
		switch {
		case err != nil:
		case seen[m.key]:
			err = fmt.Errorf("the event has %q more than once", m.key)
		case takesName:
			*name, err = d.eventName(m)
		default:
			event.Set, err = d.settings(m.value)
		}
		seen[m.key] = true
	}
	switch {
	case !isEvent:
		return nil, nil
	case err != nil:
		return nil, err
	}
	if err := event.Check(); err != nil {
		return nil, err
	}
	return event, nil
}

func (d *document) eventName(m member) (string, error) {
	name, _ := d.string(m.value)
	if name == "" {
		return "", fmt.Errorf("the event's %q must be a name, but is %s", m.key, d.describe(m.value))
	}
	return name, nil
}

func (d *document) settings(object int) (map[string]string, error) {
	errForm := errors.New(`"set" takes constants and their values, such as {"risk": "8%"}`)
	if d.text[object] != '{' {
		return nil, errForm
	}
	set := map[string]string{}
	for m := range d.members(object) {
		if _, twice := set[m.key]; twice {
			return nil, fmt.Errorf(`"set" lists %s twice`, quote(m.key))
		}
		switch first := d.text[m.value]; {
		case first == '"':
			set[m.key], _ = d.string(m.value)
		case first == '-' || '0' <= first && first <= '9':
			set[m.key] = string(d.text[m.value:d.end(m.value)])
		default:
			return nil, errForm
		}
	}
	if len(set) == 0 {
		return nil, errForm
	}
	return set, nil
}

func (e *Event) appendTo(out []byte) []byte {
	switch {
	case e.Withdraw != "":
		out = appendString(append(out, `{"withdraw": `...), e.Withdraw)
	case e.Restore != "":
		out = appendString(append(out, `{"restore": `...), e.Restore)
	case e.Found != "":
		out = appendString(append(out, `{"found": `...), e.Found)
		out = appendString(append(out, `, "state": `...), e.State)
	default:
		out = append(out, `{"set": {`...)
		for i, name := range slices.Sorted(maps.Keys(e.Set)) {
			if i > 0 {
				out = append(out, ", "...)
			}
			out = appendString(append(appendString(out, name), ": "...), e.Set[name])
		}
		out = append(out, '}')
	}
	return append(out, '}')
}
