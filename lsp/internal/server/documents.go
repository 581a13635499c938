package server

import (
	"errors"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"example.com/compc/lsp/internal/wire"
	"example.com/compc/lsp/internal/workspace"
)

// didOpenParams keeps the URI as it is spelled. The protocol's type would normalise it, and not
// every client knows its own document under another spelling.
type didOpenParams struct {
	TextDocument struct {
		URI     string `json:"uri"`
		Version int32  `json:"version"`
		Text    string `json:"text"`
	} `json:"textDocument"`
}

func (s *server) didOpen(params *didOpenParams) error {
	item := params.TextDocument
	if _, err := uri.Parse(item.URI); err != nil || item.URI == "" {
		return errors.New("the document has no valid URI")
	}
	key := workspace.Canonical(uri.URI(item.URI))
	s.update(func(now *state) {
		now.Snapshot = now.Open(uri.URI(item.URI), item.Version, item.Text)
		if !s.working[key] {
			s.working[key] = true
			s.spawn((&worker{server: s, uri: key}).run)
		}
	})
	return nil
}

func (s *server) didChange(params *protocol.DidChangeTextDocumentParams) (err error) {
	s.update(func(now *state) {
		now.Snapshot, err = now.Edit(params.TextDocument.URI, params.TextDocument.Version, params.ContentChanges)
	})
	return err
}

func (s *server) didClose(params *protocol.DidCloseTextDocumentParams) error {
	s.update(func(now *state) { now.Snapshot = now.Close(params.TextDocument.URI) })
	return nil
}

func (s *server) diskChanged(*wire.None) error {
	s.update(func(now *state) { now.Snapshot = now.DiskChanged() })
	return nil
}

func (s *server) didChangeFolders(params *protocol.DidChangeWorkspaceFoldersParams) error {
	s.update(func(now *state) { now.Snapshot = now.WithFolders(params.Event.Added, params.Event.Removed) })
	return nil
}
