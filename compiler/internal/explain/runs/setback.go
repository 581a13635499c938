package runs

import (
	"slices"

	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
	"example.com/compc/solver/budget"
)

// A Sequel is how a response to a setback ends.
type Sequel int

// The sequels.
const (
	// CarriesOn means that the next request is the one that a good outcome would have led to.
	CarriesOn Sequel = iota
	// Retries means that it is the one that went wrong, and HandsOver that the response's last step
	// has asked another service for that action.
	Retries
	HandsOver
	GivesUp
	// Diverges means that the run has not come back to its course within a few steps.
	Diverges
)

// A Setback is an outcome that leaves worse prospects than another of its transition would have. It
// stands for that outcome wherever the source's transition is instantiated.
type Setback struct {
	// Move is the commonest instance, and Others counts the others that are written or named apart.
	Move
	Others int
	// Times is the expected number of them all in a run. It is 0 without probabilities.
	Times float64
	// Response is what most often follows the Move. Varies tells that it often begins otherwise.
	Response []replay.Step
	Sequel   Sequel
	Varies   bool
	// Later is an action that the service is asked for further on, and would not be otherwise.
	Later string
	// Fatal tells that success is then out of reach.
	Fatal bool
}

// A request is an action of a service, in any state.
type request struct {
	service *model.Service
	action  string
}

func (s *Set) request(state int32) request {
	if at := s.State(state); at.Transition != nil {
		return request{at.Service, at.Transition.Action}
	}
	return request{}
}

// Setbacks lists what can go wrong while success is in reach: first what is fatal, and then by how
// often it happens. The flows are nil for a task without probabilities.
func (s *Set) Setbacks(flows *Flows) []Setback {
	type kind struct {
		span    source.Span
		outcome int
		fatal   bool
	}
	type tally struct {
		requests map[request]bool
		total    float64
		// edges has, for each request that goes wrong and the one that follows, the weight and the
		// commonest state.
		edges map[[2]request]*edge
		top   *edge
	}
	j, tallies := s.newJudge(flows), map[kind]*tally{}
	var kinds []kind
	for state := range int32(s.Len()) {
		s.budget.Tick(budget.Lookup)
		next := s.Successors(state)
		if len(next) < 2 || s.lost(state) || s.echo(state) {
			continue
		}
		best := next[j.best(state)]
		for outcome, target := range next {
			if j.compare(target, best) == 0 {
				continue
			}
			k := kind{s.Transition(state).Span, outcome, s.lost(target)}
			if tallies[k] == nil {
				tallies[k], kinds = &tally{requests: map[request]bool{}, edges: map[[2]request]*edge{}}, append(kinds, k)
			}
			t, pair, weight := tallies[k], [2]request{s.request(state), s.request(target)}, j.weight(state, outcome)
			if t.edges[pair] == nil {
				s.budget.Reserve(192)
				t.edges[pair], t.requests[pair[0]] = &edge{state: state, weight: weight}, true
			}
			e := t.edges[pair]
			e.add(state, weight)
			t.total += weight
			if t.top == nil || e.total > t.top.total {
				t.top = e
			}
		}
	}
	setbacks := make([]Setback, len(kinds))
	for i, k := range kinds {
		t := tallies[k]
		setbacks[i] = j.respond(t.top.state, k.outcome)
		setbacks[i].Others, setbacks[i].Fatal = len(t.requests)-1, k.fatal
		if flows != nil {
			setbacks[i].Times = t.total
		}
		for pair, e := range t.edges {
			const rarely = 0.1
			rival := e != t.top && pair[0] == s.request(t.top.state) && e.total > rarely*t.top.total
			setbacks[i].Varies = setbacks[i].Varies || rival
		}
	}
	setbacks = merge(setbacks)
	slices.SortStableFunc(setbacks, func(a, b Setback) int {
		if a.Fatal != b.Fatal {
			return map[bool]int{true: -1, false: 1}[a.Fatal]
		}
		return roughly(b.Times, a.Times)
	})
	return setbacks
}

// merge joins the setbacks of one request that get the same response, each into the commonest. A
// service that spells out many like states would otherwise have one for each.
func merge(setbacks []Setback) []Setback {
	type kind struct {
		failed, response request
		sequel           Sequel
	}
	slices.SortStableFunc(setbacks, func(a, b Setback) int { return roughly(b.Times, a.Times) })
	var merged []Setback
	places := map[kind]int{}
	for _, s := range setbacks {
		k := kind{failed: request{s.Service, s.Transition.Action}, sequel: s.Sequel}
		if len(s.Response) > 0 {
			k.response = request{s.Response[0].Service, s.Response[0].Transition.Action}
		}
		if i, ok := places[k]; ok && merged[i].Transition != s.Transition && merged[i].Fatal == s.Fatal {
			merged[i].Times += s.Times
			merged[i].Others += 1 + s.Others
		} else {
			places[k], merged = len(merged), append(merged, s)
		}
	}
	return merged
}

// An edge tallies some edges, and remembers the state from which the commonest leaves.
type edge struct {
	state         int32
	weight, total float64
}

func (e *edge) add(state int32, weight float64) {
	e.total += weight
	if weight > e.weight {
		e.state, e.weight = state, weight
	}
}
