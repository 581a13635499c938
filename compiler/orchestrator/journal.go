package orchestrator

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
)

// A journal is a header and then a line for each reply. Requests need no lines of their own, since
// the replies determine them: each is made only after the line before it is on disk, so the one
// that follows the last line is the only one that can be in doubt.
const (
	journalStart   = `{"format": "comp-journal", `
	journalVersion = 1
)

var errInUse = errors.New("another run is using it")

type journal struct {
	file *os.File
	// broken is the error of a failed write. Part of a line may be there, so nothing may follow.
	broken error
}

type entry struct {
	Step                   int
	Service, Action, State string
}

func (e entry) line() []byte {
	return fmt.Appendf(nil, `{"step": %d, "service": %s, "action": %s, "state": %s}`+"\n",
		e.Step, appendString(nil, e.Service), appendString(nil, e.Action), appendString(nil, e.State))
}

// OpenRun is [NewRun] with a journal, which it creates or resumes, and holds until [Run.Close]. A
// journal that has ended gives a run that has ended. A file that is no journal, is damaged, belongs
// to another orchestrator or is in use is refused and left as it is.
func OpenRun(o *Orchestrator, path string) (*Run, error) {
	run, err := openRun(o, path)
	if err != nil {
		if pathError, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathError.Err
		}
		return nil, fmt.Errorf("cannot use the journal %s: %w", path, err)
	}
	return run, nil
}

func openRun(o *Orchestrator, path string) (*Run, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("it is not a regular file")
	}
	file, err := openLocked(path)
	if err != nil {
		return nil, err
	}
	run, j := NewRun(o), &journal{file: file}
	if err := j.restore(o, run); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	run.journal = j
	return run, nil
}

// restore takes a new run to where the journal ends. It writes only once all of that is sound.
func (j *journal) restore(o *Orchestrator, run *Run) error {
	identity := o.fingerprint()
	header := fmt.Appendf(nil, journalStart+`"version": %d, "task": %s, "orchestrator": "%s"}`+"\n",
		journalVersion, appendString(nil, o.Task), identity)
	reader := bufio.NewReaderSize(j.file, len(header))
	start, err := reader.Peek(len(header))
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return err
	case len(start) < len(header) && bytes.HasPrefix(header, start):
		// No request is made before the header is whole.
		defer syncFolder(j.file.Name())
		return j.append(header[len(start):])
	case !bytes.HasPrefix(start, []byte(journalStart)):
		return errors.New("the file exists, and is not a journal")
	}

	var size int64
	for number := 1; ; number++ {
		line, err := reader.ReadBytes('\n')
		last := errors.Is(err, io.EOF)
		switch {
		case err != nil && !last:
			return err
		case number == 1:
			err = checkHeader(line, identity)
		case last && !json.Valid(line):
			// The line was torn, so the run never acted on it.
			run.unanswered = true
			return j.cut(size)
		default:
			err = replayLine(run, line, number)
		}
		if err != nil {
			return err
		}
		if last {
			run.unanswered = true
			return j.append([]byte("\n"))
		}
		size += int64(len(line))
	}
}

func checkHeader(line []byte, identity string) error {
	var header struct {
		Version            int
		Task, Orchestrator string
	}
	switch err := json.Unmarshal(line, &header); {
	case header.Version > journalVersion:
		return fmt.Errorf("it has version %d, which is newer than version %d that this program reads", header.Version, journalVersion)
	case err != nil || header.Version != journalVersion:
		return errors.New("line 1 is damaged")
	case header.Orchestrator != identity:
		return fmt.Errorf("it belongs to another orchestrator (of task %s); resume it with that one, or name a new journal", quote(header.Task))
	default:
		return nil
	}
}

func replayLine(run *Run, line []byte, number int) error {
	var e entry
	if json.Unmarshal(line, &e) != nil {
		return fmt.Errorf("line %d is damaged", number)
	}
	request, ok := run.Request()
	if !ok || request != (Request{Service: e.Service, Action: e.Action, Step: e.Step}) {
		return fmt.Errorf("line %d is damaged: it does not follow from the lines before it", number)
	}
	if err := run.Reply(e.State); err != nil {
		return fmt.Errorf("line %d is damaged: %w", number, err)
	}
	return nil
}

// cut drops all that follows size bytes. It syncs the rest, since the process that wrote it may
// have been killed before it could.
func (j *journal) cut(size int64) error {
	end, err := j.file.Seek(0, io.SeekEnd)
	if err == nil && end > size {
		err = j.file.Truncate(size)
	}
	if err != nil {
		return err
	}
	return j.file.Sync()
}

func (j *journal) append(data []byte) error {
	if j.broken != nil {
		return j.broken
	}
	_, err := j.file.Seek(0, io.SeekEnd)
	if err == nil {
		_, err = j.file.Write(data)
	}
	if err == nil {
		err = j.file.Sync()
	}
	if err != nil {
		j.broken = fmt.Errorf("cannot write the journal: %w", err)
	}
	return j.broken
}

// syncFolder makes a new file's name durable, on the systems that can sync a folder.
func syncFolder(path string) {
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}

// fingerprint identifies an orchestrator whatever its file's layout. Journals hold it, so it must
// never change.
func (o *Orchestrator) fingerprint() string {
	var data []byte
	name := func(text string) { data = fmt.Appendf(data, "%d:%s", len(text), text) }
	number := func(n int) { data = fmt.Appendf(data, "%d;", n) }
	name(o.Task)
	number(o.Start)
	for _, cell := range slices.Sorted(maps.Keys(o.Memory)) {
		name(cell)
		name(o.Memory[cell])
	}
	for _, node := range o.Nodes {
		if o.version() == memoryVersion {
			name(node.Recall)
			name(node.Store)
		}
		name(node.End)
		name(node.Service)
		name(node.Action)
		number(len(node.Next))
		for _, state := range slices.Sorted(maps.Keys(node.Next)) {
			name(state)
			number(node.Next[state])
		}
	}
	return fmt.Sprintf("sha256:%x", sha256.Sum256(data))
}
