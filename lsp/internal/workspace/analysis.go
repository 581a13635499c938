package workspace

import (
	"context"
	"os"
	"sync/atomic"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"example.com/compc/lang"
	"example.com/compc/lang/source"
	"example.com/compc/lsp/internal/meaning"
	"example.com/compc/lsp/internal/results"
)

// An Analysis is a file with its imports, checked. It never changes. If it is Unfinished, its loops
// and variables were too large to unfold at once, and [Snapshot.Finish] makes the whole one.
type Analysis struct {
	*lang.Program
	// Root is the file itself.
	Root *source.File
	// Tasks has those of its tasks that can be solved. It is set for open documents alone.
	Tasks []results.Task

	root Origin
	// size counts the bytes of all the files.
	size int
	// imports has every path that was read or tried.
	imports map[string]Origin
}

// An Origin tells where the text of a file came from.
type Origin struct {
	URI uri.URI
	// Identity is the same for every path to the file.
	Identity string
	// Document is nil unless the file is open.
	Document *Document

	// The rest is zero for an open file. A missing one has a size of -1.
	size, modified int64
	mode           os.FileMode
	epoch          int
}

// Origin returns the origin of one of the program's files. Nil stands for the root.
func (a *Analysis) Origin(file *source.File) Origin {
	if file == nil || file == a.Root {
		return a.root
	}
	return a.imports[file.Path]
}

func (d *Document) origin() Origin { return Origin{URI: d.URI, Identity: d.identity, Document: d} }

func (s Snapshot) origin(path string) Origin {
	identity := identify(path)
	if d := s.buffer(identity); d != nil {
		return d.origin()
	}
	o := Origin{URI: uri.File(path), Identity: identity, size: -1, epoch: s.epoch}
	if info, err := os.Stat(path); err == nil {
		o.size, o.modified, o.mode = info.Size(), info.ModTime().UnixNano(), info.Mode()
	}
	return o
}

func (s Snapshot) read(path string, o Origin) ([]byte, error) {
	if o.Document != nil {
		return []byte(s.Encoding.BlankMark(o.Document.Text)), nil
	}
	return lang.ReadFile(path)
}

// Current reports whether an analysis of an open document holds for the snapshot and the disk.
func (s Snapshot) Current(a *Analysis) bool {
	if a == nil || s.Document(a.root.URI) != a.root.Document {
		return false
	}
	for path, origin := range a.imports {
		if s.origin(path) != origin {
			return false
		}
	}
	return true
}

// largeProgram is the size from which a version that is out of date is not worth checking. Requests
// for such versions would come faster than they could be answered.
const largeProgram = 256 << 10

// quickWork bounds the rounds of loops and the unfolded states that an edit waits for.
const quickWork = 10_000

// A memo is what the versions of a document share.
type memo struct {
	// analysis has the last one made. Whoever takes it may replace it, so a document is checked by
	// one goroutine at a time, and the others can give up waiting.
	analysis chan *Analysis
	newest   atomic.Pointer[Document]
}

func newMemo() *memo {
	m := &memo{analysis: make(chan *Analysis, 1)}
	m.analysis <- nil
	return m
}

// Analyze returns the analysis of one of the snapshot's documents. It fails when ctx ends, and with
// protocol.ErrContentModified for a large document that has been edited since.
func (s Snapshot) Analyze(ctx context.Context, d *Document) (*Analysis, error) {
	var a *Analysis
	select {
	case a = <-d.memo.analysis:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	defer func() { d.memo.analysis <- a }()
	if s.Current(a) {
		return a, nil
	}
	if a != nil && a.size > largeProgram && d.memo.newest.Load() != d {
		return nil, protocol.ErrContentModified
	}
	options := lang.Options{MaxWork: quickWork}
	if a != nil {
		options.Previous = a.Program
	}
	a = s.check(context.WithoutCancel(ctx), d, options)
	return a, nil
}

// Finish returns the whole of an open document's analysis, which [Snapshot.Analyze] then gives too.
// It holds up nothing else while it works, and fails when ctx ends.
func (s Snapshot) Finish(ctx context.Context, partial *Analysis) (*Analysis, error) {
	if !partial.Unfinished {
		return partial, nil
	}
	d := partial.root.Document
	whole := s.check(ctx, d, lang.Options{Done: ctx.Done(), Previous: partial.Program})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	kept := <-d.memo.analysis
	if kept == partial {
		kept = whole
	}
	d.memo.analysis <- kept
	return whole, nil
}

// check loads an open document, and gives its tasks their meanings.
func (s Snapshot) check(ctx context.Context, d *Document, options lang.Options) *Analysis {
	a := s.load(d.Path, d.origin(), []byte(s.Encoding.BlankMark(d.Text)), options)
	hasher := meaning.NewHasher(ctx)
	for _, task := range a.Spec.Tasks {
		a.Tasks = append(a.Tasks, results.Task{Task: task, Meaning: hasher.Task(task)})
	}
	return a
}

func (s Snapshot) load(path string, origin Origin, content []byte, options lang.Options) *Analysis {
	a := &Analysis{root: origin, imports: map[string]Origin{}}
	options.ReadFile = func(path string) ([]byte, error) {
		// The stamp is taken first, so that a write during the read is noticed later.
		a.imports[path] = s.origin(path)
		return s.read(path, a.imports[path])
	}
	a.Program = lang.Load(path, content, options)
	a.Root = a.Files[0]
	for _, file := range a.Files {
		a.size += len(file.Text)
	}
	return a
}

// Task returns the solvable task with a name.
func (a *Analysis) Task(name string) (results.Task, bool) {
	for _, task := range a.Tasks {
		if task.Name == name {
			return task, true
		}
	}
	return results.Task{}, false
}

// Unreached returns the document's tasks that may be sound, but that wait for [Snapshot.Finish].
func (a *Analysis) Unreached() (tasks []*lang.Symbol) {
	if !a.Unfinished {
		return nil
	}
	for _, symbol := range a.Symbols(a.Root) {
		if _, reached := a.Task(symbol.Name); symbol.Kind == lang.TaskSymbol && !reached {
			tasks = append(tasks, symbol)
		}
	}
	return tasks
}
