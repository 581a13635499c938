// Package check evaluates a resolved program into a model.
//
// Each kind of declaration depends only on the kinds before it: constants, templates, services,
// formulas, tasks. Constants and formulas may also depend on their own kind, so they are sorted
// first, without recursion; a chain of them can be as long as the file.
//
// To unroll a body or a task is to repeat the statements of its loops for each binding. To unfold a
// service is to list the pairs of a state and values of its variables that it can reach.
//
// An error is reported once for its place, and marks its declaration as broken. Whatever depends on a
// broken declaration is still checked for faults of its own, and is then broken too, silently.
package check

import (
	"math/big"
	"sync"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
)

// Options adjust [Check].
type Options struct {
	// Set maps the names of constants to expressions that override them.
	Set map[string]string
	// Done and MaxWork end the check early, as in lang.Options.
	Done    <-chan struct{}
	MaxWork int
}

// A Result is the sound part of a program, and what an editor shows of it.
type Result struct {
	Spec model.Spec
	// Formulas has the meaning of each require or ensure clause that is free of errors.
	Formulas map[*syntax.Clause]*model.Formula
	// Unfinished is set if the check was ended early.
	Unfinished bool

	// mutex guards the checker's caches once the check is over.
	mutex   sync.Mutex
	checker *checker
}

type checker struct {
	*resolve.Program
	*Result
	budget
	log *log

	// constants, families and named run parallel to the program's objects of their kinds.
	constants []value
	families  []*family
	named     []namedFormula
	// members has every service by name.
	members map[string]*member
	// everyService is the community of a task that has no using clause.
	everyService group
	// allUsed is set if there is such a task, or one that may mean any service.
	allUsed bool
	// selected counts the services that using clauses select.
	selected int

	// offered holds the actions, and offers has them in order.
	offered map[string]bool
	offers  []string
	// templatesInDoubt is set if an error may hide an instance of any template, and actionsInDoubt if
	// one may hide any action.
	templatesInDoubt, actionsInDoubt bool

	literals  map[string]value
	labels    map[*resolve.Object]*label
	columns   map[*resolve.Object]*column
	joins     map[*syntax.Binder]*join
	instances map[instanceKey]*machine
	formulas  formulaTable
}

func newChecker(program *resolve.Program, options Options, list *report.List) *checker {
	c := &checker{
		Program: program, log: newLog(list), budget: budget{done: options.Done, maxWork: options.MaxWork},
		members: map[string]*member{}, offered: map[string]bool{}, literals: map[string]value{},
		labels: map[*resolve.Object]*label{}, columns: map[*resolve.Object]*column{},
		joins: map[*syntax.Binder]*join{}, instances: map[instanceKey]*machine{}, formulas: newFormulaTable(),
	}
	c.Result = &Result{Formulas: map[*syntax.Clause]*model.Formula{}, checker: c}
	return c
}

// Check checks a file and its imports.
func Check(program *resolve.Program, options Options, list *report.List) *Result {
	c := newChecker(program, options, list)
	c.checkConstants(options.Set)
	for _, template := range c.Objects[resolve.Template] {
		c.checkTemplate(template)
	}
	c.checkServices()
	c.checkFormulas()
	for _, task := range c.Objects[resolve.Task] {
		c.checkTask(task)
	}
	c.WarnUnused(c.allUsed || c.halted)
	for _, file := range c.Files {
		warnAmbiguousNext(file.File, list)
	}
	// Only the services' machines are needed from here on.
	c.formulas, c.named, c.instances = formulaTable{}, nil, nil
	return c.Result
}

// Value returns the value of a constant, or nil if it is a list or has an error.
func (r *Result) Value(constant *resolve.Object) *big.Rat {
	if v := r.checker.constants[constant.Index]; v.isNumber() && !constant.Broken {
		return v.rat()
	}
	return nil
}

func show(name string) string { return resolve.Show(name) }
