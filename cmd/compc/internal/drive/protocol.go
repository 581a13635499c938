package drive

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/source"
)

const replyForm = `send one JSON object a line, such as {"state": "ready"}`

// Protocol takes a run to its end by the line protocol. Each reply that is refused is handed to
// refused, and answered by an "error" line, so that a program that waits for a line gets one. That
// line names no service: a program that overlooks errors must not take it for a second request.
func Protocol(run Run, in io.Reader, out io.Writer, refused func(error)) error {
	lines := bufio.NewReader(in)
	for request, ok := run.Request(); ok; request, ok = run.Request() {
		if err := exchange(run, request, lines, out, refused); err != nil {
			return err
		}
	}
	fields := `"end": ` + encode(run.End())
	if replanner, ok := run.(Replanner); ok && len(replanner.Unmet()) > 0 {
		fields += `, "unmet": ` + list(replanner.Unmet())
	}
	return send(out, fields)
}

func send(out io.Writer, fields string) error {
	_, err := io.WriteString(out, "{"+fields+"}\n")
	return err
}

// exchange makes a request, and reads lines until a reply or an event is accepted.
func exchange(run Run, request orchestrator.Request, in *bufio.Reader, out io.Writer, refused func(error)) error {
	fields := `"service": ` + encode(request.Service) + `, "action": ` + encode(request.Action)
	if request.Unanswered {
		fields += `, "unanswered": true`
	}
	for {
		if err := send(out, fields); err != nil {
			return err
		}
		err := receive(run, in, out)
		if !errors.As(err, new(refusal)) {
			return err
		}
		refused(err)
		fields = `"error": ` + encode(err.Error()) + `, "expected": ` + list(run.Expected())
	}
}

func receive(run Run, in *bufio.Reader, out io.Writer) error {
	line, err := readLine(in)
	for err == nil && len(line) == 0 {
		line, err = readLine(in)
	}
	if errors.Is(err, errLongLine) {
		return refusal{err}
	} else if err != nil {
		return err
	}
	event, badEvent := orchestrator.ParseEvent(line)
	state, badReply := parseReply(line)
	replanner, takesEvents := run.(Replanner)
	switch {
	case takesEvents && badEvent != nil:
		return refusal{badEvent}
	case takesEvents && event != nil:
		return replan(replanner, *event, out)
	case event != nil && (badReply != nil || asks(run, event.Found)):
		return refusal{errors.New("an orchestrator takes no events; run the .comp file to plan again as it goes")}
	case badReply != nil:
		return refusal{fmt.Errorf("%w; %s", badReply, replyForm)}
	}
	state, expected := spelling(run, state)
	err = run.Reply(state)
	if !expected {
		return refusal{err}
	}
	return err
}

// asks reports whether an orchestrator's run may ask a service. That tells the event "found" from a
// reply that happens to have such a field, which is passed over like any other.
func asks(run Run, service string) bool {
	fixed, ok := run.(*orchestrator.Run)
	return ok && slices.ContainsFunc(fixed.Rest().Nodes, func(n orchestrator.Node) bool { return n.Service == service })
}

func replan(run Replanner, event orchestrator.Event, out io.Writer) error {
	replanned, err := apply(run, event)
	if !replanned {
		return err
	}
	return cmp.Or(send(out, `"replanned": `+encode(run.Report())), err)
}

// parseReply reads the fields one by one, as decoding into a struct would take "STATE" for "state"
// and silently pick one of two.
func parseReply(line []byte) (string, error) {
	if !utf8.Valid(line) || bytes.IndexByte(line, 0) >= 0 {
		return "", errors.New("the reply is not UTF-8 text")
	}
	if err := json.Unmarshal(line, new(json.RawMessage)); err != nil {
		return "", fmt.Errorf("the reply is not JSON (%w)", err)
	}
	decoder := json.NewDecoder(bytes.NewReader(line))
	if first, err := decoder.Token(); err != nil || first != json.Delim('{') {
		return "", errors.New("the reply is not an object")
	}
	var states []json.RawMessage
	for decoder.More() {
		var value json.RawMessage
		key, err := decoder.Token()
		if err := errors.Join(err, decoder.Decode(&value)); err != nil {
			return "", err
		}
		if key == "state" {
			states = append(states, value)
		}
	}
	var state string
	switch {
	case len(states) == 0:
		return "", errors.New(`the reply has no "state"`)
	case len(states) > 1:
		return "", errors.New(`the reply has "state" more than once`)
	case states[0][0] != '"' || json.Unmarshal(states[0], &state) != nil:
		return "", errors.New(`the reply's "state" is not a string`)
	default:
		return state, nil
	}
}

// encode returns a string or a report as JSON on one line.
func encode[T string | compiler.TaskReport](value T) string {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // Neither can fail.
	return string(bytes.TrimSpace(source.VisibleJSON(text.Bytes())))
}

func list(texts []string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = encode(text)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}
