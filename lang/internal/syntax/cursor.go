package syntax

import (
	"slices"

	"example.com/compc/lang/internal/scan"
)

// A Role is what a name stands for at some place in a statement.
type Role uint8

// The roles.
const (
	NoRole Role = iota
	// Declared is the name that the statement declares.
	Declared
	Parameter
	Path
	// Offered is the action of a transition.
	Offered
	Target
	Instantiated
	Used
	Ignored
	// NumberOperand and FormulaOperand are names in expressions.
	NumberOperand
	FormulaOperand
	// Argument is a name in an argument that may be a number or not, depending on the callee.
	Argument
)

// A place is a point in a statement's rule.
type place struct {
	// role is that of a name that may come next, and name is where it leads.
	role Role
	name string
	// words leads on by a keyword or symbol.
	words []word
	// dialect is set if an expression comes first. The rest then applies after it.
	dialect dialect
	// call is set among a template's arguments.
	call bool
	// final is set if the statement may end here.
	final bool
}

type word struct{ text, to string }

func to(place string, texts ...string) []word {
	words := make([]word, len(texts))
	for i, text := range texts {
		words[i] = word{text, place}
	}
	return words
}

// places follows the rules of grammar.go token by token, and a test holds the two together. A
// statement starts at the place that is named like its Kind.
var places = map[string]*place{
	"end":   {final: true},
	"brace": {final: true, words: to("end", "{")},

	"import":      {words: to("import path", "import")},
	"import path": {role: Path, name: "end"},

	"const":      {words: to("const name", "const")},
	"const name": {role: Declared, name: "const ="},
	"const =":    {words: to("number", "=")},
	"number":     {dialect: numbers, final: true},

	"formula":       {words: to("formula name", "formula")},
	"formula name":  {role: Declared, name: "formula ("},
	"formula (":     {words: []word{{"(", "formula param"}, {"=", "ltlf"}}},
	"formula param": {role: Parameter, name: "formula )"},
	"formula )":     {words: []word{{",", "formula param"}, {")", "formula ="}}},
	"formula =":     {words: to("ltlf", "=")},
	"ltlf":          {dialect: formulas, final: true},

	"template":      {words: to("template name", "template")},
	"template name": {role: Declared, name: "template ("},
	"template (":    {words: to("first param", "(")},
	"first param":   {role: Parameter, name: "param :", words: to("brace", ")")},
	"param":         {role: Parameter, name: "param :"},
	"param :":       {words: to("param type", ":")},
	"param type":    {words: to("template )", ActionType, NumberType)},
	"template )":    {words: []word{{",", "param"}, {")", "brace"}}},

	"service":      {words: to("service name", "service")},
	"service name": {role: Declared, name: "service ["},
	"service [":    {final: true, words: []word{{"{", "end"}, {"=", "instance"}, {"[", "size"}}},
	"size":         {dialect: numbers, words: to("service =", "]")},
	"service =":    {final: true, words: []word{{"{", "end"}, {"=", "instance"}}},
	"instance":     {role: Instantiated, name: "instance ("},
	"instance (":   {words: to("argument", "(")},
	"argument":     {dialect: numbers, call: true, words: []word{{",", "argument"}, {")", "end"}}},

	"state":      {words: append(to("state", "initial", "final"), word{"state", "state name"})},
	"state name": {role: Declared, name: "brace"},

	"->":          {role: Offered, name: "action ->"},
	"action ->":   {words: to("target", "->")},
	"target":      {role: Target, name: "target :"},
	"target :":    {final: true, words: []word{{":", "probability"}, {"|", "target"}, {"cost", "number"}}},
	"probability": {dialect: numbers, final: true, words: []word{{"|", "target"}, {"cost", "number"}}},

	"task":       {words: to("task name", "task")},
	"task name":  {role: Declared, name: "task using"},
	"task using": {final: true, words: []word{{"{", "end"}, {"using", "used"}}},
	"used":       {role: Used, name: "used ,"},
	"used ,":     {final: true, words: []word{{"{", "end"}, {",", "used"}}},

	"require":   {words: to("ltlf", "require")},
	"ignore":    {words: to("ignored", "ignore")},
	"ignored":   {role: Ignored, name: "ignored ,"},
	"ignored ,": {final: true, words: to("ignored", ",")},
	"expect":    {words: to("expected", "expect")},
	"expected": {words: append(to("end", "realizable", "almost_sure", "possible", "impossible"),
		to("comparison", "probability", "cost")...)},
	"comparison": {words: to("number", "<", "<=", "==", ">=", ">")},
}

// A Cursor moves through a statement and tells what may come next. It words the parser's errors,
// and gives the editor the role of each name, in broken statements too.
type Cursor struct {
	file  *File
	place *place
	// operand is set if the expression needs an operand next.
	operand bool
	// previous is the last token taken.
	previous int
	// parens has an entry for each parenthesis that is open in the expression.
	parens []paren
	// outer is the call of a template.
	outer Call
}

type paren struct {
	token   int
	dialect dialect
	// call is the innermost call, which this parenthesis opens if own is set.
	call Call
	own  bool
}

// A Call is the name before an open parenthesis, and the argument that the cursor is in.
type Call struct {
	Callee Name
	Index  int
	// Instance is set if the callee is a template, not a formula.
	Instance bool
}

// NewCursor returns a cursor at the start of a statement of the given kind.
func NewCursor(file *File, kind scan.Kind) *Cursor {
	start, ok := places[kind.String()]
	if !ok {
		start = places["end"]
	}
	return &Cursor{file: file, place: start}
}

// CursorBefore returns a cursor that has taken a statement's tokens from first up to stop.
func CursorBefore(file *File, kind scan.Kind, first, stop int) *Cursor {
	c := NewCursor(file, kind)
	for token := first; token < stop; token++ {
		c.Step(token)
	}
	return c
}

// Step takes a token and reports whether it fits. One that does not leaves the cursor in place.
func (c *Cursor) Step(token int) bool {
	kind := c.file.Tokens[token].Kind
	fits := kind == scan.Dropped || c.place.dialect != 0 && c.stepInExpr(token, kind) || c.stepInRule(token, kind)
	if fits && kind != scan.Dropped {
		c.previous = token
	}
	return fits
}

func (c *Cursor) stepInRule(token int, kind scan.Kind) bool {
	if kind == scan.Name && c.place.role != NoRole {
		if c.place.role == Instantiated {
			c.outer = Call{Callee: c.file.NameAt(token), Instance: true}
		}
		c.enter(c.place.name)
		return true
	}
	text := kind.String()
	if kind == scan.Name {
		text = c.file.Text(token)
	}
	words := c.ruleWords()
	i := slices.IndexFunc(words, func(w word) bool { return w.text == text })
	if i < 0 {
		return false
	}
	if c.place.call {
		c.outer.Index++
	}
	c.enter(words[i].to)
	return true
}

func (c *Cursor) enter(name string) {
	c.place = places[name]
	c.operand = c.place.dialect != 0
}

// ruleWords returns the words that lead on from the place, if its expression does not forbid them.
func (c *Cursor) ruleWords() []word {
	switch {
	case len(c.parens) > 0:
		return nil
	case !c.operand:
		return c.place.words
	case c.place.call && c.file.Tokens[c.previous].Kind == scan.LParen:
		return to("end", ")")
	}
	return nil
}

func (c *Cursor) stepInExpr(token int, kind scan.Kind) bool {
	d, top := c.dialect(), len(c.parens)-1
	switch {
	case c.operand && kind == scan.LParen:
		call, _ := c.Call()
		c.parens = append(c.parens, paren{token: token, dialect: d, call: call})
	case c.operand:
		c.operand = !d.isAtom(kind)
		return d.startsOperand(kind)
	case d.isInfix(kind):
		c.operand = true
	case kind == scan.LParen && d&formulas != 0 && c.file.Tokens[c.previous].Kind == scan.Name:
		callee := c.file.NameAt(c.previous)
		c.parens = append(c.parens, paren{token, argumentDialect(callee.Text, 0), Call{Callee: callee}, true})
		c.operand = true
	case kind == scan.RParen && top >= 0:
		c.parens = c.parens[:top]
	case kind == scan.Comma && top >= 0 && c.parens[top].own:
		c.parens[top].call.Index++
		c.parens[top].dialect, c.operand = formulas, true
	default:
		return false
	}
	return true
}

func (c *Cursor) dialect() dialect {
	if len(c.parens) > 0 {
		return c.parens[len(c.parens)-1].dialect
	}
	return c.place.dialect
}

// Call returns the innermost call whose arguments the cursor is in.
func (c *Cursor) Call() (Call, bool) {
	var call Call
	if len(c.parens) > 0 {
		call = c.parens[len(c.parens)-1].call
	} else if c.place.call {
		call = c.outer
	}
	return call, call.Callee != Name{}
}

// Role returns what a name would stand for next. In an expression it does even where an operator is
// due, since one is often just not typed yet.
func (c *Cursor) Role() Role {
	switch d := c.dialect(); {
	case c.place.call || d == numbers|formulas:
		return Argument
	case d == numbers:
		return NumberOperand
	case d == formulas:
		return FormulaOperand
	}
	return c.place.role
}

// WantsName reports whether a name fits next.
func (c *Cursor) WantsName() bool { return c.operand || c.place.role != NoRole }

// Complete reports whether the statement may end here.
func (c *Cursor) Complete() bool { return c.place.final && !c.operand && len(c.parens) == 0 }

// Words returns the keywords and symbols that fit next, apart from those of expressions.
func (c *Cursor) Words() []string {
	var texts []string
	if top := len(c.parens) - 1; top >= 0 && !c.operand {
		if c.parens[top].own {
			texts = append(texts, ",")
		}
		texts = append(texts, ")")
	}
	for _, word := range c.ruleWords() {
		texts = append(texts, word.text)
	}
	return texts
}

// Fits reports whether an expression can go on with a token of the given kind.
func (c *Cursor) Fits(kind scan.Kind) bool {
	if c.operand {
		return c.dialect().startsOperand(kind)
	}
	return c.dialect().isInfix(kind)
}

// NameAt returns the name that a token stands for.
func (f *File) NameAt(token int) Name { return Name{scan.NameOf(f.Text(token)), token} }
