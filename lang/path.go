package lang

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Locate returns the path that is meant where the file at from names another, as an import does.
// A ".." leads where the operating system takes it: out of a linked folder, to its target's parent.
func Locate(from, written string) string {
	if filepath.IsAbs(written) {
		return clean(written)
	}
	folder, _ := filepath.Split(from)
	return clean(folder + written)
}

// clean is [filepath.Clean], except that it resolves a link before it cancels one against "..".
func clean(path string) string {
	if !strings.Contains(path, "..") {
		return filepath.Clean(path)
	}
	volume := filepath.VolumeName(path)
	rest := filepath.ToSlash(path[len(volume):])
	cleaned := volume
	if strings.HasPrefix(rest, "/") {
		cleaned += string(filepath.Separator)
	}
	for part := range strings.SplitSeq(rest, "/") {
		if part == ".." {
			cleaned = target(cleaned)
		}
		cleaned = filepath.Join(cleaned, part)
	}
	return cleaned
}

// target returns where a link leads, and any other path as it is.
func target(path string) string {
	if info, err := os.Lstat(path); err != nil || info.Mode()&fs.ModeSymlink == 0 {
		return path
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

// absolute is [filepath.Abs] for a working folder that may have been entered through a link.
func absolute(path string) string {
	folder, err := os.Getwd()
	if err != nil {
		return clean(path)
	}
	return Locate(folder+string(filepath.Separator), path)
}
