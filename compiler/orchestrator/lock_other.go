//go:build !(darwin || dragonfly || freebsd || illumos || linux || netbsd || openbsd || windows)

package orchestrator

import (
	"errors"
	"os"
)

func openLocked(string) (*os.File, error) {
	return nil, errors.New("journals need file locks, which are not supported on this system")
}
