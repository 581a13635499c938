//go:build unix

package atomicfile

import (
	"fmt"
	"os"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func TestKeepsPermissionsAndLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("real/deep", 0o755))
	must(t, os.WriteFile("real/file", []byte("old"), 0o600))
	must(t, os.Chmod("real/file", 0o662))
	must(t, os.Symlink("real/deep", "folder"))
	must(t, os.Symlink("../file", "real/deep/link"))
	must(t, os.Symlink("folder/../absent", "dangling"))

	must(t, Write("folder/link", []byte("new")))
	wantContent(t, "real/file", "new")
	if info, err := os.Stat("real/file"); err != nil || info.Mode() != 0o662 {
		t.Errorf("the mode changed: %v, %v", info.Mode(), err)
	}
	must(t, Write("dangling", []byte("made")))
	wantContent(t, "real/absent", "made")
}

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("file", []byte("old"), 0o600))
	// A limit on the size of files stands in for a full disk.
	var limit syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: limit.Max}))
	err := Write("file", make([]byte, 2<<20))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit))

	if err == nil || err.Error() != "cannot write file: file too large" {
		t.Errorf("the error is %v", err)
	}
	wantContent(t, "file", "old")
	if entries, _ := os.ReadDir("."); len(entries) != 1 {
		t.Errorf("left behind: %v", entries)
	}
}

func TestRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Symlink("loop", "loop"))
	for path, cause := range map[string]string{".": "directory", "absent/file": "no such file", "loop": "too many levels"} {
		if err := Write(path, nil); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: the error is %v, want %q", path, err, cause)
		}
	}
}

func TestDescriptorIsWrittenInPlace(t *testing.T) {
	t.Chdir(t.TempDir())
	log, err := os.Create("log")
	must(t, err)
	_, err = log.WriteString("old ")
	must(t, err)
	must(t, Write(fmt.Sprintf("/dev/fd/%d", log.Fd()), []byte("new")))
	must(t, log.Close())
	wantContent(t, "log", "old new")
}
