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
	"example.com/compc/lang/internal/table"
	"example.com/compc/lang/source"
)

// A loader parses a file and, once each, the files that it imports.
type loader struct {
	read    func(path string) ([]byte, error)
	list    *report.List
	parsing syntax.Options
	// sources is in the order of reading, and trees has each file after its imports.
	sources []*source.File
	trees   []*syntax.File
	// imported maps each import and each table to its file.
	imported map[*syntax.Decl]*source.File
	// tables has those that could be read, and byTablePath every one that was tried, or nil for a bad one.
	tables      map[*syntax.Decl]*table.Table
	byTablePath map[string]*table.Table
	// previous is the byTablePath of an earlier version of the program.
	previous map[string]*table.Table
	// incomplete is set if an import failed.
	incomplete bool
	// unfinished is set if Options.Done has ended the reading of a file.
	unfinished bool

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

func newLoader(options Options, list *report.List) *loader {
	read := options.ReadFile
	if read == nil {
		read = ReadFile
	}
	parsing := syntax.Options{Done: options.Done}
	if options.Previous != nil {
		parsing.Memo = options.Previous.parses.Next()
	}
	return &loader{
		read: read, list: list, parsing: parsing,
		tables: map[*syntax.Decl]*table.Table{}, byTablePath: map[string]*table.Table{},
		imported: map[*syntax.Decl]*source.File{}, byPath: map[string]*source.File{}, byStamp: map[stamp][]diskFile{},
	}
}

// parse decodes and parses one file.
func parse(path string, content []byte, list *report.List, options syntax.Options) (*syntax.File, charset.Charset) {
	file, encoding, ok := charset.Decode(path, content, list)
	if !ok {
		return syntax.Unreadable(file), encoding
	}
	return syntax.Parse(file, list, options), encoding
}

func (l *loader) load(path string, content []byte, depth int) *source.File {
	tree, _ := parse(path, content, l.list, l.parsing)
	l.unfinished = l.unfinished || tree.Unfinished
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
			l.imported[decl] = l.follow(decl, func(path string) (*source.File, error) { return l.open(path, depth+1) })
		}
		l.incomplete = l.incomplete || l.imported[decl] == nil
	}
	l.trees = append(l.trees, tree)
	return tree.Source
}

// loadTables reads the tables of all the files, but for those that are as in a previous program,
// which may be nil.
func (l *loader) loadTables(previous *Program) {
	if previous != nil {
		l.previous = previous.tables
		// The loader lives as long as the program, and must not keep the old tables alive.
		defer func() { l.previous = nil }()
	}
	for _, tree := range l.trees {
		for _, decl := range tree.Decls {
			if decl.Kind == scan.Table && !decl.Partial && decl.Path.Text != "" && !l.list.Full() {
				l.imported[decl] = l.follow(decl, func(path string) (*source.File, error) { return l.openTable(path, decl) })
			}
		}
	}
}

func (l *loader) openTable(path string, decl *syntax.Decl) (*source.File, error) {
	key := absolute(path)
	data, tried := l.byTablePath[key]
	if !tried {
		content, err := l.readWithinLimit(path)
		if err != nil {
			return nil, err
		}
		data = l.previous[key]
		ok := data.Reuse(path, content, decl.PathSpan(), l.list)
		if !ok {
			errorsBefore := l.list.Errors()
			data, ok = table.Read(path, content, decl.PathSpan(), l.list, l.parsing.Done)
			l.unfinished = l.unfinished || !ok && l.list.Errors() == errorsBefore
		}
		l.sources, l.size = append(l.sources, data.File), l.size+len(content)
		if !ok {
			l.byTablePath[key] = nil
			return data.File, nil
		}
		l.byTablePath[key] = data
	}
	if data == nil {
		return nil, nil
	}
	l.tables[decl] = data
	return data.File, nil
}

// follow opens the file that an import or a table names, or reports why it cannot and returns nil.
func (l *loader) follow(decl *syntax.Decl, open func(path string) (*source.File, error)) *source.File {
	written := scan.Unquote(decl.PathSpan().Text())
	var err error
	// A file's name may have composed accents where the import has decomposed ones, or the reverse.
	for _, spelling := range slices.Compact([]string{written, norm.NFC.String(written), norm.NFD.String(written)}) {
		var file *source.File
		file, err = open(Locate(decl.File.Source.Path, spelling))
		if err == nil {
			return file
		}
		if !errors.Is(err, fs.ErrNotExist) {
			break
		}
	}
	code, verb := report.BadImport, "import"
	if decl.Kind == scan.Table {
		code, verb = report.BadTable, "read the table"
	}
	if errors.Is(err, errTooLarge) || errors.Is(err, errImportsTooDeep) || errors.Is(err, errImportsTooLarge) {
		code = report.LimitExceeded
	}
	if errors.Is(err, fs.ErrNotExist) {
		err = errors.New("there is no such file")
	} else if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	// A path that is badly quoted has its error already.
	if !decl.Broken {
		entry := l.list.Errorf(code, decl.PathSpan(), "cannot %s %s: %v", verb, scan.InQuotes(shorten(written)), err)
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
	content, err := l.readWithinLimit(path)
	if err != nil {
		return nil, err
	}
	return l.load(path, content, depth), nil
}

func (l *loader) readWithinLimit(path string) ([]byte, error) {
	content, err := l.read(path)
	if err == nil && l.size+len(content) > limit.TotalSize {
		return nil, errImportsTooLarge
	}
	return content, err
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
