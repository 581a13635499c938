package declaremodel

import (
	"iter"
	"regexp"
	"strings"

	"github.com/dustin/go-humanize"

	"example.com/compc/lang/source"
)

// The limits refuse at once what would otherwise take seconds to prove too large.
const (
	maxLines     = 250_000
	maxLineBytes = 1 << 20
)

type lineKind uint8

const (
	unknownLine lineKind = iota
	commentLine
	activityLine
	constraintLine
	// dataLine binds attributes to an activity, or gives their values.
	dataLine
	// unboundLine has the form of an attribute's values, but no line binds that attribute.
	unboundLine
)

// traceAttribute starts the line of an attribute that belongs to no activity.
const traceAttribute = "trace "

// lines yields the trimmed lines that are not blank.
func lines(file *source.File) iter.Seq[source.Span] {
	return func(yield func(source.Span) bool) {
		for n := range file.LineCount() {
			if line := trim(file.Line(n + 1)); line.Start < line.End && !yield(line) {
				return
			}
		}
	}
}

// withinLimits reports the first line that is past a limit.
func (r *report) withinLimits(file *source.File) bool {
	count := 0
	for line := range lines(file) {
		count++
		if count > maxLines {
			r.errorf(codeLimitExceeded, line, "the model has more than the limit of %s lines", humanize.Comma(maxLines))
			return false
		}
		if line.End-line.Start > maxLineBytes {
			r.errorf(codeLimitExceeded, line, "this line is longer than the limit of %d MiB", maxLineBytes>>20)
			return false
		}
	}
	return true
}

// afterKeyword returns what follows a line's first word, if that is the keyword in any case.
func afterKeyword(line source.Span, keyword string) (source.Span, bool) {
	text := line.Text()
	end := strings.IndexFunc(text, blank)
	if end < 0 {
		end = len(text)
	}
	return from(line, end), strings.EqualFold(text[:end], keyword)
}

// declaredBy returns what follows the keyword of a line that may declare an activity.
func declaredBy(line source.Span) (source.Span, bool) {
	if name, ok := afterKeyword(line, "event"); ok {
		return name, true
	}
	return afterKeyword(line, "activity")
}

// cutComment returns the text of a comment without its marker, if the text is one.
func cutComment(text string) (string, bool) {
	if comment, ok := strings.CutPrefix(text, "//"); ok {
		return comment, true
	}
	return strings.CutPrefix(text, "#")
}

// attributes is the set of the names that bind lines give.
type attributes map[string]bool

func boundAttributes(file *source.File) attributes {
	bound := attributes{}
	for line := range lines(file) {
		if rest, ok := afterKeyword(line, "bind"); ok {
			_, names := cutColon(rest.Text())
			for name := range strings.SplitSeq(names, ",") {
				// The activity's own name may have had a colon.
				if at := strings.LastIndex(name, ": "); at >= 0 {
					name = name[at+1:]
				}
				bound[key(name)] = true
			}
		}
	}
	delete(bound, "")
	return bound
}

// cutColon splits text at its separating colon, which is not the one in a name like org:group.
func cutColon(text string) (names, values string) {
	names, values, found := strings.Cut(text, ": ")
	if at := strings.LastIndexByte(text, ':'); !found && at >= 0 {
		return text[:at], text[at+1:]
	}
	return names, values
}

var (
	numericRange = regexp.MustCompile(`^\s*(?i:integer|float) between \S+ and \S+$`)
	// bareRange is an attribute with its range and no colon.
	bareRange = regexp.MustCompile(`^[^(\[]+ (?i:integer|float) between \S+ and \S+$`)
	// plainName and notValues keep other notations' constraints, which may have colons too, from
	// passing for attributes.
	plainName = regexp.MustCompile(`^[^(\[{}\])"|=<>!]+$`)
	notValues = regexp.MustCompile(`[\pL\d][(\[]|[{}|]`)
)

// kindOf tells what a line is. Where in doubt it does not say dataLine, since those are left out.
func (bound attributes) kindOf(line source.Span) lineKind {
	text := line.Text()
	if text[0] == '#' || text[0] == '/' {
		return commentLine
	}
	names, values := cutColon(text)
	hasColon := names != text
	first, _, _ := strings.Cut(names, ",")
	if hasColon && (bound[key(first)] || numericRange.MatchString(values) && !startsWithCall(text)) {
		return dataLine
	}
	if rest, ok := declaredBy(line); ok && !strings.HasPrefix(rest.Text(), ": ") {
		return activityLine
	}
	if _, ok := afterKeyword(line, "bind"); ok && hasColon {
		return dataLine
	}
	switch bracket := strings.IndexByte(text, '['); {
	case bracket >= 0 && bracket < len(names):
		return constraintLine
	case !hasColon && bareRange.MatchString(text):
		return dataLine
	case !hasColon || !plainName.MatchString(names) || notValues.MatchString(values) || isTemplate(names):
		return unknownLine
	case strings.HasPrefix(text, traceAttribute):
		return dataLine
	}
	return unboundLine
}

// startsWithCall reports whether text starts with a template's name and a bracket of some kind.
func startsWithCall(text string) bool {
	at := strings.IndexAny(text, "[(")
	return at >= 0 && isTemplate(text[:at])
}

// isTemplate reports whether text is a template's name, with or without a count.
func isTemplate(text string) bool {
	name, _ := cutCount(text)
	return findTemplate(name) != nil
}
