package compiler

import (
	"bytes"
	"encoding/json"
	"io"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/source"
)

// A Report is what --json prints. Make one with [NewReport].
type Report struct {
	Version     int                `json:"version"`
	Diagnostics []DiagnosticReport `json:"diagnostics"`
	Tasks       []TaskReport       `json:"tasks"`
}

// A Location counts lines, and columns in code points, from 1. The end is exclusive. All of it is
// zero for something that has no place in a file.
type Location struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	EndLine   int    `json:"end_line"`
	EndColumn int    `json:"end_column"`
}

// A DiagnosticReport is a [diag.Diagnostic] as JSON.
type DiagnosticReport struct {
	Location
	Severity diag.Severity `json:"severity"`
	Code     string        `json:"code"`
	Message  string        `json:"message"`
	Notes    []NoteReport  `json:"notes,omitempty"`
	Fixes    []FixReport   `json:"fixes,omitempty"`
}

// A NoteReport is a [diag.Note] as JSON. Its Location may be nil.
type NoteReport struct {
	*Location
	Message string `json:"message"`
}

// A FixReport is a [diag.Fix] as JSON.
type FixReport struct {
	Title string       `json:"title"`
	Edits []EditReport `json:"edits"`
}

// An EditReport is a [diag.Edit] as JSON.
type EditReport struct {
	Location
	Text string `json:"text"`
}

// NewReport returns an empty report.
func NewReport() *Report {
	return &Report{Version: 1, Diagnostics: []DiagnosticReport{}, Tasks: []TaskReport{}}
}

// AddDiagnostics appends diagnostics to the report.
func (r *Report) AddDiagnostics(list ...diag.Diagnostic) {
	for _, d := range list {
		report := DiagnosticReport{Location: locate(d.Span), Severity: d.Severity, Code: d.Code, Message: d.Message}
		for _, note := range d.Notes {
			entry := NoteReport{Message: note.Message}
			if note.Span.File != nil {
				entry.Location = new(locate(note.Span))
			}
			report.Notes = append(report.Notes, entry)
		}
		for _, fix := range d.Fixes {
			entry := FixReport{Title: fix.Title}
			for _, edit := range fix.Edits {
				entry.Edits = append(entry.Edits, EditReport{locate(edit.Span), edit.Text})
			}
			report.Fixes = append(report.Fixes, entry)
		}
		r.Diagnostics = append(r.Diagnostics, report)
	}
}

// Write writes the report as indented JSON.
func (r *Report) Write(w io.Writer) error { return WriteJSON(w, r) }

// WriteJSON writes a value as [Report.Write] does: indented, and with no character that a terminal
// would obey.
func WriteJSON(w io.Writer, value any) error {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil {
		return err
	}
	_, err := w.Write(source.VisibleJSON(text.Bytes()))
	return err
}

func locate(span source.Span) Location {
	if span.File == nil {
		return Location{}
	}
	start, end := span.Position(), span.File.Position(span.End)
	return Location{span.File.Path, start.Line, start.Column, end.Line, end.Column}
}
