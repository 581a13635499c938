package compiler

import (
	"cmp"
	"encoding/json"
	"math/big"
	"slices"

	"example.com/compc/compiler/internal/decimal"
	"example.com/compc/compiler/internal/explain/runs"
	"example.com/compc/compiler/internal/explain/words"
	"example.com/compc/lang"
	"example.com/compc/lang/source"
)

// A part is a Share before it is merged with those of the same names. Its uses may be nil.
type part struct {
	share        Share
	uses, amount *big.Float
	span         source.Span
}

// sumBits is the precision of sums, which as fractions could grow without end.
const sumBits = 96

func float(x *big.Rat) *big.Float { return new(big.Float).SetPrec(sumBits).SetRat(x) }

func costs(title string, uses []runs.Use) []Breakdown {
	if len(uses) == 0 {
		return nil
	}
	by := func(what string, names func(service, action string) Share) Breakdown {
		parts := make([]part, len(uses))
		for i, use := range uses {
			times, cost := float(use.Times), float(use.Transition.Cost)
			parts[i] = part{names(use.Service.Name, use.Transition.Action), times, cost.Mul(cost, times), use.Transition.Span}
		}
		return breakdown(title+" by "+what, parts)
	}
	return []Breakdown{
		by("service and action", func(s, a string) Share { return Share{Service: s, Action: a, Text: words.Request(s, a)} }),
		by("service", func(s, _ string) Share { return Share{Service: s, Text: words.Service(s)} }),
		by("action", func(_, a string) Share { return Share{Action: a, Text: lang.Quote(a)} }),
	}
}

func losses(list []runs.Loss) *Breakdown {
	parts := make([]part, len(list))
	for i, loss := range list {
		share := Share{Service: loss.Service.Name, Action: loss.Transition.Action, State: loss.Service.States[loss.Target()].Name}
		share.Text = words.Outcome(share.Service, share.Action, share.State)
		parts[i] = part{share: share, amount: float(loss.Chance), span: loss.Transition.Span}
	}
	return new(breakdown("Where probability is lost", parts))
}

func breakdown(title string, parts []part) Breakdown {
	var merged []part
	total, places := new(big.Float), map[string]int{}
	greatest := map[string]*big.Float{}
	for _, p := range parts {
		total.Add(total, p.amount)
		name := p.share.Text
		if _, ok := places[name]; !ok {
			places[name], greatest[name] = len(merged), p.amount
			merged = append(merged, part{p.share, new(big.Float), new(big.Float), p.span})
		}
		sum := &merged[places[name]]
		if sum.amount.Add(sum.amount, p.amount); p.uses != nil {
			sum.uses.Add(sum.uses, p.uses)
		}
		if p.amount.Cmp(greatest[name]) > 0 {
			greatest[name], sum.span = p.amount, p.span
		}
	}
	b := Breakdown{Title: title, Total: rounded(total)}
	for _, p := range merged {
		p.share.Amount, p.share.Location = rounded(p.amount), new(locate(p.span))
		if p.uses.Sign() > 0 {
			p.share.Uses = rounded(p.uses)
		}
		if total.Sign() > 0 {
			// Without its last bits, a tie stays a tie, and keeps the order of the run.
			p.share.Fraction, _ = rounded(new(big.Float).Quo(p.amount, total)).Float64()
		}
		b.Shares = append(b.Shares, p.share)
	}
	slices.SortStableFunc(b.Shares, func(x, y Share) int { return cmp.Compare(y.Fraction, x.Fraction) })
	return b
}

// rounded drops the digits of a computed number that are not sure.
func rounded(x *big.Float) json.Number {
	value, _ := x.Rat(nil)
	return json.Number(decimal.Round(value, explainedDigits, decimal.Nearest).String())
}
