package prism

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/compc/compiler/internal/formats/alphabet"
	"example.com/compc/lang/model"
)

const (
	// maxStates bounds one requirement's automaton.
	maxStates = 1 << 18
	// blocked is the target of a letter that breaks a requirement for good.
	blocked = -1
)

// A requirement is a module that holds a conjunct's minimal automaton.
type requirement struct {
	*alphabet.Automaton
	module, text string
	ensured      bool
	at           variable
	// targets has each letter's target by state.
	targets [][]int
	// seesStates tells that it moves on the label observe, and not on those of the actions.
	seesStates bool
	// letters has the letter of each step class, unless it sees states.
	letters map[alphabet.Step]int
}

func (w *writer) declareRequirements(ctx context.Context, offers *alphabet.Offers, maxMemory int64) error {
	for _, conjunct := range w.task.Requirements {
		text := excerpt(conjunct.Span.Text())
		if conjunct.Binding != "" {
			text += ", with " + excerpt(conjunct.Binding)
		}
		for _, formula := range alphabet.Split(conjunct.Formula) {
			a, err := offers.Automaton(ctx, []*model.Formula{formula}, maxStates, maxMemory)
			switch {
			case errors.Is(err, alphabet.ErrTooLarge):
				return fmt.Errorf("the requirement %s cannot be exported: %w", text, err)
			case err != nil:
				return err
			case a.Cut:
				return fmt.Errorf("the automaton of the requirement %s has more than %d states, too many to export", text, maxStates)
			}
			w.declareRequirement(&requirement{Automaton: a, text: text, ensured: conjunct.Ensured})
		}
	}
	return nil
}

func (w *writer) declareRequirement(r *requirement) {
	w.requirements = append(w.requirements, r)
	r.module = fmt.Sprintf("requirement_%d", len(w.requirements))
	r.at = variable{fmt.Sprintf("q%d", len(w.requirements)), 0, len(r.States) - 1}
	r.tabulate(w.cleansUp && !r.ensured)
	r.seesStates = slices.ContainsFunc(r.Letters, func(l alphabet.Letter) bool { return len(l.Facts) > 0 })
	if r.seesStates {
		return
	}
	r.letters = map[alphabet.Step]int{}
	everywhere, whenMet := make([]bool, len(r.Letters)), make([]bool, len(r.Letters))
	for i, letter := range r.Letters {
		r.letters[letter.Step] = i
		everywhere[i], whenMet[i] = slices.Max(r.targets[i]) == blocked, r.blocksWhenMet(i)
	}
	w.noticed(r, func(label string, letter int) {
		w.ruledOut[label] = w.ruledOut[label] || everywhere[letter]
		w.blockedWhenMet[label] = w.blockedWhenMet[label] || whenMet[letter]
	})
}

// tabulate fills in the targets. With a sink, it adds a last state that takes the place of blocking.
func (r *requirement) tabulate(sink bool) {
	r.targets = make([][]int, len(r.Letters))
	for i := range r.targets {
		r.targets[i] = slices.Repeat([]int{blocked}, len(r.States))
	}
	for i, state := range r.States {
		for _, edge := range state.Edges {
			for _, letter := range edge.Letters {
				r.targets[letter][i] = edge.Target
			}
		}
	}
	if !sink || !slices.ContainsFunc(r.targets, func(targets []int) bool { return slices.Contains(targets, blocked) }) {
		return
	}
	r.at.high++
	r.States = append(r.States, alphabet.State{})
	for letter := range r.targets {
		r.targets[letter] = append(r.targets[letter], blocked)
		for i, target := range r.targets[letter] {
			if target == blocked {
				r.targets[letter][i] = r.at.high
			}
		}
	}
}

func (r *requirement) accepts() string {
	var accepting []int
	for i, state := range r.States {
		if state.Accepting {
			accepting = append(accepting, i)
		}
	}
	return r.at.in(accepting)
}

func (r *requirement) blocksWhenMet(letter int) bool {
	for i, target := range r.targets[letter] {
		if r.States[i].Accepting && target != blocked {
			return false
		}
	}
	return true
}

// noticed visits the labels on which a requirement that sees no states moves or blocks.
func (w *writer) noticed(r *requirement, visit func(label string, letter int)) {
	var actions []string
	moves := make([]bool, len(r.Letters))
	for i, letter := range r.Letters {
		for from, to := range r.targets[i] {
			moves[i] = moves[i] || from != to
		}
		switch {
		case moves[i] && letter.Action == "":
			actions = w.actions
		case moves[i] && (actions == nil || actions[len(actions)-1] != letter.Action):
			actions = append(actions, letter.Action)
		}
	}
	for _, action := range actions {
		for _, s := range w.providers[action] {
			if letter := r.letterOf(s.Name, action); !w.ignored[action] && moves[letter] {
				visit(s.label[action], letter)
			}
		}
	}
}

func (r *requirement) letterOf(service, action string) int {
	if letter, ok := r.letters[alphabet.Step{Action: action, Service: service}]; ok {
		return letter
	}
	if letter, ok := r.letters[alphabet.Step{Action: action}]; ok {
		return letter
	}
	return r.letters[alphabet.Step{}]
}

func (w *writer) requirement(r *requirement) {
	clause := "require"
	if r.ensured {
		clause = "ensure"
	}
	w.printf("\n// %s %s\nmodule %s\n", clause, r.text, r.module)
	if r.at.varies() {
		w.printf("  %s\n", r.at.declaration(0))
	}
	if r.seesStates {
		w.observation(r)
	} else {
		commands := map[int][]command{}
		w.noticed(r, func(label string, letter int) {
			if commands[letter] == nil {
				commands[letter] = r.commands(r.targets[letter])
			}
			for _, c := range commands[letter] {
				w.printf("  [%s] %s -> %s;\n", label, c.guard, c.update)
			}
		})
	}
	w.printf("endmodule\n")
}

type command struct{ guard, update string }

// commands returns one letter's guards and updates. States share a command if they have the same
// target or, where that makes fewer commands, as in a counter, if they move the same distance.
func (r *requirement) commands(targets []int) []command {
	byTarget, byDistance := map[int][]int{}, map[int][]int{}
	for from, to := range targets {
		if to != blocked {
			byTarget[to] = append(byTarget[to], from)
			byDistance[to-from] = append(byDistance[to-from], from)
		}
	}
	if len(byTarget) == 0 {
		// A module holds a label back only if it has a command for it.
		return []command{{never, always}}
	}
	groups, relative := byTarget, len(byDistance) < len(byTarget)
	if relative {
		groups = byDistance
	}
	var commands []command
	for _, states := range slices.SortedFunc(maps.Values(groups), slices.Compare) {
		from, to := states[0], targets[states[0]]
		var update string
		switch {
		case len(states) == 1 || relative && from == to:
			update = r.at.set(from, to)
		case relative:
			update = fmt.Sprintf("(%s'=%[1]s%+d)", r.at.name, to-from)
		default:
			update = r.at.set(blocked, to)
		}
		commands = append(commands, command{r.at.in(states), update})
	}
	return commands
}

// excerpt returns the start of some source text, fit for a line comment.
func excerpt(text string) string {
	const maxLength = 80
	runes := []rune(strings.Join(strings.Fields(text), " "))
	if len(runes) > maxLength {
		return ascii(string(runes[:maxLength])) + " ..."
	}
	return ascii(string(runes))
}
