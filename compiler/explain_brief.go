package compiler

import (
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"example.com/compc/compiler/internal/explain/words"
	"example.com/compc/compiler/internal/verify/figure"
	"example.com/compc/lang/source"
)

// Brief returns the explanation cut down for people to read. Numbers have six digits. A run keeps
// about so many steps: its ends, and those that are blamed. A breakdown keeps so many shares, of
// which the last stands for the rest, and is left out if it would only repeat the first one.
// Improvements keeps the first few that help, with a transition's added up over its variables' values.
// Totals is left out if it would only repeat the cost. Conflict has one remark for a
// clause in a loop, however many of its bindings take part. Overview and Blame stay whole.
func (e *Explanation) Brief(rows int) *Explanation {
	rows = max(rows, 2)
	brief := *e
	brief.Story, brief.Run, brief.Costs = e.Story.brief(rows), e.Run.brief(rows), nil
	for i, b := range e.Costs {
		// A summary by service or by action is worth its room if it merges a good many rows.
		if all := len(e.Costs[0].Shares); i == 0 || b.Objective != e.Costs[0].Objective || all > shortList && len(b.Shares) > 1 && len(b.Shares) < all {
			brief.Costs = append(brief.Costs, b.brief(rows))
		}
	}
	if e.Losses != nil {
		brief.Losses = new(e.Losses.brief(rows))
	}
	brief.Conflict, brief.CleanUp = foldBindings(e.Conflict, rows), e.CleanUp.brief(rows)
	if e.Unmet != nil {
		brief.Unmet = &Unmet{e.Unmet.Requirement, e.Unmet.Run.brief(rows)}
	}
	brief.Improvements, brief.Totals = slices.Clone(e.advice[:min(len(e.advice), rows/2)]), nil
	for i := range brief.Improvements {
		rates := &brief.Improvements[i]
		rates.Probability, rates.Cost, rates.Gain = shortenRate(rates.Probability), shortenRate(rates.Cost), shortenRate(rates.Gain)
	}
	for _, total := range e.Totals {
		if len(e.Totals) > 1 || total.Failure != "" && total.All != "0" {
			total.Success, total.Failure, total.All = shorten(total.Success), shorten(total.Failure), shorten(total.All)
			brief.Totals = append(brief.Totals, total)
		}
	}
	return &brief
}

// foldBindings joins the remarks about one piece of source, and lists about so many of their bindings.
func foldBindings(remarks []Remark, most int) []Remark {
	type place struct {
		span   source.Span
		within string
	}
	folded, bindings := remarks[:0:0], map[place][]string{}
	for _, remark := range remarks {
		at := place{remark.Span, remark.Within}
		if remark.Binding == "" || bindings[at] == nil {
			folded = append(folded, remark)
		}
		if remark.Binding != "" {
			bindings[at] = append(bindings[at], words.Code(remark.Binding))
		}
	}
	for i, remark := range folded {
		list := bindings[place{remark.Span, remark.Within}]
		if half := most / 2; len(list) > half+2 {
			list = slices.Concat(list[:half-1], []string{fmt.Sprintf("… %d more …", len(list)-half), list[len(list)-1]})
		}
		if len(list) > 1 {
			folded[i].Message = strings.Replace(remark.Message, words.Code(remark.Binding), strings.Join(list, "; "), 1)
		}
	}
	return folded
}

// shortenRate keeps few digits, since a rate holds only for a small change.
func shortenRate(n json.Number) json.Number {
	const digits = 3
	if n == "" {
		return n
	}
	return roundedTo(figure.Exactly(valueOf(n)), digits)
}

// shortList is as many shares as a reader adds up unaided.
const shortList = 8

func (r *Run) brief(rows int) *Run {
	if r == nil {
		return nil
	}
	brief := *r
	brief.Steps, brief.Probability, brief.Cost = nil, shorten(r.Probability), shorten(r.Cost)
	skipped, blamed := 0, 0
	for i, step := range r.Steps {
		if step.Blamed {
			blamed++
		}
		atEnd := i < rows/2 || len(r.Steps)-i <= rows-rows/2 || len(r.Steps) <= rows+1
		if !atEnd && step.Number != r.LoopStart && (!step.Blamed || blamed > rows/2) {
			skipped++
			continue
		}
		step.Skipped, step.Probability, step.Cost = skipped, shorten(step.Probability), shorten(step.Cost)
		brief.Steps, skipped = append(brief.Steps, step), 0
	}
	return &brief
}

func (b Breakdown) brief(rows int) Breakdown {
	if len(b.Shares) > rows {
		kept, rest := b.Shares[:rows-1], b.Shares[rows-1:]
		others := Share{Text: fmt.Sprintf("%d others", len(rest))}
		var uses, amount figure.Number
		for _, share := range rest {
			uses = uses.Add(figure.Exactly(valueOf(share.Uses)).Rounded())
			amount = amount.Add(figure.Exactly(valueOf(share.Amount)).Rounded())
			others.Fraction += share.Fraction
		}
		others.Amount = rounded(amount)
		if uses.Sign() > 0 {
			others.Uses = rounded(uses)
		}
		b.Shares = append(slices.Clip(kept), others)
	}
	b.Shares, b.Total = slices.Clone(b.Shares), shorten(b.Total)
	for i := range b.Shares {
		share := &b.Shares[i]
		share.Uses, share.Amount = shorten(share.Uses), shorten(share.Amount)
	}
	return b
}

// valueOf returns 0 for the empty number.
func valueOf(n json.Number) *big.Rat {
	if x, ok := new(big.Rat).SetString(n.String()); ok {
		return x
	}
	return new(big.Rat)
}

func shorten(n json.Number) json.Number {
	x, ok := new(big.Rat).SetString(n.String())
	if !ok {
		return n
	}
	return json.Number(roundBelowOne(x, briefDigits).String())
}
