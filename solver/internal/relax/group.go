package relax

import (
	"math"
	"slices"

	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/problem"
	"example.com/compc/solver/internal/product"
)

// projectWork is shared by the projections of one conjunct.
const projectWork = 1 << 25

// A group is a part with some letters, and with all the services that offer them or else a
// surrogate for those. Its task is what the whole task implies of these letters alone.
type group struct {
	table
	units   []int32 // nil for a surrogate
	letters []int32
	// whole tells that the group is a component, so that landmarks add nothing to its conjuncts.
	whole bool
	space *product.Space
	graph graph.Graph

	projections  []projection
	landmarkSets []int32 // the landmark sets that lie within the letters

	// The last position: the local conjuncts' states, the units' states, and the table's entry.
	parts, states []int32
	task, entry   int32
	// refreshed is the visit that last brought it there.
	refreshed int64
}

type projection struct {
	conjunct int
	start    []int32
}

func (g *group) local(letter int32) int32 {
	if i, found := slices.BinarySearch(g.letters, letter); found {
		return automaton.Local(i)
	}
	return automaton.Hidden
}

// solve completes a group, unless it has too many states. Without units, marginals make a surrogate.
func (r *Relaxation) solve(g *group, marginals []marginal) bool {
	a, units, letters, limit := r.space.Automaton, g.units, g.letters, r.groupStates
	g.states = make([]int32, len(units))
	if g.whole || units == nil {
		limit = maxComponentStates
	}
	var dfas []*automaton.DFA
	for _, conjunct := range a.Naming(letters) {
		if dfa, start := a.Project(conjunct, letters, projectWork/len(a.Conjuncts[conjunct].Classes)); dfa != nil {
			dfas, g.projections = append(dfas, dfa), append(g.projections, projection{conjunct, start})
		}
	}
	for _, letter := range letters {
		for _, set := range r.setsFrom[letter] {
			var members []int32
			for _, member := range r.landmarks.Sets[set] {
				members = append(members, g.local(member))
			}
			if !slices.Contains(members, automaton.Hidden) {
				g.landmarkSets = append(g.landmarkSets, set)
				if !g.whole {
					dfas = append(dfas, automaton.Awaiting(members))
				}
			}
		}
	}
	local := r.space.Subset(units, g.local)
	if units == nil {
		var renamed []int32
		var labels []graph.Label
		for _, letter := range letters {
			renamed, labels = append(renamed, g.local(letter)), append(labels, marginals[letter].label(r.objective, r.space.Objectives))
		}
		local = problem.Surrogate(renamed, labels)
		local.Objectives = r.space.Objectives
	}
	scope := r.budget.Scope()
	local.Automaton = automaton.Product(scope, dfas, int(automaton.Local(len(letters))))
	g.space = product.New(scope, local, product.Local)
	g.parts, g.task = make([]int32, len(dfas)), automaton.Dead
	r.locate(g)
	if !g.space.Explore(&g.graph, limit) {
		scope.Close()
		return false
	}
	g.extend(r.budget, &g.graph, r.objective, r.space.Objectives)
	return true
}

// locate finds the group's entry for the last state.
func (r *Relaxation) locate(g *group) {
	r.budget.Tick(32 + 2*len(g.parts))
	moved := g.task == automaton.Dead
	set := func(place *int32, value int32) {
		moved, *place = moved || *place != value, value
	}
	for i, p := range g.projections {
		set(&g.parts[i], p.start[r.space.Automaton.Part(r.space.Task(r.key), p.conjunct)])
	}
	for i, landmark := range g.landmarkSets[:len(g.parts)-len(g.projections)] {
		set(&g.parts[len(g.projections)+i], min(1, r.landmarks.Urgency[landmark]))
	}
	if moved {
		g.task = g.space.Automaton.State(g.parts)
	}
	for i, u := range g.units {
		set(&g.states[i], r.space.State(u, r.key))
	}
	if moved {
		g.entry = g.space.Compose(g.task, g.states)
	}
}

// refresh brings a group, if there is one, to the last state. Landmarks can put it in a state
// that its first solution lacked.
func (r *Relaxation) refresh(g *group) {
	if g == nil || g.refreshed == r.visits {
		return
	}
	g.refreshed = r.visits
	old := g.values[g.entry]
	r.locate(g)
	if int(g.entry) >= len(g.values) {
		g.space.Explore(&g.graph, math.MaxInt)
		g.extend(r.budget, &g.graph, r.objective, r.space.Objectives)
	}
	r.replace(old, g.values[g.entry])
}

// regret returns how much worse than the best a label is, at the group's entry.
func (g *group) regret(objective finding.Objective, label int32) (regret Estimate, taken bool) {
	if g.entry == graph.Goal {
		return Backup(objective, &g.graph.Labels[label], func(int) *Value { return Won }), false
	}
	offset := g.graph.Find(g.entry, func(c graph.Choice) bool { return c.Label() == label })
	if offset < 0 {
		return Estimate{Risk: math.MaxFloat32}, false
	}
	targets := g.graph.At(g.entry, offset).Targets()
	q := Backup(objective, &g.graph.Labels[label], func(i int) *Value { return g.values[targets[i]] })
	return q.minus(g.values[g.entry].As(objective)), g.takes(objective, g.entry, label)
}
