package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/compc/compiler"
	"example.com/compc/lang"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
)

const maxListedTasks = 10

// load reads and checks a specification, and reports its diagnostics. It fails if any is an error.
func (s *session) load(path string, set *setFlag) (*compiler.Program, error) {
	overrides, err := set.overrides()
	if err != nil {
		return nil, err
	}
	name, content, err := s.read(path, lang.Read)
	if err != nil {
		return nil, err
	}
	program, err := await(s, "checking "+name, func() (*compiler.Program, error) {
		return compiler.Load(name, content, compiler.LoadOptions{Set: overrides}), nil
	})
	if err != nil {
		return nil, err
	}
	s.diagnose(program.Diagnostics...)
	if slices.ContainsFunc(program.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == "bad-override" }) {
		s.fail(exitUsage)
	}
	if diag.HasErrors(program.Diagnostics) {
		return nil, errReported
	}
	return program, nil
}

// eachFile does the work for every file, whichever of them fail.
func (s *session) eachFile(paths []string, work func(path string) error) error {
	for _, path := range paths {
		switch err := work(path); {
		case errors.As(err, new(usageError)):
			return err
		case err != nil && !errors.Is(err, errReported):
			s.complain(err)
		}
	}
	return nil
}

// loadTasks loads the file and returns the chosen tasks. If there is none, it says that there is
// nothing to verb.
func (f *specFlags) loadTasks(s *session, verb string) ([]*model.Task, error) {
	program, err := s.load(f.File, &f.setFlag)
	if err != nil {
		return nil, err
	}
	tasks, err := f.tasks(program)
	if err == nil && len(tasks) == 0 {
		s.notef("The file declares no task, so there is nothing to %s.", verb)
	}
	return tasks, err
}

// tasks returns the task that --task names, or else all of them.
func (f *taskFlags) tasks(program *compiler.Program) ([]*model.Task, error) {
	if f.Task == "" {
		return program.Spec.Tasks, nil
	}
	if task := findTask(program, f.Task); task != nil {
		return []*model.Task{task}, nil
	}
	return nil, usageError{noSuchTask(program, f.Task)}
}

// oneTask returns the task that --task names, or else the only one.
func (f *taskFlags) oneTask(program *compiler.Program) (*model.Task, error) {
	tasks, err := f.tasks(program)
	if err != nil {
		return nil, err
	}
	return onlyTask(program, tasks)
}

func onlyTask(program *compiler.Program, tasks []*model.Task) (*model.Task, error) {
	switch {
	case len(tasks) == 0:
		return nil, errors.New("the file declares no task")
	case len(tasks) > 1:
		return nil, usagef("the file has several tasks, so choose one with --task: %s", listTasks(program))
	default:
		return tasks[0], nil
	}
}

// findTask takes a name as it is or as the source spells it, and returns nil if no task has it.
func findTask(program *compiler.Program, name string) *model.Task {
	name = norm.NFC.String(name)
	var quoted *model.Task
	for _, task := range program.Spec.Tasks {
		if task.Name == name {
			return task
		}
		if lang.Quote(task.Name) == name {
			quoted = task
		}
	}
	return quoted
}

func noSuchTask(program *compiler.Program, name string) error {
	var names []string
	for _, task := range program.Spec.Tasks {
		names = append(names, task.Name)
	}
	help := suggestion(name, names)
	if help == "" && len(names) > 0 {
		help = "; it has " + listTasks(program)
	}
	return fmt.Errorf("the file has no task %s%s", lang.Quote(name), help)
}

func listTasks(program *compiler.Program) string {
	var names []string
	for i, task := range program.Spec.Tasks {
		if i == maxListedTasks {
			names = append(names, "…")
			break
		}
		names = append(names, lang.Quote(task.Name))
	}
	return strings.Join(names, ", ")
}
