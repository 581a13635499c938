// Package check resolves names, evaluates constants, instantiates templates and expands formulas.
//
// Each kind of declaration depends only on the kinds before it: constants, templates, services,
// formulas, tasks. Constants and formulas may also depend on their own kind, so they are sorted
// first, without recursion; a chain of them can be as long as the file.
//
// An error is reported where it arises and marks its declaration as broken. Whatever depends on a
// broken declaration is still checked for faults of its own, and is then broken too, silently.
package check

import (
	"math/big"
	"slices"
	"strings"

	"example.com/compc/lang/internal/declare"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/spell"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// Input is what there is to check. All its files share one scope.
type Input struct {
	// Files has each import before the file that imports it, so the root is last.
	Files []*syntax.File
	// Incomplete is set if an import could not be read. Any name may be declared there.
	Incomplete bool
	// Set maps the names of constants to expressions that override them.
	Set map[string]string
}

// A Result is the sound part of the input, and what the editor needs to know of its names.
type Result struct {
	Spec model.Spec
	// Formulas has the meaning of each require clause that is free of errors.
	Formulas map[*syntax.Clause]*model.Formula

	entities [scan.Task + 1][]*entity
	scope    [scan.Task + 1]map[string]*entity
	// members maps the names of arrays' members to the arrays.
	members map[string]*entity
}

// An entity is a declaration with what is known of it.
type entity struct {
	*syntax.Decl
	// order is its place among those of its kind.
	order        int
	broken, used bool
	// uses are its references to constants, if it is one, or else to named formulas.
	uses []use
	// actions are those that its formulas name directly.
	actions []syntax.Name
	// params numbers the parameters by name, and usedParams marks the ones that are referred to.
	params     map[string]int
	usedParams []bool
	mark       mark

	value    *big.Rat
	term     *term
	machine  *machine
	services *group
}

// A use is a reference to another declaration.
type use struct {
	target *entity
	token  int
}

type checker struct {
	Result
	Input
	list *report.List
	root *syntax.File
	// unread merges the files' Unread.
	unread map[string]bool
	// nameless tells the kinds of which a declaration has lost its name to an error.
	nameless [scan.Task + 1]bool
	// suggested holds the names that misspelt ones probably mean, so they do not count as unused.
	suggested map[string]bool
	// lossy is set if a service may have been lost to an error.
	lossy bool

	// offered holds the actions, and offers has them in order.
	offered map[string]bool
	offers  []string
	// doubtful holds the names that would be actions, or might, but for an error.
	doubtful map[string]bool
	// everyService is the community of a task that has no using clause.
	everyService group
	// allUsed is set if there is such a task, or one that may mean any service.
	allUsed bool

	literals map[string]*big.Rat
	counts   map[*syntax.Expr]int
	terms    expander
	// compared and selected count the work of suggesting names and of using clauses.
	compared, selected int
}

// Check checks a file and its imports.
func Check(input Input, list *report.List) *Result {
	c := &checker{
		Input: input, list: list, root: input.Files[len(input.Files)-1],
		unread: map[string]bool{}, suggested: map[string]bool{},
		offered: map[string]bool{}, doubtful: map[string]bool{},
		literals: map[string]*big.Rat{}, counts: map[*syntax.Expr]int{},
	}
	c.Formulas, c.members = map[*syntax.Clause]*model.Formula{}, map[string]*entity{}
	c.terms = newExpander(c)
	c.declare()
	c.checkConstants()
	for _, template := range c.entities[scan.Template] {
		c.checkTemplate(template)
	}
	c.checkServices()
	c.checkFormulas()
	for _, task := range c.entities[scan.Task] {
		c.checkTask(task)
	}
	c.warnUnused()
	for _, file := range c.Files {
		c.warnAmbiguousNext(file)
	}
	result := c.Result
	return &result
}

func (c *checker) declare() {
	for kind := scan.Const; kind <= scan.Task; kind++ {
		c.scope[kind] = map[string]*entity{}
	}
	for _, file := range c.Files {
		c.Incomplete = c.Incomplete || file.Truncated
		c.lossy = c.lossy || file.Lossy || c.Incomplete
		for name, mayDeclare := range file.Unread {
			c.unread[name] = c.unread[name] || mayDeclare
		}
		for _, decl := range file.Decls {
			if decl.Kind != scan.Import && (decl.Kind != scan.Task || file == c.root) {
				c.enter(&entity{Decl: decl, broken: decl.Broken})
			}
		}
	}
}

func (c *checker) enter(e *entity) {
	e.order = len(c.entities[e.Kind])
	c.entities[e.Kind] = append(c.entities[e.Kind], e)
	if e.Name.Text == "" {
		c.nameless[e.Kind] = true
		return
	}
	first := c.scope[e.Kind][e.Name.Text]
	if first == nil {
		c.scope[e.Kind][e.Name.Text] = e
		return
	}
	c.duplicate(e, e.Name, noun(e.Kind), first.NameSpan())
	// Nobody can tell which of the two a reference means.
	first.broken, first.used, e.used = true, true, true
}

func (c *checker) duplicate(e *entity, name syntax.Name, what string, first source.Span) {
	c.errorf(e, report.DuplicateName, name.Range(), "there is already a %s named %s", what, show(name.Text)).
		Notef(first, "the first is declared here")
}

func (c *checker) declareParams(e *entity, names []syntax.Name) {
	if len(names) == 0 {
		return
	}
	e.params, e.usedParams = make(map[string]int, len(names)), make([]bool, len(names))
	for i, name := range names {
		if first, taken := e.params[name.Text]; taken {
			c.duplicate(e, name, "parameter", e.Span(names[first].Range()))
		} else {
			e.params[name.Text] = i
		}
	}
}

// param looks a name up among the parameters, and counts that as a use.
func (e *entity) param(name string) (int, bool) {
	i, ok := e.params[name]
	if ok {
		e.usedParams[i] = true
	}
	return i, ok
}

// errorf reports an error in a declaration.
func (c *checker) errorf(e *entity, code report.Code, r syntax.Range, format string, args ...any) *report.Entry {
	e.broken = true
	return c.list.Errorf(code, e.Span(r), format, args...)
}

// excused breaks a declaration for having an unknown name, and reports whether that goes without
// saying, because text that could not be read may declare the name.
func (c *checker) excused(e *entity, kind scan.Kind, name string) bool {
	e.broken = true
	lostParams := e.Kind == scan.Template && e.Partial
	return c.Incomplete || c.unread[name] || c.nameless[kind] || lostParams || c.list.Full()
}

// unknown reports a name that is not declared as the kind that it should be.
func (c *checker) unknown(e *entity, code report.Code, name syntax.Name, kind scan.Kind, others ...string) {
	if c.excused(e, kind, name.Text) {
		return
	}
	entry := c.errorf(e, code, name.Range(), "there is no %s named %s", noun(kind), show(name.Text))
	if !c.noteOtherKind(entry, name.Text) {
		c.suggest(entry, name.Text, append(others, c.names(kind)...))
	}
}

// noteOtherKind points at a declaration of another kind that has the name, if there is one.
func (c *checker) noteOtherKind(entry *report.Entry, name string) bool {
	for kind := scan.Const; kind <= scan.Service; kind++ {
		if other := c.scope[kind][name]; other != nil {
			other.used = true
			entry.Notef(other.NameSpan(), "%s is a %s", show(name), noun(kind))
			return true
		}
	}
	return false
}

// suggest adds the nearest candidate to an error, as long as that stays cheap.
func (c *checker) suggest(entry *report.Entry, name string, candidates []string) {
	const budget = 1_000_000
	if c.compared > budget {
		return
	}
	c.compared += len(candidates)
	if nearest, ok := spell.Nearest(name, candidates); ok {
		entry.Suggest(scan.Quote(nearest))
		c.suggested[nearest] = true
		if slices.Equal(strings.Fields(name), strings.Fields(nearest)) {
			entry.Notef(source.Span{}, "the two differ only in their spaces; one may have a no-break space or a tab")
		}
	}
}

func (c *checker) names(kind scan.Kind) []string {
	names := make([]string, 0, len(c.entities[kind]))
	for _, e := range c.entities[kind] {
		if e.Name.Text != "" {
			names = append(names, e.Name.Text)
		}
	}
	return names
}

func noun(kind scan.Kind) string {
	if kind == scan.Const {
		return "constant"
	}
	return kind.String()
}

func show(name string) string { return report.Show(scan.Quote(name)) }

func texts(names []syntax.Name) []string {
	list := make([]string, len(names))
	for i, name := range names {
		list[i] = name.Text
	}
	return slices.DeleteFunc(list, func(text string) bool { return text == "" })
}

// Lookup returns the declaration that a name of some kind refers to, or nil. The name of an array's
// member refers to the array.
func (r *Result) Lookup(kind scan.Kind, name string) *syntax.Decl {
	if e := r.lookup(kind, name); e != nil {
		return e.Decl
	}
	return nil
}

func (r *Result) lookup(kind scan.Kind, name string) *entity {
	e := r.scope[kind][name]
	if e == nil && kind == scan.Service {
		return r.members[name]
	}
	return e
}

// Builtin returns the DECLARE template that a call refers to, or nil. A named formula with
// parameters takes the place of the template of its name; one without is never called.
func (r *Result) Builtin(name string) *declare.Template {
	if e := r.scope[scan.Formula][name]; e != nil && len(e.Formula.Params) > 0 {
		return nil
	}
	return declare.Lookup(name)
}

// Value returns the value of a constant, or nil if an error leaves it without one.
func (r *Result) Value(decl *syntax.Decl) *big.Rat {
	if e := r.scope[scan.Const][decl.Name.Text]; e != nil && e.Decl == decl && !e.broken {
		return e.value
	}
	return nil
}
