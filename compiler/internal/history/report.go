package history

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/compc/lang/model"
)

// landing returns the state in which a transition ends with a report. Since the specification may
// have been edited, the report may name more variables than it now must, or other ones.
func landing(service *model.Service, t *model.Transition, report string) (int, error) {
	var reports []string
	var fitting []int
	for i, outcome := range t.Outcomes {
		reports = append(reports, service.Report(t, i))
		if reports[i] == report {
			return outcome.Target, nil
		}
		if fits(service, outcome.Target, report) {
			fitting = append(fitting, outcome.Target)
		}
	}
	if len(fitting) == 1 {
		return fitting[0], nil
	}
	return 0, fmt.Errorf("ends in %s, and not in %.80q", strings.Join(reports, " or "), report)
}

// fits reports whether a state has the name and all the values that a report gives.
func fits(service *model.Service, state int, report string) bool {
	values, named := strings.CutPrefix(report, service.States[state].Name+"(")
	values, closed := strings.CutSuffix(values, ")")
	if !named || !closed {
		return false
	}
	for given := range strings.SplitSeq(values, ",") {
		name, value, _ := strings.Cut(given, "=")
		variable := slices.IndexFunc(service.Variables, func(v model.Variable) bool { return v.Name == strings.TrimSpace(name) })
		if variable < 0 || strconv.Itoa(service.States[state].Values[variable]) != strings.TrimSpace(value) {
			return false
		}
	}
	return true
}
