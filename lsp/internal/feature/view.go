// Package feature answers the editor's questions about one checked document, in the protocol's
// terms. It keeps no state and talks to nobody.
package feature

import (
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/source"
	"example.com/compc/lsp/internal/position"
	"example.com/compc/lsp/internal/workspace"
)

// Abilities are what the client can show.
type Abilities struct {
	HoverMarkdown, CompletionMarkdown         bool
	Snippets, SymbolTrees, RelatedInformation bool
	QuickFixes, PreferredFixes                bool
	Tags                                      []protocol.DiagnosticTag
	// These list the kinds that the client knows, besides those of the protocol's first version.
	CompletionKinds           []protocol.CompletionItemKind
	OutlineKinds, SearchKinds []protocol.SymbolKind
}

// A View is an analysis as one client sees it. It is for one goroutine.
type View struct {
	*workspace.Analysis
	position.Mapper

	snapshot workspace.Snapshot
	can      Abilities
}

// NewView returns a view of an analysis that was made in a snapshot.
func NewView(snapshot workspace.Snapshot, a *workspace.Analysis, can Abilities) *View {
	return &View{Analysis: a, Mapper: position.Mapper{Encoding: snapshot.Encoding}, snapshot: snapshot, can: can}
}

// Document returns the open document that is viewed.
func (v *View) Document() *workspace.Document { return v.Origin(v.Root).Document }

// Span returns the text of the document that a range covers.
func (v *View) Span(r protocol.Range) source.Span { return v.Encoding.Span(v.Root, r) }

// Offset returns the offset of a position in the document.
func (v *View) Offset(p protocol.Position) int { return v.Encoding.Offset(v.Root, p) }

func (v *View) location(span source.Span) protocol.Location {
	return protocol.Location{URI: v.Origin(span.File).URI, Range: v.Range(span)}
}

func (v *View) workspaceEdit(edits []diag.Edit) *protocol.WorkspaceEdit {
	changes := map[uri.URI][]protocol.TextEdit{}
	for _, edit := range edits {
		at := v.location(edit.Span)
		changes[at.URI] = append(changes[at.URI], protocol.TextEdit{Range: at.Range, NewText: edit.Text})
	}
	return &protocol.WorkspaceEdit{Changes: changes}
}

// knownKind returns a kind of symbol or completion if the client knows it, and else the fallback.
func knownKind[K ~uint32](kind, fallback K, declared []K) K {
	const lastOfFirstVersion = 18
	if kind <= lastOfFirstVersion || slices.Contains(declared, kind) {
		return kind
	}
	return fallback
}
