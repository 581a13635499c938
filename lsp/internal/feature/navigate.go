package feature

import (
	"bytes"
	"cmp"
	"context"
	"maps"
	"slices"

	"go.lsp.dev/protocol"

	"example.com/compc/lang"
	"example.com/compc/lang/source"
	"example.com/compc/lsp/internal/workspace"
)

// Definition returns where the name at an offset is declared. For an action that is every place
// that offers it, and for an import, or a table where it is declared, it is the file.
func (v *View) Definition(offset int) []protocol.Location {
	locations := []protocol.Location{}
	found, ok := v.OccurrenceAt(v.Root, offset)
	if !ok {
		return locations
	}
	if found.Symbol.File != nil && (found.Symbol.Kind == lang.ImportSymbol || found.Declares) {
		return append(locations, v.location(source.Span{File: found.Symbol.File}))
	}
	for _, occurrence := range found.Symbol.Occurrences {
		if occurrence.Declares && found.Symbol.Kind != lang.ImportSymbol {
			locations = append(locations, v.location(occurrence.Span))
		}
	}
	return locations
}

// Highlights returns the document's mentions of the name at an offset.
func (v *View) Highlights(offset int) []protocol.DocumentHighlight {
	highlights := []protocol.DocumentHighlight{}
	found, ok := v.OccurrenceAt(v.Root, offset)
	if !ok {
		return highlights
	}
	for _, occurrence := range found.Symbol.Occurrences {
		kind := protocol.DocumentHighlightKindRead
		if occurrence.Declares {
			kind = protocol.DocumentHighlightKindWrite
		}
		if occurrence.Span.File == v.Root {
			highlights = append(highlights, protocol.DocumentHighlight{Range: v.Range(occurrence.Span), Kind: kind})
		}
	}
	return highlights
}

// References returns the workspace's mentions of the name at an offset.
func (v *View) References(ctx context.Context, offset int, declarations bool) ([]protocol.Location, error) {
	locations := []protocol.Location{}
	found, ok := v.OccurrenceAt(v.Root, offset)
	if !ok {
		return locations, nil
	}
	all := map[place]protocol.Location{}
	err := v.eachCopy(ctx, found.Symbol, false, func(view *View, symbol *lang.Symbol) {
		for _, occurrence := range symbol.Occurrences {
			if declarations || !occurrence.Declares {
				all[view.place(occurrence.Span)] = view.location(occurrence.Span)
			}
		}
	})
	for _, p := range sortedPlaces(all) {
		locations = append(locations, all[p])
	}
	return locations, err
}

// A place is the same for one mention in every program that has its file.
type place struct {
	identity string
	offset   int
}

func (v *View) place(span source.Span) place { return place{v.Origin(span.File).Identity, span.Start} }

func sortedPlaces[T any](m map[place]T) []place {
	return slices.SortedFunc(maps.Keys(m), func(a, b place) int {
		return cmp.Or(cmp.Compare(a.identity, b.identity), cmp.Compare(a.offset, b.offset))
	})
}

// A symbolCopy is a symbol as one program has it.
type symbolCopy struct {
	view   *View
	symbol *lang.Symbol
}

// eachCopy visits a symbol in every program of the workspace that has it. Two symbols are one if a
// chain of shared mentions joins them: an action that two libraries offer is one action as soon as
// some file imports both. Whole is as in a [workspace.Search].
func (v *View) eachCopy(ctx context.Context, symbol *lang.Symbol, whole bool, visit func(*View, *lang.Symbol)) error {
	candidates, err := v.namesakes(ctx, symbol, whole)
	if err != nil {
		return err
	}
	known := map[place]bool{}
	for queue := []symbolCopy{{v, symbol}}; len(queue) > 0; queue = queue[1:] {
		next := queue[0]
		visit(next.view, next.symbol)
		for _, occurrence := range next.symbol.Occurrences {
			known[next.view.place(occurrence.Span)] = true
		}
		candidates = slices.DeleteFunc(candidates, func(g symbolCopy) bool {
			joined := slices.ContainsFunc(g.symbol.Occurrences, func(o lang.Occurrence) bool { return known[g.view.place(o.Span)] })
			if joined {
				queue = append(queue, g)
			}
			return joined
		})
	}
	return nil
}

// namesakes returns the symbols of the workspace's other programs with the same kind and name.
func (v *View) namesakes(ctx context.Context, symbol *lang.Symbol, whole bool) (found []symbolCopy, err error) {
	if slices.Contains([]lang.SymbolKind{lang.TaskSymbol, lang.ImportSymbol, lang.ParameterSymbol, lang.LoopSymbol}, symbol.Kind) {
		return nil, nil
	}
	// A file with no import has no mention that its importers lack. A zero byte suggests UTF-16.
	mayImport := func(content []byte) bool {
		return bytes.Contains(content, []byte("import")) || bytes.IndexByte(content, 0) >= 0
	}
	err = v.snapshot.Each(ctx, workspace.Search{Filter: mayImport, Whole: whole}, func(a *workspace.Analysis) {
		if a == v.Analysis {
			return
		}
		seen := map[*lang.Symbol]bool{}
		for _, file := range a.Files {
			for _, token := range a.Tokens(file) {
				if other := token.Symbol; other != nil && other.Kind == symbol.Kind && other.Name == symbol.Name && !seen[other] {
					seen[other] = true
					found = append(found, symbolCopy{NewView(v.snapshot, a, v.can), other})
				}
			}
		}
	})
	return found, err
}
