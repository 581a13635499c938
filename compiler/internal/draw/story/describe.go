package story

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
)

// maxPhrase is the length past which chores are given by their totals, and not in order.
const maxPhrase = 80

func commas(n int) string { return humanize.Comma(int64(n)) }

func count(n int, noun string) string { return commas(n) + " " + english.PluralWord(n, noun, "") }

func repeated(name string, times int) string {
	if times == 1 {
		return name
	}
	return name + " ×" + commas(times)
}

// A tally counts names, in the order in which they come.
type tally struct {
	names []string
	times map[string]int
}

func (t *tally) add(name string) {
	if t.times == nil {
		t.times = map[string]int{}
	}
	if t.times[name] == 0 {
		t.names = append(t.names, name)
	}
	t.times[name]++
}

// list gives the first few names with their counts.
func (t *tally) list(most int) string {
	var items []string
	for _, name := range t.names[:min(most, len(t.names))] {
		items = append(items, repeated(name, t.times[name]))
	}
	if rest := len(t.names) - most; rest > 0 {
		items = append(items, fmt.Sprintf("%d more", rest))
	}
	return strings.Join(items, ", ")
}

// chores returns the steps between a job and the one before. The job after the last is the end.
func (t *teller) chores(job int) (steps []int) {
	from, to := 0, len(t.run)
	if job > 0 {
		from = t.jobs[job-1] + 1
	}
	if job < len(t.jobs) {
		to = t.jobs[job]
	}
	for step := from; step < to; step++ {
		if !t.hidden[t.action(step)] {
			steps = append(steps, step)
		}
	}
	return steps
}

// describe fills in a card's text.
func (t *teller) describe(c *Card) {
	if c.Kind == Gap {
		return
	}
	jobs := slices.Concat(c.rounds...)
	var steps, chores []int
	for _, job := range jobs {
		chores = append(chores, t.chores(job)...)
	}
	c.Chores = t.choresPhrase(jobs, chores)
	if c.Kind == End {
		c.Node = int(t.Start.Node)
		if len(t.run) > 0 {
			c.Node = int(t.run[len(t.run)-1].Next.Node)
		}
		c.Detours = t.detours(nil, chores, true)
		return
	}
	var services tally
	for _, job := range jobs {
		steps = append(steps, t.jobs[job])
		services.add(t.Request(t.run[t.jobs[job]].At).Service)
	}
	c.Node, c.Action, c.By = int(t.run[steps[0]].At.Node), t.action(steps[0]), services.names[0]
	if len(services.names) > 1 {
		slices.SortStableFunc(services.names, func(a, b string) int { return services.times[b] - services.times[a] })
		c.By = services.list(2)
	}
	alike := !slices.ContainsFunc(steps, func(step int) bool { return t.action(step) != c.Action })
	c.Detours = t.detours(steps, chores, alike)
}

func (t *teller) choresPhrase(jobs, chores []int) string {
	if len(chores) == 0 {
		return ""
	}
	first := t.chores(jobs[0])
	sameAction := func(a, b int) bool { return t.action(a) == t.action(b) }
	switch {
	case !slices.ContainsFunc(jobs, func(job int) bool { return !slices.EqualFunc(t.chores(job), first, sameAction) }):
		return "first: " + t.inOrder(first)
	case len(first) == len(chores):
		return "at the start: " + t.inOrder(first)
	default:
		return "on the way: " + t.inTotal(chores)
	}
}

func (t *teller) inOrder(steps []int) string {
	var items []string
	for start, end := 0, 1; start < len(steps); end++ {
		if end == len(steps) || t.action(steps[end]) != t.action(steps[start]) {
			items = append(items, repeated(t.action(steps[start]), end-start))
			start = end
		}
	}
	if phrase := strings.Join(items, ", "); len(phrase) <= maxPhrase {
		return phrase
	}
	return t.inTotal(steps) + " in all"
}

func (t *teller) inTotal(steps []int) string {
	var actions tally
	for _, step := range steps {
		actions.add(t.action(step))
	}
	return actions.list(5)
}
