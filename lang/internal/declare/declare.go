// Package declare lists the built-in DECLARE templates.
package declare

import (
	"slices"
	"strings"
)

// A Template is a built-in formula with parameters.
type Template struct {
	Name   string
	Params []string
	// Meaning is LTLf over the parameters. The checker expands it as it does a named formula, except
	// for the templates that count, whose meaning is only shown.
	Meaning string
	// Summary says the same in words.
	Summary string
}

// Signature returns the name with the parameters.
func (t *Template) Signature() string { return t.Name + "(" + strings.Join(t.Params, ", ") + ")" }

// The templates whose first parameter is a number.
const (
	AtLeast = "at_least"
	AtMost  = "at_most"
	Exactly = "exactly"
)

// Counts reports whether the template of that name takes a number first.
func Counts(name string) bool { return name == AtLeast || name == AtMost || name == Exactly }

const (
	response            = "G(a -> F b)"
	precedence          = "!b W a"
	alternateResponse   = "G(a -> X(!a U b))"
	alternatePrecedence = "(!b W a) & G(b -> WX(!b W a))"
	chainResponse       = "G(a -> X b)"
	chainPrecedence     = "!b & G(X b -> a)"

	notBoth, notBothSummary   = "!(F a & F b)", "a and b do not both happen."
	notLater, notLaterSummary = "G(a -> !X F b)", "b never happens after a."
	notNext, notNextSummary   = "G(a -> !X b)", "b never comes right after a."
)

var (
	unary    = []string{"a"}
	binary   = []string{"a", "b"}
	counting = []string{"n", "a"}
)

// Templates lists them all, in the order of the manual.
var Templates = []Template{
	{"existence", unary, "F a", "a happens."},
	{"absence", unary, "!F a", "a never happens."},
	{AtLeast, counting, "a holds at n or more steps", "a happens n times or more."},
	{AtMost, counting, "a holds at n or fewer steps", "a happens n times or fewer."},
	{Exactly, counting, "a holds at exactly n steps", "a happens n times."},
	{"init", unary, "a", "a is the first step."},
	{"end", unary, "F(a & last)", "a is the last step."},
	{"choice", binary, "F a | F b", "a or b happens, or both."},
	{"exclusive_choice", binary, "!(F a <-> F b)", "a or b happens, but not both."},
	{"responded_existence", binary, "F a -> F b", "If a happens, so does b, before or after it."},
	{"coexistence", binary, "F a <-> F b", "a and b both happen, or neither does."},
	{"response", binary, response, "Each a is followed by b, sooner or later."},
	{"precedence", binary, precedence, "b does not happen before the first a."},
	{"succession", binary, response + " & (" + precedence + ")", "Each a is followed by b, and b needs an earlier a."},
	{"alternate_response", binary, alternateResponse, "Each a is followed by b before the next a."},
	{"alternate_precedence", binary, alternatePrecedence, "Each b needs an a since the b before it."},
	{"alternate_succession", binary, alternateResponse + " & " + alternatePrecedence, "a and b take turns, in pairs."},
	{"chain_response", binary, chainResponse, "b comes right after each a."},
	{"chain_precedence", binary, chainPrecedence, "a comes right before each b."},
	{"chain_succession", binary, chainResponse + " & " + chainPrecedence, "a and b happen only as a, then b at once."},
	{"not_coexistence", binary, notBoth, notBothSummary},
	{"not_responded_existence", binary, notBoth, notBothSummary},
	{"not_succession", binary, notLater, notLaterSummary},
	{"not_response", binary, notLater, notLaterSummary},
	{"not_precedence", binary, notLater, notLaterSummary},
	{"not_chain_succession", binary, notNext, notNextSummary},
	{"not_chain_response", binary, notNext, notNextSummary},
	{"not_chain_precedence", binary, notNext, notNextSummary},
}

// Lookup returns the template of that name, or nil.
func Lookup(name string) *Template {
	if i := slices.IndexFunc(Templates, func(t Template) bool { return t.Name == name }); i >= 0 {
		return &Templates[i]
	}
	return nil
}
