package cli

import (
	"strings"

	"example.com/compc/compiler"
)

// jsonFlag makes the session print its report.
type jsonFlag struct {
	JSON bool `help:"Print a JSON report, and nothing else, on standard output."`
}

// AfterApply is called by kong.
func (f *jsonFlag) AfterApply(s *session) error {
	s.json = f.JSON
	return nil
}

type setFlag struct {
	Set []string `sep:"none" placeholder:"NAME=VALUE" help:"Override a constant, as in --set risk=10%. May be repeated."`
}

// overrides returns each constant's text. The last one given for a name counts.
func (f *setFlag) overrides() (map[string]string, error) {
	set := map[string]string{}
	for _, assignment := range f.Set {
		// A quoted name may hold "=", and a number never does.
		at := strings.LastIndex(assignment, "=")
		if at <= 0 {
			return nil, usagef("--set takes NAME=VALUE, such as risk=10%%, not %q", assignment)
		}
		set[strings.TrimSpace(assignment[:at])] = strings.TrimSpace(assignment[at+1:])
	}
	return set, nil
}

// taskFlags name a specification and its tasks.
type taskFlags struct {
	File string `arg:"" help:"A .comp file, or - for standard input."`
	Task string `placeholder:"NAME" help:"Work on this task alone."`
	setFlag
}

// valueFlags say which values are wanted.
type valueFlags struct {
	Exact     bool `help:"Give values as exact fractions too."`
	WorstCase bool `help:"Set probabilities aside, and ask what can be guaranteed."`
}

type gapFlag struct {
	Gap share `placeholder:"2%" help:"Stop once the verdict is proven, and a plan is proven to be this near the best."`
}

// solverFlags are all the flags that adjust solving.
type solverFlags struct {
	valueFlags
	budgetFlags
	gapFlag
	Automaton string `enum:"dfa,nfa" default:"dfa" placeholder:"dfa|nfa" help:"The NFA can be far smaller than the default, but gives only lower bounds."`
	Engine    string `enum:"auto,full" default:"auto" placeholder:"auto|full" help:"The full engine turns every reduction off."`
}

func (f *solverFlags) options(b *budget) compiler.Options {
	return compiler.Options{
		Exact:     f.Exact,
		WorstCase: f.WorstCase,
		NFA:       f.Automaton == "nfa",
		Full:      f.Engine == "full",
		Gap:       float64(f.Gap),
		MaxMemory: b.tables,
	}
}

type statsFlag struct {
	Stats bool `help:"Tell which rules fired, the states touched and the time per phase."`
}
