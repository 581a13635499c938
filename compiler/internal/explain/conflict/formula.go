package conflict

import (
	"slices"

	"example.com/compc/lang/model"
)

// atoms lists the actions and observations in some requirements.
func atoms(requirements []model.Requirement) []*model.Formula {
	var list, stack []*model.Formula
	for _, requirement := range slices.Backward(requirements) {
		stack = append(stack, requirement.Formula)
	}
	for seen := map[*model.Formula]bool{nil: true}; len(stack) > 0; {
		f := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if seen[f] {
			continue
		}
		seen[f], stack = true, append(stack, f.Right, f.Left)
		if f.Op == model.Action || f.Service != "" {
			list = append(list, f)
		}
	}
	return list
}

func isRequest(atom *model.Formula) bool { return atom.Op == model.Action || atom.Op == model.ActionBy }

// mentioned returns the sorted actions that the requirements name.
func mentioned(requirements []model.Requirement) []string {
	var actions []string
	for _, atom := range atoms(requirements) {
		if isRequest(atom) {
			actions = append(actions, atom.Name)
		}
	}
	slices.Sort(actions)
	return slices.Compact(actions)
}

// observed returns the atoms that see each service, by its name.
func observed(requirements []model.Requirement) map[string][]*model.Formula {
	seen := map[string][]*model.Formula{}
	for _, atom := range atoms(requirements) {
		if atom.Service != "" {
			seen[atom.Service] = append(seen[atom.Service], atom)
		}
	}
	return seen
}

// A polarity tells whether a subformula's holding helps the whole to hold, hinders it, or may do both.
type polarity int

const (
	negative polarity = iota - 1
	mixed
	positive
)

// An occurrence is a subformula in its context. It is awaited if an operator such as F waits for it,
// or for it as one of some alternatives.
type occurrence struct {
	*model.Formula
	polarity polarity
	awaited  bool
}

// operands returns those of an occurrence, of which the second may have no formula.
func (o occurrence) operands() (left, right occurrence) {
	left, right = occurrence{Formula: o.Left, polarity: o.polarity}, occurrence{Formula: o.Right, polarity: o.polarity}
	switch o.Op {
	case model.Not, model.Implies:
		left.polarity = -o.polarity
	case model.Iff, model.Buffer:
		left.polarity, right.polarity = mixed, mixed
	case model.Eventually, model.AtLeast:
		left.awaited = true
	case model.Until, model.WeakUntil:
		right.awaited = true
	case model.Or:
		left.awaited, right.awaited = o.awaited, o.awaited
	default:
	}
	return left, right
}

// rewrite returns requirements with each atom replaced.
func rewrite(requirements []model.Requirement, replace func(atom occurrence) *model.Formula) []model.Requirement {
	done := map[occurrence]*model.Formula{}
	var visit func(o occurrence) *model.Formula
	visit = func(o occurrence) *model.Formula {
		result, ok := done[o]
		switch {
		case ok || o.Formula == nil:
			return result
		case o.Op == model.Action || o.Service != "":
			result = replace(o)
		default:
			left, right := o.operands()
			result = new(*o.Formula)
			result.Left, result.Right = visit(left), visit(right)
		}
		done[o] = result
		return result
	}
	requirements = slices.Clone(requirements)
	for i, requirement := range requirements {
		requirements[i].Formula, requirements[i].Definition = visit(occurrence{Formula: requirement.Formula, polarity: positive}), nil
	}
	return requirements
}

// anyOf returns a formula that holds where a copy of an atom with one of the actions does.
func anyOf(atom model.Formula, actions []string) *model.Formula {
	if half := len(actions) / 2; half > 0 {
		return &model.Formula{Op: model.Or, Left: anyOf(atom, actions[:half]), Right: anyOf(atom, actions[half:])}
	}
	atom.Name = actions[0]
	return &atom
}
