//go:build unix

package lang_test

import (
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"example.com/compc/lang"
)

func TestImportOfPipe(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe.comp")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	list := load("import " + lang.Quote(pipe)).Diagnostics
	if len(list) != 1 || !strings.Contains(list[0].Message, "not a regular file") {
		t.Errorf("got %v", list)
	}
}
