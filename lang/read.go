package lang

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"

	"example.com/compc/lang/internal/limit"
)

var (
	errTooLarge   = fmt.Errorf("it is larger than the limit of %d MiB", limit.FileSize>>20)
	errFolder     = errors.New("it is a folder")
	errNotRegular = errors.New("it is a device, pipe or socket, not a regular file")
)

// ReadFile reads a regular file of at most 16 MiB. It refuses a folder, device or pipe without
// waiting for it. Its errors are of type [*fs.PathError].
func ReadFile(path string) ([]byte, error) {
	// Merely opening a device can have effects, so look first.
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if err := readable(info); err != nil {
		return nil, &fs.PathError{Op: "read", Path: path, Err: err}
	}
	// O_NONBLOCK covers a pipe that took the file's place since.
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	info, err = file.Stat()
	if err != nil {
		return nil, err
	}
	if err := readable(info); err != nil {
		return nil, &fs.PathError{Op: "read", Path: path, Err: err}
	}
	// The kernel's own files claim to be regular and empty, and reading some of them blocks.
	if info.Size() == 0 {
		return []byte{}, nil
	}
	content, err := Read(file)
	if errors.Is(err, errTooLarge) {
		err = &fs.PathError{Op: "read", Path: path, Err: err}
	}
	return content, err
}

func readable(info fs.FileInfo) error {
	switch {
	case info.IsDir():
		return errFolder
	case !info.Mode().IsRegular():
		return errNotRegular
	case info.Size() > limit.FileSize:
		return errTooLarge
	}
	return nil
}

// Read reads r to its end, or fails as soon as it has given more than 16 MiB.
func Read(r io.Reader) ([]byte, error) {
	content, err := io.ReadAll(io.LimitReader(r, limit.FileSize+1))
	if err != nil {
		return nil, err
	}
	if len(content) > limit.FileSize {
		return nil, errTooLarge
	}
	return content, nil
}
