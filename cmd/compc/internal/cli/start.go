package cli

import (
	"errors"
	"slices"
	"strings"

	"example.com/compc/cmd/compc/internal/drive"
	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// specFlags name a specification, its tasks, and where in a run they start.
type specFlags struct {
	taskFlags
	After   *string  `placeholder:"JOURNAL" help:"Start after this journal's steps and events. It is only read."`
	Without []string `sep:"none" placeholder:"SERVICE" help:"This service takes no more steps. May be repeated."`
	State   []string `sep:"none" placeholder:"SERVICE=STATE" help:"This service is now in that state, as in --state 'robot=ready(battery=3)'. May be repeated."`

	journal journalFile
	history compiler.History
}

// A journalFile is a journal that has been read.
type journalFile struct {
	orchestrator.History
	file *source.File
}

func newJournalFile(name string, content []byte, history *orchestrator.History) journalFile {
	file, _ := lang.Decode(name, content) // Its text only serves to show a line.
	return journalFile{*history, file}
}

// readHistory is called before any command that has these flags.
func (f *specFlags) readHistory(s *session) error {
	for _, assignment := range f.State {
		service, state := drive.CutAssignment(assignment)
		if service == "" || state == "" {
			return usagef("--state takes SERVICE=STATE, such as press=broken, not %q", assignment)
		}
		f.history.News = append(f.history.News, orchestrator.Event{Found: service, State: state})
	}
	for _, service := range f.Without {
		if service == "" {
			return usagef("--without takes the name of a service")
		}
		f.history.News = append(f.history.News, orchestrator.Event{Withdraw: service})
	}
	if f.After == nil {
		return nil
	}
	if *f.After == "" {
		return usagef("--after takes the name of a journal")
	}
	name, content, err := s.read(*f.After, readLarge)
	if err != nil {
		return err
	}
	s.journal = name
	history, err := orchestrator.ParseJournal(content)
	if err != nil {
		return badJournal(source.Span{File: source.NewFile(name, "")}, err)
	}
	f.journal = newJournalFile(name, content, history)
	f.history.Journal = history.Entries
	return nil
}

// chosen returns the task that --task names, or else the journal's, or else all of them.
func (f *specFlags) chosen(program *compiler.Program) ([]*model.Task, error) {
	if task := findTask(program, f.journal.Task); f.Task == "" && task != nil {
		return []*model.Task{task}, nil
	}
	return f.taskFlags.tasks(program)
}

// tasks returns the chosen tasks, each from where the flags start it.
func (f *specFlags) tasks(program *compiler.Program) ([]*model.Task, error) {
	tasks, err := f.chosen(program)
	tasks = slices.Clone(tasks)
	for i := 0; i < len(tasks) && err == nil; i++ {
		tasks[i], err = f.resume(program, tasks[i])
	}
	return tasks, err
}

// oneTask is tasks for a command that takes only one.
func (f *specFlags) oneTask(program *compiler.Program) (*model.Task, error) {
	tasks, err := f.chosen(program)
	if err != nil {
		return nil, err
	}
	task, err := onlyTask(program, tasks)
	if err != nil {
		return nil, err
	}
	return f.resume(program, task)
}

// resume returns a task from where the flags start it.
func (f *specFlags) resume(program *compiler.Program, task *model.Task) (*model.Task, error) {
	set, err := f.overrides()
	if err != nil {
		return nil, err
	}
	task, err = f.history.Resume(program, task.Name, compiler.LoadOptions{Set: set})
	return task, f.journal.place(err)
}

// place points an error of the history at its line. One that has no line is the command line's.
func (j *journalFile) place(err error) error {
	refused, ok := errors.AsType[*compiler.HistoryError](err)
	switch {
	case !ok:
		return err
	case refused.Entry.Line == 0:
		return usageError{err}
	case j.file == nil || refused.Entry.Line > strings.Count(j.file.Text, "\n")+1:
		return err
	default:
		return badJournal(j.file.Line(refused.Entry.Line), err)
	}
}

func badJournal(at source.Span, err error) error {
	return placedError{diag.Diagnostic{Severity: diag.Error, Code: "bad-journal", Message: err.Error(), Span: at}}
}
