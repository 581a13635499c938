package story

import (
	"fmt"
	"regexp"
	"slices"

	"example.com/compc/compiler/internal/explain/fold"
)

var digits = regexp.MustCompile(`[0-9]+`)

// foldAlike leaves out the middle of each long stretch of jobs whose names differ only in numbers.
func foldAlike(cards []Card) []Card {
	const leastTimes = 6
	type shape struct {
		title string
		loop  *Loop
	}
	tokens, numbers := make([]int, len(cards)), map[shape]int{}
	for i, c := range cards {
		key := shape{digits.ReplaceAllString(c.Title, "0"), c.Loop}
		if _, ok := numbers[key]; !ok {
			numbers[key] = i
		}
		tokens[i] = numbers[key]
	}
	var folded []Card
	for _, group := range fold.Repeats(tokens) {
		stretch := cards[group.Start:][:group.Times*group.Period]
		if group.Times < leastTimes {
			folded = append(folded, stretch...)
			continue
		}
		head, tail := 2*group.Period, len(stretch)-group.Period
		folded = slices.Concat(folded, stretch[:head], []Card{gap(stretch[head:tail], "more like these")}, stretch[tail:])
	}
	return folded
}

// Shorten leaves out the middle of some cards, so that at most maxCards are left.
func Shorten(cards []Card, maxCards int) []Card {
	if len(cards) <= maxCards {
		return cards
	}
	head, tail := maxCards/2, len(cards)-(maxCards-1)/2
	return slices.Concat(cards[:head], []Card{gap(cards[head:tail], "more")}, cards[tail:])
}

func gap(cards []Card, what string) Card {
	first, last := cards[0], cards[len(cards)-1]
	g := Card{Kind: Gap}
	for _, c := range cards {
		g.cards += max(1, c.cards)
	}
	g.Title = fmt.Sprintf("%s %s", commas(g.cards), what)
	if first.Kind == Job && last.Kind == Job {
		g.By = first.Title + " … " + last.Title
	}
	if first.Loop == last.Loop {
		g.Loop = first.Loop
	}
	return g
}
