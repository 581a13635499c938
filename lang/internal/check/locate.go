package check

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/spell"
	"example.com/compc/lang/model"
)

// Locate implements lang.Program.Locate.
func (r *Result) Locate(service *model.Service, current int, text string) (*model.Service, int, error) {
	found := r.checker.members[service.Name]
	if found == nil || found.family.Broken || current < 0 || current >= len(service.States) {
		return nil, 0, fmt.Errorf("%s is not a service of this specification", show(service.Name))
	}
	values := slices.Clone(service.States[current].Values)
	state, err := readPair(service, found.family.body, norm.NFC.String(text), values)
	if err != nil {
		return nil, 0, err
	}
	index := slices.IndexFunc(service.States, func(s model.State) bool {
		return s.Name == state.Name && slices.Equal(s.Values, values)
	})
	if index >= 0 {
		return service, index, nil
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	extended := *service
	extended.States, err = r.checker.extend(*found.machine, service.States, state.Index, values)
	if err != nil {
		return nil, 0, err
	}
	return &extended, len(service.States), nil
}

// extend returns some states, and after them a further pair and those that it reaches.
func (c *checker) extend(m machine, states []model.State, state int, values []int) ([]model.State, error) {
	var list report.List
	c.budget, c.log = budget{}, newLog(&list)
	s := *m.site
	s.log, m.site = c.log, &s
	u := newUnfolding(&m)
	for _, known := range states {
		u.start(s.owner.States[known.Name].Index, narrow(known.Values))
	}
	u.start(state, narrow(values))
	defer u.finish()
	if n := u.explore(len(states)); !s.failed {
		return u.complete(slices.Clip(states), n), nil
	}
	problems := list.Sorted()
	if len(problems) == 0 {
		return nil, errors.New("from there the service takes a transition that has an error")
	}
	at := problems[0].Span
	return nil, fmt.Errorf("%s:%d:%d: %s", at.File.Path, at.Position().Line, at.Position().Column, problems[0].Message)
}

func narrow(values []int) []int32 {
	narrowed := make([]int32, len(values))
	for i, v := range values {
		narrowed[i] = int32(v)
	}
	return narrowed
}

var (
	withValues = regexp.MustCompile(`^(.*?)\s*\(([^()]*)\)$`)
	assignment = regexp.MustCompile(`^\s*(.+?)\s*=\s*(.*?)\s*$`)
)

// readPair reads a text such as "ready(x=3)". It returns the state, and changes the values that it gives.
func readPair(service *model.Service, body *resolve.Object, text string, values []int) (*resolve.Object, error) {
	if state := body.States[text]; state != nil {
		return state, nil
	}
	name, assignments := strings.TrimSpace(text), ""
	if match := withValues.FindStringSubmatch(name); match != nil && body.States[name] == nil {
		name, assignments = match[1], match[2]
	}
	state := body.States[name]
	if state == nil {
		state = body.States[scan.Unquote(name)]
	}
	if state == nil {
		return nil, noSuch(service, "state", name, resolve.Names(body.Children, resolve.State))
	}
	if strings.TrimSpace(assignments) == "" {
		return state, nil
	}
	given := map[*resolve.Object]bool{}
	for item := range strings.SplitSeq(assignments, ",") {
		match := assignment.FindStringSubmatch(item)
		if match == nil {
			return nil, fmt.Errorf("%s gives no variable a value, as `x=3` does", report.Show(strings.TrimSpace(item)))
		}
		o := body.Variables[scan.Unquote(match[1])]
		if o == nil {
			return nil, noSuch(service, "variable", match[1], resolve.Names(body.Children, resolve.Variable))
		}
		if given[o] {
			return nil, fmt.Errorf("%s is given twice", show(o.Name))
		}
		v := service.Variables[o.Index]
		n, err := strconv.Atoi(match[2])
		if err != nil || n < v.Low || n > v.High {
			return nil, fmt.Errorf("%s is a whole number from %d to %d, so it cannot be %s", show(v.Name), v.Low, v.High, report.Show(match[2]))
		}
		values[o.Index], given[o] = n, true
	}
	return state, nil
}

func noSuch(service *model.Service, what, name string, names []string) error {
	message := fmt.Sprintf("%s has no %s named %s", report.Show(service.Name), what, report.Show(name))
	if nearest, ok := spell.Nearest(name, names); ok {
		return fmt.Errorf("%s; did you mean %s?", message, report.Show(nearest))
	}
	if len(names) > 0 {
		return fmt.Errorf("%s; it has %s", message, report.Some(names))
	}
	return errors.New(message)
}
