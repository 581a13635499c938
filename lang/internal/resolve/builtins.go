package resolve

import (
	"slices"
	"strings"

	"example.com/compc/lang/internal/declare"
	"example.com/compc/lang/internal/syntax"
)

// A Function is a built-in function or template.
type Function struct {
	declare.Template
	// Roles has that of each parameter. AsArgument stands for the role of the call itself.
	Roles []syntax.Role
	// Yields lists the roles in which it can be called.
	Yields []syntax.Role
	// Listed is set if it takes any number of arguments, and Over if it takes a set of them. With Over
	// alone, it takes nothing else.
	Listed, Over bool
}

// The names of the functions, and of the templates that are not DECLARE's.
const (
	Min      = "min"
	Max      = "max"
	Abs      = "abs"
	Floor    = "floor"
	If       = "if"
	Size     = "size"
	All      = "all"
	Any      = "any"
	Sequence = "sequence"
	Cycle    = "cycle"
	Buffer   = "buffer"
)

var (
	numeric = []syntax.Role{syntax.AsNumber, syntax.AsConstant, syntax.AsValue, syntax.AsObjective}
	logical = []syntax.Role{syntax.AsFormula, syntax.AsCondition}
	formula = []syntax.Role{syntax.AsFormula}
)

func describe(name, params, meaning, summary string) declare.Template {
	return declare.Template{Name: name, Params: strings.Split(params, ", "), Meaning: meaning, Summary: summary}
}

// functions lists the DECLARE templates, and then the rest.
var functions = func() []Function {
	const number, same = syntax.AsNumber, syntax.AsArgument
	var list []Function
	for _, t := range declare.Templates {
		roles := slices.Repeat(formula, len(t.Params))
		if declare.Counts(t.Name) {
			roles[0] = number
		}
		list = append(list, Function{Template: t, Roles: roles, Yields: formula})
	}
	return append(list, []Function{
		{
			describe(Sequence, "a, b, …", "F(a & X F(b & …))", "a happens, then b, and so on, with other steps between."),
			formula, formula, true, true,
		},
		{
			describe(Cycle, "a, b, …", "whole rounds of a, b, …", "They happen in this order, round after round, with other steps between."),
			formula, formula, true, true,
		},
		{
			describe(Buffer, "n, put, take", "0 <= puts - takes <= n", "From here on, the puts less the takes stay between 0 and n."),
			[]syntax.Role{number, syntax.AsFormula, syntax.AsFormula}, formula, false, false,
		},
		{describe(All, "x in set: f", "", "f holds for every member."), []syntax.Role{same}, logical, false, true},
		{describe(Any, "x in set: f", "", "f holds for some member."), []syntax.Role{same}, logical, false, true},
		{describe(Min, "a, b, …", "", "The least of the numbers."), []syntax.Role{number}, numeric, true, true},
		{describe(Max, "a, b, …", "", "The greatest of the numbers."), []syntax.Role{number}, numeric, true, true},
		{describe(Abs, "a", "", "The number without its sign."), []syntax.Role{number}, numeric, false, false},
		{describe(Floor, "a", "", "The greatest whole number that is at most a."), []syntax.Role{number}, numeric, false, false},
		{describe(Size, "set", "", "The number of members."), []syntax.Role{syntax.AsSet}, numeric, false, false},
		{
			describe(If, "condition, a, b", "", "a if the condition holds, and otherwise b."),
			[]syntax.Role{syntax.AsCondition, same, same},
			slices.Concat(numeric, logical, []syntax.Role{syntax.AsOffered}), false, false,
		},
	}...)
}()

// IsTemplate reports whether it makes formulas and nothing else.
func (f *Function) IsTemplate() bool { return len(f.Yields) == 1 }

// Takes reports whether a call has the arguments that it needs.
func (f *Function) Takes(call *syntax.Term) bool {
	switch {
	case call.Call == nil:
		return false
	case call.Call.Over != nil:
		return f.Over
	}
	return f.Listed || !f.Over && len(call.Args) == len(f.Params)
}

// ArgumentRole returns the role of an argument of a call that has the role outer. It is AsArgument
// where that is not known.
func ArgumentRole(callee *Object, index int, outer syntax.Role) syntax.Role {
	switch {
	case callee == nil:
	case callee.Kind == Formula:
		return syntax.AsFormula
	case callee.Kind == Builtin:
		if role := callee.Function.Roles[min(index, len(callee.Function.Roles)-1)]; role != syntax.AsArgument {
			return role
		}
		return outer
	case index >= len(callee.Params):
	case callee.Params[index].Type == syntax.ActionType:
		return syntax.AsOffered
	case callee.Params[index].Type == syntax.NumberType:
		return syntax.AsNumber
	}
	return syntax.AsArgument
}
