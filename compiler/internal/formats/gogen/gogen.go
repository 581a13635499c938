// Package gogen writes an orchestrator as a Go package.
//
// The interfaces and states come from the specification and not from the orchestrator, so a program
// that uses them still compiles after a change of costs has changed the plan. The plan itself is
// a table in one string, since the Go compiler needs far more time and memory for a large literal
// of any other type.
package gogen

import (
	"bytes"
	_ "embed" // For the template.
	"fmt"
	"go/format"
	"go/token"
	"maps"
	"slices"
	"strconv"
	"strings"
	"text/template"

	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
)

//go:embed package.go.tmpl
var packageTemplate string

// What stands for the request of a node that ends the run.
const (
	successRequest = -1
	failureRequest = -2
)

// A file is what the template is given.
type file struct {
	Package, Task    string
	Start            int
	Success, Failure int
	Unproven         bool
	Kinds            []*kind
	Services         []*service
	Requests         []request
	States           []string
	Plan             string
}

// A name is the user's text with its identifier.
type name struct{ Text, Go string }

// A kind is the interface of a service, or of all the members of an array.
type kind struct {
	name
	StateType string
	States    []name
	Methods   []*method
}

type method struct {
	name
	// Outcomes holds the identifiers of the states that it may return.
	Outcomes []string
}

type service struct {
	name
	Kind  *kind
	Asked bool
}

type request struct {
	Service *service
	Method  *method
}

// Generate returns the source of the package, in gofmt's layout.
func Generate(task *model.Task, o *orchestrator.Orchestrator, packageName string) ([]byte, error) {
	if packageName == "" {
		packageName = packageFor(task.Name)
	} else if !token.IsIdentifier(packageName) || packageName == "_" {
		return nil, fmt.Errorf("%q cannot be the name of a Go package", packageName)
	}
	f := &file{
		Package: packageName, Task: task.Name, Start: o.Start, Unproven: o.Unproven,
		Success: successRequest, Failure: failureRequest,
	}
	f.declare(task.Services)
	if err := f.tabulate(o); err != nil {
		return nil, err
	}
	t, err := template.New("").Funcs(template.FuncMap{"quote": strconv.Quote, "join": strings.Join}).Parse(packageTemplate)
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	if err := t.Execute(&text, f); err != nil {
		return nil, err
	}
	return format.Source(text.Bytes())
}

// declare names the services, and then what is in them, so that those get the plainer names.
func (f *file) declare(services []*model.Service) {
	globals, fields := newScope(fixedNames), scope{}
	models := map[*kind]*model.Service{}
	for i, s := range services {
		if i == 0 || !sameArray(services[i-1], s) {
			text := s.Name
			if i+1 < len(services) && sameArray(s, services[i+1]) {
				text = text[:strings.LastIndexByte(text, '[')]
			}
			k := &kind{name: name{text, globals.declare(text)}}
			f.Kinds, models[k] = append(f.Kinds, k), s
		}
		f.Services = append(f.Services, &service{name: name{s.Name, fields.declare(s.Name)}, Kind: f.Kinds[len(f.Kinds)-1]})
	}
	for _, k := range f.Kinds {
		k.StateType = globals.declare(k.Text, "state")
		for _, state := range models[k].States {
			k.States = append(k.States, name{state.Name, globals.declare(k.Text, state.Name)})
		}
		k.declareMethods(models[k])
	}
}

// sameArray reports whether two services come from one declaration.
func sameArray(a, b *model.Service) bool {
	return a.Span.File != nil && a.Span == b.Span && strings.Contains(a.Name, "[")
}

func (k *kind) declareMethods(s *model.Service) {
	names, methods, targets := newScope(standardMethods), map[string]*method{}, map[*method][]int{}
	for _, state := range s.States {
		for _, transition := range state.Transitions {
			m := methods[transition.Action]
			if m == nil {
				m = &method{name: name{transition.Action, names.declare(transition.Action)}}
				k.Methods, methods[m.Text] = append(k.Methods, m), m
			}
			for _, outcome := range transition.Outcomes {
				targets[m] = append(targets[m], outcome.Target)
			}
		}
	}
	for m, list := range targets {
		slices.Sort(list)
		for _, target := range slices.Compact(list) {
			m.Outcomes = append(m.Outcomes, k.States[target].Go)
		}
	}
}

// tabulate fills in the plan, with the requests and states that it refers to.
func (f *file) tabulate(o *orchestrator.Orchestrator) error {
	services := map[string]*service{}
	for _, s := range f.Services {
		services[s.Text] = s
	}
	requests, states := map[[2]string]int{}, map[string]int{}
	var plan []byte
	for i, node := range o.Nodes {
		key := [2]string{node.Service, node.Action}
		number, known := requests[key]
		switch {
		case node.End == orchestrator.Success:
			number = successRequest
		case node.End != "":
			number = failureRequest
		case !known:
			r, ok := services[node.Service].request(node.Action)
			if !ok {
				return fmt.Errorf("node %d asks %q for %q, which the task does not offer", i, node.Service, node.Action)
			}
			number, r.Service.Asked = len(f.Requests), true
			f.Requests, requests[key] = append(f.Requests, r), number
		}
		plan = fmt.Append(plan, number)
		for _, state := range slices.Sorted(maps.Keys(node.Next)) {
			if _, ok := states[state]; !ok {
				states[state], f.States = len(f.States), append(f.States, state)
			}
			plan = fmt.Appendf(plan, " %d %d", states[state], node.Next[state])
		}
		plan = append(plan, '\n')
	}
	f.Plan = string(plan)
	return nil
}

// request finds an action. The service may be nil.
func (s *service) request(action string) (request, bool) {
	if s != nil {
		if i := slices.IndexFunc(s.Kind.Methods, func(m *method) bool { return m.Text == action }); i >= 0 {
			return request{s, s.Kind.Methods[i]}, true
		}
	}
	return request{}, false
}
