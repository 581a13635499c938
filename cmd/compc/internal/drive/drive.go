// Package drive connects a run of an orchestrator to a program, by the line protocol, or to a
// person at a terminal.
package drive

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/unicode/norm"

	"example.com/compc/compiler/orchestrator"
)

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
func spelling(run *orchestrator.Run, state string) (string, bool) {
	match, found, normal := state, false, norm.NFC.String(state)
	for _, expected := range run.Expected() {
		if expected == state {
			return state, true
		}
		if norm.NFC.String(expected) == normal {
			match, found = expected, true
		}
	}
	return match, found
}
