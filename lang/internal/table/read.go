package table

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"sync"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/internal/charset"
	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/source"
)

// A reader builds a table and reports what is wrong with its file.
type reader struct {
	*Table
	list *report.List
	// declared is where the specification names the file.
	declared source.Span
	// header has a field for every column, and named counts those up to the last one with a name.
	header record
	named  int
	// split is the first pair of cells, in a row that is too long, that may be one number.
	split source.Span
	// regular is set once a row is no longer than the header.
	regular bool
	failed  bool
	done    <-chan struct{}
}

// Read reads a table from the bytes of its file, which the specification names at declared. After
// an error it returns false, and a table with only its File. It does the same, with no error, if done
// is closed before a long table has been read.
func Read(path string, content []byte, declared source.Span, list *report.List, done <-chan struct{}) (*Table, bool) {
	r := &reader{Table: &Table{content: content}, list: list, declared: declared, done: done}
	r.decode(path, content)
	if !r.failed {
		r.readRows(findLayout(r.File))
	}
	if r.failed {
		return &Table{File: r.File}, false
	}
	r.findColumns()
	r.checkUnits()
	r.checkTotals()
	return r.Table, true
}

// Reuse reports whether [Read] would give this table again for some bytes. If so, it gives the same
// warnings too. The table may be nil.
func (t *Table) Reuse(path string, content []byte, declared source.Span, list *report.List) bool {
	if t == nil || t.File.Path != path || !bytes.Equal(t.content, content) {
		return false
	}
	for _, warning := range t.warnings {
		list.Warnf(report.Code(warning.Code), warning.Span, "%s", warning.Message).Notef(declared, readHere)
	}
	return true
}

const readHere = "the table is read here"

var markup = regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|html|table)\b`)

func (r *reader) decode(path string, content []byte) {
	var problems report.List
	r.File, _, _ = charset.Decode(path, content, &problems)
	// Office Open XML, OpenDocument and Numbers files are ZIP archives, and .xls is a compound file.
	if bytes.HasPrefix(content, []byte("PK\x03\x04")) || bytes.HasPrefix(content, []byte("\xd0\xcf\x11\xe0")) ||
		markup.MatchString(r.File.Text) {
		r.File = source.NewFile(path, "")
		r.refuse("this is a workbook, not a CSV file; in the spreadsheet program, save the sheet as CSV")
		return
	}
	for _, d := range problems.Sorted(r.File) {
		switch code := report.Code(d.Code); {
		case code == report.NotASpec:
			r.refuse("this is a binary file or has NUL characters, so it is no table; save the sheet as CSV")
		case d.Severity == diag.Error:
			r.errorf(code, d.Span, "%s", d.Message)
		default:
			r.warnf(code, d.Span, "%s", d.Message)
		}
	}
}

// refuse reports a file that has no line to show.
func (r *reader) refuse(message string) {
	r.failed = true
	r.list.Errorf(report.BadTable, r.declared, "%s", message)
}

func (r *reader) errorf(code report.Code, span source.Span, format string, args ...any) {
	r.failed = true
	r.list.Errorf(code, span, format, args...).Notef(r.declared, readHere)
}

func (r *reader) warnf(code report.Code, span source.Span, format string, args ...any) {
	warning := r.list.Warnf(code, span, format, args...).Notef(r.declared, readHere)
	r.warnings = append(r.warnings, diag.Diagnostic{Code: warning.Code, Span: span, Message: warning.Message})
}

func (r *reader) span(from, to extent) source.Span {
	return source.Span{File: r.File, Start: int(from.start), End: int(to.end)}
}

func (r *reader) readRows(l layout) {
	r.separator = l.separator
	// Counting first keeps a refusal small. Few files have enough lines to need it.
	if r.File.LineCount() > limit.TableRows {
		count := 0
		r.eachRow(l, func(row record) {
			count++
			if count > limit.TableRows {
				r.errorf(report.LimitExceeded, r.span(row[0].extent, row[0].extent),
					"the table has more than the limit of %s rows", limit.Text(limit.TableRows))
			}
		})
	}
	if !r.failed {
		r.eachRow(l, r.add)
	}
	switch {
	case r.failed:
	case r.header == nil:
		r.refuse("the table's file is empty; it needs a header that names its columns")
	case r.header.numbers() == r.header.filled() && r.header[0].text != "":
		r.errorf(report.BadTable, r.span(r.header[0].extent, r.header[r.named-1].extent),
			"the table starts with numbers; it needs a header that names its columns")
	case r.regular && r.split.File != nil:
		r.warnf(report.DoubtfulTable, r.split, "this row is longer than the header, and %s is read as two cells; "+
			"if it is one number, put it in quotes or write it with a point", report.Show(r.split.Text()))
	}
}

// eachRow notes the header, and visits the records below it until there is an error.
func (r *reader) eachRow(l layout, visit func(record)) {
	const pollInterval = 1024
	r.header = nil
	records := 0
	failure := eachRecord(r.File, len(r.File.Text), l.separator, func(row record) bool {
		records++
		if records%pollInterval == 0 {
			select {
			case <-r.done:
				r.failed = true
			default:
			}
		}
		switch {
		case row[0].start < l.header, row[0].text == codeFence && row.filled() == 1:
		case r.header == nil:
			r.header, r.named = slices.Clone(row), len(row)
			for row[r.named-1].text == "" {
				r.named--
			}
		default:
			visit(row)
		}
		return !r.failed
	})
	if failure != nil {
		code := report.BadTable
		if failure.pastLimit {
			code = report.LimitExceeded
		}
		r.errorf(code, source.Span{File: r.File, Start: failure.offset, End: failure.offset + 1}, "%s", failure.message)
	}
}

func (r *reader) add(row record) {
	if len(row) > len(r.header) {
		r.checkLongRow(row)
		row = row[:len(r.header)]
	} else {
		r.regular = true
	}
	for _, f := range row {
		r.fields = append(r.fields, f.extent)
		if f.text != r.File.Text[f.start:f.end] {
			if r.rewritten == nil {
				r.rewritten = map[int32]string{}
			}
			r.rewritten[f.start] = f.text
		}
	}
	r.ends = append(r.ends, int32(len(r.fields)))
}

// checkLongRow looks for the sign of a separator within a cell, which shifts the cells after it.
func (r *reader) checkLongRow(row record) {
	var split source.Span
	for i := 1; i < len(row) && r.separator == ',' && split.File == nil; i++ {
		if row[i-1].end+1 == row[i].start && isDigits(row[i-1].text) && isDigits(strings.TrimRight(row[i].text, " %")) {
			split = r.span(row[i-1].extent, row[i].extent)
		}
	}
	extra := row[r.named:].firstFilled()
	if extra < 0 {
		if r.split.File == nil {
			r.split = split
		}
		return
	}
	advice := "name the column, or put quotes around a cell that holds the separator"
	if split.File != nil {
		advice = "a number with a comma needs quotes, or a point"
	}
	at := row[r.named+extra].extent
	r.errorf(report.BadTable, r.span(at, at), "this row has more cells than the %d that the header on line %d names; %s",
		r.named, r.File.Position(int(r.header[0].start)).Line, advice)
}

// findColumns lists the columns that have a name or a cell, with the marks that their numbers use.
func (r *reader) findColumns() {
	filled, used := make([]bool, len(r.header)), make([]marks, len(r.header))
	first := int32(0)
	for _, end := range r.ends {
		for i, at := range r.fields[first:end] {
			filled[i] = filled[i] || at.start < at.end
			used[i] |= marksOf(r.File.Text[at.start:at.end])
		}
		first = end
	}
	r.byKey = map[string][]int{}
	for i, f := range r.header {
		if f.text != "" {
			key := columnKey(f.text)
			r.byKey[key] = append(r.byKey[key], len(r.Columns))
		}
		if f.text != "" || filled[i] {
			table, column := r.Table, len(r.Columns)
			r.Columns = append(r.Columns, Column{
				Name: f.text, Span: r.span(f.extent, f.extent), field: i, marks: used[i],
				index: sync.OnceValue(func() *Index { return table.buildIndex(column) }),
			})
			r.marks |= used[i]
		}
	}
}
