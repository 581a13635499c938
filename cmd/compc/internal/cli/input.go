package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/dustin/go-humanize"

	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/source"
)

const (
	// standardStream is the file name that means standard input or output.
	standardStream  = "-"
	maxOrchestrator = 1 << 30
)

// read returns the content of a file on the command line, and its name for messages. The reader
// bounds the size.
func (s *session) read(path string, reader func(io.Reader) ([]byte, error)) (name string, content []byte, err error) {
	if path == standardStream {
		if s.readStdin {
			return "", nil, usagef("standard input can be read only once")
		}
		s.readStdin, name = true, "<stdin>"
		content, err = reader(os.Stdin)
	} else {
		name = path
		content, err = readPath(path, reader)
	}
	if err != nil {
		s.diagnose(compiler.Unreadable(name, err))
		return "", nil, errReported
	}
	return name, content, nil
}

// readPath refuses what could keep it waiting for ever, but for a descriptor that the caller has
// handed over, as a shell does for <(…).
func readPath(path string, reader func(io.Reader) ([]byte, error)) ([]byte, error) {
	switch info, err := os.Stat(path); {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a folder")
	case !info.Mode().IsRegular() && !isHandedOver(path):
		return nil, errors.New("it is a device or a pipe; use - to read standard input")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	content, err := reader(file)
	return content, errors.Join(err, file.Close())
}

// isHandedOver reports whether path names a descriptor that was open when the program started.
func isHandedOver(path string) bool {
	return path == standardStream || path == "/dev/stdin" ||
		strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
}

// loadOrchestrator reads an orchestrator file.
func (s *session) loadOrchestrator(path string) (*orchestrator.Orchestrator, error) {
	name, content, err := s.read(path, func(r io.Reader) ([]byte, error) {
		content, err := io.ReadAll(io.LimitReader(r, maxOrchestrator+1))
		if len(content) > maxOrchestrator {
			return nil, fmt.Errorf("it is larger than %s", humanize.IBytes(maxOrchestrator))
		}
		return content, err
	})
	if err != nil {
		return nil, err
	}
	o, err := orchestrator.Parse(content)
	if err != nil {
		s.diagnose(diag.Diagnostic{
			Severity: diag.Error, Code: "bad-orchestrator", Message: err.Error(),
			Span: source.Span{File: source.NewFile(name, "")},
		})
		return nil, errReported
	}
	return o, nil
}
