package orchestrator

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

var errInUse = errors.New("another run is using it")

// A Journal is a file that records a run, and that no other run can open meanwhile. [OpenRun] keeps
// one by itself.
type Journal struct {
	// History is what the file held when it was opened.
	History
	file *os.File
	// content is what the file held, until Begin.
	content []byte
	// versionAt is the offset of the version's digit.
	versionAt int
	// broken is the error of a failed write. Part of a line may be there, so nothing may follow.
	broken error
}

// OpenJournal locks and reads a journal, or creates an empty one. It changes nothing in the file
// before [Journal.Begin]. A file that is no journal, is damaged or is in use is refused.
func OpenJournal(path string) (*Journal, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, unusable(path, errors.New("it is not a regular file"))
	}
	file, err := openLocked(path)
	if err != nil {
		return nil, unusable(path, err)
	}
	j := &Journal{file: file}
	if err := j.read(); err != nil {
		return nil, errors.Join(unusable(path, err), file.Close())
	}
	return j, nil
}

func unusable(path string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("cannot use the journal %s: %w", path, err)
}

func (j *Journal) read() error {
	// A large file of another kind is not read whole.
	start, err := io.ReadAll(io.LimitReader(j.file, journalMark))
	if err != nil {
		return err
	}
	if !mayBeJournal(start) {
		return errNoJournal
	}
	j.content, err = io.ReadAll(io.MultiReader(bytes.NewReader(start), j.file))
	if err != nil {
		return err
	}
	history, err := parseJournal(j.content)
	if err != nil {
		return err
	}
	j.History = *history
	return nil
}

// Begin makes the journal ready for [Journal.Append]. It drops a torn last line, and gives a new
// journal its header, which names the orchestrator. Resumed tells that a request may be open.
func (j *Journal) Begin(o *Orchestrator) (resumed bool, err error) {
	kept, torn := j.content[:j.size], len(j.content) > j.size
	j.content = nil
	var missing []byte
	switch {
	case j.version == 0:
		j.version = stepsVersion
		missing = fmt.Appendf(nil, journalStart+`"version": %d, "task": %s, "orchestrator": "%s"}`+"\n",
			j.version, appendString(nil, o.Task), o.Fingerprint())
	case !bytes.HasSuffix(kept, []byte("\n")):
		missing = []byte("\n")
	}
	header, _, resumed := bytes.Cut(kept, []byte("\n")) // No request is made before the header is whole.
	if len(header) == 0 {
		header = missing
	}
	j.versionAt = versionOffset(header)
	if torn {
		j.fail(j.file.Truncate(int64(j.size)))
	}
	// This syncs the rest too, since the process that wrote it may have been killed before it could.
	j.write(j.size, missing)
	j.size += len(missing)
	syncFolder(j.file.Name())
	return resumed, j.broken
}

// versionOffset finds the version in a header that has been read without an error.
func versionOffset(header []byte) (offset int) {
	d := &document{text: header, names: map[string]string{}}
	for m := range d.members(bytes.IndexByte(header, '{')) {
		if bytes.EqualFold([]byte(m.key), []byte("version")) && header[m.value] != 'n' {
			offset = m.value
		}
	}
	return offset
}

// Append adds an entry, and returns once it is on disk.
func (j *Journal) Append(entry Entry) error {
	if j.versionAt == 0 {
		return errors.New("the journal has not begun")
	}
	// One byte cannot be torn, and it is on disk before any line that an older reader cannot read.
	if entry.Event != nil && j.version < eventsVersion {
		j.version = eventsVersion
		j.write(j.versionAt, []byte{'0' + eventsVersion})
	}
	line := entry.line()
	j.write(j.size, line)
	j.size += len(line)
	return j.broken
}

// Close lets go of the file.
func (j *Journal) Close() error { return j.file.Close() }

func (j *Journal) write(offset int, data []byte) {
	if j.broken != nil {
		return
	}
	_, err := j.file.WriteAt(data, int64(offset))
	if err == nil {
		err = j.file.Sync()
	}
	j.fail(err)
}

func (j *Journal) fail(err error) {
	if err != nil {
		j.broken = fmt.Errorf("cannot write the journal: %w", err)
	}
}

// syncFolder makes a new file's name durable, on the systems that can sync a folder. If the path is
// a link, the name that is new is in the folder to which it leads.
func syncFolder(path string) {
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return
	}
	if folder, err := os.Open(filepath.Dir(target)); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}
