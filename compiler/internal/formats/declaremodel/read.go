package declaremodel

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

// Options adjust [Read].
type Options struct {
	// DropConditions keeps a constraint that has conditions, without them.
	DropConditions bool
	// ReversePrecedence takes the second activity of each precedence for the earlier one.
	ReversePrecedence bool
}

type reader struct {
	report
	model   Model
	options Options
	// declared has the keys of what activity lines may declare, and mentioned those in constraints.
	declared, mentioned map[string]bool
	known               directory
	statements          []statement
	// declaredNames are searched for the one that an undeclared name is nearest to, which searches counts.
	declaredNames []string
	searches      int
	// firstData is the first of the dataLines that are left out.
	firstData source.Span
	dataLines int
	// alloySign describes the first sign of the Alloy log generator's dialect, which is at alloyAt.
	alloySign string
	alloyAt   source.Span
}

// Read reads a model. If there are errors, it returns only those.
func Read(file *source.File, options Options) (*Model, []diag.Diagnostic) {
	r := reader{options: options, declared: map[string]bool{}, mentioned: map[string]bool{}, known: newDirectory()}
	if !r.checkFormat(file) || !r.withinLimits(file) {
		return nil, r.errors
	}
	bound := boundAttributes(file)
	for line := range lines(file) {
		if text, ok := declaredBy(line); ok && bound.kindOf(line) == activityLine {
			name, _, _ := cutRemark(text)
			r.declared[key(text.Text())], r.declared[key(name.Text())] = true, true
		}
	}
	for line := range lines(file) {
		r.line(line, bound.kindOf(line))
		if r.full() {
			break
		}
	}
	if len(r.errors) == 0 && len(r.statements) == 0 && r.dataLines > 0 {
		r.errorf(codeOtherFormat, r.firstData, "the file has only lines like this one, and no activity or constraint, so it is no .decl model")
	}
	if len(r.errors) > 0 {
		return nil, r.errors
	}
	if len(r.statements) == 0 {
		r.warnf(codeEmptyModel, whole(file), "the model has no activities and no constraints, so the task is empty")
	}
	r.orderPrecedences()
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
	r.noteAlloyLine(line, kind)
	switch kind {
	case commentLine:
		if !r.comment(line.Text()) {
			r.model.closing = append(r.model.closing, line.Text()[len("/"):])
		}
	case activityLine:
		if name, _ := declaredBy(line); r.checkName(name) {
			r.add(statement{names: []source.Span{name}})
		}
	case constraintLine:
		r.constraint(line)
	case unboundLine:
		r.warnf(codeUnboundAttribute, line, "this line is taken for the values of an attribute and left out, though no `bind` line names that")
		fallthrough
	case dataLine:
		r.dataLines++
		if r.dataLines == 1 {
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
	call, names, rest, ok := r.application(head, from(line, bracket+1))
	if !ok {
		return
	}
	for i, name := range names {
		if !r.checkName(name) {
			return
		}
		names[i] = r.withoutAlias(name, rest)
		r.mentioned[key(names[i].Text())] = true
	}
	conditions := rest
	conditions.Start = rest.End - len(strings.TrimLeftFunc(rest.Text(), isSeparator))
	c := &constraint{call: call, line: line.Text(), conditional: conditions.Text() != "" && !r.comment(conditions.Text())}
	c.omitted = c.conditional && !r.options.DropConditions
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

// application reads a constraint's template and activities, and returns what follows them too.
func (r *reader) application(head, body source.Span) (c call, names []source.Span, rest source.Span, ok bool) {
	if t := findTemplate(head.Text()); t != nil && t.takesCount() {
		if name, count, rest, found := r.cutBracketedCount(body); found {
			r.noteAlloy(count, "a count within the brackets")
			c, ok = r.callWithBound(t, count)
			return c, []source.Span{name}, rest, ok
		}
	}
	c, ok = r.call(head)
	if ok {
		names, rest, ok = r.arguments(head, body, c.arity)
	}
	return c, names, rest, ok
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
