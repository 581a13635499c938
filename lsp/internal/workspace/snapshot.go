// Package workspace holds the open documents, and checks them against each other and the disk.
//
// A Snapshot never changes: an edit makes a new one. An Analysis notes what it read, and serves
// every later snapshot in which all of that is the same.
package workspace

import (
	"fmt"
	"maps"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"example.com/compc/lang"
	"example.com/compc/lsp/internal/position"
)

// A Document is one version of an open buffer.
type Document struct {
	// URI is spelled as the client spells it.
	URI     uri.URI
	Version int32
	Text    string
	// Path anchors imports. Unless OnDisk, it is made up and in the first workspace folder.
	Path   string
	OnDisk bool

	// identity is the same for every path to the file.
	identity string
	memo     *memo
}

// A Snapshot is the state of the workspace at one moment.
type Snapshot struct {
	Encoding position.Encoding

	folders []string
	// documents is keyed by canonical URI.
	documents map[uri.URI]*Document
	// epoch counts the client's reports of changes on disk, which a file's time may be too coarse
	// to show.
	epoch int
}

// Document returns the open document with a URI in any spelling, or nil.
func (s Snapshot) Document(u uri.URI) *Document { return s.documents[Canonical(u)] }

// Canonical returns the one spelling of a URI.
func Canonical(u uri.URI) uri.URI {
	// RFC 8089 makes this host the same as none.
	const local = "file://localhost/"
	if len(u) >= len(local) && strings.EqualFold(string(u[:len(local)]), local) {
		u = "file:///" + u[len(local):]
	}
	if parsed, err := uri.Parse(string(u)); err == nil {
		return parsed
	}
	return u
}

// pathOf returns the path of a file's URI.
func pathOf(u uri.URI) string { return lang.Locate("", Canonical(u).FsPath()) }

// Open returns the snapshot with a document opened.
func (s Snapshot) Open(spelled uri.URI, version int32, text string) Snapshot {
	u := Canonical(spelled)
	d := &Document{URI: spelled, Version: version, Text: text, OnDisk: u.IsFile(), memo: newMemo()}
	if d.OnDisk {
		d.Path = pathOf(u)
		d.identity = identify(d.Path)
	} else {
		d.Path, d.identity = url.QueryEscape(uri.Basename(u)), string(u)
		if len(s.folders) > 0 {
			d.Path = filepath.Join(s.folders[0], d.Path)
		}
	}
	return s.with(u, d)
}

// Edit returns the snapshot with changes made to a document.
func (s Snapshot) Edit(u uri.URI, version int32, changes []protocol.TextDocumentContentChangeEvent) (Snapshot, error) {
	old := s.Document(u)
	if old == nil {
		return s, fmt.Errorf("%s is not open", u)
	}
	d := *old
	d.Version = version
	for _, change := range changes {
		d.Text = s.Encoding.Apply(d.Text, change)
	}
	return s.with(u, &d), nil
}

// Close returns the snapshot without a document.
func (s Snapshot) Close(u uri.URI) Snapshot { return s.with(u, nil) }

func (s Snapshot) with(u uri.URI, d *Document) Snapshot {
	documents := map[uri.URI]*Document{}
	maps.Copy(documents, s.documents)
	if d == nil {
		delete(documents, Canonical(u))
	} else {
		documents[Canonical(u)] = d
		d.memo.newest.Store(d)
	}
	s.documents = documents
	return s
}

// DiskChanged returns a snapshot that trusts nothing read from the disk so far.
func (s Snapshot) DiskChanged() Snapshot {
	s.epoch++
	return s
}

// WithFolders returns the snapshot with workspace folders added and removed.
func (s Snapshot) WithFolders(added, removed []protocol.WorkspaceFolder) Snapshot {
	s.folders = slices.Clone(s.folders)
	for _, folder := range removed {
		s.folders = slices.DeleteFunc(s.folders, func(path string) bool { return path == pathOf(folder.URI) })
	}
	for _, folder := range added {
		if folder.URI.IsFile() {
			s.folders = append(s.folders, pathOf(folder.URI))
		}
	}
	return s
}

// buffer returns the open document for the file with an identity, or nil.
func (s Snapshot) buffer(identity string) *Document {
	var found *Document
	for _, d := range s.documents {
		// A file that is open under two names must give the same one each time.
		if d.identity == identity && (found == nil || d.URI < found.URI) {
			found = d
		}
	}
	return found
}

// identify resolves the links in a path, as far as it exists.
func identify(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if folder := filepath.Dir(path); folder != path {
		return filepath.Join(identify(folder), filepath.Base(path))
	}
	return path
}
