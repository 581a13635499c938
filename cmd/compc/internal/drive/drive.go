// Package drive connects a run of an orchestrator to a program, by the line protocol, or to a
// person at a terminal.
package drive

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
)

// A Run is what both an orchestrator's run and a specification's offer. See [orchestrator.Run].
type Run interface {
	Request() (orchestrator.Request, bool)
	Expected() []string
	Reply(state string) error
	End() string
	Steps() int
}

// A Replanner is a run that takes events too. See [compiler.Execution].
type Replanner interface {
	Run
	Apply(orchestrator.Event) error
	Report() compiler.TaskReport
	Unmet() []string
	// Show prints the report for a person.
	Show(*terminal.Printer)
	// Outlook gives, in one line, the chance and the cost that remain.
	Outlook() string
}

// A refusal is a reply or an event that changed nothing, and can be sent again.
type refusal struct{ error }

// apply hands an event to a run. Replanned tells that there is a new report, which may come with
// the error that no plan was found.
func apply(run Replanner, event orchestrator.Event) (replanned bool, err error) {
	err = run.Apply(event)
	if errors.As(err, new(*compiler.HistoryError)) {
		return false, refusal{err}
	}
	return err == nil || errors.Is(err, compiler.ErrNoPlan), err
}

// Interruptible returns a reader that fails once the context ends, even in the middle of a read.
func Interruptible(ctx context.Context, in io.Reader) io.Reader {
	reader, writer := io.Pipe()
	go func() {
		_, err := io.Copy(writer, in)
		writer.CloseWithError(err)
	}()
	context.AfterFunc(ctx, func() { writer.CloseWithError(ctx.Err()) })
	return reader
}

// ErrNoMoreInput tells that the input ended while a request was open.
var ErrNoMoreInput = errors.New("the input ended")

// maxLine bounds the memory that one reply takes.
const maxLine = 16 << 20

var errLongLine = fmt.Errorf("the line is longer than %d MiB", maxLine>>20)

// readLine returns the next line without its blanks and byte-order mark. It passes over the whole
// of a line that is too long, so the next can be read.
func readLine(in *bufio.Reader) ([]byte, error) {
	var line []byte
	for {
		part, err := in.ReadSlice('\n')
		if len(line) <= maxLine {
			line = append(line, part...)
		}
		switch {
		case errors.Is(err, bufio.ErrBufferFull):
		case err != nil && !errors.Is(err, io.EOF):
			return nil, fmt.Errorf("cannot read standard input: %w", err)
		case len(line) == 0:
			return nil, ErrNoMoreInput
		case len(line) > maxLine:
			return nil, errLongLine
		default:
			return bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\uFEFF"))), nil
		}
	}
}

// spelling returns the orchestrator's own spelling of a state, since names compare in NFC. If it
// does not expect the state, it returns that as it is, and false.
func spelling(run Run, state string) (string, bool) {
	match, found, normal := state, false, normalForm(state)
	for _, expected := range run.Expected() {
		if expected == state {
			return state, true
		}
		if normalForm(expected) == normal {
			match, found = expected, true
		}
	}
	return match, found
}

// normalForm also drops the blanks between a report's variables, as in "ready(x=3, y=1)".
func normalForm(state string) string {
	name, values, _ := strings.Cut(norm.NFC.String(state), "(")
	if !strings.Contains(values, "=") {
		return norm.NFC.String(state)
	}
	return name + "(" + strings.ReplaceAll(values, " ", "")
}
