package server

import (
	"encoding/json"
	"slices"

	"go.lsp.dev/protocol"

	"example.com/compc/lsp/internal/feature"
	"example.com/compc/lsp/internal/settings"
)

// A client is what the editor says that it can do.
type client struct {
	feature.Abilities
	hints, configuration, watchers, registersSettings bool
	progress, showDocument, prepareRename             bool
	refreshHints, refreshTokens, refreshLenses        bool
}

// capabilities is the client's capabilities as plain JSON, in which a deep and optional field is
// easier to reach than in the protocol's types, and one of the wrong type spoils nothing.
type capabilities map[string]any

func (c capabilities) at(path ...string) any {
	var value any = map[string]any(c)
	for _, name := range path {
		object, _ := value.(map[string]any)
		value = object[name]
	}
	return value
}

func (c capabilities) has(path ...string) bool {
	value := c.at(path...)
	return value != nil && value != false
}

func (c capabilities) markdown(path ...string) bool {
	formats, _ := c.at(path...).([]any)
	return slices.Contains(formats, any(string(protocol.MarkupKindMarkdown)))
}

// numbers returns the list of numbers at a path.
func numbers[T ~uint32](c capabilities, path ...string) (list []T) {
	values, _ := c.at(path...).([]any)
	for _, value := range values {
		if number, ok := value.(float64); ok {
			list = append(list, T(number))
		}
	}
	return list
}

func (c capabilities) encodings() (kinds []protocol.PositionEncodingKind) {
	offered, _ := c.at("general", "positionEncodings").([]any)
	for _, kind := range offered {
		name, _ := kind.(string)
		kinds = append(kinds, protocol.PositionEncodingKind(name))
	}
	return kinds
}

func readCapabilities(data []byte) (c capabilities) {
	_ = json.Unmarshal(data, &c) // Lua and Lisp clients may send [] for none.
	return c
}

func (c capabilities) client() client {
	const text, workspace = "textDocument", "workspace"
	return client{
		Abilities: feature.Abilities{
			HoverMarkdown:      c.markdown(text, "hover", "contentFormat"),
			CompletionMarkdown: c.markdown(text, "completion", "completionItem", "documentationFormat"),
			Snippets:           c.has(text, "completion", "completionItem", "snippetSupport"),
			QuickFixes:         c.has(text, "codeAction", "codeActionLiteralSupport"),
			PreferredFixes:     c.has(text, "codeAction", "isPreferredSupport"),
			Tags:               numbers[protocol.DiagnosticTag](c, text, "publishDiagnostics", "tagSupport", "valueSet"),
			CompletionKinds:    numbers[protocol.CompletionItemKind](c, text, "completion", "completionItemKind", "valueSet"),
			OutlineKinds:       numbers[protocol.SymbolKind](c, text, "documentSymbol", "symbolKind", "valueSet"),
			SearchKinds:        numbers[protocol.SymbolKind](c, workspace, "symbol", "symbolKind", "valueSet"),
			SymbolTrees:        c.has(text, "documentSymbol", "hierarchicalDocumentSymbolSupport"),
			RelatedInformation: c.has(text, "publishDiagnostics", "relatedInformation"),
		},
		hints:             c.has(text, "inlayHint"),
		prepareRename:     c.has(text, "rename", "prepareSupport"),
		configuration:     c.has(workspace, "configuration"),
		watchers:          c.has(workspace, "didChangeWatchedFiles", "dynamicRegistration"),
		registersSettings: c.has(workspace, "didChangeConfiguration", "dynamicRegistration"),
		progress:          c.has("window", "workDoneProgress"),
		showDocument:      c.has("window", "showDocument", "support"),
		refreshHints:      c.has(workspace, "inlayHint", "refreshSupport"),
		refreshTokens:     c.has(workspace, "semanticTokens", "refreshSupport"),
		refreshLenses:     c.has(workspace, "codeLens", "refreshSupport"),
	}
}

// mode tells how results are shown. It is never Auto. A client that cannot be told to refresh its
// hints gets none unless the user insists: it would not ask again for a task above an edit, or after
// a change to an import.
func (now state) mode() settings.Mode {
	switch {
	case now.settings.Results != settings.Auto:
		return now.settings.Results
	case now.client.hints && now.client.refreshHints:
		return settings.Hints
	default:
		return settings.Diagnostics
	}
}
