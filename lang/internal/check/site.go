package check

import (
	"fmt"
	"slices"
	"strings"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/source"
)

// A site is where expressions are evaluated: in a declaration, with values for its own names.
type site struct {
	*checker
	log *log
	// owner is the declaration whose text is read, and file is its file.
	owner *resolve.Object
	file  *resolve.File
	// instance is the service that gives a template its args, and outer has that service's bindings.
	instance *resolve.Object
	outer    []binding
	args     []value
	// bound has the names that `in` binds, by their Index.
	bound []binding
	// values has those of the variables, and is nil unless a service is being unfolded.
	values    []int32
	unfolding *unfolding
	// failed is set by an error, and by the use of a value that an error left unknown.
	failed bool

	// counting is set where bodies are only counted against the limits.
	counting bool
	// task is set in a task's own clauses. trial is set where named formulas are not expanded.
	task  *taskChecker
	trial bool
}

type binding struct {
	name *resolve.Object
	value
}

func (c *checker) siteIn(owner *resolve.Object) *site {
	return &site{checker: c, log: c.log, owner: owner, file: owner.File}
}

// quiet returns a copy of the site that reports nothing.
func (s *site) quiet() *site {
	q := *s
	q.log = nil
	return &q
}

// A log reports each place once, however often it is evaluated.
type log struct {
	list     *report.List
	reported map[place]bool
}

// A place is some text with its fault, and the instance whose arguments are to blame for that, if any.
type place struct {
	span     source.Span
	instance *resolve.Object
	code     report.Code
}

func newLog(list *report.List) *log { return &log{list, map[place]bool{}} }

// errorf reports an error in the owner's text, or at the instance if its arguments cause it.
func (s *site) errorf(code report.Code, r syntax.Range, format string, args ...any) *report.Entry {
	s.failed = true
	return s.report((*report.List).Errorf, code, r, format, args...)
}

func (s *site) warnf(code report.Code, r syntax.Range, format string, args ...any) *report.Entry {
	return s.report((*report.List).Warnf, code, r, format, args...)
}

type reporter func(*report.List, report.Code, source.Span, string, ...any) *report.Entry

func (s *site) report(add reporter, code report.Code, r syntax.Range, format string, args ...any) *report.Entry {
	span, instance := s.file.Span(r), s.blamed(r)
	if !s.isNew(place{span, instance, code}) || s.Reported[span] {
		return &report.Entry{}
	}
	message := fmt.Sprintf(format, args...) + s.circumstances()
	if instance == nil {
		return add(s.log.list, code, span, "%s", message)
	}
	return add(s.log.list, code, instance.File.Span(instance.CallRange()), "with these arguments, %s", message).
		Notef(span, "in the template %s", show(s.owner.Name))
}

// isNew records a place, and reports whether it is yet to be reported.
func (s *site) isNew(at place) bool {
	if s.log == nil || s.halted || s.log.reported[at] || s.log.reported[place{span: at.span, code: at.code}] {
		return false
	}
	s.log.reported[at] = true
	return true
}

// blamed returns the instance whose arguments cause an error in a range, or nil. A template is
// checked without arguments first, but unfolded only with them, so then the text has to tell.
func (s *site) blamed(r syntax.Range) *resolve.Object {
	if s.instance == nil || s.values == nil {
		return s.instance
	}
	ranges := []syntax.Range{r}
	if guard := s.unfolding.rule.Guard.Term; guard != nil {
		ranges = append(ranges, guard.Range)
	}
	for _, v := range s.owner.Decl.Body().Vars {
		ranges = append(ranges, v.Range)
	}
	for _, r := range ranges {
		if s.file.Mentions(r, func(o *resolve.Object) bool { return o.Kind == resolve.Parameter }) {
			return s.instance
		}
	}
	return nil
}

// circumstances words the bindings and the state in which an error arises.
func (s *site) circumstances() string {
	var parts []string
	if all := slices.Concat(s.outer, s.bound); bindings(all) != "" {
		parts = append(parts, "for "+bindings(all))
	}
	if s.values != nil {
		parts = append(parts, s.unfolding.whereabouts())
	}
	if parts == nil {
		return ""
	}
	return " (" + strings.Join(parts, "; ") + ")"
}

// bindings writes the known ones as in "i = 3, side = left".
func bindings(list []binding) string {
	var parts []string
	for _, b := range list {
		if b.kind != unknown {
			parts = append(parts, scan.Quote(b.name.Name)+" = "+b.brief())
		}
	}
	return strings.Join(parts, ", ")
}

// fail returns the unknown value, for an error that has been reported.
func (s *site) fail() value {
	s.failed = true
	return value{}
}

// wrongKind reports a value that is not of the kind that its place needs.
func (s *site) wrongKind(r syntax.Range, v value, needed string) value {
	if v.kind != unknown {
		s.errorf(report.WrongKind, r, "%s is %s, but %s is needed here", s.showText(r), v.noun(), needed)
	}
	return s.fail()
}

func (s *site) showText(r syntax.Range) string { return report.Show(s.file.Span(r).Text()) }

// cellErrorf reports an error at a cell, with the place that reads it.
func (s *site) cellErrorf(cell value, reader syntax.Range, format string, args ...any) {
	s.failed = true
	span := cell.cell().Span()
	if s.isNew(place{span: span}) {
		s.log.list.Errorf(report.BadCell, span, format, args...).
			Notef(s.file.Span(reader), "%s reads it here", s.showText(reader))
	}
}

// noteCells points at the cells that an error's range has read.
func (s *site) noteCells(entry *report.Entry, r syntax.Range) *report.Entry {
	const most = 3
	for token := r.First; token <= r.Last && entry.Code != "" && len(entry.Notes) < most; token++ {
		if v, last := s.boundAt(token); v.kind == cellValue {
			entry.Notef(v.cell().Span(), "%s is this cell", s.showText(syntax.Range{First: token, Last: last}))
		}
	}
	return entry
}

// boundAt returns the value of the bound name or the cell that starts at a token, and its last token.
func (s *site) boundAt(token int) (value, int) {
	o := s.file.Objects[token]
	if o == nil || o.Kind != resolve.Bound || o.Index >= len(s.bound) || s.bound[o.Index].name != o {
		return value{}, token
	}
	v := s.bound[o.Index].value
	if v.kind == rowValue && s.file.Tokens[token+1].Kind == scan.Dot {
		if column := s.file.Objects[token+2]; column != nil && column.Kind == resolve.Column {
			return value{cellValue, v.whole, s.column(column)}, token + 2
		}
	}
	return v, token
}
