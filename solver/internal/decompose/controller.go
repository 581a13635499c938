package decompose

import (
	"math"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/controller"
	"example.com/compc/solver/internal/graph"
)

// maxFlat is the number of nodes up to which a controller does without memory.
const maxFlat = 20_000

// done is the value of a cell whose part has nothing left to do.
const done = "done"

// A point is what a node stands for. The course visits a part by recalling its cell, following its
// policy until the job is done, and storing its units' states.
type point struct {
	kind pointKind
	// at is a state of the driver, and state one of the part's process.
	at, state int32
	part      int
	// value is to be stored before the driver goes on.
	value string
}

type pointKind uint8

const (
	ending pointKind = iota
	driving
	recalling
	working
	storing
)

type builder struct {
	*controller.Builder[point]
	budget *budget.Budget
	driver *driver
	parts  []solvedPart
	index  map[*part]int
	cells  []*cell
}

// controller returns the orchestrator that follows the course and the parts' policies.
func (a *attempt) controller(b *budget.Budget, parts []solvedPart) []controller.Node {
	c := &builder{Builder: controller.NewBuilder[point](b), budget: b, driver: a.driver, parts: parts, index: map[*part]int{}}
	names := distinct{}
	for i, p := range parts {
		c.index[p.part], c.cells = i, append(c.cells, newCell(b, p, names))
	}
	nodes := c.Build(c.driverAt(graph.First), c.node)
	limit := maxFlat
	if !a.Memory {
		limit = math.MaxInt
	}
	if flat := controller.Flatten(b, nodes, limit); flat != nil {
		return flat
	}
	return nodes
}

// driverAt returns where the course goes on from a state of the driver.
func (c *builder) driverAt(at int32) point {
	if len(c.driver.options[at]) == 0 || c.driver.options[at][0].successors == nil {
		return point{kind: ending, at: graph.Fail}
	}
	switch o := c.driver.options[at][0]; {
	case o.move != nil:
		return point{kind: driving, at: at}
	case o.part != nil:
		return point{kind: recalling, at: at, part: c.index[o.part]}
	}
	return c.finish(at, 0)
}

// finish returns the visit to the first part, from one on, that may not be final at a stop.
func (c *builder) finish(at int32, from int) point {
	for i := from; i < len(c.parts); i++ {
		if len(c.cells[i].entries[at]) > 0 {
			return point{kind: recalling, at: at, part: i}
		}
	}
	return point{kind: ending, at: graph.Goal}
}

func (c *builder) node(p point) controller.Node {
	switch p.kind {
	case driving:
		o := c.driver.options[p.at][0]
		return c.Request(c.driver.Units[o.move.Unit].Members[0], o.move, func(k int) point { return c.driverAt(o.targets[k]) })
	case recalling:
		return c.recall(p)
	case working:
		return c.work(p)
	case storing:
		next := c.driverAt(p.at)
		if p.state == graph.Goal {
			next = c.finish(p.at, p.part+1)
		}
		return controller.Node{Cell: c.cells[p.part].Cell, Stores: true, Next: []controller.Edge{c.Edge(p.value, next)}}
	default:
		return controller.Node{Success: p.at == graph.Goal}
	}
}

func (c *builder) recall(p point) controller.Node {
	cell, process := c.cells[p.part], c.parts[p.part].process
	node, entries := controller.Node{Cell: cell.Cell}, cell.entries[p.at]
	// A part that is final at a stop has no entry there. Elsewhere the first entry is the default.
	otherwise := point{storing, p.at, graph.Goal, p.part, done}
	if !c.driver.options[p.at][0].stops() {
		otherwise = point{kind: ending, at: graph.Fail}
		if len(entries) > 0 {
			otherwise, entries = c.working(p.part, entries[0]), entries[1:]
		}
	}
	node.Next = append(node.Next, c.Edge(controller.Otherwise, otherwise))
	for _, s := range entries {
		node.Next = append(node.Next, c.Edge(cell.value(process.states.key(s)), c.working(p.part, s)))
	}
	return node
}

// working returns the point at which a part follows its policy from a state, or gives up.
func (c *builder) working(part int, s int32) point {
	if c.parts[part].Policy(s) == nil {
		return point{kind: ending, at: graph.Fail}
	}
	return point{kind: working, state: s, part: part}
}

func (c *builder) work(p point) controller.Node {
	part := c.parts[p.part]
	choice := part.Policy(p.state)
	at, forced := part.place(p.state)
	key, m := slices.Clone(part.states.key(p.state)), part.meanings[choice.Label()]
	first := c.driver.FirstMoves[m.label]
	i := slices.Index(part.units, first.Unit)
	move := part.unitState(key, i).Moves[first.Index]
	isJob := !c.driver.isChore(move.Letters[0])
	if isJob {
		at = c.driver.options[at][0].successors[0]
	}
	return c.Request(c.driver.Units[move.Unit].Members[0], move, func(k int) point {
		t := choice.Targets()[k]
		switch {
		case t == graph.Goal && !isJob && !forced:
			return point{storing, at, graph.Goal, p.part, done}
		case t == graph.Goal:
			return point{kind: storing, at: at, part: p.part, value: done}
		case part.Policy(t) == nil:
			return c.working(p.part, t)
		}
		if _, goesOn := part.place(t); goesOn || !isJob && !forced {
			return c.working(p.part, t)
		}
		return point{kind: storing, at: at, part: p.part, value: c.cells[p.part].value(part.states.key(t))}
	})
}
