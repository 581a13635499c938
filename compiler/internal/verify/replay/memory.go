package replay

import (
	"example.com/compc/compiler/internal/verify/tuple"
	"example.com/compc/solver/budget"
)

// cellValues numbers the values that cells take.
type cellValues struct {
	numbers map[string]int32
	names   []string
}

func (e *explorer) cellLeaf(value string) tuple.ID {
	v := e.values
	if _, ok := v.numbers[value]; !ok {
		e.budget.Reserve(budget.MapEntry)
		v.numbers[value] = int32(len(v.names))
		v.names = append(v.names, value)
	}
	return e.tuples.Leaf(v.numbers[value], true)
}

// useMemory carries out a node that recalls or stores.
func (e *explorer) useMemory(at int32, services tuple.ID) (next int32, after tuple.ID) {
	e.budget.Tick(budget.Fraction)
	node, place := &e.nodes[at], int(e.flow.uses[at])
	if node.Recall != "" {
		value := e.tuples.Value(e.tuples.Get(services, e.flow.places, place))
		return int32(node.Recalled(e.values.names[value])), services
	}
	value, then := node.Stored()
	return int32(then), e.tuples.Set(services, e.flow.places, place, e.cellLeaf(value))
}
