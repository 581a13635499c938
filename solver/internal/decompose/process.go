package decompose

import (
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/problem"
	"example.com/compc/solver/internal/slab"
)

// maxProcessStates bounds the graph of one part.
const maxProcessStates = 1 << 20

// A process is the graph of one part and the driver, from graph.First.
//
// It has only the driver's states that matter to the part, its stations: where the part may get a
// job, and where the driver branches, chooses or stops. Chores wait for a station at which something
// is decided. That loses nothing, since until then no one acts on their outcomes. The exception is
// a chore that is the only move of a unit which is not final. It is done right after the job, as in
// product.ForcedMoves, which keeps the cell's values few.
type process struct {
	*part
	budget *budget.Budget
	driver *driver
	// states have a head of twice the driver's state, plus 1 while forced chores are being done.
	states   *keys
	stations map[int32]int32
	graph    graph.Graph
	// meanings has what each label stands for, and labels the reverse.
	meanings []meaning
	labels   map[meaning]int32
	// course is the graph without the choices that leave the course, and verdict is its own.
	course  *graph.Graph
	verdict model.Verdict
}

// A meaning is a move with a label of the problem or, if that is graph.Link, an option of the driver.
type meaning struct {
	label int32
	// option is set for the driver's options, and for jobs that have a regret.
	option    *option
	job       int32
	offCourse bool
}

// newProcess returns nil if the graph is too large.
func newProcess(b *budget.Budget, d *driver, part *part) *process {
	p := &process{
		part: part, budget: b, driver: d, states: newKeys(b, d.Problem, part.units), stations: map[int32]int32{},
		graph:    graph.Graph{Labels: graph.NewLabels(), Rows: make([][]int32, graph.First)},
		meanings: []meaning{graph.Link: {}}, labels: map[meaning]int32{},
	}
	p.states.add(2 * p.station(graph.First))
	var row []int32
	rows := slab.Arena[int32]{Budget: b}
	for s := int32(graph.First); s < p.states.len(); s++ {
		if s > maxProcessStates {
			return nil
		}
		row = p.expand(row[:0], s)
		b.Tick(budget.Lookup * len(row))
		p.graph.Rows = budget.Append(b, p.graph.Rows, append(rows.Make(len(row))[:0], row...))
	}
	p.course = &p.graph
	if p.mayLeaveCourse() {
		p.course = p.graph.Filter(b, func(_ int32, c graph.Choice) bool { return !p.meanings[c.Label()].offCourse })
	}
	scratch := b.Scope()
	defer scratch.Close()
	p.verdict = p.course.Verdict(scratch, p.course.Regions(scratch), graph.First)
	return p
}

func (p *process) mayLeaveCourse() bool {
	return slices.ContainsFunc(p.meanings, func(m meaning) bool { return m.offCourse })
}

// matters reports whether an option can make a difference to the part.
func (p *process) matters(o *option) bool {
	return o.part == p.part || !o.stays
}

// decides reports whether the part has anything to decide in a state of the driver.
func (p *process) decides(s int32) bool {
	options := p.driver.options[s]
	return options[0].part == p.part || options[0].stops() || slices.ContainsFunc(options[1:], p.matters)
}

// station returns the first station from a state of the driver on.
func (p *process) station(from int32) int32 {
	s, known := p.stations[from]
	if known {
		return s
	}
	for s = from; !p.decides(s) && !differ(p.driver.options[s][0].successors); {
		p.budget.Tick(8)
		s = p.driver.options[s][0].successors[0]
	}
	p.budget.Reserve(budget.MapEntry)
	p.stations[from] = s
	return s
}

// place returns the driver's state within a state, and whether forced chores are being done there.
func (p *process) place(s int32) (at int32, forced bool) {
	head := p.states.head.Get(p.states.key(s))
	return head / 2, head%2 == 1
}

func (p *process) unitState(key []uint64, i int) *problem.State {
	return &p.driver.Units[p.units[i]].States[p.states.fields[i].Get(key)]
}

func (p *process) isFinal(key []uint64) bool {
	for i := range p.units {
		if !p.unitState(key, i).Final {
			return false
		}
	}
	return true
}

// forcedChore returns the first unit that has one, with that move, or else nil.
func (p *process) forcedChore(key []uint64) (int, *problem.Move) {
	for i := range p.units {
		if state := p.unitState(key, i); !state.Final && len(state.Moves) == 1 && p.driver.allowed[state.Moves[0].Letters[0]] {
			return i, state.Moves[0]
		}
	}
	return 0, nil
}

// enter numbers the scratch key with the driver in a state. Forced chores come first if asked,
// unless the course stops there: all parts then finish in turn.
func (p *process) enter(at int32, forcedFirst bool) int32 {
	if forcedFirst && !p.driver.options[at][0].stops() {
		if _, chore := p.forcedChore(p.states.scratch); chore != nil {
			return p.states.add(2*at + 1)
		}
	}
	at = p.station(at)
	if p.driver.options[at][0].stops() && p.isFinal(p.states.scratch) {
		return graph.Goal
	}
	return p.states.add(2 * at)
}

func (p *process) expand(row []int32, s int32) []int32 {
	key := p.states.key(s)
	at, forced := p.place(s)
	if forced {
		i, chore := p.forcedChore(key)
		row = p.appendMove(row, key, i, chore, meaning{label: chore.Label}, at, true)
		if p.driver.Worth != nil {
			// The chore is wasted if the run is given up later, so the relaxation may put it off.
			copy(p.states.scratch, key)
			row = append(row, ^p.label(meaning{offCourse: true}), p.enter(at, false))
		}
		return row
	}
	options := p.driver.options[at]
	for k, o := range options {
		switch {
		case o.stops() && p.isFinal(key):
			row = append(row, ^int32(graph.Link), graph.Goal)
		case o.part == p.part:
			m := meaning{job: o.job, offCourse: k > 0}
			if o.regret != nil {
				m.option = o
			}
			row = p.appendJobs(row, key, m, o.successors[0])
		case !o.stops() && p.matters(o):
			row = append(row, ^p.label(meaning{option: o, offCourse: k > 0}))
			for _, t := range o.successors {
				copy(p.states.scratch, key)
				row = append(row, p.enter(t, false))
			}
		}
	}
	if p.decides(at) {
		row = p.appendChores(row, key, at)
	}
	return row
}

func (p *process) appendJobs(row []int32, key []uint64, m meaning, next int32) []int32 {
	for i := range p.units {
		for _, move := range p.unitState(key, i).Moves {
			if move.Letters[0] == m.job {
				m.label = move.Label
				row = p.appendMove(row, key, i, move, m, next, true)
			}
		}
	}
	return row
}

// appendChores adds them all. On the course they are done only in the part's own turn.
func (p *process) appendChores(row []int32, key []uint64, at int32) []int32 {
	course := p.driver.options[at][0]
	for i := range p.units {
		for _, move := range p.unitState(key, i).Moves {
			if chore := move.Letters[0]; p.driver.isChore(chore) && p.driver.effects[chore]&automaton.Barred == 0 {
				onCourse := (course.part == p.part || course.stops()) && p.driver.allows(at, chore)
				row = p.appendMove(row, key, i, move, meaning{label: move.Label, offCourse: !onCourse}, at, false)
			}
		}
	}
	return row
}

func (p *process) appendMove(row []int32, key []uint64, i int, move *problem.Move, m meaning, next int32, forcedFirst bool) []int32 {
	row = append(row, ^p.label(m))
	for _, target := range move.Targets {
		if target == problem.Doomed {
			row = append(row, graph.Fail)
			continue
		}
		copy(p.states.scratch, key)
		p.states.fields[i].Set(p.states.scratch, target)
		row = append(row, p.enter(next, forcedFirst))
	}
	return row
}
