package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/dustin/go-humanize"

	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/source"
)

const (
	// standardStream is the file name that means standard input or output.
	standardStream = "-"
	maxLargeFile   = 1 << 30
)

// read returns the content of a file on the command line, and its name for messages. The reader
// bounds the size.
func (s *session) read(path string, reader func(io.Reader) ([]byte, error)) (name string, content []byte, err error) {
	name, read := path, func() ([]byte, error) { return readPath(path, reader) }
	if path == standardStream {
		if s.readStdin {
			return "", nil, usagef("standard input can be read only once")
		}
		s.readStdin, name = true, cmp.Or(s.stdinName, "<stdin>")
		read = func() ([]byte, error) { return reader(os.Stdin) }
	}
	content, err = await(s, "reading "+name, read)
	if errors.Is(err, errReported) {
		return "", nil, err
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

// expandWildcards does for * and ? what Windows shells leave to the program. A name that exists, or
// that matches nothing, stays as it is.
func expandWildcards(paths []string) []string {
	var expanded []string
	for _, path := range paths {
		var matches []string
		if _, err := os.Lstat(path); err != nil && strings.ContainsAny(path, "*?") {
			// Brackets are ordinary characters on Windows. A malformed pattern matches nothing.
			matches, _ = filepath.Glob(strings.ReplaceAll(path, "[", "[[]"))
		}
		if matches == nil {
			matches = []string{path}
		}
		expanded = append(expanded, matches...)
	}
	return expanded
}

// isHandedOver reports whether path names a descriptor that was open when the program started.
func isHandedOver(path string) bool {
	return path == standardStream || path == "/dev/stdin" ||
		strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
}

// readLarge is the reader for orchestrators and journals.
func readLarge(r io.Reader) ([]byte, error) {
	content, err := io.ReadAll(io.LimitReader(r, maxLargeFile+1))
	if len(content) > maxLargeFile {
		return nil, fmt.Errorf("it is larger than %s", humanize.IBytes(maxLargeFile))
	}
	return content, err
}

// loadOrchestrator reads an orchestrator file.
func (s *session) loadOrchestrator(path string) (*orchestrator.Orchestrator, error) {
	name, content, err := s.read(path, readLarge)
	if err != nil {
		return nil, err
	}
	o, err := await(s, "reading "+name, func() (*orchestrator.Orchestrator, error) { return orchestrator.Parse(content) })
	if errors.Is(err, errReported) {
		return nil, err
	}
	if err != nil {
		s.diagnose(diag.Diagnostic{
			Severity: diag.Error, Code: "bad-orchestrator", Message: err.Error(),
			Span: source.Span{File: source.NewFile(name, "")},
		})
		return nil, errReported
	}
	return o, nil
}
