package declaremodel

import (
	"regexp"
	"slices"
	"strings"

	"example.com/compc/lang/source"
)

// The Alloy log generator's files also end in .decl, but they are a dialect. It writes a count
// within the brackets, gives activities aliases for its conditions, and starts a comment with one
// slash. Those are read here. It also puts the later activity of a precedence first, which a file
// does not show, so the other signs earn a warning.

// noteAlloy records the first sign of the dialect.
func (r *reader) noteAlloy(at source.Span, sign string) {
	if r.alloySign == "" || at.Start < r.alloyAt.Start {
		r.alloyAt, r.alloySign = at, sign
	}
}

// noteAlloyLine looks for the signs that need no more than the line.
func (r *reader) noteAlloyLine(line source.Span, kind lineKind) {
	text := line.Text()
	switch {
	case kind == commentLine && text[0] == '/' && !strings.HasPrefix(text, "//"):
		r.noteAlloy(line, "a comment after one slash")
	case kind == dataLine && strings.Contains(text, "::"), kind == activityLine && strings.Contains(text, ",,"):
		r.noteAlloy(line, "a doubled separator")
	case kind == dataLine && strings.HasPrefix(text, traceAttribute):
		r.noteAlloy(line, "an attribute of the trace")
	}
}

var bracketedCount = regexp.MustCompile(`^(.*?\S)\s*,\s*(\d+)\s*\]\s*(?:\||#|//|$)`)

// cutBracketedCount reads the body of a constraint such as Absence[A, 1].
func (r *reader) cutBracketedCount(body source.Span) (name, count, rest source.Span, ok bool) {
	match := bracketedCount.FindStringSubmatchIndex(body.Text())
	if match == nil {
		return name, count, rest, false
	}
	list := before(body, match[5])
	name, count = before(body, match[3]), from(list, match[4])
	rest = from(from(body, match[5]), len("]"))
	return name, count, rest, !r.isDeclared(list) && r.canBeName(name)
}

var aliasSuffix = regexp.MustCompile(`\s(\pL[\pL\d_]*)$`)

// withoutAlias returns the declared activity that a name such as "Order A" stands for, or else the
// name. An alias is one letter, perhaps numbered, or a word that the conditions use.
func (r *reader) withoutAlias(name, conditions source.Span) source.Span {
	match := aliasSuffix.FindStringSubmatchIndex(name.Text())
	if match == nil || r.isDeclared(name) || !r.isDeclared(before(name, match[0])) {
		return name
	}
	alias := from(name, match[2]).Text()
	if len(strings.TrimRight(alias, "0123456789")) > 1 && !strings.Contains(conditions.Text(), alias+".") {
		return name
	}
	r.noteAlloy(name, "an alias")
	return before(name, match[0])
}

// orderPrecedences swaps the activities of each precedence if that is asked for, and otherwise
// warns if the file has signs of the dialect.
func (r *reader) orderPrecedences() {
	warned := false
	for _, s := range r.statements {
		switch {
		case s.constraint == nil || !strings.HasSuffix(s.constraint.name, "precedence"):
		case r.options.ReversePrecedence:
			slices.Reverse(s.names)
		case r.alloySign != "" && !warned:
			warned = true
			both := source.Span{File: s.names[0].File, Start: s.names[0].Start, End: s.names[1].End}
			r.warnf(codeAlloyDialect, both, "line %d has %s, as the Alloy log generator's files do, and they reverse the "+
				"arguments of every Precedence; here %s is taken for the earlier activity, and --reverse-precedence takes %s",
				r.alloyAt.Position().Line, r.alloySign, show(s.names[0].Text()), show(s.names[1].Text()))
		}
	}
}
