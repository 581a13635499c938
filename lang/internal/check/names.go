package check

import (
	"strings"

	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/number"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/source"
)

// pathValue evaluates a path that is one name or value.
func (s *site) pathValue(p *syntax.Path) value {
	v, rest := s.head(p.Parts)
	if len(rest) > 0 {
		return s.fail()
	}
	return v
}

// head evaluates the first name or value of a path, and returns the parts after it.
func (s *site) head(parts []syntax.Part) (value, []syntax.Part) {
	v := s.objectValue(s.file.Of(parts[0].Name), parts[0].Name.Text)
	if parts[0].Index != nil {
		v = s.indexed(v, &parts[0])
	}
	if len(parts) == 1 {
		return v, nil
	}
	o := s.file.Of(parts[1].Name)
	switch {
	case o != nil && o.Kind != resolve.Column:
		return v, parts[1:]
	case o == nil || v.kind == unknown:
		return s.fail(), parts[2:]
	case v.kind == rowValue:
		v = value{cellValue, v.whole, s.column(o)}
	default:
		v = s.column(o).distinct()
	}
	if parts[1].Index != nil {
		v = s.indexed(v, &parts[1])
	}
	return v, parts[2:]
}

func (s *site) objectValue(o *resolve.Object, text string) value {
	var v value
	switch {
	case o == nil:
	case o.Kind == resolve.Variable && o.Parent == s.owner:
		if s.values != nil {
			return value{kind: wholeValue, whole: int64(s.values[o.Index])}
		}
	case o.Kind == resolve.Bound:
		v = s.bound[o.Index].value
	case o.Kind == resolve.Parameter:
		if s.args != nil {
			v = s.args[o.Index]
		}
	case o.Kind == resolve.Constant:
		if !o.Broken {
			v = s.constants[o.Index]
		}
	case o.Kind == resolve.Table:
		if !o.Broken {
			v = rowsOf(o)
		}
	case o.Name != text:
		v = value{kind: nameValue, ref: &label{text, o}}
	default:
		if s.labels[o] == nil {
			s.labels[o] = &label{text, o}
		}
		v = value{kind: nameValue, ref: s.labels[o]}
	}
	s.failed = s.failed || v.kind == unknown
	return v
}

// indexed returns a set's member, or a name with an index after it.
func (s *site) indexed(v value, part *syntax.Part) value {
	if v.kind == setValue {
		return s.memberOf(v.ref.(*set), part)
	}
	indices := make([]value, len(part.Index))
	for i, index := range part.Index {
		indices[i] = s.evaluate(index.Term)
		if indices[i].kind >= setValue {
			indices[i] = s.wrongKind(index.Term.Range, indices[i], "a number or a name")
		}
	}
	if v.kind != nameValue && v.kind != cellValue {
		return s.wrongKind(part.Name.Range(), v, "a list or a name")
	}
	text, ok := s.indexedName(v.text(), indices, part.Range())
	if !ok {
		return s.fail()
	}
	return value{kind: nameValue, ref: &label{text, originOf(v)}}
}

func originOf(name value) *resolve.Object {
	if l, ok := name.ref.(*label); ok {
		return l.origin
	}
	return nil
}

// indexedName spells a name such as "m[2, left]".
func (s *site) indexedName(stem string, indices []value, r syntax.Range) (string, bool) {
	texts, length := make([]string, len(indices)), len(stem)
	for i, index := range indices {
		if index.kind == unknown {
			return "", false
		}
		texts[i] = index.text()
		length += len(texts[i]) + len(", ")
	}
	if !s.spend(nameBytes, length, r) {
		return "", false
	}
	return stem + "[" + strings.Join(texts, ", ") + "]", true
}

func (s *site) memberOf(members *set, part *syntax.Part) value {
	if len(part.Index) > 1 {
		s.errorf(report.BadIndex, part.Range(), "%s is a list, which takes one index", show(part.Name.Text))
		return value{}
	}
	index := s.number(part.Index[0].Term)
	switch {
	case index.kind == unknown:
	case index.kind == wholeValue && index.whole >= 1 && index.whole <= int64(members.size):
		return members.at(int(index.whole) - 1)
	default:
		s.errorf(report.BadIndex, part.Range(), "%s has no member %s; it has %s, counted from 1",
			show(part.Name.Text), number.Brief(index.rat()), limit.Text(members.size))
	}
	return value{}
}

// asName returns a value where the name of an action, a service or a state is needed.
func (s *site) asName(v value, r syntax.Range, needed string) value {
	switch {
	case v.kind == cellValue && v.text() == "":
		s.cellErrorf(v, r, "this cell is empty, but %s is needed", needed)
	case v.kind == nameValue && v.text() == "":
		s.errorf(report.InvalidName, r, syntax.EmptyName)
	case v.kind == nameValue || v.kind == cellValue:
		return v
	case v.kind == rowValue:
		example := s.file.Span(r).Text() + "." + scan.Quote(v.ref.(*resolve.Object).Children[0].Name)
		s.errorf(report.WrongKind, r, "%s is a row, but %s is needed here", s.showText(r), needed).
			Notef(source.Span{}, "name one of its cells, as in %s", report.Show(example))
	default:
		s.wrongKind(r, v, needed)
	}
	return s.fail()
}

// name evaluates a path that is all of a name.
func (s *site) name(p *syntax.Path, needed string) value {
	return s.asName(s.pathValue(p), p.Range, needed)
}

// reach records that a name turns out to mean an object. Unless it is bound to that very object,
// neither can be renamed alone.
func reach(name value, target *resolve.Object) {
	if origin := originOf(name); origin != target && target != nil {
		target.Computed = true
		if origin != nil {
			origin.Computed = true
		}
	}
}

// unknownName reports a name that means nothing, at its cell if it is one.
func (s *site) unknownName(code report.Code, name value, r syntax.Range, format string, args ...any) *report.Entry {
	if origin := originOf(name); origin != nil {
		origin.Unknown = true
	}
	if name.kind != cellValue {
		return s.errorf(code, r, format, args...)
	}
	s.failed = true
	span := name.cell().Span()
	if !s.isNew(place{span: span}) {
		return &report.Entry{}
	}
	return s.log.list.Errorf(code, span, format, args...).Notef(s.file.Span(r), "%s reads it here", s.showText(r))
}

// suggest adds the nearest candidate to an error, unless that was not reported.
func (s *site) suggest(entry *report.Entry, name value, candidates func() []string) {
	if entry.Code == "" {
		return
	}
	s.Suggest(entry, name.text(), candidates())
	// A cell takes no quotes, and its file is the spreadsheet's to change.
	if name.kind == cellValue {
		entry.Fixes = nil
	}
}
