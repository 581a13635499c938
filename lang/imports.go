package lang

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/compc/lang/internal/charset"
	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/source"
)

// A loader parses a file and, once each, the files that it imports.
type loader struct {
	read func(path string) ([]byte, error)
	list *report.List
	// sources is in the order of reading, and trees has each file after its imports.
	sources []*source.File
	trees   []*syntax.File
	// imported maps each import to its file.
	imported map[*syntax.Decl]*source.File
	// incomplete is set if an import failed.
	incomplete bool

	byPath map[string]*source.File
	// byStamp finds a file that is reached by another path, through a link or in another case.
	byStamp map[stamp][]diskFile
	size    int
}

type stamp struct{ size, modified int64 }

type diskFile struct {
	info   fs.FileInfo
	source *source.File
}

func newLoader(read func(string) ([]byte, error), list *report.List) *loader {
	if read == nil {
		read = ReadFile
	}
	return &loader{
		read: read, list: list,
		imported: map[*syntax.Decl]*source.File{}, byPath: map[string]*source.File{}, byStamp: map[stamp][]diskFile{},
	}
}

// parse decodes and parses one file.
func parse(path string, content []byte, list *report.List) (*syntax.File, charset.Charset) {
	file, encoding, ok := charset.Decode(path, content, list)
	if !ok {
		return syntax.Unreadable(file), encoding
	}
	return syntax.Parse(file, list), encoding
}

func (l *loader) load(path string, content []byte, depth int) *source.File {
	tree, _ := parse(path, content, l.list)
	l.sources = append(l.sources, tree.Source)
	l.size += len(content)
	l.byPath[absolute(path)] = tree.Source
	if info, err := os.Stat(path); err == nil {
		key := stampOf(info)
		l.byStamp[key] = append(l.byStamp[key], diskFile{info, tree.Source})
	}
	for _, decl := range tree.Decls {
		if decl.Kind != scan.Import {
			continue
		}
		if !decl.Partial && decl.Name.Text != "" && !l.list.Full() {
			l.imported[decl] = l.follow(decl, depth+1)
		}
		l.incomplete = l.incomplete || l.imported[decl] == nil
	}
	l.trees = append(l.trees, tree)
	return tree.Source
}

// follow returns the file that an import names, or reports why it cannot and returns nil.
func (l *loader) follow(decl *syntax.Decl, depth int) *source.File {
	written := scan.Unquote(decl.NameSpan().Text())
	var err error
	// A file's name may have composed accents where the import has decomposed ones, or the reverse.
	for _, spelling := range slices.Compact([]string{written, norm.NFC.String(written), norm.NFD.String(written)}) {
		var file *source.File
		file, err = l.open(Locate(decl.File.Source.Path, spelling), depth)
		if err == nil {
			return file
		}
		if !errors.Is(err, fs.ErrNotExist) {
			break
		}
	}
	code := report.BadImport
	if errors.Is(err, errTooLarge) || errors.Is(err, errImportsTooDeep) || errors.Is(err, errImportsTooLarge) {
		code = report.LimitExceeded
	}
	if errors.Is(err, fs.ErrNotExist) {
		err = errors.New("there is no such file")
	} else if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	// An import that is badly quoted has its error already.
	if !decl.Broken {
		entry := l.list.Errorf(code, decl.NameSpan(), "cannot import %s: %v", scan.InQuotes(shorten(written)), err)
		if strings.Contains(written, `\`) {
			entry.Notef(source.Span{}, "`/` separates folders on every system").
				Replace(scan.InQuotes(strings.ReplaceAll(written, `\`, "/")))
		}
	}
	return nil
}

var (
	errImportsTooDeep  = fmt.Errorf("imports are nested more deeply than the limit of %d", limit.ImportDepth)
	errImportsTooLarge = fmt.Errorf("the files together are larger than the limit of %d MiB", limit.TotalSize>>20)
)

func (l *loader) open(path string, depth int) (*source.File, error) {
	if file := l.known(path); file != nil {
		return file, nil
	}
	if depth > limit.ImportDepth {
		return nil, errImportsTooDeep
	}
	content, err := l.read(path)
	if err != nil {
		return nil, err
	}
	if l.size+len(content) > limit.TotalSize {
		return nil, errImportsTooLarge
	}
	return l.load(path, content, depth), nil
}

// known returns the file at a path if it has been read already.
func (l *loader) known(path string) *source.File {
	if file := l.byPath[absolute(path)]; file != nil {
		return file
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil
	}
	for _, file := range l.byStamp[stampOf(info)] {
		if os.SameFile(file.info, info) {
			return file.source
		}
	}
	return nil
}

func stampOf(info fs.FileInfo) stamp { return stamp{info.Size(), info.ModTime().UnixNano()} }

// shorten keeps the end of a long path, which has the file's name.
func shorten(path string) string {
	const most = 200
	if len(path) <= most {
		return path
	}
	return "…" + strings.ToValidUTF8(path[len(path)-most:], "")
}
