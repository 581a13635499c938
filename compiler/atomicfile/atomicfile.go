// Package atomicfile replaces files so that a failure at any moment leaves the old content whole.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const maxLinks = 255

// Write makes data the content of path. It keeps an existing file's permissions, writes through
// symbolic links, and refuses a file that may not be written. Devices, pipes and open descriptors
// cannot be replaced, so they are written in place.
func Write(path string, data []byte) error {
	err := write(path, data)
	if err == nil {
		return nil
	}
	// The system's error may name the temporary file, which means nothing to the user.
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func write(path string, data []byte) error {
	target, err := resolve(path)
	if err != nil {
		return err
	}
	// Renaming needs no right to write the file itself, so opening it is the test of that.
	existing, err := os.OpenFile(target, os.O_WRONLY|os.O_APPEND, 0)
	if errors.Is(err, fs.ErrNotExist) {
		return replace(target, data, nil)
	} else if err != nil {
		return err
	}
	info, err := existing.Stat()
	replaceable := err == nil && info.Mode().IsRegular() && !isDescriptor(target)
	if err == nil && !replaceable {
		_, err = existing.Write(data)
	}
	err = closeAfter(existing, err)
	if err != nil || !replaceable {
		return err
	}
	return replace(target, data, info)
}

// resolve follows symbolic links to where the file is or, if the last one dangles, will be.
func resolve(path string) (string, error) {
	for range maxLinks {
		// Cleaning the path first would misread a ".." that follows a link.
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return "", err
		}
		path = filepath.Join(folder, name)
		link, err := os.Readlink(path)
		if isLink := err == nil; !isLink || isDescriptor(path) {
			return path, nil
		}
		if !filepath.IsAbs(link) {
			link = folder + string(filepath.Separator) + link
		}
		path = link
	}
	return "", errors.New("too many levels of symbolic links")
}

func isDescriptor(path string) bool {
	return strings.HasPrefix(path, "/proc/") || strings.HasPrefix(path, "/dev/fd/")
}

// replace renames a full copy over path. Old describes the file that is there, if one is.
func replace(path string, data []byte, old fs.FileInfo) error {
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = 0o600
	}
	name := filepath.Join(filepath.Dir(path), ".compc-"+rand.Text())
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	err = closeAfter(file, fill(file, data, old))
	if err == nil {
		err = os.Rename(name, path)
	}
	if err != nil {
		_ = os.Remove(name) // The first error is the one to tell.
		return err
	}
	// The new name lasts through a power cut only once its folder is synced. The file is in place
	// already, and not every system can sync a folder, so a failure here is none of the write.
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		_ = closeAfter(folder, folder.Sync())
	}
	return nil
}

func fill(file *os.File, data []byte, old fs.FileInfo) error {
	if _, err := file.Write(data); err != nil {
		return err
	}
	if old != nil {
		keepOwner(file, old)
		if err := file.Chmod(old.Mode()); err != nil {
			return err
		}
	}
	return file.Sync()
}

// closeAfter closes the file and returns the first error.
func closeAfter(file *os.File, err error) error {
	if closing := file.Close(); err == nil {
		return closing
	}
	return err
}
