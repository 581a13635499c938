// Package compiler is the pipeline from a .comp file to answers, orchestrators and reports.
//
// [LoadFile] or [Load] checks a specification. [Solve] answers one of its tasks, and [Build] also
// returns the orchestrator. An [Answer] depends only on what the task asks of its services, so it
// can be cached; [Settle] and [Answer.Diagnostics] check the expect clauses against it. [Report] is
// the JSON form of it all.
//
// The time budget is the context's. When a budget runs out, the answer holds what was proven.
package compiler

import (
	"errors"
	"io/fs"

	"example.com/compc/lang"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/source"
)

// LoadOptions give the reader for imported files and the overrides of constants.
type LoadOptions = lang.Options

// A Program is a checked specification with its diagnostics. Its Spec leaves out whatever has an
// error or depends on one, so the tasks that it holds can be solved even while the rest is broken.
type Program = lang.Program

// Load checks the content of a file. The path names it in diagnostics and anchors its imports.
func Load(path string, content []byte, options LoadOptions) *Program {
	return lang.Load(path, content, options)
}

// LoadFile reads a file, with options.ReadFile if that is set, and checks it. A file that cannot
// be read gives a program with one error and no tasks.
func LoadFile(path string, options LoadOptions) *Program {
	read := options.ReadFile
	if read == nil {
		read = lang.ReadFile
	}
	content, err := read(path)
	if err != nil {
		program := Load(path, nil, LoadOptions{})
		program.Diagnostics = []diag.Diagnostic{Unreadable(path, err)}
		return program
	}
	return Load(path, content, options)
}

// Unreadable returns the diagnostic for a file that cannot be read.
func Unreadable(path string, err error) diag.Diagnostic {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return diag.Diagnostic{
		Severity: diag.Error,
		Code:     "unreadable-file",
		Message:  "cannot read the file: " + err.Error(),
		Span:     source.Span{File: source.NewFile(path, "")},
	}
}
