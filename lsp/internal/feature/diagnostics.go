package feature

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/source"
	"example.com/compc/lsp/internal/markup"
	"example.com/compc/lsp/internal/workspace"
)

var severities = map[diag.Severity]protocol.DiagnosticSeverity{
	diag.Error:   protocol.DiagnosticSeverityError,
	diag.Warning: protocol.DiagnosticSeverityWarning,
	information:  protocol.DiagnosticSeverityInformation,
	diag.Hint:    protocol.DiagnosticSeverityHint,
}

// unnecessary has the codes of the diagnostics whose text could be left out.
var unnecessary = []string{"unused", "unreachable-state"}

// Findings are the diagnostics that one analysis has for one file.
type Findings struct {
	// Document is the version that they are for, or nil if the file is not open.
	Document *workspace.Document
	// Own is set if the file is the root of the analysis.
	Own         bool
	Diagnostics []protocol.Diagnostic
}

// Diagnose returns the program's diagnostics and the extra ones, by canonical URI. The root is
// always there.
func (v *View) Diagnose(extra []diag.Diagnostic) map[uri.URI]Findings {
	found := map[uri.URI]Findings{workspace.Canonical(v.Document().URI): {Document: v.Document(), Own: true}}
	for _, d := range slices.Concat(v.Diagnostics, v.tableProblems(), v.brokenImports(), extra) {
		origin := v.Origin(d.Span.File)
		file := workspace.Canonical(origin.URI)
		findings := found[file]
		findings.Document, findings.Diagnostics = origin.Document, append(findings.Diagnostics, v.diagnostic(d))
		found[file] = findings
	}
	return found
}

// Failure returns the findings for a document that a fault in compc kept from being checked.
func Failure(d *workspace.Document, err error) map[uri.URI]Findings {
	shown := new(View).diagnostic(diag.Diagnostic{Severity: diag.Error, Code: codeInternal, Message: err.Error()})
	return map[uri.URI]Findings{workspace.Canonical(d.URI): {Document: d, Own: true, Diagnostics: []protocol.Diagnostic{shown}}}
}

// tableProblems repeats each diagnostic of a table at the place in the document that reads it, since
// a table is seldom open in the editor.
func (v *View) tableProblems() (list []diag.Diagnostic) {
	for _, d := range v.Diagnostics {
		if at, ok := v.reader(d); ok {
			list = append(list, diag.Diagnostic{
				Severity: d.Severity, Code: d.Code, Span: at,
				Message: fmt.Sprintf("%s:%d: %s", filepath.Base(d.Span.File.Path), d.Span.Position().Line, d.Message),
				Notes:   []diag.Note{{Message: "in the table", Span: d.Span}},
			})
		}
	}
	return list
}

// reader returns the place in the document that reads the table which a diagnostic is about.
func (v *View) reader(d diag.Diagnostic) (source.Span, bool) {
	// A specification that has a diagnostic with a note declares something, and a table never does.
	if d.Span.File == nil || d.Span.File == v.Root || len(d.Notes) == 0 || len(v.Symbols(d.Span.File)) > 0 {
		return source.Span{}, false
	}
	for _, note := range d.Notes {
		if note.Span.File == v.Root {
			return note.Span, true
		}
	}
	return source.Span{}, false
}

// brokenImports marks each import that leads to an error, which would otherwise be out of sight.
func (v *View) brokenImports() []diag.Diagnostic {
	first := map[*source.File]*diag.Diagnostic{}
	for i, d := range slices.Backward(v.Diagnostics) {
		if _, repeated := v.reader(d); !repeated && d.Severity == diag.Error && d.Span.File != nil && d.Span.File != v.Root {
			first[d.Span.File] = &v.Diagnostics[i]
		}
	}
	if len(first) == 0 {
		return nil
	}
	seen := map[*source.File]bool{nil: true, v.Root: true}
	var find func(*source.File) *diag.Diagnostic
	find = func(file *source.File) *diag.Diagnostic {
		if seen[file] {
			return nil
		}
		seen[file] = true
		fault := first[file]
		for _, symbol := range v.Symbols(file) {
			fault = cmp.Or(fault, find(symbol.File))
		}
		return fault
	}
	var list []diag.Diagnostic
	for _, symbol := range v.Symbols(v.Root) {
		if fault := find(symbol.File); fault != nil {
			list = append(list, diag.Diagnostic{
				Severity: diag.Error, Code: codeBrokenImport, Span: symbol.NameSpan,
				Message: filepath.Base(fault.Span.File.Path) + " has errors",
				Notes:   []diag.Note{{Message: fault.Message, Span: fault.Span}},
			})
		}
	}
	return list
}

func (v *View) diagnostic(d diag.Diagnostic) protocol.Diagnostic {
	out := protocol.Diagnostic{
		Range: v.Range(d.Span), Severity: severities[d.Severity], Code: protocol.String(d.Code), Source: protocol.NewOptional("compc"),
	}
	for _, note := range d.Notes {
		switch {
		case note.Span.File == nil:
			d.Message += "\n" + note.Message
		case v.can.RelatedInformation:
			out.RelatedInformation = append(out.RelatedInformation,
				protocol.DiagnosticRelatedInformation{Location: v.location(note.Span), Message: markup.Plain(note.Message)})
		default:
			d.Message += fmt.Sprintf("\n%s:%d: %s", filepath.Base(note.Span.File.Path), note.Span.Position().Line, note.Message)
		}
	}
	if slices.Contains(unnecessary, d.Code) && slices.Contains(v.can.Tags, protocol.DiagnosticTagUnnecessary) {
		out.Tags = protocol.NewDiagnosticTags(protocol.DiagnosticTagUnnecessary)
	}
	out.Message = protocol.String(markup.Plain(d.Message))
	return out
}

// QuickFixes returns the fixes for the diagnostics on the lines of a range, those that touch the
// range first.
func (v *View) QuickFixes(params *protocol.CodeActionParams) []protocol.CodeAction {
	touching, near := []protocol.CodeAction{}, []protocol.CodeAction{}
	only := params.Context.Only
	wanted := len(only) == 0 || slices.Contains(only, protocol.CodeActionKindQuickFix) || slices.Contains(only, "")
	if !wanted || !v.can.QuickFixes {
		return touching
	}
	span := v.Span(params.Range)
	for _, d := range v.Diagnostics {
		if d.Span.File != v.Root || len(d.Fixes) == 0 {
			continue
		}
		shown := v.diagnostic(d)
		if shown.Range.End.Line < params.Range.Start.Line || shown.Range.Start.Line > params.Range.End.Line {
			continue
		}
		list := &near
		if d.Span.Start <= span.End && span.Start <= d.Span.End {
			list = &touching
		}
		for i, fix := range d.Fixes {
			action := protocol.CodeAction{
				Title: markup.Plain(fix.Title), Kind: new(protocol.CodeActionKindQuickFix),
				Diagnostics: []protocol.Diagnostic{shown}, Edit: v.workspaceEdit(fix.Edits),
			}
			if v.can.PreferredFixes {
				action.IsPreferred = new(i == 0)
			}
			*list = append(*list, action)
		}
	}
	return append(touching, near...)
}
