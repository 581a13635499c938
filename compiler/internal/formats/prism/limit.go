package prism

import (
	"fmt"
	"math/big"
	"slices"

	"example.com/compc/lang/model"
)

// maxUnits keeps the sum of a counter and an amount within PRISM's int.
const maxUnits = 1<<30 - 2

// A limit is a module that counts an objective in whole units.
type limit struct {
	model.Limit
	module string
	unit   *big.Rat
	// allowed is the most units that a successful run spends, or -1. One more means "too many".
	allowed int
	spent   variable
}

func (w *writer) declareLimits() error {
	for i, clause := range w.task.Limits {
		l := &limit{Limit: clause, module: fmt.Sprintf("limit_%d", i+1), unit: w.unitOf(clause.Objective), allowed: -1}
		if clause.Bound.Sign() >= 0 {
			l.allowed = units(clause.Bound, l.unit, maxUnits+1)
		}
		if l.allowed > maxUnits {
			return fmt.Errorf("the clause %s cannot be exported: counted in steps of %s, it is too large for PRISM's integers; round the amounts",
				excerpt(clause.Span.Text()), number(l.unit))
		}
		l.spent = variable{fmt.Sprintf("spent_%d", i+1), 0, max(1, l.allowed+1)}
		w.limits = append(w.limits, l)
	}
	return nil
}

// unitOf returns the greatest number of which all an objective's amounts are multiples.
func (w *writer) unitOf(objective model.Objective) *big.Rat {
	numerator, denominator := new(big.Int), big.NewInt(1)
	for _, s := range w.services {
		for _, t := range s.transitions {
			amount := objective.Of(t)
			numerator.GCD(nil, nil, numerator, amount.Num())
			shared := new(big.Int).GCD(nil, nil, denominator, amount.Denom())
			denominator.Mul(denominator, shared.Quo(amount.Denom(), shared))
		}
	}
	if numerator.Sign() == 0 {
		return big.NewRat(1, 1)
	}
	return new(big.Rat).SetFrac(numerator, denominator)
}

// units returns the whole units in an amount, but no more than most.
func units(amount, unit *big.Rat, most int) int {
	ratio := new(big.Rat).Quo(amount, unit)
	whole := new(big.Int).Quo(ratio.Num(), ratio.Denom())
	if whole.Cmp(big.NewInt(int64(most))) > 0 {
		return most
	}
	return int(whole.Int64())
}

func (l *limit) kept() string { return fmt.Sprintf("%s<=%d", l.spent.name, l.allowed) }

func (w *writer) limit(l *limit) {
	w.printf("\n// %s, in units of %s\nmodule %s\n  %s\n", excerpt(l.Span.Text()), number(l.unit), l.module, l.spent.declaration(0))
	for _, s := range w.services {
		var actions []string
		amounts := map[string][]charge{}
		for i, t := range s.transitions {
			if amounts[t.Action] == nil {
				actions = append(actions, t.Action)
			}
			amounts[t.Action] = append(amounts[t.Action], charge{i, units(l.Objective.Of(t), l.unit, l.spent.high)})
		}
		for _, action := range actions {
			w.charges(l, s, action, amounts[action])
		}
	}
	w.printf("endmodule\n")
}

// A charge is what an action adds to a limit's counter in a state.
type charge struct{ state, units int }

func (w *writer) charges(l *limit, s *service, action string, charges []charge) {
	uniform := !slices.ContainsFunc(charges, func(c charge) bool { return c.units != charges[0].units })
	if uniform && charges[0].units == 0 {
		return
	}
	for _, c := range charges {
		guard := always
		if !uniform {
			guard = s.is(c.state)
		}
		sum := fmt.Sprintf("%s+%d", l.spent.name, c.units)
		if w.cleansUp {
			sum = fmt.Sprintf("min(%s,%d)", sum, l.spent.high)
		} else {
			guard = all(guard, fmt.Sprintf("%s<=%d", l.spent.name, l.allowed-c.units))
		}
		w.printf("  [%s] %s -> (%s'=%s);\n", s.label[action], guard, l.spent.name, sum)
		if uniform {
			return
		}
	}
}
