// Package diag describes problems in source files as data, for any front end to render.
package diag

import (
	"slices"

	"example.com/compc/lang/source"
)

// Severity tells how much a diagnostic matters.
type Severity string

// The severities, gravest first.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Hint    Severity = "hint"
)

// A Diagnostic is one problem.
type Diagnostic struct {
	Severity Severity
	// Code names the kind of problem, such as "unreachable-state". Codes are stable.
	Code    string
	Message string
	Span    source.Span
	Notes   []Note
	// Fixes are alternatives, the likeliest first.
	Fixes []Fix
}

// A Note adds detail to a diagnostic. Its Span may be zero.
type Note struct {
	Message string
	Span    source.Span
}

// A Fix is a set of edits that mends a problem. The edits do not overlap.
type Fix struct {
	Title string
	Edits []Edit
}

// An Edit replaces a span's text.
type Edit struct {
	Span source.Span
	Text string
}

// HasErrors reports whether any diagnostic is an error.
func HasErrors(list []Diagnostic) bool {
	return slices.ContainsFunc(list, func(d Diagnostic) bool { return d.Severity == Error })
}
