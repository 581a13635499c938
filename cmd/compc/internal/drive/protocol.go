package drive

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/source"
)

const replyForm = `send one JSON object a line, such as {"state": "ready"}`

// A refusal is a reply that can be sent again.
type refusal struct{ error }

// Protocol takes a run to its end by the line protocol. Each reply that is refused is handed to
// refused, and answered by an "error" line, so that a program that waits for a line gets one. That
// line names no service: a program that overlooks errors must not take it for a second request.
func Protocol(run *orchestrator.Run, in io.Reader, out io.Writer, refused func(error)) error {
	replies := bufio.NewReader(in)
	for request, ok := run.Request(); ok; request, ok = run.Request() {
		if err := exchange(run, request, replies, out, refused); err != nil {
			return err
		}
	}
	_, err := fmt.Fprintf(out, "{\"end\": %s}\n", quote(run.End()))
	return err
}

// exchange makes a request, and reads replies until one is accepted.
func exchange(run *orchestrator.Run, request orchestrator.Request, in *bufio.Reader, out io.Writer, refused func(error)) error {
	fields := `"service": ` + quote(request.Service) + `, "action": ` + quote(request.Action)
	if request.Unanswered {
		fields += `, "unanswered": true`
	}
	for {
		if _, err := io.WriteString(out, "{"+fields+"}\n"); err != nil {
			return err
		}
		err := receive(run, in)
		if !errors.As(err, new(refusal)) {
			return err
		}
		refused(err)
		expected := run.Expected()
		for i, state := range expected {
			expected[i] = quote(state)
		}
		fields = `"error": ` + quote(err.Error()) + `, "expected": [` + strings.Join(expected, ", ") + "]"
	}
}

func receive(run *orchestrator.Run, in *bufio.Reader) error {
	line, err := readLine(in)
	for err == nil && len(line) == 0 {
		line, err = readLine(in)
	}
	if errors.Is(err, errLongLine) {
		return refusal{err}
	} else if err != nil {
		return err
	}
	state, err := parseReply(line)
	if err != nil {
		return refusal{fmt.Errorf("%w; %s", err, replyForm)}
	}
	state, expected := spelling(run, state)
	if err = run.Reply(state); !expected {
		return refusal{err}
	}
	return err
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

func quote(text string) string {
	quoted, _ := json.Marshal(text) // Every string can be encoded.
	return string(source.VisibleJSON(quoted))
}
