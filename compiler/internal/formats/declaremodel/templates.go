package declaremodel

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/dustin/go-humanize"

	"example.com/compc/lang"
	"example.com/compc/lang/source"
)

// maxCount is the language's limit on the count in at_least and its kin.
const maxCount = 10_000

// A template is one of the language's built-in formulas.
type template struct {
	name string
	// arity is the number of its activities.
	arity int
	// counts tells that a number goes before them.
	counts bool
}

// A call is a template with its count.
type call struct {
	*template
	count int
}

// notDeclare has the built-in formulas that the language adds to DECLARE's.
var notDeclare = map[string]bool{"sequence": true, "cycle": true, "buffer": true}

// templates maps the folded names of the built-in formulas to them.
var templates = sync.OnceValue(func() map[string]*template {
	table := map[string]*template{}
	for _, builtin := range lang.Load("", nil, lang.Options{}).Builtins() {
		if builtin.Kind != lang.BuiltinSymbol || notDeclare[builtin.Name] {
			continue
		}
		t := &template{name: builtin.Name, arity: len(builtin.Params)}
		t.counts = builtin.Params[0] == "n"
		if t.counts {
			t.arity--
		}
		table[fold(t.name)] = t
	}
	table["last"] = table["end"]
	return table
})

// fold removes what may vary in a template's name: case, spaces, hyphens and underscores.
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if blank(r) || r == '_' || unicode.Is(unicode.Dash, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

func findTemplate(name string) *template { return templates()[fold(name)] }

// title returns the template's name as models write it.
func (t *template) title() string {
	words := strings.Split(strings.ReplaceAll(t.name, "coexistence", "co-Existence"), "_")
	for i, word := range words {
		words[i] = strings.ToUpper(word[:1]) + word[1:]
	}
	return strings.Join(words, " ")
}

// takesCount reports whether a model may put a number after the template's name.
func (t *template) takesCount() bool { return t.counts || t.name == "existence" || t.name == "absence" }

// cutCount splits the digits off the end of a template's name.
func cutCount(head string) (name, digits string) {
	head = strings.TrimRightFunc(head, blank)
	name = strings.TrimRight(head, "0123456789")
	return name, head[len(name):]
}

// call reads what precedes a constraint's bracket.
func (r *reader) call(head source.Span) (call, bool) {
	name, digits := cutCount(head.Text())
	t := findTemplate(name)
	if t == nil {
		r.unknownTemplate(head, name)
		return call{}, false
	}
	// Digits can only overflow, and then they give the greatest int.
	count, _ := strconv.Atoi(cmp.Or(digits, "1"))
	if count != 1 && !t.takesCount() {
		r.errorf(codeBadCount, from(head, len(name)), "%s takes no count; Existence, Absence and Exactly do", t.title())
		return call{}, false
	}
	c := call{t, count}.inLanguage()
	return c, r.checkCount(c, from(head, len(name)))
}

// callWithBound reads a count within the brackets. It is a bound that the activity may reach, so
// Absence[A, 1] is at most once, where Absence1[A] is never.
func (r *reader) callWithBound(t *template, digits source.Span) (call, bool) {
	count, _ := strconv.Atoi(digits.Text())
	if t.name == "absence" {
		t = findTemplate("at_most")
	}
	c := call{t, count}.inLanguage()
	return c, r.checkCount(c, digits)
}

func (r *reader) checkCount(c call, digits source.Span) bool {
	if c.count > maxCount {
		r.errorf(codeLimitExceeded, digits, "this count is above the limit of %s", humanize.Comma(maxCount))
	}
	return c.count <= maxCount
}

// inLanguage spells out Existence and Absence with a count, since the language's take none.
func (c call) inLanguage() call {
	switch {
	case c.name == "existence" && c.count != 1:
		return call{findTemplate("at_least"), c.count}
	case c.name == "absence" && c.count != 1:
		return call{findTemplate("at_most"), c.count - 1}
	}
	return c
}

// neverHolds reports whether the call asks for fewer than no occurrences.
func (c call) neverHolds() bool { return c.count < 0 }

func (r *reader) unknownTemplate(head source.Span, name string) {
	if head.Start == head.End {
		r.errorf(codeSyntax, head, "the name of a template is missing, as in `Response[A, B]`")
		return
	}
	help := ""
	if nearest, ok := lang.Nearest(fold(name), slices.Sorted(maps.Keys(templates()))); ok {
		help = "; did you mean " + show(findTemplate(nearest).title()) + "?"
	}
	r.errorf(codeUnknownTemplate, head, "there is no DECLARE template named %s%s", show(head.Text()), help)
}
