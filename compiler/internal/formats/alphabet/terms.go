package alphabet

import "example.com/compc/lang/model"

// terms holds formulas without temporal operators, so that equal ones are one pointer.
type terms map[model.Formula]*model.Formula

func (t terms) intern(f model.Formula) *model.Formula {
	if t[f] == nil {
		t[f] = &f
	}
	return t[f]
}

func (t terms) constant(value bool) *model.Formula {
	if value {
		return t.intern(model.Formula{Op: model.True})
	}
	return t.intern(model.Formula{Op: model.False})
}

func isConstant(f *model.Formula) bool { return f.Op == model.True || f.Op == model.False }

func (t terms) not(f *model.Formula) *model.Formula {
	switch {
	case isConstant(f):
		return t.constant(f.Op == model.False)
	case f.Op == model.Not:
		return f.Left
	}
	return t.intern(model.Formula{Op: model.Not, Left: f})
}

// join applies And, Or or Iff, and folds constants away.
func (t terms) join(op model.Op, left, right *model.Formula) *model.Formula {
	if isConstant(right) {
		left, right = right, left
	}
	switch {
	case !isConstant(left):
		return t.intern(model.Formula{Op: op, Left: left, Right: right})
	case op == model.Iff && left.Op == model.False:
		return t.not(right)
	case (op == model.Or) == (left.Op == model.True):
		return left
	}
	return right
}

// atStep returns what a formula demands of the states, given the step. The result has only Not,
// And, Or and Iff above its atoms, or is a constant.
func (t terms) atStep(f *model.Formula, step Step, done map[*model.Formula]*model.Formula) *model.Formula {
	result, ok := done[f]
	if ok {
		return result
	}
	switch f.Op {
	case model.Action:
		result = t.constant(f.Name == step.Action)
	case model.ActionBy:
		result = t.constant(Step{f.Name, f.Service} == step)
	case model.Not:
		result = t.not(t.atStep(f.Left, step, done))
	case model.Implies:
		result = t.join(model.Or, t.not(t.atStep(f.Left, step, done)), t.atStep(f.Right, step, done))
	case model.And, model.Or, model.Iff:
		result = t.join(f.Op, t.atStep(f.Left, step, done), t.atStep(f.Right, step, done))
	default:
		result = t.intern(*f)
	}
	done[f] = result
	return result
}

// evaluate returns the value of a formula without temporal operators, given those of its atoms.
func evaluate(f *model.Formula, atom func(*model.Formula) bool) bool {
	done := map[*model.Formula]bool{}
	var value func(f *model.Formula) bool
	value = func(f *model.Formula) bool {
		result, ok := done[f]
		if ok {
			return result
		}
		switch f.Op {
		case model.True, model.False:
			return f.Op == model.True
		case model.Not:
			result = !value(f.Left)
		case model.And:
			result = value(f.Left) && value(f.Right)
		case model.Or:
			result = value(f.Left) || value(f.Right)
		case model.Implies:
			result = !value(f.Left) || value(f.Right)
		case model.Iff:
			result = value(f.Left) == value(f.Right)
		default:
			return atom(f)
		}
		done[f] = result
		return result
	}
	return value(f)
}

func onEmptyTrace(f *model.Formula) bool {
	return evaluate(f, func(*model.Formula) bool { return false })
}

// subjects returns the services whose states a formula sees.
func subjects(f *model.Formula) map[string]bool {
	names, seen := map[string]bool{}, map[*model.Formula]bool{}
	var visit func(f *model.Formula)
	visit = func(f *model.Formula) {
		if f == nil || seen[f] {
			return
		}
		seen[f] = true
		if f.Op == model.InState || f.Op == model.InRange {
			names[f.Service] = true
		}
		visit(f.Left)
		visit(f.Right)
	}
	visit(f)
	return names
}

// soleSubject returns the service that a condition is about, unless it is about several.
func soleSubject(condition *model.Formula) (service string, ok bool) {
	names := subjects(condition)
	for service = range names {
		break
	}
	return service, len(names) == 1
}

// Split returns formulas whose conjunction is f. It takes apart one that sees the states of several
// services as far as it can, since the letters of the parts add up where those of the whole multiply.
func Split(f *model.Formula) []*model.Formula {
	if len(subjects(f)) < 2 {
		return []*model.Formula{f}
	}
	var parts []*model.Formula
	seen := map[model.Formula]bool{}
	var visit func(f *model.Formula)
	visit = func(f *model.Formula) {
		if seen[*f] {
			return
		}
		seen[*f] = true
		switch {
		case f.Op == model.And:
			visit(f.Left)
			visit(f.Right)
		case f.Op == model.Always && f.Left.Op == model.And:
			visit(&model.Formula{Op: model.Always, Left: f.Left.Left})
			visit(&model.Formula{Op: model.Always, Left: f.Left.Right})
		default:
			parts = append(parts, f)
		}
	}
	visit(f)
	return parts
}
