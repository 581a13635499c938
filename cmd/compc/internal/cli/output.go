package cli

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"syscall"

	"example.com/compc/compiler"
	"example.com/compc/compiler/atomicfile"
)

// checkOutput refuses, before any long work, an output that would destroy a source file or mix
// with the report.
func (s *session) checkOutput(path string, program *compiler.Program) error {
	if path == "" {
		return usagef("the name of the output file is empty")
	}
	if s.json && isStdout(path) {
		return usagef("--json takes standard output, so -o must name a file")
	}
	target, err := os.Stat(path)
	if exists := err == nil; !exists || !target.Mode().IsRegular() || path == standardStream {
		return nil
	}
	if journal, err := os.Stat(s.journal); err == nil && os.SameFile(journal, target) {
		return usagef("the output %s would overwrite the journal", path)
	}
	overwrites := s.readStdin && isOpenAs(os.Stdin, target)
	for _, file := range program.Files {
		if source, err := os.Stat(file.Path); err == nil && os.SameFile(source, target) {
			overwrites = true
		}
	}
	if overwrites {
		return usagef("the output %s would overwrite a source file", path)
	}
	return nil
}

// write replaces a file atomically, or writes to standard output.
func (s *session) write(path string, data []byte) error {
	if !isStdout(path) {
		return atomicfile.Write(path, data)
	}
	if _, err := s.out.Write(data); err != nil {
		return errReported // The session tells of it when it ends.
	}
	return nil
}

// isClosedPipe reports whether a write failed because its reader has gone.
func isClosedPipe(err error) bool {
	// ERROR_BROKEN_PIPE and ERROR_NO_DATA.
	const windowsBroken, windowsClosing = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, windowsBroken) || errors.Is(err, windowsClosing))
}

// isStdout reports whether path is "-" or another name for standard output.
func isStdout(path string) bool {
	if path == standardStream {
		return true
	}
	info, err := os.Stat(path)
	return err == nil && path != os.DevNull && isOpenAs(os.Stdout, info)
}

func isOpenAs(file *os.File, info fs.FileInfo) bool {
	open, err := file.Stat()
	return err == nil && os.SameFile(open, info)
}
