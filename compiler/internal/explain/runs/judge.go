package runs

import (
	"cmp"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// A judge tells good outcomes from bad.
type judge struct {
	*Set
	// compare orders states by their prospects, the better first.
	compare func(a, b int32) int
	// weight tells how common an edge is.
	weight func(state int32, outcome int) float64
	// bests has one more than each state's best outcome, once that is known.
	bests []int32
}

// newJudge takes nil flows for a task without probabilities, where what is near the start counts as
// common.
func (s *Set) newJudge(flows *Flows) judge {
	bests := budget.Make[int32](s.budget, s.Len())
	if flows != nil {
		chances := map[*model.Outcome]float64{}
		return judge{s, flows.compare, func(state int32, outcome int) float64 {
			o := &s.Transition(state).Outcomes[outcome]
			if _, ok := chances[o]; !ok {
				chances[o], _ = o.Probability.Float64()
			}
			return flows.outlooks[state].Visits * chances[o]
		}, bests}
	}
	worst, distances := s.WorstRuns(s.task.Objectives()), s.distancesToSuccess()
	return judge{s, func(a, b int32) int {
		if worst != nil {
			return worst[a].Compare(worst[b])
		}
		return cmp.Or(cmp.Compare(s.Verdict(b), s.Verdict(a)), cmp.Compare(distances[a], distances[b]))
	}, func(state int32, _ int) float64 { return 1 / float64(1+state) }, bests}
}

// best returns the outcome with the best prospects. Of equals it prefers one that gets on.
func (j judge) best(state int32) int {
	if known := j.bests[state]; known > 0 {
		return int(known - 1)
	}
	next, best := j.Successors(state), likeliest(j.Transition(state))
	for outcome, target := range next {
		if order := j.compare(target, next[best]); order < 0 || order == 0 && next[best] == state {
			best = outcome
		}
	}
	j.bests[state] = int32(best + 1)
	return best
}

// respond follows the good outcomes after a bad one, until the run is back on its course.
func (j judge) respond(state int32, outcome int) Setback {
	const most = 4
	setback := Setback{Move: MoveOf(j.Step(state, outcome)), Sequel: Diverges}
	failed, planned := j.request(state), j.onward(state)
	for at := j.Successors(state)[outcome]; ; at = j.onward(at) {
		switch asked := j.request(at); {
		case j.lost(at) && asked == request{}:
			setback.Sequel = GivesUp
		case asked == failed && j.repeats(failed, at) > j.repeats(failed, planned):
			setback.Sequel = Retries
		case asked == j.request(planned) && !j.lost(at), j.Succeeded(at):
			setback.Sequel = CarriesOn
			if later := j.nextOf(failed.service, at); later != failed.action && later != j.nextOf(failed.service, planned) {
				setback.Later = later
			}
		case len(setback.Response) < most:
			setback.Response = append(setback.Response, j.Step(at, j.best(at)))
			if asked.action != failed.action || j.lost(at) {
				continue
			}
			setback.Sequel = HandsOver
		}
		return setback
	}
}

// horizon bounds how many steps ahead the judge looks.
const horizon = 500

// onward returns the next state if all goes well.
func (j judge) onward(state int32) int32 {
	j.budget.Tick(4)
	return j.Successors(state)[j.best(state)]
}

// repeats counts how often in a row a request is made from a state on, if all goes well.
func (j judge) repeats(asked request, state int32) (count int) {
	for ; count < horizon && j.request(state) == asked; state = j.onward(state) {
		count++
	}
	return count
}

// nextOf returns a service's next action if all goes well, or "" if there is none in sight.
func (j judge) nextOf(service *model.Service, state int32) string {
	for i := 0; i < horizon && j.Transition(state) != nil; i++ {
		if asked := j.request(state); asked.service == service {
			return asked.action
		}
		state = j.onward(state)
	}
	return ""
}
