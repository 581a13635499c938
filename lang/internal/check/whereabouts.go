package check

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/model"
)

// whereabouts words the current pair, and a shortest way to it.
func (u *unfolding) whereabouts() string {
	state := model.State{Name: u.machine.body.States[u.stateOf(u.current)].Name.Text}
	for _, v := range u.values {
		state.Values = append(state.Values, int(v))
	}
	service := model.Service{Variables: u.machine.variables, States: []model.State{state}}
	var actions []string
	for s := u.steps[u.current]; s.parent >= 0; s = u.steps[s.parent] {
		actions = append(actions, u.machine.rules[u.stateOf(int(s.parent))][s.rule].action)
	}
	if actions == nil {
		return fmt.Sprintf("in `%s`, at the start", service.Describe(0))
	}
	slices.Reverse(actions)
	return fmt.Sprintf("in `%s`, reached by %s", service.Describe(0), foldRepeats(actions))
}

// foldRepeats lists actions as in "`fill` 3 times, `drain`".
func foldRepeats(actions []string) string {
	const most = 20
	var runs []string
	for len(actions) > 0 && len(runs) < most {
		n := 1
		for n < len(actions) && actions[n] == actions[0] {
			n++
		}
		run := report.Show(actions[0])
		if n > 1 {
			run += " " + strconv.Itoa(n) + " times"
		}
		runs, actions = append(runs, run), actions[n:]
	}
	if len(actions) > 0 {
		runs = append(runs, "and "+report.Count(len(actions), "more step"))
	}
	return strings.Join(runs, ", ")
}
