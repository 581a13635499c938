package workspace

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/compc/lang"
)

// Extension ends the names of source files.
const Extension = ".comp"

// TableExtensions end the names of most tables.
var TableExtensions = []string{".csv", ".tsv"}

// A Search tells which analyses [Snapshot.Each] makes.
type Search struct {
	// Filter tells by its bytes whether a file that is not open matters.
	Filter func(content []byte) bool
	// Whole asks that none be left unfinished. Names are known either way.
	Whole bool
}

// Each calls visit with the analysis of every open document, and of the source files in the
// workspace folders or beside an open document. It fails as [Snapshot.Analyze] does.
func (s Snapshot) Each(ctx context.Context, search Search, visit func(*Analysis)) error {
	options := lang.Options{MaxWork: 1}
	if search.Whole {
		options = lang.Options{Done: ctx.Done()}
	}
	seen := map[string]bool{}
	for _, u := range slices.Sorted(maps.Keys(s.documents)) {
		a, err := s.Analyze(ctx, s.documents[u])
		if err == nil && search.Whole {
			a, err = s.Finish(ctx, a)
		}
		if err != nil {
			return err
		}
		seen[a.root.Identity] = true
		visit(a)
	}
	for _, path := range s.sources(ctx) {
		origin := s.origin(path)
		if ctx.Err() != nil || seen[origin.Identity] {
			continue
		}
		seen[origin.Identity] = true
		if content, err := s.read(path, origin); err == nil && search.Filter(content) {
			visit(s.load(path, origin, content, options))
		}
	}
	return ctx.Err()
}

// sources lists the source files, some perhaps twice. It passes over folders that cannot be read.
func (s Snapshot) sources(ctx context.Context) []string {
	var paths []string
	var walk func(folder string, deep bool)
	walk = func(folder string, deep bool) {
		for _, entry := range Entries(folder, Extension) {
			if path := filepath.Join(folder, entry.Name()); !entry.IsDir() {
				paths = append(paths, path)
			} else if deep && ctx.Err() == nil {
				walk(path, true)
			}
		}
	}
	for _, folder := range s.folders {
		walk(folder, true)
	}
	beside := map[string]bool{}
	for _, d := range s.documents {
		if d.OnDisk {
			beside[filepath.Dir(d.Path)] = true
		}
	}
	for _, folder := range slices.Sorted(maps.Keys(beside)) {
		walk(folder, false)
	}
	return paths
}

// Entries returns a folder's files with some extensions, and those of its folders that may hold the user's own.
func Entries(folder string, extensions ...string) []fs.DirEntry {
	entries, _ := os.ReadDir(folder) // What could be read is all that there is to offer.
	return slices.DeleteFunc(entries, func(entry fs.DirEntry) bool {
		name := entry.Name()
		return strings.HasPrefix(name, ".") || name == "node_modules" || !entry.IsDir() && !slices.Contains(extensions, strings.ToLower(filepath.Ext(name)))
	})
}
