package solver

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/product"
)

// This file words Stats.Growth.

// growth says what multiplied the states of enumeration's space, which is nil if there is none yet.
func growth(task *model.Task, space *product.Space) string {
	if space == nil {
		return growthOfLowering(task)
	}
	var census product.Census
	if err := budget.Run(func() { census = space.Census() }); err != nil {
		return ""
	}
	type factor struct {
		values int
		text   string
	}
	factors := []factor{
		{census.Services, growthOfServices(space, census)},
		{census.Task, growthOfRequirements(task, space, census)},
		{census.Limits, growthOfLimits(task)},
	}
	slices.SortStableFunc(factors, func(x, y factor) int { return y.values - x.values })
	var texts []string
	for _, f := range factors {
		if f.values > 1 && float64(f.values) >= math.Sqrt(float64(factors[0].values)) {
			texts = append(texts, f.text)
		}
	}
	if texts == nil {
		return growthOfLowering(task)
	}
	return strings.Join(texts, " ")
}

// varying returns the indexes of the counts above 1, the greatest first.
func varying(counts []int) (indexes []int) {
	for i, count := range counts {
		if count > 1 {
			indexes = append(indexes, i)
		}
	}
	slices.SortStableFunc(indexes, func(x, y int) int { return counts[y] - counts[x] })
	return indexes
}

// listSome names the first few.
func listSome(names []string) string {
	const shown = 3
	switch n := len(names); {
	case n > shown+1:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), n-shown)
	case n > 1:
		return strings.Join(names[:n-1], ", ") + " and " + names[n-1]
	}
	return strings.Join(names, "")
}

func growthOfServices(space *product.Space, census product.Census) string {
	var names []string
	units := varying(census.Units)
	for _, u := range units {
		for _, member := range space.Units[u].Members {
			names = append(names, "`"+member.Service.Name+"`")
		}
	}
	switch {
	case len(names) == 0:
		return ""
	case len(names) == 1 || len(space.Units[units[0]].Members) == 1 && census.Units[units[0]] > census.Services/4+16:
		return growthOfService(space.Units[units[0]].Members[0].Service)
	}
	return fmt.Sprintf("The states of %s combine in too many ways. It would help to plan with fewer of them (`using`), "+
		"to give each fewer states, or to make those that are nearly alike identical.", listSome(names))
}

func growthOfService(service *model.Service) string {
	advice := "fewer states"
	if len(service.Variables) > 0 {
		advice = "narrower ranges for its variables"
	}
	return fmt.Sprintf("`%s` alone has %d states. It would help to give it %s.", service.Name, len(service.States), advice)
}

func growthOfRequirements(task *model.Task, space *product.Space, census product.Census) string {
	conjuncts := varying(census.Conjuncts)
	var names []string
	for _, c := range conjuncts[:min(len(conjuncts), 3)] {
		if name := quoteRequirement(space.Source(c, task.Requirements)); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if names == nil {
		return ""
	}
	if stages := census.Conjuncts[conjuncts[0]]; stages*stages > census.Task {
		return fmt.Sprintf("The plan has to remember how far %s has come, and that has many stages. "+
			"It would help to lower its counts, or to look fewer steps ahead.", names[0])
	}
	return fmt.Sprintf("The requirements can be met in too many orders, among them %s. "+
		"It would help to fix an order, with `sequence` or `precedence`, or to split the task.", listSome(names))
}

func growthOfLimits(task *model.Task) string {
	var names []string
	for _, limit := range task.Limits {
		names = append(names, quote(limit.Span, limit.Binding))
	}
	return fmt.Sprintf("What is left of %s takes too many values. It would help to round the amounts to a coarser unit.", listSome(names))
}

// growthOfLowering names the largest requirement or service, for work that ended before states could multiply.
func growthOfLowering(task *model.Task) string {
	var largest *model.Requirement
	most, seen := 0, map[*model.Formula]bool{}
	var size func(f *model.Formula) int
	size = func(f *model.Formula) int {
		if f == nil || seen[f] {
			return 0
		}
		seen[f] = true
		return 1 + f.Count + size(f.Left) + size(f.Right)
	}
	for i, r := range task.Requirements {
		if n := size(r.Formula); n > most {
			largest, most = &task.Requirements[i], n
		}
	}
	if len(task.Services) > 0 {
		service := slices.MaxFunc(task.Services, func(x, y *model.Service) int { return cmp.Compare(len(x.States), len(y.States)) })
		if len(service.States) > max(most*most, 1<<12) {
			return growthOfService(service)
		}
	}
	switch {
	case len(task.Requirements) > max(4*most, 256):
		return fmt.Sprintf("The work went into the %d requirements themselves. It would help to drop those that others imply.", len(task.Requirements))
	case most < 16:
		return ""
	}
	return fmt.Sprintf("The work went into the requirements themselves, of which the largest is %s. "+
		"It would help to split it into smaller ones, or to lower its counts.", quoteRequirement(largest))
}

func quoteRequirement(r *model.Requirement) string { return quote(r.Span, r.Binding) }

// quote returns the start of a clause's text on one line, with its place.
func quote(span source.Span, binding string) string {
	const most = 48
	if span.File == nil {
		return "a clause"
	}
	text := []rune(strings.Join(strings.Fields(span.Text()), " "))
	if len(text) > most {
		text = append(text[:most-1], '…')
	}
	if binding != "" {
		binding = ", " + binding
	}
	return fmt.Sprintf("`%s` (line %d%s)", string(text), span.Position().Line, binding)
}
