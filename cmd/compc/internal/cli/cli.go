// Package cli is the compc command: flags and rendering, over package compiler.
//
// Each command is one file that calls register from init. Its struct holds its arguments and
// embeds the flag groups that it shares with others (flags.go, budget.go, start.go); its Run method gets the
// session, through which all reading, reporting and writing goes.
package cli

import (
	"cmp"
	"errors"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"

	"example.com/compc/lang"
)

// version is set by the linker in a release.
var version string

const description = `Check services and tasks, find the best chance and the least cost, and compile the orchestrator.

Examples:

	compc garden.comp                        solve every task
	compc garden.comp --set risk=10% --json  try another figure
	compc build garden.comp -o tend.json     write the orchestrator
	compc verify garden.comp tend.json       check it independently
	compc run garden.comp --journal today    carry it out, and plan again on changes

Exit status: 0 answered; 1 errors in the input, a failed expect or verify, or nothing to build; 2 wrong usage; 3 a budget ran out.`

// A runner is a command's arguments and flags, as kong reads them from its fields' tags.
type runner interface {
	// Help returns the details and examples, in the form of a Go doc comment.
	Help() string
	Run(*session) error
}

type command struct {
	name, summary string
	// rank orders the commands in the help.
	rank int
	new  func() runner
}

var commands []command

func register(c command) { commands = append(commands, c) }

// Main runs the command line and returns the exit status.
func Main(args []string) int {
	// A closed pipe is then an error like any other, and not a silent death.
	signal.Ignore(syscall.SIGPIPE)
	s := newSession()
	return s.finish(run(s, args))
}

func run(s *session, args []string) error {
	// Even a command line that cannot be read gets a report, if it asks for one.
	s.json = slices.Contains(args, "--json")
	help := s.out
	if len(args) == 0 {
		help, args = s.log, []string{"--help"}
		s.fail(exitUsage)
	}
	args, err := withCommand(args)
	if err != nil {
		return err
	}
	var root struct {
		Version kong.VersionFlag `help:"Print the version."`
	}
	done := false
	parser, err := kong.New(&root, append(commandOptions(),
		kong.Name("compc"),
		kong.Description(description),
		kong.Vars{"version": "compc " + currentVersion()},
		kong.Writers(help, s.log),
		kong.Exit(func(int) { done = true }),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, FlagsLast: true, WrapUpperBound: 100}),
		kong.Bind(s),
	)...)
	if err != nil {
		return err
	}
	parsed, err := parser.Parse(args)
	if done {
		s.json = false
		return nil
	}
	if slices.Contains(commandNames(), args[0]) {
		s.command = args[0]
	}
	if err != nil {
		return usageError{err}
	}
	selected := parsed.Selected().Target.Addr().Interface()
	if budgeted, ok := selected.(interface{ startClock(*session) }); ok {
		budgeted.startClock(s)
	}
	if resumable, ok := selected.(interface{ readHistory(*session) error }); ok {
		if err := resumable.readHistory(s); err != nil {
			return err
		}
	}
	return parsed.Run()
}

func commandOptions() []kong.Option {
	var options []kong.Option
	for _, c := range slices.SortedStableFunc(slices.Values(commands), func(a, b command) int { return cmp.Compare(a.rank, b.rank) }) {
		options = append(options, kong.DynamicCommand(c.name, c.summary, "", c.new()))
	}
	return options
}

func commandNames() []string {
	var names []string
	for _, c := range commands {
		names = append(names, c.name)
	}
	return names
}

// withCommand spells out "compc FILE" and "compc help", and tells a mistyped command from a file.
func withCommand(args []string) ([]string, error) {
	first := args[0]
	switch {
	case slices.Contains(commandNames(), first), first == "-h", first == "--help", first == "--version":
		return args, nil
	case first == "help" && len(args) > 1 && !slices.Contains(commandNames(), args[1]):
		return nil, unknownCommand(args[1])
	case first == "help":
		return slices.Concat(args[1:], []string{"--help"}), nil
	}
	if !strings.HasPrefix(first, "-") && !strings.ContainsAny(first, `./\`) {
		if _, err := os.Lstat(first); errors.Is(err, os.ErrNotExist) {
			return nil, unknownCommand(first)
		}
	}
	return append([]string{"solve"}, args...), nil
}

func unknownCommand(name string) error {
	return usagef("there is no command or file %q%s", name, suggestion(name, commandNames()))
}

// suggestion ends a message with the candidate nearest to a mistyped name, if one is near.
func suggestion(name string, candidates []string) string {
	if nearest, ok := lang.Nearest(name, candidates); ok {
		return "; did you mean " + lang.Quote(nearest) + "?"
	}
	return ""
}

func currentVersion() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return cmp.Or(version, "(development)")
}
