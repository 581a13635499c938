package resolve

import (
	"slices"
	"strconv"
	"strings"

	"example.com/compc/lang/internal/format"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/spell"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// Show sets a name apart in a message.
func Show(name string) string { return report.Show(scan.Quote(name)) }

// Errorf reports an error in a declaration.
func (p *Program) Errorf(owner *Object, code report.Code, r syntax.Range, format string, args ...any) *report.Entry {
	span := owner.File.Span(r)
	owner.Broken, p.Reported[span] = true, true
	return p.list.Errorf(code, span, format, args...)
}

// Duplicate reports an object of a declaration that has the name of an earlier one.
func (p *Program) Duplicate(owner, second, first *Object) {
	p.Errorf(owner, report.DuplicateName, syntax.At(second.Token), "there is already a %s named %s",
		first.Kind, Show(second.Name)).Notef(first.NameSpan(), "the first is declared here")
}

// Excused reports whether a name may be declared as some kind in text that could not be read.
func (p *Program) Excused(kind Kind, name string) bool {
	return p.Incomplete || p.unread[name] || p.nameless[kind] || p.list.Full()
}

// NoteOtherKind points at a declaration or a measure that has the name, if there is one.
func (p *Program) NoteOtherKind(entry *report.Entry, name string) bool {
	for _, kind := range []Kind{Constant, Table, Formula, Template, Service, Measure} {
		if other := p.scope[kind][name]; other != nil {
			other.Used = true
			entry.Notef(other.NameSpan(), "%s is a %s", Show(name), kind)
			return true
		}
	}
	return false
}

// Nearest returns the candidate that a name is likely meant as, as long as looking stays cheap.
func (p *Program) Nearest(name string, candidates []string) (string, bool) {
	const budget = 1_000_000
	if p.compared > budget {
		return "", false
	}
	p.compared += len(candidates)
	return spell.Nearest(name, candidates)
}

// Suggest adds the nearest candidate to an error. The fix is offered only if the error is at the name.
func (p *Program) Suggest(entry *report.Entry, name string, candidates []string) {
	nearest, ok := p.Nearest(name, candidates)
	if !ok {
		return
	}
	p.suggested[nearest] = true
	fixes := entry.Fixes
	entry.Suggest(scan.Quote(nearest))
	if scan.NameOf(entry.Span.Text()) != name {
		entry.Fixes = fixes
	}
	if slices.Equal(strings.Fields(name), strings.Fields(nearest)) {
		entry.Notef(source.Span{}, "the two differ only in their spaces; one may have a no-break space or a tab")
	}
}

// Names returns those of the objects that have one, and are of one of some kinds.
func Names(objects []*Object, kinds ...Kind) []string {
	var names []string
	for _, o := range objects {
		if o.Name != "" && slices.Contains(kinds, o.Kind) {
			names = append(names, o.Name)
		}
	}
	return names
}

// Names returns those of the outer scope's objects of a kind.
func (p *Program) Names(kind Kind) []string { return Names(p.Objects[kind], kind) }

// signature returns the name of something that is called with its parameters, for a message.
func (o *Object) signature() string {
	if o.Kind == Builtin {
		return o.Function.Signature()
	}
	const mostTokens = 60
	r := syntax.At(o.Token)
	if o.File.Tokens[r.Last+1].Kind == scan.LParen {
		for r.Last < min(o.Range.Last, r.First+mostTokens) && o.File.Tokens[r.Last].Kind != scan.RParen {
			r.Last++
		}
	}
	return format.Line(o.File.File, r)
}

// WrongArity returns the error for a call with so many arguments.
func (o *Object) WrongArity(got int) string {
	want := len(o.Params)
	if o.Kind == Builtin {
		want = len(o.Function.Params)
	}
	count := strconv.Itoa(want) + " arguments"
	switch {
	case o.Kind == Builtin && o.Function.Listed:
		count = "1 argument or more"
	case o.Kind == Builtin && o.Function.Over:
		return report.Show(o.Name) + " takes a set, as in " + report.Show(o.Name+"(i in 1..3: F step[i])")
	case want == 0:
		count = "no arguments"
	case want == 1:
		count = "1 argument"
	}
	return report.Show(o.signature()) + " takes " + count + ", but has " + strconv.Itoa(got) + " here"
}

// WarnUnused reports the root's declarations that nothing refers to. A file without tasks is a
// library, whose services and formulas are for others; without services, so is all the rest.
// allServices tells that some task has every service, or may have.
func (p *Program) WarnUnused(allServices bool) {
	if p.Incomplete {
		return
	}
	hasTasks := len(p.Objects[Task]) > 0
	hasUsers := hasTasks || slices.ContainsFunc(p.Objects[Service], func(o *Object) bool { return o.File == p.Root })
	private := [kinds]bool{
		Constant: hasUsers, Table: hasUsers, Template: hasUsers, Formula: hasTasks, Service: hasTasks && !allServices,
	}
	for _, o := range p.Root.Declared {
		if o.Broken {
			continue
		}
		if private[o.Kind] && !o.Used && !p.perhapsUsed(o.Name) {
			p.list.Warnf(report.Unused, o.NameSpan(), "the %s %s is never used", o.Kind, Show(o.Name))
		}
		for _, child := range o.Children {
			if (child.Kind == Parameter || child.Kind == Variable) && !child.Used {
				p.list.Warnf(report.Unused, child.NameSpan(), "the %s %s is never used", child.Kind, Show(child.Name))
			}
		}
	}
	p.warnMisspeltMeasures()
}

// perhapsUsed reports whether an error may hide a use of the name.
func (p *Program) perhapsUsed(name string) bool {
	_, unread := p.unread[name]
	return unread || p.suggested[name] || p.Doubtful[name] || p.list.Full()
}

// warnMisspeltMeasures reports a measure that no task uses, and whose name is near a likelier one's.
func (p *Program) warnMisspeltMeasures() {
	const most = 1000
	measures := p.Objects[Measure]
	for _, m := range measures[:min(len(measures), most)] {
		if m.Used || p.perhapsUsed(m.Name) {
			continue
		}
		var likelier []string
		for _, other := range measures {
			if other.Used || other.Mentions > m.Mentions || other.Mentions == m.Mentions && other.Index < m.Index {
				likelier = append(likelier, other.Name)
			}
		}
		nearest, ok := p.Nearest(m.Name, likelier)
		if !ok {
			continue
		}
		entry := p.list.Warnf(report.UnusedMeasure, m.NameSpan(), "no task uses the measure %s", Show(m.Name))
		if nearest == model.Cost {
			entry.Message += "; did you mean `cost`, which takes no comma before it?"
		} else {
			entry.Suggest(scan.Quote(nearest))
		}
	}
}
