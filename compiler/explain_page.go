package compiler

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"example.com/compc/compiler/internal/draw/page"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// What a page shows at most.
const (
	pageRows     = 14
	pageServices = 12
)

// A Page is one offline HTML file with tasks' answers and explanations, pictures, and orchestrators
// to step through. Make one with [NewPage], and add each task under its own budget.
type Page struct {
	page     page.Page
	maxNodes int
}

// NewPage returns a page that draws the services, or the first few of different kinds. Its
// pictures are cut to maxNodes, as a [Picture] is.
func NewPage(title string, services []*model.Service, maxNodes int) *Page {
	p := &Page{page.Page{Title: title, ServiceCount: len(services)}, maxNodes}
	var firsts, copies []*model.Service
	// The instances of a template, and the members of an array, have their states in one place.
	kinds := map[source.Span]bool{}
	for _, service := range services {
		if kind := service.States[0].Span; kinds[kind] {
			copies = append(copies, service)
		} else {
			kinds[kind], firsts = true, append(firsts, service)
		}
	}
	if len(services) > pageServices {
		services = slices.Concat(firsts, copies)[:pageServices]
	}
	for _, service := range services {
		p.page.Services = append(p.page.Services, DrawService(service, maxNodes).graph)
	}
	return p
}

// Add explains a task on the page. If a budget runs out, the page says so and shows what is proven,
// and complete is false. The error is that of [Explain].
func (p *Page) Add(ctx context.Context, task *model.Task, options Options) (complete bool, err error) {
	e, err := explain(ctx, task, options)
	if err != nil {
		return false, err
	}
	answer := Settle(ctx, task, e.answer, options)
	part := page.Task{
		Name: task.Name, Verdict: answer.Verdict.String(), Summary: answer.Summary(),
		Values: answer.pageValues(options.Exact), Explanation: e.Brief(pageRows),
	}
	if e.orchestrator != nil {
		part.Orchestrator = DrawOrchestrator(e.orchestrator, p.maxNodes).graph
	}
	if e.runs != nil {
		var chance func(*big.Rat) string
		if answer.Stochastic {
			chance = func(x *big.Rat) string { return roundBelowOne(x, briefDigits).String() }
		}
		part.Walk = page.NewWalk(e.runs, e.orchestrator, chance)
	}
	automaton, stopped := DrawAutomaton(ctx, task, p.maxNodes, options)
	if e.stop(stopped); stopped == nil {
		part.Automaton = automaton.graph
	}

	if e.Unfinished != "" {
		part.Warnings = append(part.Warnings, fmt.Sprintf("The work was stopped (%s). What is shown is proven, and the rest is left out.", stopWords[e.Unfinished]))
	}
	if answer.LowerBound {
		part.Warnings = append(part.Warnings, "These are lower bounds from `--automaton nfa`. The default automaton may do better.")
	}
	for _, d := range answer.Diagnostics(task) {
		if d.Severity != diag.Hint {
			part.Warnings = append(part.Warnings, fmt.Sprintf("Line %d: %s.", d.Span.Position().Line, d.Message))
		}
	}
	p.page.Tasks = append(p.page.Tasks, part)
	return e.Unfinished == "", nil
}

// HTML returns the page.
func (p *Page) HTML() ([]byte, error) { return p.page.HTML() }

func (a *Answer) pageValues(exact bool) []page.Value {
	list := []page.Value{{Name: "verdict", Text: verdictRange(a.verdicts())}}
	if atLeast, atMost := a.verdicts(); atLeast == model.Impossible && atMost == model.Realizable {
		list[0].Text = model.Unknown.String()
	}
	add := func(name, symbol string, value *interval) {
		text := strings.TrimPrefix(value.brief(symbol, " = "), symbol+" = ")
		if value.proven() {
			text = strings.TrimPrefix(text, symbol+" ")
		}
		if fraction := value.fraction(); exact && fraction != nil && *fraction != text {
			text = *fraction + " (" + text + ")"
		}
		if text != "" {
			list = append(list, page.Value{Name: name, Text: text})
		}
	}
	add("probability", "P", a.probability())
	switch {
	case !a.Stochastic:
		add("worst-case cost", "cost", a.cost())
	case a.Verdict >= model.AlmostSure:
		add("expected cost", "cost", a.cost())
	default:
		add("expected cost, given success", "cost", a.cost())
	}
	return list
}
