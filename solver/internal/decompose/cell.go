package decompose

import (
	"fmt"
	"strings"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/controller"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/problem"
)

// A cell remembers the states of a part's units.
type cell struct {
	*controller.Cell
	*process
	// entries has, by station, the states in which the policy can arrive there.
	entries map[int32][]int32
	// stateNames is by unit and state.
	stateNames [][]string
}

func newCell(b *budget.Budget, p solvedPart, names distinct) *cell {
	c := &cell{process: p.process, entries: map[int32][]int32{}}
	var services []string
	for _, u := range p.units {
		unit := p.driver.Units[u]
		services = append(services, unit.Members[0].Service.Name)
		c.stateNames = append(c.stateNames, stateNames(unit))
	}
	c.Cell = &controller.Cell{Name: names.of(strings.Join(services, ", ")), First: c.value(p.states.key(graph.First))}

	seen, entered := map[int32]bool{graph.First: true}, map[int32]bool{}
	enter := func(s int32) {
		at, forced := p.place(s)
		if !forced && !entered[s] && (!p.driver.options[at][0].stops() || !p.isFinal(p.states.key(s))) {
			c.entries[at], entered[s] = append(c.entries[at], s), true
		}
	}
	enter(graph.First)
	for queue := []int32{graph.First}; len(queue) > 0; queue = queue[1:] {
		b.Tick(4 * budget.Lookup)
		choice := p.Policy(queue[0])
		if choice == nil {
			continue
		}
		_, forced := p.place(queue[0])
		m := p.meanings[choice.Label()]
		arrives := forced || m.label == graph.Link || p.driver.base[m.job] != nil
		for _, t := range choice.Targets() {
			if t >= graph.First && arrives {
				enter(t)
			}
			if t >= graph.First && !seen[t] {
				seen[t], queue = true, append(queue, t)
			}
		}
	}
	return c
}

// stateNames returns a text for each state of a unit, which no comma makes ambiguous in a list.
func stateNames(unit *problem.Unit) []string {
	member, names := unit.Members[0], make([]string, len(unit.States))
	name := func(state int32, index int) {
		text := member.Service.Describe(index)
		if strings.ContainsAny(member.Service.States[index].Name, `,"(`) {
			text = fmt.Sprintf("%q", text)
		}
		names[state] = member.Service.Name + " " + text
	}
	name(0, member.Start)
	for _, state := range unit.States {
		for _, move := range state.Moves {
			step := member.Step(move)
			for k, target := range move.Targets {
				if target != problem.Doomed && names[target] == "" {
					name(target, step.Transition.Outcomes[step.Order[k]].Target)
				}
			}
		}
	}
	return names
}

// value returns the text for the units' states in a key, as in "left worn, right fresh".
func (c *cell) value(key []uint64) string {
	names := make([]string, len(c.stateNames))
	for i := range names {
		names[i] = c.stateNames[i][c.states.fields[i].Get(key)]
	}
	return strings.Join(names, ", ")
}

// distinct hands out names that differ.
type distinct map[string]bool

func (d distinct) of(name string) string {
	for d[name] {
		name += "'"
	}
	d[name] = true
	return name
}
