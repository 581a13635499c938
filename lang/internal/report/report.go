// Package report collects diagnostics, up to a limit.
package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/source"
)

// A List gathers diagnostics. Warnings have a limit of their own, so they never crowd out an error.
// The zero List is ready for use.
type List struct {
	entries          []*Entry
	errors, warnings int
	// overflow holds the notices that stand for the entries past a limit.
	overflow []diag.Diagnostic
}

// An Entry is a diagnostic that can still be given notes and fixes.
type Entry struct{ diag.Diagnostic }

// Errorf adds an error.
func (l *List) Errorf(code Code, span source.Span, format string, args ...any) *Entry {
	l.errors++
	if l.errors == limit.Diagnostics+1 {
		l.overflow = append(l.overflow, newEntry(diag.Error, TooManyErrors, span,
			"too many errors; only %d are shown", limit.Diagnostics).Diagnostic)
	}
	return l.keep(l.errors, newEntry(diag.Error, code, span, format, args...))
}

// Warnf adds a warning.
func (l *List) Warnf(code Code, span source.Span, format string, args ...any) *Entry {
	return l.advise(newEntry(diag.Warning, code, span, format, args...))
}

// Hintf adds a hint.
func (l *List) Hintf(code Code, span source.Span, format string, args ...any) *Entry {
	return l.advise(newEntry(diag.Hint, code, span, format, args...))
}

func (l *List) advise(entry *Entry) *Entry {
	l.warnings++
	if l.warnings == limit.Diagnostics+1 {
		l.overflow = append(l.overflow, newEntry(diag.Warning, TooManyWarnings, entry.Span,
			"too many warnings; only %d are shown", limit.Diagnostics).Diagnostic)
	}
	return l.keep(l.warnings, entry)
}

func (l *List) keep(rank int, entry *Entry) *Entry {
	if rank <= limit.Diagnostics {
		l.entries = append(l.entries, entry)
	}
	return entry
}

func newEntry(severity diag.Severity, code Code, span source.Span, format string, args ...any) *Entry {
	return &Entry{diag.Diagnostic{
		Severity: severity, Code: string(code), Span: span, Message: fmt.Sprintf(format, args...),
	}}
}

// Errors counts the errors so far, those past the limit included.
func (l *List) Errors() int { return l.errors }

// Full reports whether errors are being dropped, so that looking for more is pointless.
func (l *List) Full() bool { return l.errors > limit.Diagnostics }

// Sorted returns the diagnostics in the order of the files, and within each by position.
func (l *List) Sorted(files ...*source.File) []diag.Diagnostic {
	rank := make(map[*source.File]int, len(files))
	for i, file := range files {
		rank[file] = i + 1
	}
	var list []diag.Diagnostic
	for _, entry := range l.entries {
		list = append(list, entry.Diagnostic)
	}
	slices.SortStableFunc(list, func(a, b diag.Diagnostic) int {
		return cmp.Or(rank[a.Span.File]-rank[b.Span.File], a.Span.Start-b.Span.Start)
	})
	return append(list, l.overflow...)
}

// Notef adds a note, whose span may be zero.
func (e *Entry) Notef(span source.Span, format string, args ...any) *Entry {
	e.Notes = append(e.Notes, diag.Note{Message: fmt.Sprintf(format, args...), Span: span})
	return e
}

// Fix offers a fix.
func (e *Entry) Fix(title string, edits ...diag.Edit) *Entry {
	e.Fixes = append(e.Fixes, diag.Fix{Title: title, Edits: edits})
	return e
}

// Replace offers to put text in the place of the entry's span.
func (e *Entry) Replace(text string) *Entry {
	title := "Change to " + Show(strings.TrimSpace(text))
	if strings.TrimSpace(text) == "" {
		title = "Remove " + Show(e.Span.Text())
	}
	return e.Fix(title, diag.Edit{Span: e.Span, Text: text})
}

// Suggest asks whether text was meant, and offers to put it in the place of the entry's span.
func (e *Entry) Suggest(text string) *Entry {
	e.Message += "; did you mean " + Show(text) + "?"
	return e.Replace(text)
}

// Insert returns the edit that adds text at an offset.
func Insert(file *source.File, offset int, text string) diag.Edit {
	return diag.Edit{Span: source.Span{File: file, Start: offset, End: offset}, Text: text}
}

// Show sets a piece of source text apart in a message, and cuts it short if it is long.
func Show(text string) string {
	const most = 60
	count := 0
	for i, r := range text {
		count++
		if count > most || r == '\n' || r == '\r' {
			return "`" + text[:i] + "…`"
		}
	}
	return "`" + text + "`"
}

// Either joins alternatives as in "a, b or c".
func Either(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " or " + items[last]
}

// Some lists the first few of some names, and counts the rest.
func Some(names []string) string {
	const most = 12
	shown := make([]string, min(len(names), most))
	for i := range shown {
		shown[i] = Show(names[i])
	}
	if len(names) > most {
		return strings.Join(shown, ", ") + " and " + limit.Text(len(names)-most) + " more"
	}
	return strings.Join(shown, ", ")
}

// Count writes a number of things, as in "1 row" or "1,200 rows".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return limit.Text(n) + " " + noun
}
