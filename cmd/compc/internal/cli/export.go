package cli

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"example.com/compc/compiler"
	"example.com/compc/solver"
)

func init() {
	register(command{"export", "Draw a picture, or write a web page or a model for PRISM or Storm.", 80, func() runner { return new(exportCommand) }})
}

type exportCommand struct {
	taskFlags
	Format    *string  `enum:"dot,svg,mermaid,html,prism" placeholder:"F" help:"One of dot, svg, mermaid, html and prism (default: by the extension of OUT)."`
	Output    string   `short:"o" default:"-" placeholder:"OUT" help:"The file to write (default: standard output)."`
	Draw      *string  `enum:"orchestrator,automaton" placeholder:"orchestrator|automaton" help:"What to draw of the task (default: orchestrator)."`
	Service   string   `placeholder:"NAME" help:"Draw this service, and not a task."`
	MaxNodes  *int     `placeholder:"N" help:"Cut a picture to this many nodes, up to 500 (default: what fits a screen)."`
	Hide      []string `sep:"none" placeholder:"ACTION,..." help:"Leave these actions out of a plan's picture. An indexed action's name stands for all."`
	Unfolded  bool     `help:"Draw a large plan by the nodes nearest its start, and not by its likeliest run."`
	StdinName string   `placeholder:"PATH" help:"The file whose text is on standard input, for its imports and for messages."`
	solverFlags
}

// An exportFormat is a value of --format. The flag's tag must list it too.
type exportFormat struct {
	name string
	// extensions are those of an output file that imply the format.
	extensions []string
	export     exporter
}

// An exporter reads the command's file, and returns what to write.
type exporter func(c *exportCommand, s *session) ([]byte, error)

var exportFormats = []exportFormat{
	{"dot", []string{".dot", ".gv"}, drawnAs((*compiler.Picture).DOT, nil)},
	{"svg", []string{".svg"}, drawnAs((*compiler.Picture).SVG, nil)},
	{"mermaid", []string{".mmd", ".mermaid"}, drawnAs((*compiler.Picture).Mermaid, (*compiler.Picture).ForMermaid)},
	{"html", []string{".html", ".htm"}, (*exportCommand).html},
	{"prism", []string{".prism", ".nm"}, (*exportCommand).prism},
}

func (*exportCommand) Help() string {
	return `A picture shows the task's optimal orchestrator, unless --draw or --service asks for something else. The file may also be an orchestrator that build wrote. A large plan is drawn by its likeliest run, with repeats and chores folded; any other large picture is cut to what is nearest the start. The html format is one offline page with every task's answer, explanation and pictures, and orchestrators to step through.

Examples:

	compc export garden.comp --format svg > tend.svg
	compc export garden.comp --service cleaner --format mermaid
	compc export garden.comp --draw automaton -o tend.dot
	compc export garden.comp --hide empty -o tend.svg
	compc export tend.json -o tend.svg
	compc export garden.comp -o garden.html
	compc export garden.comp --format prism -o tend.prism`
}

func (c *exportCommand) Run(s *session) error {
	s.stdinName = c.StdinName
	format, err := c.format()
	if err != nil {
		return err
	}
	data, err := format.export(c, s)
	if errors.Is(err, solver.ErrMemory) || errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled) {
		s.fail(exitBudget)
		s.notef("The work was stopped by %s, so nothing was written.", stopCause(err))
		return nil
	}
	if err != nil {
		return err
	}
	return s.write(c.Output, data)
}

func stopCause(err error) string {
	switch {
	case errors.Is(err, solver.ErrMemory):
		return "--max-memory"
	case errors.Is(err, context.DeadlineExceeded):
		return "--timeout"
	default:
		return "an interrupt"
	}
}

func (c *exportCommand) format() (exportFormat, error) {
	var names []string
	extension := strings.ToLower(filepath.Ext(c.Output))
	for _, f := range exportFormats {
		if c.Format != nil && *c.Format == f.name || c.Format == nil && slices.Contains(f.extensions, extension) {
			return f, nil
		}
		names = append(names, f.name)
	}
	return exportFormat{}, usagef("choose a format with --format: %s", strings.Join(names, ", "))
}

func (c *exportCommand) drawsAutomaton() bool { return c.Draw != nil && *c.Draw == "automaton" }

// refuse fails if one of the flags is given, since it would be without effect on the subject.
func (c *exportCommand) refuse(subject string, flags ...string) error {
	given := map[string]bool{
		"--task": c.Task != "", "--set": len(c.Set) > 0, "--draw": c.Draw != nil, "--draw automaton": c.drawsAutomaton(),
		"--service": c.Service != "", "--max-nodes": c.MaxNodes != nil, "--worst-case": c.WorstCase,
		"--automaton nfa": c.Automaton == "nfa", "--hide": c.Hide != nil, "--unfolded": c.Unfolded,
	}
	for _, flag := range flags {
		if given[flag] {
			return usagef("%s does not apply to %s", flag, subject)
		}
	}
	return nil
}

// spec loads the specification, and makes sure that the output will not replace it.
func (c *exportCommand) spec(s *session) (*compiler.Program, error) {
	if isOrchestratorFile(c.File) {
		return nil, usagef("this format needs a .comp file, and not an orchestrator")
	}
	program, err := s.load(c.File, &c.setFlag)
	if err != nil {
		return nil, err
	}
	return program, s.checkOutput(c.Output, program)
}

func (c *exportCommand) prism(s *session) ([]byte, error) {
	if err := c.refuse("--format prism", "--draw", "--service", "--max-nodes", "--hide", "--unfolded", "--worst-case", "--automaton nfa"); err != nil {
		return nil, err
	}
	program, err := c.spec(s)
	if err != nil {
		return nil, err
	}
	task, err := c.oneTask(program)
	if err != nil {
		return nil, err
	}
	if task.Nondeterministic() {
		s.notef("The task is nondeterministic, so the model gives its outcomes equal shares, and has no worst-case cost.")
	}
	b := c.start(s)
	defer b.release()
	return compiler.ExportPRISM(b.ctx, task, compiler.Options{MaxMemory: b.tables})
}
