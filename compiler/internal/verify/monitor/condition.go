package monitor

import (
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// A condition is a Boolean formula over services' states, in which each observation carries its
// present value. Equal conditions are equal numbers.
//
// When a service will never move again, its observations become constants and are simplified away.
// So runs that left such services in different states meet again, unless a formula can tell.
type condition int32

const (
	falsehood condition = iota
	truth
)

// A gate is the outermost operator of a condition: Not, And, Or or Iff. For InState, which stands
// for any observation, left indexes the observations and right is a constant with its value.
type gate struct {
	op          model.Op
	left, right condition
}

type circuit struct {
	gate
	holds bool
	// first and last bound the indexes of the services that it observes.
	first, last int
}

// A sighting is the news that a service is in a state or, if that is settled, stays where it is.
type sighting struct{ service, state int }

const settled = -1

type conditions struct {
	budget   *budget.Budget
	services []*model.Service
	// places is made at the first observation, since many monitors of one formula may be wanted.
	places map[string]int
	// observations lists InState and InRange formulas, each once.
	observations []model.Formula
	numbers      map[model.Formula]condition
	circuits     []circuit
	unique       map[gate]condition
	updates      map[update]condition
}

type update struct {
	condition
	sighting
}

func newConditions(b *budget.Budget, services []*model.Service) *conditions {
	return &conditions{
		budget: b, services: services, numbers: map[model.Formula]condition{},
		circuits: []circuit{{first: len(services), last: -1}, {holds: true, first: len(services), last: -1}},
		unique:   map[gate]condition{}, updates: map[update]condition{},
	}
}

func (c *conditions) intern(made circuit) condition {
	id, ok := c.unique[made.gate]
	if !ok {
		c.budget.Reserve(2 * budget.MapEntry)
		id = condition(len(c.circuits))
		c.circuits, c.unique[made.gate] = append(c.circuits, made), id
	}
	return id
}

func constant(holds bool) condition {
	if holds {
		return truth
	}
	return falsehood
}

// observe returns an InState or InRange formula, with its value in the service's initial state.
func (c *conditions) observe(f *model.Formula) condition {
	number, ok := c.numbers[*f]
	if !ok {
		number = condition(len(c.observations))
		c.observations, c.numbers[*f] = append(c.observations, *f), number
	}
	if c.places == nil {
		c.places = map[string]int{}
		for i, service := range c.services {
			c.places[service.Name] = i
		}
	}
	place := c.places[f.Service]
	return c.observed(number, sighting{place, c.services[place].Initial})
}

func (c *conditions) observed(number condition, seen sighting) condition {
	holds := c.services[seen.service].Holds(&c.observations[number], seen.state)
	return c.intern(circuit{gate{model.InState, number, constant(holds)}, holds, seen.service, seen.service})
}

func (c *conditions) not(x condition) condition {
	operand := c.circuits[x]
	if x <= truth {
		return constant(!operand.holds)
	}
	return c.intern(circuit{gate{model.Not, x, falsehood}, !operand.holds, operand.first, operand.last})
}

// join takes And, Or or Iff.
func (c *conditions) join(op model.Op, x, y condition) condition {
	if y <= truth {
		x, y = y, x
	}
	switch {
	case x == truth && op != model.Or, x == falsehood && op == model.Or:
		return y
	case x == falsehood && op == model.Iff:
		return c.not(y)
	case x <= truth:
		return x
	}
	left, right := c.circuits[x], c.circuits[y]
	var holds bool
	switch op {
	case model.And:
		holds = left.holds && right.holds
	case model.Or:
		holds = left.holds || right.holds
	default:
		holds = left.holds == right.holds
	}
	return c.intern(circuit{gate{op, x, y}, holds, min(left.first, right.first), max(left.last, right.last)})
}

// joinAll makes a balanced tree, so that news of one of n services takes log n steps.
func (c *conditions) joinAll(op model.Op, operands []condition) condition {
	if len(operands) == 1 {
		return operands[0]
	}
	half := len(operands) / 2
	return c.join(op, c.joinAll(op, operands[:half]), c.joinAll(op, operands[half:]))
}

// after returns a condition with the news worked in.
func (c *conditions) after(x condition, seen sighting) condition {
	old := c.circuits[x]
	switch {
	case seen.service < old.first || seen.service > old.last:
		return x
	case old.op == model.InState && seen.state == settled:
		return old.right
	case old.op == model.InState:
		return c.observed(old.left, seen)
	case old.op == model.Not:
		return c.not(c.after(old.left, seen))
	}
	result, ok := c.updates[update{x, seen}]
	if !ok {
		result = c.join(old.op, c.after(old.left, seen), c.after(old.right, seen))
		budget.Put(c.budget, c.updates, update{x, seen}, result)
	}
	return result
}

// watched calls visit with the service of each observation in a condition.
func (c *conditions) watched(x condition, seen map[condition]bool, visit func(service int)) {
	if x <= truth || seen[x] {
		return
	}
	seen[x] = true
	c.budget.Tick(1)
	made := c.circuits[x]
	if made.op == model.InState {
		visit(made.first)
		return
	}
	c.watched(made.left, seen, visit)
	c.watched(made.right, seen, visit)
}
