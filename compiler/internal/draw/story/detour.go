package story

import (
	"math/big"
	"slices"
	"strings"

	"example.com/compc/compiler/internal/decimal"
	"example.com/compc/compiler/internal/study/plan"
)

const (
	// maxDetours bounds those on a card, maxExamined the steps that they are drawn from, and
	// maxListed the steps that one lists.
	maxDetours  = 3
	maxExamined = 32
	maxListed   = 3
	// horizon is how many steps ahead a late answer to an outcome is looked for.
	horizon = 1000
)

const carryOn = "carry on"

// A detour is an outcome that the run does not have, and what the plan does after it.
type detour struct {
	cause, answer string
	fatal         bool
}

// detours describes the other outcomes of a card's jobs and, as far as there is room, of its chores.
// Alike tells that the jobs are all one action.
func (t *teller) detours(jobs, chores []int, alike bool) []string {
	var list []detour
	seen := map[string]bool{}
	examine := func(steps []int, name func(step int, b plan.Branch) string) {
		for _, step := range steps[:min(len(steps), maxExamined)] {
			for _, b := range t.Branches(t.run[step].At) {
				cause := name(step, b)
				if b.Report == t.run[step].Report || seen[cause] || len(seen) == maxExamined {
					continue
				}
				seen[cause] = true
				if d := (detour{t.withChance(cause, b.Chance), t.answer(step, b), t.Hopeless(b.Next)}); !slices.ContainsFunc(list, d.resembles) {
					list = append(list, d)
				}
			}
		}
	}
	examine(jobs, func(step int, b plan.Branch) string {
		if alike {
			return b.Report
		}
		return t.action(step) + " " + b.Report
	})
	ofJobs := len(list)
	examine(chores, func(step int, b plan.Branch) string {
		// A report with numbers in it is most often a position, which says little by itself.
		if digits.MatchString(b.Report) {
			return t.action(step) + " goes otherwise"
		}
		return t.action(step) + " ends " + b.Report
	})
	list = list[:min(len(list), ofJobs+1)]
	slices.SortStableFunc(list, func(a, b detour) int { return b.weight() - a.weight() })
	var phrases []string
	for _, d := range list[:min(len(list), maxDetours)] {
		phrases = append(phrases, d.cause+": "+d.answer)
	}
	if rest := len(list) - maxDetours; rest > 0 {
		phrases = append(phrases, "and "+count(rest, "other outcome"))
	}
	return phrases
}

// resembles reports whether two detours have one answer, and causes that differ only in numbers.
func (d detour) resembles(other detour) bool {
	return d.answer == other.answer && digits.ReplaceAllString(d.cause, "0") == digits.ReplaceAllString(other.cause, "0")
}

func (d detour) weight() int {
	switch {
	case d.fatal:
		return 2
	case d.answer == carryOn:
		return 0
	}
	return 1
}

func (t *teller) withChance(cause string, chance *big.Rat) string {
	if !t.Stochastic {
		return "if " + cause
	}
	return "if " + cause + " (" + decimal.Round(new(big.Rat).Mul(chance, big.NewRat(100, 1)), 3, decimal.Nearest).String() + "%)"
}

// answer follows the plan from another outcome of a step, until it is back at a job of the run.
func (t *teller) answer(step int, b plan.Branch) string {
	var listed []string
	at, hopeless := b.Next, t.Hopeless(b.Next)
	for range horizon {
		next, goesOn := t.Onward(at)
		if !goesOn {
			return t.ending(at, listed)
		}
		request := t.Request(at)
		if back := t.rejoin(step, request); back != "" && !hopeless {
			switch {
			case back != carryOn:
				listed = append(listed, back)
			case listed == nil:
				return t.later(step, at)
			}
			return strings.Join(listed, ", ")
		}
		text := request.Action
		if request.Service != t.Request(t.run[step].At).Service {
			text += " by " + request.Service
		}
		if !t.hidden[request.Action] && !slices.Contains(listed, text) {
			listed = append(listed, text)
		}
		if len(listed) > maxListed {
			listed = listed[:maxListed]
			break
		}
		at = next.Next
	}
	if hopeless {
		return strings.Join(append(listed, "…", "give up"), ", ")
	}
	return strings.Join(append(listed, "…"), ", ")
}

func (t *teller) ending(at plan.Position, listed []string) string {
	switch {
	case t.Kind(at) != plan.Success:
		listed = append(listed, "give up")
	case listed == nil:
		return "done"
	}
	return strings.Join(listed, ", ")
}

// rejoin tells how a request takes up the run again after a step, or "" if it does not.
func (t *teller) rejoin(step int, request plan.Request) string {
	own := t.Request(t.run[step].At)
	first, isJob := t.first[request.Action]
	switch {
	case t.hidden[request.Action]:
		return ""
	case request == own:
		return request.Action + " again"
	case request.Action == own.Action:
		return request.Action + " by " + request.Service
	case request.Action == t.nextShown(step):
		return carryOn
	case isJob && first < step:
		return "back to " + request.Action
	case isJob:
		return request.Action + " next"
	}
	return ""
}

func (t *teller) nextShown(step int) string {
	for next := step + 1; next < len(t.run); next++ {
		if !t.hidden[t.action(next)] {
			return t.action(next)
		}
	}
	return ""
}

// later tells what becomes of a step's service and action, if the plan at first carries on.
func (t *teller) later(step int, at plan.Position) string {
	own := t.Request(t.run[step].At)
	concerns := func(r plan.Request) bool {
		return !t.hidden[r.Action] && (r.Service == own.Service || r.Action == own.Action)
	}
	var usual plan.Request
	rest := t.run[step+1:]
	if i := slices.IndexFunc(rest, func(s plan.Step) bool { return concerns(t.Request(s.At)) }); i >= 0 {
		usual = t.Request(rest[i].At)
	}
	for range horizon {
		next, goesOn := t.Onward(at)
		if !goesOn {
			break
		}
		switch request := t.Request(at); {
		case !concerns(request):
			at = next.Next
		case request == usual:
			return carryOn
		case request == own:
			return "later " + request.Action + " again"
		case request.Service == own.Service:
			return "later " + request.Action
		default:
			return "next time " + request.Service
		}
	}
	return carryOn
}
