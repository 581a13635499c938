package feature

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"example.com/compc/lang"
	"example.com/compc/lsp/internal/markup"
)

// PrepareRename returns the name at an offset, nil if there is none, or why it cannot be changed.
func (v *View) PrepareRename(offset int) (*protocol.PrepareRenamePlaceholder, error) {
	found, ok := v.OccurrenceAt(v.Root, offset)
	if !ok {
		return nil, nil
	}
	// No other name is likely to clash with this one, so a refusal holds for any.
	if _, err := v.Rename(found.Symbol, found.Symbol.Name+" (renamed)"); err != nil {
		return nil, errors.New(markup.Message(err.Error()))
	}
	return &protocol.PrepareRenamePlaceholder{Range: v.Range(found.Span), Placeholder: found.Symbol.Name}, nil
}

// RenameAt returns the edits that change the name at an offset in the whole workspace. It refuses a
// name that would clash in any program.
func (v *View) RenameAt(ctx context.Context, offset int, name string) (*protocol.WorkspaceEdit, error) {
	found, ok := v.OccurrenceAt(v.Root, offset)
	if !ok {
		return nil, errors.New("there is no name here to rename")
	}
	type fileEdit struct {
		file uri.URI
		edit protocol.TextEdit
	}
	all := map[place]fileEdit{}
	var refusal error
	// Only unfolding shows that a cell or an index also names the symbol, which forbids the rename.
	err := v.eachCopy(ctx, found.Symbol, true, func(view *View, symbol *lang.Symbol) {
		edits, err := view.Rename(symbol, name)
		if err != nil && view != v {
			err = fmt.Errorf("in %s, %w", filepath.Base(view.Root.Path), err)
		}
		if err != nil && refusal == nil {
			refusal = errors.New(markup.Message(err.Error()))
		}
		for _, edit := range edits {
			at := view.location(edit.Span)
			all[view.place(edit.Span)] = fileEdit{at.URI, protocol.TextEdit{Range: at.Range, NewText: edit.Text}}
		}
	})
	if err := errors.Join(err, refusal); err != nil {
		return nil, err
	}
	changes, spellings := map[uri.URI][]protocol.TextEdit{}, map[string]uri.URI{}
	for _, p := range sortedPlaces(all) {
		// A file that is reached through links must still be edited under one name.
		if spellings[p.identity] == "" {
			spellings[p.identity] = all[p].file
		}
		changes[spellings[p.identity]] = append(changes[spellings[p.identity]], all[p].edit)
	}
	return &protocol.WorkspaceEdit{Changes: changes}, nil
}
