package decompose

import (
	"math/big"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/intern"
	"example.com/compc/solver/internal/optimum"
	"example.com/compc/solver/internal/problem"
)

// A driver with more states, or with more options than so many a state and a few to spare, does not
// fix the order of the jobs.
const (
	maxDriverStates = 1 << 18
	optionsPerState = 3
	spareOptions    = 1 << 12
)

// An option is a job, a move of a driving unit, or else the stop, after which the parts only have
// to reach final states.
type option struct {
	part    *part
	job     int32
	move    *problem.Move
	targets []int32

	// These are set once the driver is solved. The successors are the targets that can succeed, and
	// prob has their probabilities given success. A regret of 0 is nil.
	successors []int32
	prob       []*big.Rat
	regret     *big.Rat
	// stays tells that it leaves the driver where it is, and so concerns no other part.
	stays bool
}

func (o *option) stops() bool { return o.part == nil && o.move == nil }

// A driver has the states of a graph.
type driver struct {
	*division
	budget *budget.Budget
	states *keys
	// options are by state. Once the driver is solved, they are those that keep its probability,
	// with the course's first.
	options [][]*option
	// allowed tells the chores that may occur in every state.
	allowed []bool
	// base has the base price of each job.
	base []*big.Rat

	criterion optimum.Criterion
	verdict   model.Verdict
	values    optimum.Values
	// cycles tells that the course may go on for ever.
	cycles bool
	// branches tells that some option has outcomes that lead to different states.
	branches bool
	// gamble is the greatest chance of success of an option that was left out for losing some.
	gamble *big.Rat
	// dearest is the greatest cost from any state.
	dearest *big.Rat
	// chooses has the parts of which some state offers several jobs.
	chooses map[*part]bool
}

// keys numbers pairs of a head and the states of some units, from graph.First.
type keys struct {
	table   *intern.Table
	head    intern.Field
	fields  []intern.Field
	scratch []uint64
}

func newKeys(b *budget.Budget, p *problem.Problem, units []int32) *keys {
	var layout intern.Layout
	k := &keys{head: layout.Field(1<<31 - 1)}
	for _, u := range units {
		k.fields = append(k.fields, layout.Field(len(p.Units[u].States)-1))
	}
	k.table, k.scratch = intern.New(b, layout.Width()), make([]uint64, layout.Width())
	return k
}

func (k *keys) len() int32           { return graph.First + int32(k.table.Len()) }
func (k *keys) key(s int32) []uint64 { return k.table.Key(s - graph.First) }

// add numbers the scratch key with a head.
func (k *keys) add(head int32) int32 {
	k.head.Set(k.scratch, head)
	id, _ := k.table.Add(k.scratch)
	return graph.First + id
}

// newDriver returns a driver that has only its start, which is graph.First.
func newDriver(b *budget.Budget, division *division) *driver {
	a := division.Automaton
	d := &driver{
		division: division, budget: b, states: newKeys(b, division.Problem, division.driving),
		options: make([][]*option, graph.First), allowed: make([]bool, a.Letters),
	}
	for letter := range d.allowed {
		d.allowed[letter] = d.isChore(int32(letter))
	}
	d.states.add(a.Start)
	return d
}

// exploreDriver returns nil if the driver is too large.
func exploreDriver(b *budget.Budget, division *division) *driver {
	d, count := newDriver(b, division), 0
	for s := int32(graph.First); s < d.states.len(); s++ {
		d.options = budget.Append(b, d.options, d.expand(s))
		count += len(d.options[s])
		if s > maxDriverStates || count > optionsPerState*int(s)+spareOptions {
			return nil
		}
		b.Reserve(192 * len(d.options[s]))
	}
	return d
}

// task returns the automaton's state within a state.
func (d *driver) task(s int32) int32 { return d.states.head.Get(d.states.key(s)) }

func (d *driver) expand(s int32) (options []*option) {
	key, task := slices.Clone(d.states.key(s)), d.task(s)
	after := func(letter int32) int32 {
		d.budget.Tick(4 * budget.Lookup)
		if next := d.Automaton.Step(task, letter); next != automaton.Dead {
			return d.states.add(next)
		}
		return graph.Fail
	}
	final := true
	for i, u := range d.driving {
		state := d.Units[u].States[d.states.fields[i].Get(key)]
		final = final && state.Final
		for _, move := range state.Moves {
			o := &option{move: move, targets: make([]int32, len(move.Targets))}
			for k, target := range move.Targets {
				if target != problem.Doomed {
					copy(d.states.scratch, key)
					d.states.fields[i].Set(d.states.scratch, target)
					o.targets[k] = after(move.Letters[k])
				}
			}
			if slices.ContainsFunc(o.targets, func(t int32) bool { return t != graph.Fail && t != s }) {
				options = append(options, o)
			}
		}
	}
	for letter, effect := range d.effectsIn(task) {
		if p := d.owner[letter]; p != nil && effect&automaton.Allowed != 0 {
			copy(d.states.scratch, key)
			options = append(options, &option{part: p, job: int32(letter), targets: []int32{after(int32(letter))}})
		}
	}
	if final && d.Automaton.Accepting(task) {
		options = slices.Insert(options, 0, &option{targets: []int32{graph.Goal}})
	}
	return options
}

// effectsIn returns the effects in a state of the automaton, and notes the chores that it forbids.
func (d *driver) effectsIn(task int32) []automaton.Effect {
	effects := d.Automaton.Effects(task)
	for letter, effect := range effects {
		d.allowed[letter] = d.allowed[letter] && effect&(automaton.Allowed|automaton.Moves) == automaton.Allowed
	}
	return effects
}

// allows reports whether a chore may be done in a state.
func (d *driver) allows(s, chore int32) bool {
	return d.allowed[chore] || d.Automaton.Step(d.task(s), chore) == d.task(s)
}
