package decl

import (
	"strings"

	"github.com/dustin/go-humanize/english"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/source"
)

// A statement is a line that declares an activity or a constraint.
type statement struct {
	comments []string
	// names has the activity that is declared, or those that the constraint mentions.
	names []source.Span
	// constraint is nil for an activity.
	constraint *constraint
}

type reader struct {
	report
	model          Model
	dropConditions bool
	// declared has the keys of what activity lines may declare, and mentioned those in constraints.
	declared, mentioned map[string]bool
	known               directory
	statements          []statement
	// firstData is the first of the dataLines that are left out.
	firstData source.Span
	dataLines int
}

// Read reads a model. A constraint that has conditions is left out, unless dropConditions asks for
// it without them. If there are errors, Read returns only those.
func Read(file *source.File, dropConditions bool) (*Model, []diag.Diagnostic) {
	r := reader{dropConditions: dropConditions, declared: map[string]bool{}, mentioned: map[string]bool{}, known: newDirectory()}
	if !r.withinLimits(file) {
		return nil, r.errors
	}
	bound := boundAttributes(file)
	for line := range lines(file) {
		if text, ok := afterKeyword(line, "activity"); ok && bound.kindOf(line) == activityLine {
			name, _, _ := cutRemark(text)
			r.declared[key(text.Text())], r.declared[key(name.Text())] = true, true
		}
	}
	for line := range lines(file) {
		if r.line(line, bound.kindOf(line)); r.full() {
			break
		}
	}
	if len(r.errors) > 0 {
		return nil, r.errors
	}
	if len(r.statements) == 0 && r.dataLines == 0 {
		r.warnf(codeEmptyModel, whole(file), "the model has no activities and no constraints, so the task is empty")
	}
	r.link()
	var hints []diag.Diagnostic
	if r.dataLines > 0 {
		hints = append(hints, diagnostic(diag.Hint, codeOmittedData, r.firstData,
			"`bind` and attribute lines are left out, since services have no data: %s, from this one on",
			english.Plural(r.dataLines, "line", "")))
	}
	return &r.model, r.advice(file, hints...)
}

func (r *reader) line(line source.Span, kind lineKind) {
	switch kind {
	case commentLine:
		r.comment(line.Text())
	case activityLine:
		if name, _ := afterKeyword(line, "activity"); r.checkName(name) {
			r.add(statement{names: []source.Span{name}})
		}
	case constraintLine:
		r.constraint(line)
	case dataLine:
		if r.dataLines++; r.dataLines == 1 {
			r.firstData = line
		}
	case unknownLine:
		r.errorf(codeSyntax, line,
			"this is not an activity (`activity A`), a constraint (`Response[A, B]`), a `bind` line or an attribute (`x: 1, 2`)")
	}
}

// comment keeps text for the next statement, and reports true, if it is a comment.
func (r *reader) comment(text string) bool {
	comment, ok := cutComment(text)
	if ok {
		r.model.closing = append(r.model.closing, comment)
	}
	return ok
}

func (r *reader) add(s statement) {
	s.comments, r.model.closing = r.model.closing, nil
	r.statements = append(r.statements, s)
}

func (r *reader) constraint(line source.Span) {
	bracket := strings.IndexByte(line.Text(), '[')
	head := before(line, bracket)
	call, ok := r.call(head)
	if !ok {
		return
	}
	names, rest, ok := r.arguments(head, from(line, bracket+1), call.arity)
	if !ok {
		return
	}
	for _, name := range names {
		if !r.checkName(name) {
			return
		}
		r.mentioned[key(name.Text())] = true
	}
	conditions := rest
	conditions.Start = rest.End - len(strings.TrimLeftFunc(rest.Text(), isSeparator))
	c := &constraint{call: call, line: line.Text(), conditional: conditions.Text() != "" && !r.comment(conditions.Text())}
	c.omitted = c.conditional && !r.dropConditions
	conditions.End = conditions.Start + len(strings.TrimRightFunc(conditions.Text(), isSeparator))
	switch {
	case c.omitted:
		r.warnf(codeOmittedConstraint, conditions,
			"data and time conditions cannot be expressed, so this constraint is only a comment; --drop-conditions imports it without them")
	case c.conditional:
		r.warnf(codeDroppedConditions, conditions, "this constraint is imported without its conditions")
	}
	if call.neverHolds() && !c.omitted {
		r.warnf(codeNeverHolds, head, "%s means fewer than 0 times, which never holds; `Absence` forbids an activity", show(head.Text()))
	}
	r.add(statement{names: names, constraint: c})
}

func isSeparator(r rune) bool { return r == '|' || blank(r) }

// link makes the activities, the declared ones first, and gives each constraint its own.
func (r *reader) link() {
	for _, s := range r.statements {
		if s.constraint != nil {
			continue
		}
		name := s.names[0]
		if short, remark, ok := cutRemark(name); ok && !r.mentioned[key(name.Text())] {
			name, s.comments = short, append(s.comments, remark)
		}
		a := r.activity(name)
		a.comments = append(a.comments, s.comments...)
	}
	for _, s := range r.statements {
		if c := s.constraint; c != nil {
			c.comments = s.comments
			for _, name := range s.names {
				c.activities = append(c.activities, r.mention(name))
			}
			r.model.constraints = append(r.model.constraints, *c)
		}
	}
}
