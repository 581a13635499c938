package history

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/compc/lang"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// An edition is the specification under one setting of its constants.
type edition struct {
	program *lang.Program
	options lang.Options
	task    *model.Task
	// community has the index of each of the task's services.
	community map[string]int
}

func newEdition(program *lang.Program, task string, options lang.Options) (*edition, error) {
	index := slices.IndexFunc(program.Spec.Tasks, func(t *model.Task) bool { return t.Name == task })
	if index < 0 {
		return nil, fmt.Errorf("there is no task %s", lang.Quote(task))
	}
	e := &edition{program: program, options: options, task: program.Spec.Tasks[index], community: map[string]int{}}
	for i, service := range e.task.Services {
		e.community[service.Name] = i
	}
	return e, nil
}

// with returns the edition in which some constants have new values.
func (e *edition) with(constants map[string]string) (*edition, error) {
	options := e.options
	options.Set = map[string]string{}
	for _, set := range []map[string]string{e.options.Set, constants} {
		for _, name := range slices.Sorted(maps.Keys(set)) {
			options.Set[unquote(norm.NFC.String(name))] = set[name]
		}
	}
	root, loading := e.program.Files[0], options
	loading.ReadFile = e.readFile
	program := lang.Load(root.Path, []byte(root.Text), loading)
	for _, d := range program.Diagnostics {
		switch {
		case d.Severity != diag.Error:
		case d.Span.File == nil || d.Code == "bad-override":
			return nil, errors.New(d.Message)
		default:
			return nil, fmt.Errorf("it would cause an error at %s:%d: %s", d.Span.File.Path, d.Span.Position().Line, d.Message)
		}
	}
	return newEdition(program, e.task.Name, options)
}

// readFile gives an import or a table as it was first read, whatever has been saved since.
func (e *edition) readFile(path string) ([]byte, error) {
	if i := slices.IndexFunc(e.program.Files, func(f *source.File) bool { return f.Path == path }); i >= 0 {
		return []byte(e.program.Files[i].Text), nil
	}
	if e.options.ReadFile != nil {
		return e.options.ReadFile(path)
	}
	return lang.ReadFile(path)
}

// services returns the service that has a name, or else the members of the family that has it.
// Quotes, and blanks in an index, are optional.
func (e *edition) services(name string) ([]*model.Service, error) {
	name = norm.NFC.String(name)
	bare := strings.NewReplacer(`"`, "", ", ", ",").Replace
	var alike, family []*model.Service
	var names []string
	for _, service := range e.program.Spec.Services {
		switch {
		case service.Name == name:
			return []*model.Service{service}, nil
		case bare(service.Name) == bare(name):
			alike = append(alike, service)
		case strings.HasPrefix(service.Name, unquote(name)+"["):
			family = append(family, service)
		}
		names = append(names, service.Name)
	}
	if len(alike) == 1 {
		return alike, nil
	}
	if len(family) > 0 {
		return family, nil
	}
	hint := ""
	// A table's row is easily named without its family.
	if i := slices.IndexFunc(names, func(member string) bool { return strings.HasSuffix(bare(member), "["+bare(name)+"]") }); i >= 0 {
		hint = "; did you mean " + names[i] + "?"
	} else if nearest, ok := lang.Nearest(name, names); ok {
		hint = "; did you mean " + nearest + "?"
	}
	return nil, fmt.Errorf("there is no service %.80q%s", name, hint)
}

func (e *edition) notInCommunity(name string) error {
	if _, err := e.services(name); err != nil {
		return err
	}
	return fmt.Errorf("%s is not one of the services of task %s", name, lang.Quote(e.task.Name))
}

func unquote(name string) string {
	if len(name) > 2 && name[0] == '"' && name[len(name)-1] == '"' {
		return name[1 : len(name)-1]
	}
	return name
}
