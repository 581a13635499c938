package automaton

import (
	"fmt"
	"slices"
	"strings"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// A formula that asks the same of many services, as "press is broken" does of a family, would have
// to remember a fact about each, and would tell them all apart. So such a part of a formula becomes
// one atom, whose events do not say which service they are of.

// minFamily is the number of services from which they are taken together.
const minFamily = 4

// These atoms are the Low-th of their kind.
const (
	// opTally is a fact: at least High of some conditions hold.
	opTally model.Op = 254 + iota
	// opStepOf holds where the step is the action Name, by one of some services.
	opStepOf
)

// maxConditionText bounds the size of a condition, whose parts may be shared.
const maxConditionText = 512

// A condition is a Boolean combination of facts about one service.
type condition struct {
	service string
	// text is the same for equal conditions, and is empty if the formula is not one.
	text    string
	formula *model.Formula
	onEmpty bool // whether it holds on the empty trace
}

// A share is what one service adds to an atom about many.
type share struct {
	atom *model.Formula
	// counts is nil for a step. For a tally it is a condition, which counts where it differs from
	// its value on the empty trace.
	counts *condition
}

// families rewrites formulas.
type families struct {
	budget     *budget.Budget
	conditions map[*model.Formula]*condition
	rewritten  map[*model.Formula]*model.Formula
	atoms      map[string]*model.Formula
	shares     map[string][]share // by service
}

func newFamilies(b *budget.Budget) *families {
	return &families{b, map[*model.Formula]*condition{}, map[*model.Formula]*model.Formula{}, map[string]*model.Formula{}, map[string][]share{}}
}

// connect applies a Boolean operator. It returns false for ok if op is none.
func connect(op model.Op, left, right bool) (value, ok bool) {
	switch op {
	case model.Not:
		return !left, true
	case model.And:
		return left && right, true
	case model.Or:
		return left || right, true
	case model.Implies:
		return !left || right, true
	case model.Iff:
		return left == right, true
	default:
		return false, false
	}
}

// holds reports whether a condition holds in a state of its service.
func holds(f *model.Formula, service *model.Service, state int) bool {
	if f.Left == nil {
		return service.Holds(f, state)
	}
	value, _ := connect(f.Op, holds(f.Left, service, state), f.Right != nil && holds(f.Right, service, state))
	return value
}

func (g *families) condition(f *model.Formula) *condition {
	if c, known := g.conditions[f]; known {
		return c
	}
	c := &condition{formula: f}
	if _, boolean := connect(f.Op, false, false); boolean {
		left := g.condition(f.Left)
		right := left
		if f.Right != nil {
			right = g.condition(f.Right)
		}
		if left.text != "" && right.text != "" && left.service == right.service && len(left.text)+len(right.text) <= maxConditionText {
			c.service, c.text = left.service, fmt.Sprintf("(%d %s %s)", f.Op, left.text, right.text)
			c.onEmpty, _ = connect(f.Op, left.onEmpty, right.onEmpty)
		}
	} else if atomOf(f).isFact() {
		c.service, c.text = f.Service, fmt.Sprintf("%d %q %q %d %d", f.Op, f.Service, f.Name, f.Low, f.High)
	}
	g.budget.Reserve(64 + len(c.text))
	budget.Put(g.budget, g.conditions, f, c)
	return c
}

// rewrite returns a formula that means the same, with atoms for what it asks of many services.
func (g *families) rewrite(f *model.Formula) *model.Formula {
	if f == nil || f.Left == nil {
		return f
	}
	result, known := g.rewritten[f]
	if known {
		return result
	}
	if f.Op == model.And || f.Op == model.Or {
		result = g.rewriteChain(f)
	} else {
		result = g.rewriteOperands(f, g.rewrite)
	}
	budget.Put(g.budget, g.rewritten, f, result)
	return result
}

// rewriteOperands returns f with other operands, or f itself if they are the same.
func (g *families) rewriteOperands(f *model.Formula, rewrite func(*model.Formula) *model.Formula) *model.Formula {
	changed := *f
	changed.Left, changed.Right = rewrite(f.Left), rewrite(f.Right)
	if changed == *f {
		return f
	}
	g.budget.Reserve(96)
	return &changed
}

// A kin is the operands of a chain of one operator that may become one atom.
type kin struct {
	// action is empty for conditions.
	action  string
	onEmpty bool
}

// rewriteChain replaces each large kin in a chain with an atom, at the place of its first operand.
func (g *families) rewriteChain(chain *model.Formula) *model.Formula {
	isLink := func(f *model.Formula) bool { return f.Op == chain.Op && g.condition(f).text == "" }
	kins, seen := map[kin][]*model.Formula{}, map[*model.Formula]bool{}
	var order []kin
	var collect func(*model.Formula)
	collect = func(f *model.Formula) {
		if seen[f] {
			return
		}
		seen[f] = true
		g.budget.Tick(2 * budget.Lookup)
		k := kin{onEmpty: g.condition(f).onEmpty}
		switch {
		case isLink(f):
			collect(f.Left)
			collect(f.Right)
			return
		case f.Op == model.ActionBy && chain.Op == model.Or:
			k.action = f.Name
		case g.condition(f).text == "":
			return
		}
		if kins[k] == nil {
			order = append(order, k)
		}
		kins[k] = append(kins[k], f)
	}
	collect(chain)

	neutral := &model.Formula{Op: model.False}
	if chain.Op == model.And {
		neutral.Op = model.True
	}
	replaced := map[*model.Formula]*model.Formula{}
	for _, k := range order {
		if together := g.together(chain.Op, k, kins[k]); together != nil {
			for _, operand := range kins[k] {
				replaced[operand] = neutral
			}
			replaced[kins[k][0]] = together
		}
	}
	var rebuild func(*model.Formula) *model.Formula
	rebuild = func(f *model.Formula) *model.Formula {
		switch {
		case replaced[f] != nil:
		case isLink(f):
			replaced[f] = g.rewriteOperands(f, rebuild)
		case g.condition(f).text != "":
			return f
		default:
			return g.rewrite(f)
		}
		return replaced[f]
	}
	return rebuild(chain)
}

// together returns the formula for some operands of op, or nil if they name too few services.
func (g *families) together(op model.Op, k kin, operands []*model.Formula) *model.Formula {
	var services, texts []string
	for _, f := range operands {
		c := g.condition(f)
		services, texts = append(services, max(c.service, f.Service)), append(texts, c.text)
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(services)))
	if len(distinct) < minFamily {
		return nil
	}
	if k.action != "" {
		atom, added := g.atom(model.Formula{Op: opStepOf, Name: k.action}, distinct)
		for i := 0; added && i < len(distinct); i++ {
			g.shares[distinct[i]] = append(g.shares[distinct[i]], share{atom: atom})
		}
		return atom
	}
	// No atom holds on the empty trace. If the operands do, the tally is of their negations.
	least := 1
	if (op == model.And) != k.onEmpty {
		least = len(operands)
	}
	atom, added := g.atom(model.Formula{Op: opTally, High: least, Count: len(operands)}, texts)
	for i := 0; added && i < len(operands); i++ {
		g.shares[services[i]] = append(g.shares[services[i]], share{atom, g.condition(operands[i])})
	}
	if k.onEmpty {
		return &model.Formula{Op: model.Not, Left: atom}
	}
	return atom
}

// atom returns the one that is like f and has some parts, in whichever order.
func (g *families) atom(f model.Formula, parts []string) (atom *model.Formula, added bool) {
	key := fmt.Sprint(f.Op, f.High, f.Name, "\x00", strings.Join(slices.Sorted(slices.Values(parts)), "\x00"))
	g.budget.Tick(len(key))
	if g.atoms[key] != nil {
		return g.atoms[key], false
	}
	f.Low = len(g.atoms)
	g.budget.Reserve(len(key) + 32*len(parts))
	budget.Put(g.budget, g.atoms, key, &f)
	return &f, true
}
