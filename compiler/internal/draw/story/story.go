// Package story tells a plan that is too large to draw whole by its likeliest run.
//
// A job is a step that gets a card. A chore is a step that only prepares for one, such as a set-up
// or a robot's move, and is noted on the card of the next job. Jobs that repeat share their cards.
// Each card also tells how the plan answers the outcomes that this run does not have (detour.go).
package story

import (
	"example.com/compc/compiler/internal/explain/fold"
	"example.com/compc/compiler/internal/study/plan"
	"example.com/compc/lang/model"
)

// A Kind is what a card stands for.
type Kind int

// The kinds.
const (
	Job Kind = iota
	// Gap stands for cards that are left out.
	Gap
	// End is the last card.
	End
)

// A Card is a job, or the same jobs in each round of a loop. Its text is raw.
type Card struct {
	Kind Kind
	// Node is the orchestrator's node for the first of its jobs, and Action what that asks for.
	Node   int
	Action string
	// Title names the job, and By the services that do it.
	Title, By string
	// Chores is a phrase, and Detours has one for each other outcome.
	Chores  string
	Detours []string
	// Loop is shared by the cards of one loop, and nil outside any.
	Loop *Loop

	// rounds has, for each round, the indexes of its jobs.
	rounds [][]int
	// cards counts those that a gap stands for.
	cards int
}

// A Loop is gone through so many times.
type Loop struct{ Times int }

// A Story is a run that succeeds.
type Story struct {
	// Heading tells which run it is.
	Heading string
	Cards   []Card
}

// A teller holds a run, divided into jobs and chores.
type teller struct {
	*plan.Guide
	run    []plan.Step
	hidden map[string]bool
	// jobs indexes the run, and first has the first place there of each job's action.
	jobs  []int
	first map[string]int
}

// Tell returns the story of a plan in at most maxCards cards, which must be 3 or more, or nil if it
// finds no run that succeeds. It leaves out the hidden actions.
func Tell(g *plan.Guide, hidden map[string]bool, maxCards int) *Story {
	run, proven, found := g.Likeliest()
	if !found {
		return nil
	}
	t := &teller{Guide: g, run: run, hidden: hidden}
	cards := t.choose(maxCards)
	if len(cards) > maxCards {
		cards = foldAlike(cards)
	}
	cards = Shorten(cards, maxCards)
	for i := range cards {
		t.describe(&cards[i])
	}
	return &Story{t.heading(proven), cards}
}

func (t *teller) heading(proven bool) string {
	which := "A run that succeeds"
	switch {
	case proven && t.Stochastic:
		which = "The likeliest run that succeeds"
	case proven:
		which = "A shortest run that succeeds"
	case t.Stochastic:
		which = "A likely run that succeeds"
	}
	return which + ", in " + count(len(t.run), "step")
}

func (t *teller) action(step int) string { return t.Request(t.run[step].At).Action }

// choose settles what the chores are. They are the actions that the task ignores, if few cards are
// then left. Next it tries those that the task does not name, and last those that recur.
func (t *teller) choose(maxCards int) []Card {
	times, ignored := map[string]int{}, map[string]bool{}
	for step := range t.run {
		times[t.action(step)]++
	}
	named := map[string]bool{}
	if t.Task != nil {
		named = namedActions(t.Task)
		for _, action := range t.Task.Ignored {
			ignored[action] = true
		}
	}
	isJob := func(action string) bool { return !ignored[action] }
	cards := t.divide(isJob)
	if len(cards) <= maxCards/2 {
		return cards
	}
	isNamed := func(action string) bool { return named[action] && !ignored[action] }
	if fewer := t.divide(isNamed); len(t.jobs) > 0 && len(fewer) < len(cards) {
		cards, isJob = fewer, isNamed
	}
	if len(foldAlike(cards)) > maxCards {
		const leastJobs = 2
		fewer := t.divide(func(action string) bool { return isJob(action) && times[action] == 1 })
		if len(t.jobs) >= leastJobs && len(foldAlike(fewer)) <= maxCards {
			return fewer
		}
	}
	return t.divide(isJob)
}

func namedActions(task *model.Task) map[string]bool {
	named, seen := map[string]bool{}, map[*model.Formula]bool{}
	var visit func(f *model.Formula)
	visit = func(f *model.Formula) {
		if f == nil || seen[f] {
			return
		}
		seen[f] = true
		if f.Op == model.Action || f.Op == model.ActionBy {
			named[f.Name] = true
		}
		visit(f.Left)
		visit(f.Right)
	}
	for _, requirement := range task.Requirements {
		visit(requirement.Formula)
	}
	return named
}

// divide finds the jobs, and returns their cards with no text but the titles.
func (t *teller) divide(isJob func(action string) bool) []Card {
	t.jobs, t.first = nil, map[string]int{}
	var tokens []int
	for step := range t.run {
		action := t.action(step)
		if !isJob(action) || t.hidden[action] {
			continue
		}
		if _, ok := t.first[action]; !ok {
			t.first[action] = step
		}
		t.jobs, tokens = append(t.jobs, step), append(tokens, t.first[action])
	}
	var cards []Card
	for _, group := range fold.Repeats(tokens) {
		if group.Period == 1 {
			cards = append(cards, t.card(group, fold.Group{Times: 1}, nil))
			continue
		}
		loop := &Loop{group.Times}
		for _, part := range group.Body {
			cards = append(cards, t.card(part, group, loop))
		}
	}
	return append(cards, Card{Kind: End, Title: "success", rounds: [][]int{{len(t.jobs)}}})
}

// card returns that of a part of each round of a group.
func (t *teller) card(part, group fold.Group, loop *Loop) Card {
	c := Card{Title: t.title(part), Loop: loop, rounds: make([][]int, group.Times)}
	for round := range c.rounds {
		for i := range part.Times * part.Period {
			c.rounds[round] = append(c.rounds[round], part.Start+round*group.Period+i)
		}
	}
	return c
}

func (t *teller) title(group fold.Group) string {
	first, last := t.action(t.jobs[group.Start]), t.action(t.jobs[group.Start+group.Period-1])
	switch group.Period {
	case 1:
		return repeated(first, group.Times)
	case 2:
		return repeated("("+first+", "+last+")", group.Times)
	default:
		return repeated("("+first+" … "+last+")", group.Times)
	}
}
