package feature

import (
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"example.com/compc/lang"
	"example.com/compc/lang/source"
	"example.com/compc/lsp/internal/markup"
	"example.com/compc/lsp/internal/workspace"
)

// maxMatches bounds the answer to a search of the workspace.
const maxMatches = 500

// Outline returns the document's symbols: a tree if the client can show one, and else a list.
func (v *View) Outline() any {
	if v.can.SymbolTrees {
		return v.tree(v.Symbols(v.Root))
	}
	return v.flatten([]protocol.SymbolInformation{}, v.Symbols(v.Root))
}

func (v *View) kind(symbol *lang.Symbol) protocol.SymbolKind {
	return knownKind(styles[symbol.Kind].symbol, protocol.SymbolKindField, v.can.OutlineKinds)
}

func (v *View) tree(symbols []*lang.Symbol) []protocol.DocumentSymbol {
	nodes := []protocol.DocumentSymbol{}
	for _, symbol := range symbols {
		nodes = append(nodes, protocol.DocumentSymbol{
			Name: label(symbol), Detail: new(markup.Plain(symbol.Signature)), Kind: v.kind(symbol),
			SelectionRange: v.Range(symbol.NameSpan), Range: v.Range(symbol.Span), Children: v.tree(childrenInFile(symbol)),
		})
	}
	return nodes
}

// childrenInFile leaves out a table's columns, whose places are in another file.
func childrenInFile(symbol *lang.Symbol) []*lang.Symbol {
	return slices.DeleteFunc(slices.Clone(symbol.Children), func(child *lang.Symbol) bool { return child.Span.File != symbol.Span.File })
}

// label returns a symbol's name, in quotes if it is blank, which the protocol forbids.
func label(symbol *lang.Symbol) string {
	if strings.TrimSpace(symbol.Name) == "" {
		return source.Visible(quoted(symbol.Name))
	}
	return source.Visible(symbol.Name)
}

func (v *View) flatten(list []protocol.SymbolInformation, symbols []*lang.Symbol) []protocol.SymbolInformation {
	for _, symbol := range symbols {
		info := protocol.SymbolInformation{Location: v.location(symbol.Span)}
		info.Name, info.Kind = label(symbol), v.kind(symbol)
		if symbol.Parent != nil {
			info.ContainerName = new(label(symbol.Parent))
		}
		list = v.flatten(append(list, info), childrenInFile(symbol))
	}
	return list
}

// SearchSymbols returns the workspace's declarations and actions whose names have the letters of a
// query in order, whatever their case. The shortest names come first.
func SearchSymbols(ctx context.Context, snapshot workspace.Snapshot, query string, can Abilities) ([]protocol.SymbolInformation, error) {
	found, seen := []protocol.SymbolInformation{}, map[string]bool{}
	query = strings.ToLower(query)
	err := snapshot.Each(ctx, workspace.Search{Filter: func([]byte) bool { return true }}, func(a *workspace.Analysis) {
		v := NewView(snapshot, a, Abilities{OutlineKinds: can.SearchKinds})
		for _, file := range a.Files {
			if identity := a.Origin(file).Identity; !seen[identity] {
				seen[identity] = true
				symbols := slices.DeleteFunc(slices.Concat(a.Symbols(file), a.Actions()), func(symbol *lang.Symbol) bool {
					return symbol.Kind == lang.ImportSymbol || symbol.NameSpan.File != file
				})
				found = append(found, slices.DeleteFunc(v.flatten(nil, symbols), func(info protocol.SymbolInformation) bool {
					return info.Kind == styles[lang.ParameterSymbol].symbol || !matches(info.Name, query)
				})...)
			}
		}
	})
	slices.SortStableFunc(found, func(a, b protocol.SymbolInformation) int { return len(a.Name) - len(b.Name) })
	return found[:min(len(found), maxMatches)], err
}

func matches(name, query string) bool {
	rest := strings.ToLower(name)
	for _, letter := range query {
		_, after, found := strings.Cut(rest, string(letter))
		if !found {
			return false
		}
		rest = after
	}
	return true
}
