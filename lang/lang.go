// Package lang turns the text of a .comp file into a checked model and diagnostics.
//
// [Load] reads a file with its imports, however broken they are, and [Format] lays one out. The
// methods of [Program] answer an editor's questions about names and places. They take one of the
// program's Files and a byte offset in its text, and find nothing in any other file.
package lang

import (
	"math/big"
	"sync"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/internal/charset"
	"example.com/compc/lang/internal/check"
	"example.com/compc/lang/internal/format"
	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/spell"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/internal/table"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// Options adjust [Load].
type Options struct {
	// ReadFile reads an imported file or a table. If it is nil, [ReadFile] reads the disk.
	ReadFile func(path string) ([]byte, error)
	// Set overrides constants. It maps a name to an expression such as "5%" or "1/3".
	Set map[string]string
	// Done ends the work early once it is closed, and MaxWork, unless it is 0, after so many rounds of
	// loops or so many unfolded states and transitions. The program is then Unfinished.
	Done    <-chan struct{}
	MaxWork int
	// Previous may be an earlier version of the program. Its tables serve again if their files have
	// not changed, and so do its parses of statements, which only saves time.
	Previous *Program
}

// A Program is a file with its imports, checked. It is safe for concurrent use.
type Program struct {
	// Spec is never nil. It holds the services and tasks that are free of errors and depend on
	// nothing that has one, so those can be solved even while the rest is broken.
	Spec *model.Spec
	// Diagnostics are in the order of Files, and within each by position.
	Diagnostics []diag.Diagnostic
	// Files has the root first, then its imports, and then the tables.
	Files []*source.File
	// Unfinished is set if Options.Done or Options.MaxWork ended the work. Spec and Diagnostics then
	// lack what was not reached. The editor's questions are still answered.
	Unfinished bool

	checked *check.Result
	tables  map[string]*table.Table
	parses  *syntax.Memo
	// index is built when an editor first asks.
	index func() *index
}

// Load checks a file and its imports. The path names the file and anchors its imports; the content
// may be in any encoding that [Decode] reads.
func Load(path string, content []byte, options Options) *Program {
	var list report.List
	files := newLoader(options, &list)
	files.load(path, content, 0)
	files.loadTables(options.Previous)
	resolved := resolve.Resolve(resolve.Input{Files: files.trees, Tables: files.tables, Incomplete: files.incomplete}, &list)
	result := check.Check(resolved, check.Options{Set: options.Set, Done: options.Done, MaxWork: options.MaxWork}, &list)
	// A copy, so that whoever keeps the model does not keep the trees.
	spec := result.Spec
	return &Program{
		Spec: &spec, Diagnostics: list.Sorted(files.sources...), Files: files.sources, Unfinished: files.unfinished || result.Unfinished,
		checked: result, tables: files.byTablePath, parses: files.parsing.Memo,
		index: sync.OnceValue(func() *index { return newIndex(files, resolved, result) }),
	}
}

// Locate finds the state that a text such as "broken" or "ready(battery=3)" names in one of the
// program's services. Variables that it leaves out keep their values in the state current. If the
// service does not reach that state, Locate returns a copy that also has it and all that it reaches,
// after the others. A copy may be passed in again. The error is worded for the user.
func (p *Program) Locate(service *model.Service, current int, text string) (*model.Service, int, error) {
	return p.checked.Locate(service, current, text)
}

// Format returns a file in the canonical layout, with its own encoding, byte-order mark and line
// ends. If the file has syntax errors, it returns nil and those. It reads no imports.
func Format(path string, content []byte) ([]byte, []diag.Diagnostic) {
	var list report.List
	tree, encoding := parse(path, content, &list, syntax.Options{})
	if list.Errors() > 0 {
		return nil, list.Sorted(tree.Source)
	}
	formatted, err := encoding.Encode(format.File(tree))
	if err != nil {
		list.Errorf(report.BadEncoding, source.Span{File: tree.Source}, "cannot encode the formatted text: %v", err)
	} else if len(formatted) > limit.FileSize {
		list.Errorf(report.LimitExceeded, source.Span{File: tree.Source},
			"formatted, the file would be larger than the limit of %d MiB", limit.FileSize>>20)
		formatted = nil
	}
	return formatted, list.Sorted(tree.Source)
}

// Decode turns a file's bytes into text. It reads UTF-8, UTF-16 and UTF-32, and with a warning
// Windows-1252. The file is never nil, but its text cannot be relied on after an error.
func Decode(path string, content []byte) (*source.File, []diag.Diagnostic) {
	var list report.List
	file, _, _ := charset.Decode(path, content, &list)
	return file, list.Sorted(file)
}

// Quote returns a name as source text, in quotes only if it needs them. No name is empty or holds
// a line end.
func Quote(name string) string { return scan.Quote(name) }

// ParseNumber evaluates a number expression that has no names, such as "5%" or "1/3".
func ParseNumber(text string) (*big.Rat, error) { return check.ParseNumber(text) }

// Nearest returns the candidate that name is most likely a misspelling of, if any is close.
func Nearest(name string, candidates []string) (string, bool) { return spell.Nearest(name, candidates) }
