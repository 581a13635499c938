package compiler

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"example.com/compc/compiler/internal/draw/diagram"
	"example.com/compc/compiler/internal/draw/page"
	"example.com/compc/compiler/internal/formats/alphabet"
	"example.com/compc/compiler/internal/study/plan"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
	"example.com/compc/solver/budget"
)

// What a page shows at most.
const (
	pageRows         = 14
	pageOverviewRows = 10
	pageServices     = 12
	// pageWidth is the room for a picture, in pixels.
	pageWidth = 1140
)

// A Page is one offline HTML file with tasks' answers and explanations, pictures, and orchestrators
// to step through. Make one with [NewPage], and add each task under its own budget.
type Page struct {
	// Plans tells how to draw the orchestrators of the tasks that are added next.
	Plans PlanOptions

	page page.Page
}

// NewPage returns a page that draws the services, or the first few of different kinds. Its
// pictures are cut to maxNodes, as a [Picture] is.
func NewPage(title string, services []*model.Service, maxNodes int) *Page {
	p := &Page{PlanOptions{MaxNodes: maxNodes}, page.Page{Title: title, ServiceCount: len(services)}}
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
		p.page.Services = append(p.page.Services, DrawService(service, maxNodes).drawing)
	}
	return p
}

// Add explains a task on the page. If a budget runs out, the page says so and shows what is proven,
// and complete is false. If it has run out already, that takes no time. The error is that of [Explain].
func (p *Page) Add(ctx context.Context, task *model.Task, options Options) (complete bool, err error) {
	if ctx.Err() != nil {
		unknown := model.Unknown.String()
		return false, p.page.Add(page.Task{
			Name: task.Name, Verdict: unknown, Summary: unknown, Values: []page.Value{{Name: "verdict", Text: unknown}},
			Warnings: []string{fmt.Sprintf("The work was stopped (%s) before it came to this task.", stopWords[stopReason(ctx.Err())])},
		})
	}
	e, err := explain(ctx, task, options)
	if err != nil {
		return false, err
	}
	answer := Settle(ctx, task, e.answer, options)
	part := page.Task{
		Name: task.Name, Verdict: answer.Verdict.String(), Summary: answer.Summary(), Values: answer.pageValues(options.Exact),
		Notes: e.answer.Remarks(), Overview: e.Overview.Sections(pageOverviewRows), Explanation: e.Brief(pageRows),
	}
	if e.orchestrator != nil {
		if err := p.addPlan(ctx, &part, e); err != nil {
			return false, err
		}
	}
	switch automaton, err := DrawAutomaton(ctx, task, p.Plans.MaxNodes, options); {
	case errors.Is(err, alphabet.ErrTooLarge):
		part.NoAutomaton = err.Error()
	case err != nil:
		e.stop(err)
	default:
		part.Automaton = automaton.drawing
	}
	part.Warnings = pageWarnings(task, answer, e.Unfinished)
	return e.Unfinished == "", p.page.Add(part)
}

// addPlan adds the orchestrator's picture and walk.
func (p *Page) addPlan(ctx context.Context, part *page.Task, e *explainer) error {
	ctx, cancel := withGrace(ctx)
	defer cancel()
	options := p.Plans.forDiagram()
	options.Width, options.MaxMemory = pageWidth, e.options.MaxMemory
	drawing, err := diagram.OfPlan(ctx, e.task, e.orchestrator, options)
	if err != nil {
		return err
	}
	joined, err := plan.New(e.task, e.orchestrator)
	if err != nil {
		return err
	}
	var chance func(*big.Rat) string
	if e.answer.Stochastic {
		chance = func(x *big.Rat) string { return roundBelowOne(x, briefDigits).String() }
	}
	part.Orchestrator = drawing
	e.stop(budget.Run(func() { part.Walk = page.NewWalk(budget.New(ctx, e.options.MaxMemory), joined, chance) }))
	return nil
}

func pageWarnings(task *model.Task, answer *Answer, unfinished string) (warnings []string) {
	if unfinished != "" {
		warnings = append(warnings, fmt.Sprintf("The work was stopped (%s). What is shown is proven, and the rest is left out.", stopWords[unfinished]))
	}
	if answer.OutOfBudget() && answer.Stats.Growth != "" {
		warnings = append(warnings, "What grew: "+answer.Stats.Growth)
	}
	if answer.LowerBound {
		warnings = append(warnings, "These are lower bounds from `--automaton nfa`. The default automaton may do better.")
	}
	for _, d := range answer.Diagnostics(task) {
		if d.Severity != diag.Hint {
			warnings = append(warnings, fmt.Sprintf("Line %d: %s.", d.Span.Position().Line, d.Message))
		}
	}
	return warnings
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
	kind, over := "expected ", ""
	switch {
	case !a.Stochastic:
		kind = "worst-case "
	case a.hasWorth:
		over = ", over all runs"
	case a.Verdict < model.AlmostSure:
		over = ", given success"
	}
	for i, objective := range a.objectives() {
		add(kind+objective.Name+over, objective.Name, a.objective(i))
	}
	add("expected gain", "gain", a.gain())
	return list
}
