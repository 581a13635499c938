package compiler

import (
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
)

// Brief returns the explanation cut down for people to read. Numbers have six digits. A run keeps
// about so many steps: its ends, and those that are blamed. A breakdown keeps so many shares, of
// which the last stands for the rest, and is left out if it would only repeat the first one.
// Conflict and Blame stay whole.
func (e *Explanation) Brief(rows int) *Explanation {
	rows = max(rows, 2)
	brief := *e
	brief.Story, brief.Run, brief.Costs = e.Story.brief(rows), e.Run.brief(rows), nil
	for i, b := range e.Costs {
		// A summary by service or by action is worth its room if it merges a good many rows.
		if all := len(e.Costs[0].Shares); i == 0 || all > shortList && len(b.Shares) > 1 && len(b.Shares) < all {
			brief.Costs = append(brief.Costs, b.brief(rows))
		}
	}
	if e.Losses != nil {
		brief.Losses = new(e.Losses.brief(rows))
	}
	return &brief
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
		uses, amount := new(big.Float), new(big.Float)
		for _, share := range rest {
			uses.Add(uses, float(valueOf(share.Uses)))
			amount.Add(amount, float(valueOf(share.Amount)))
			others.Fraction += share.Fraction
		}
		if others.Amount = rounded(amount); uses.Sign() > 0 {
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
