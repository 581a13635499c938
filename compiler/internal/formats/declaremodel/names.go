package declaremodel

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/compc/lang"
	"example.com/compc/lang/source"
)

// key returns what all spellings of a name share, however they are spaced or composed.
func key(name string) string {
	return norm.NFC.String(strings.Join(strings.FieldsFunc(name, blank), " "))
}

// A directory finds activities by name. The exact spelling comes first, so two activities that are
// declared with different spacing stay apart.
type directory struct {
	exact, spaced, caseless map[string]*activity
}

func newDirectory() directory {
	return directory{map[string]*activity{}, map[string]*activity{}, map[string]*activity{}}
}

func (d directory) add(a *activity) {
	d.exact[a.name] = a
	k := key(a.name)
	if d.spaced[k] == nil {
		d.spaced[k] = a
	}
	k = strings.ToLower(k)
	if d.caseless[k] == nil {
		d.caseless[k] = a
	}
}

func (d directory) find(name string) *activity {
	if a := d.exact[norm.NFC.String(name)]; a != nil {
		return a
	}
	return d.spaced[key(name)]
}

// cutRemark splits an activity line's text at a # that stands between blanks, if it has one.
func cutRemark(text source.Span) (name source.Span, remark string, found bool) {
	rest, afterBlank := text.Text(), false
	for i, r := range rest {
		if r == '#' && afterBlank && from(text, i+1).Start > text.Start+i+1 {
			return before(text, i), rest[i+1:], true
		}
		afterBlank = blank(r)
	}
	return text, "", false
}

// checkName reports a name that source text cannot hold.
func (r *reader) checkName(name source.Span) bool {
	switch {
	case name.Start == name.End:
		r.errorf(codeInvalidName, name, "the name of an activity is missing")
	case strings.ContainsFunc(name.Text(), unprintable):
		r.errorf(codeInvalidName, name, "the name of an activity cannot hold a control character")
	default:
		return true
	}
	return false
}

// activity adds the activity that a line declares, unless an earlier line has.
func (r *reader) activity(name source.Span) *activity {
	if a := r.known.exact[norm.NFC.String(name.Text())]; a != nil {
		r.warnf(codeDuplicateActivity, name, "%s is declared on line %d too, and gets one service", show(a.name), a.line)
		return a
	}
	a := r.newActivity(name)
	a.line = name.Position().Line
	r.declaredNames = append(r.declaredNames, a.name)
	return a
}

// mention returns the activity that a constraint names, which it adds if there is none.
func (r *reader) mention(name source.Span) *activity {
	if a := r.known.find(name.Text()); a != nil {
		return a
	}
	if similar := r.known.caseless[strings.ToLower(key(name.Text()))]; similar != nil {
		r.warnf(codeSimilarActivity, name, "%s is not declared, and is taken for another activity than %s, since case matters",
			show(name.Text()), show(similar.name))
	} else if len(r.declaredNames) > 0 {
		r.warnUndeclared(name)
	}
	return r.newActivity(name)
}

func (r *reader) warnUndeclared(name source.Span) {
	// Each search goes through all the names, and nobody reads so many warnings.
	const mostSearches = 100
	help := ""
	if r.searches < mostSearches {
		r.searches++
		if nearest, ok := lang.Nearest(name.Text(), r.declaredNames); ok {
			help = "; did you mean " + show(nearest) + "?"
		}
	}
	r.warnf(codeUndeclared, name, "%s is not declared, and becomes one more activity%s", show(name.Text()), help)
}

func (r *reader) newActivity(name source.Span) *activity {
	if shown := visible(name.Text()); shown != name.Text() {
		r.warnf(codeInvisible, name, "this name has a character that does not show, so it is written as %s", show(shown))
	}
	a := &activity{name: norm.NFC.String(name.Text())}
	r.known.add(a)
	r.model.activities = append(r.model.activities, a)
	return a
}
