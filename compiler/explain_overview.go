package compiler

import (
	"cmp"
	"encoding/json"
	"math/big"
	"slices"

	"example.com/compc/compiler/internal/explain/fold"
	"example.com/compc/compiler/internal/explain/runs"
	"example.com/compc/compiler/internal/explain/words"
	"example.com/compc/compiler/internal/verify/figure"
	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/lang/model"
)

// An Overview sums an orchestrator up. [Overview.Sections] puts it into words.
type Overview struct {
	// Jobs has each action that is asked for: those of the Run in its order, and then the others. Uses
	// are counted as the objectives are or, in a nondeterministic task, on the Run.
	Jobs []Job `json:"jobs"`
	// Setbacks has what can go wrong: first what is fatal, and then the commonest.
	Setbacks []Setback `json:"setbacks"`
	// Run is Explanation.Run with its repeats folded, and Title is that run's.
	Run   []Stretch `json:"run"`
	Title string    `json:"-"`
	// Unused names the services that no run asks for anything, though they are not withdrawn.
	Unused []string `json:"unused"`
	// Shared is an action of an unused service that the plan asks of another, if there is one.
	Shared string `json:"shared_action,omitempty"`
}

// A Job is an action, with the services that do it, the busiest first.
type Job struct {
	Action   string      `json:"action"`
	Uses     json.Number `json:"uses"`
	Services []Worker    `json:"services"`
}

// A Worker is a service, with how often it does a job.
type Worker struct {
	Service string      `json:"service"`
	Uses    json.Number `json:"uses"`
}

// A Setback is an outcome that leaves worse prospects than another would have.
type Setback struct {
	// Text spells it, as in "radio.dial -> idle". Others counts those like it that it stands for.
	Text   string `json:"text"`
	Others int    `json:"others,omitempty"`
	// Times is the expected number of them all in a run. It is empty for a nondeterministic task.
	Times json.Number `json:"times,omitempty"`
	// Response has the requests that most often follow. Varies tells that others often do.
	Response []string `json:"response"`
	Varies   bool     `json:"varies,omitempty"`
	// Then is "carries on", "tries again", "gives up", "hands over" if the last of the Response does the
	// same job, or "changes course".
	Then string `json:"then"`
	// Later is a request to the same service that it makes necessary further on.
	Later string `json:"later,omitempty"`
	Location
}

// A Stretch is a request, as in "radio.dial", or else a Body that is done several Times in a row. In
// a long run whose rounds use different services for an action, it may be that action alone.
type Stretch struct {
	Text  string    `json:"text,omitempty"`
	Times int       `json:"times,omitempty"`
	Body  []Stretch `json:"body,omitempty"`
}

var sequels = map[runs.Sequel]string{
	runs.CarriesOn: "carries on", runs.Retries: "tries again", runs.HandsOver: "hands over", runs.GivesUp: "gives up", runs.Diverges: "changes course",
}

// summarise takes nil flows for a nondeterministic task.
func (e *explainer) summarise(set *runs.Set, steps []replay.Step, uses []runs.Use, flows *runs.Flows) {
	overview := &Overview{Jobs: e.jobs(steps, uses), Setbacks: []Setback{}, Run: folded(steps), Title: e.Run.Title}
	for _, found := range set.Setbacks(flows) {
		step := replay.Step{Service: found.Service, Transition: found.Transition, Outcome: found.Outcome}
		s := Setback{Text: words.Step(step), Others: found.Others, Response: []string{}, Varies: found.Varies, Then: sequels[found.Sequel], Location: locate(step.Transition.Span)}
		if times := new(big.Rat).SetFloat64(found.Times); times != nil && times.Sign() > 0 {
			s.Times = roundedTo(figure.Exactly(times), rateDigits)
		}
		if found.Later != "" {
			s.Later = words.Request(found.Service.Name, found.Later)
		}
		for _, step := range found.Response {
			s.Response = append(s.Response, words.Request(step.Service.Name, step.Transition.Action))
		}
		overview.Setbacks = append(overview.Setbacks, s)
	}
	overview.Unused, overview.Shared = e.unused(set.Requests())
	e.Overview = overview
}

func (e *explainer) jobs(steps []replay.Step, uses []runs.Use) []Job {
	type tally struct {
		total    figure.Number
		services []*model.Service
		uses     map[*model.Service]figure.Number
	}
	var actions []string
	tallies := map[string]*tally{}
	tallyOf := func(action string) *tally {
		if tallies[action] == nil {
			tallies[action], actions = &tally{uses: map[*model.Service]figure.Number{}}, append(actions, action)
		}
		return tallies[action]
	}
	for _, step := range steps {
		tallyOf(step.Transition.Action)
	}
	for _, use := range uses {
		if times := e.times(use); times.Sign() > 0 {
			t := tallyOf(use.Transition.Action)
			if _, ok := t.uses[use.Service]; !ok {
				t.services = append(t.services, use.Service)
			}
			t.total, t.uses[use.Service] = t.total.Add(times), t.uses[use.Service].Add(times)
		}
	}
	jobs := make([]Job, len(actions))
	for i, action := range actions {
		t := tallies[action]
		slices.SortStableFunc(t.services, func(a, b *model.Service) int { return t.uses[b].Cmp(t.uses[a]) })
		jobs[i] = Job{Action: action, Uses: rounded(t.total)}
		for _, service := range t.services {
			jobs[i].Services = append(jobs[i].Services, Worker{service.Name, rounded(t.uses[service])})
		}
	}
	return jobs
}

func (e *explainer) unused(requests []runs.Move) (names []string, shared string) {
	used, asked := map[*model.Service]bool{}, map[string]bool{}
	for _, request := range requests {
		used[request.Service], asked[request.Transition.Action] = true, true
	}
	names = []string{}
	for i, service := range e.task.Services {
		if used[service] || e.task.Start.Withdrew(i) {
			continue
		}
		names = append(names, service.Name)
		for _, transition := range service.States[service.Initial].Transitions {
			if asked[transition.Action] {
				shared = cmp.Or(shared, transition.Action)
			}
		}
	}
	return names, shared
}

// folded folds a run by its requests. Where rounds differ in who does a job, and that makes it far
// longer, it folds by actions, and names a service only if no other does that action.
func folded(steps []replay.Step) []Stretch {
	shared, doers := map[string]bool{}, map[string]*model.Service{}
	for _, step := range steps {
		action := step.Transition.Action
		doers[action] = cmp.Or(doers[action], step.Service)
		shared[action] = shared[action] || doers[action] != step.Service
	}
	byRequest, size := foldBy(steps, nil)
	const short = 24
	if byAction, smaller := foldBy(steps, shared); size > short && 2*smaller < size {
		return byAction
	}
	return byRequest
}

// foldBy leaves out the services of some actions. It also returns the number of requests that are left.
func foldBy(steps []replay.Step, anonymous map[string]bool) (stretches []Stretch, size int) {
	var texts []string
	tokens, numbers := make([]int, len(steps)), map[[2]string]int{}
	for i, step := range steps {
		request := [2]string{step.Service.Name, step.Transition.Action}
		if anonymous[request[1]] {
			request[0] = ""
		}
		if _, ok := numbers[request]; !ok {
			text := words.Request(request[0], request[1])
			if anonymous[request[1]] {
				text = words.Action(request[1])
			}
			numbers[request], texts = len(texts), append(texts, text)
		}
		tokens[i] = numbers[request]
	}
	var convert func([]fold.Group) []Stretch
	convert = func(groups []fold.Group) []Stretch {
		stretches := make([]Stretch, len(groups))
		for i, group := range groups {
			if group.Body == nil {
				stretches[i].Text = texts[tokens[group.Start]]
				size++
			} else {
				stretches[i] = Stretch{Times: group.Times, Body: convert(group.Body)}
			}
		}
		return stretches
	}
	stretches = convert(fold.Repeats(tokens))
	return stretches, size
}
