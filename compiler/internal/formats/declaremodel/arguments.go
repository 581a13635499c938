package declaremodel

import (
	"strings"

	"example.com/compc/lang/source"
)

// Only so many commas and brackets are tried as separators, which keeps reading linear.
const (
	maxCommas   = 16
	maxBrackets = 4
)

// arguments splits what follows a constraint's opening bracket into its activities and the rest.
func (r *reader) arguments(head, body source.Span, arity int) (names []source.Span, rest source.Span, ok bool) {
	end, ok := r.closingBracket(body, arity)
	if !ok {
		r.unclosed(body)
		return nil, rest, false
	}
	list := before(body, end)
	readings := r.readings(list, arity)
	switch len(readings) {
	case 0:
		r.wrongArity(head, list, arity)
	case 1:
		return readings[0], from(body, end+1), true
	default:
		r.errorf(codeAmbiguous, list, "the first activity could be %s or %s; rename one of them",
			show(readings[0][0].Text()), show(readings[1][0].Text()))
	}
	return nil, rest, false
}

// closingBracket finds the bracket that ends the activities. The end of the line, a bar or a
// comment follows it. Of several such, it prefers one that ends declared names, then a balanced one.
func (r *reader) closingBracket(body source.Span, arity int) (int, bool) {
	text := body.Text()
	var ends []int
	for i := 0; i < len(text) && len(ends) < maxBrackets; i++ {
		if text[i] != ']' {
			continue
		}
		rest := strings.TrimLeftFunc(text[i+1:], blank)
		if _, comment := cutComment(rest); comment || rest == "" || rest[0] == '|' {
			ends = append(ends, i)
		}
	}
	if len(ends) == 0 {
		return 0, false
	}
	if len(ends) > 1 {
		for _, end := range ends {
			if readings := r.readings(before(body, end), arity); len(readings) > 0 && r.countDeclared(readings[0]) == arity {
				return end, true
			}
		}
	}
	for _, end := range ends {
		if strings.Count(text[:end], "[") == strings.Count(text[:end], "]") {
			return end, true
		}
	}
	return ends[0], true
}

// readings returns the ways to take a list for so many activities that have the most declared ones.
func (r *reader) readings(list source.Span, arity int) [][]source.Span {
	if arity == 1 {
		if !r.canBeName(list) {
			return nil
		}
		return [][]source.Span{{list}}
	}
	var best [][]source.Span
	most, tried := 0, 0
	if r.isDeclared(list) {
		// It is one activity, unless it is two declared ones as well.
		most = arity
	}
	for i, c := range list.Text() {
		if c != ',' {
			continue
		}
		tried++
		if tried > maxCommas {
			break
		}
		pair := []source.Span{before(list, i), from(list, i+1)}
		if !r.canBeName(pair[0]) || !r.canBeName(pair[1]) {
			continue
		}
		if declared := r.countDeclared(pair); declared > most {
			best, most = [][]source.Span{pair}, declared
		} else if declared == most {
			best = append(best, pair)
		}
	}
	return best
}

// canBeName reports whether text may be one activity. An undeclared one has its commas within
// brackets and no lone "]", so that two activities or two constraints are not taken for one.
func (r *reader) canBeName(text source.Span) bool {
	depth := 0
	for _, c := range text.Text() {
		switch {
		case c == '(' || c == '[':
			depth++
		case (c == ')' || c == ']') && depth > 0:
			depth--
		case (c == ',' || c == ']') && depth == 0:
			return r.isDeclared(text)
		}
	}
	return depth == 0 || !strings.Contains(text.Text(), ",") || r.isDeclared(text)
}

func (r *reader) isDeclared(name source.Span) bool { return r.declared[key(name.Text())] }

func (r *reader) countDeclared(names []source.Span) (count int) {
	for _, name := range names {
		if r.isDeclared(name) {
			count++
		}
	}
	return count
}

func (r *reader) unclosed(body source.Span) {
	if at := strings.LastIndexByte(body.Text(), ']'); at >= 0 {
		r.errorf(codeSyntax, from(body, at+1), "only conditions, each after a `|`, or a comment can follow the activities")
	} else {
		r.errorf(codeSyntax, body, "the `]` after the activities is missing")
	}
}

func (r *reader) wrongArity(head, list source.Span, arity int) {
	takes := "one activity"
	if arity == 2 {
		takes = "two activities"
	}
	help := ""
	text := list.Text()
	name, _ := cutCount(head.Text())
	switch _, last, _ := strings.Cut(text, ","); {
	case name != head.Text() && findTemplate(name).takesCount() && last != "" && strings.Trim(last, " 0123456789") == "":
		help = "; the count may stand after the template's name or within the brackets, but not in both"
	case strings.Count(text, ",") >= arity || strings.Contains(text, "]"):
		help = "; a name that holds a comma or a lone bracket needs an `activity` line"
	}
	r.errorf(codeWrongArity, list, "%s takes %s%s", show(head.Text()), takes, help)
}
