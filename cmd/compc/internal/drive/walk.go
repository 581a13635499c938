package drive

import (
	"bufio"
	"errors"
	"io"
	"strconv"

	"github.com/dustin/go-humanize/english"

	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang"
)

// Walk takes a run to its end by asking a person where each service landed.
func Walk(run *orchestrator.Run, task string, in io.Reader, p *terminal.Printer) error {
	answers := bufio.NewReader(in)
	if run.End() == "" {
		p.Printf("%s %s\n", p.Paint(terminal.Strong, lang.Quote(task)+":"),
			p.Paint(terminal.Faint, "carry out each step, and say how it ended. Ctrl-D stops."))
	}
	for request, ok := run.Request(); ok; request, ok = run.Request() {
		showRequest(p, request, run.Expected())
		state, err := ask(run, answers, p)
		if err != nil {
			p.Printf("\n")
			return err
		}
		if err := run.Reply(state); err != nil {
			return err
		}
	}
	style, meaning := terminal.Good, "the task is done"
	if run.End() != orchestrator.Success {
		style, meaning = terminal.Bad, "the task can no longer succeed"
	}
	p.Printf("\n%s — %s, after %s\n", p.Paint(style, run.End()), meaning, english.Plural(run.Steps(), "step", ""))
	return p.Err()
}

func showRequest(p *terminal.Printer, request orchestrator.Request, states []string) {
	p.Printf("\nStep %d: ask %s to %s\n", request.Step, p.Paint(terminal.Strong, request.Service), p.Paint(terminal.Info, request.Action))
	if request.Unanswered {
		p.Printf("  %s\n", p.Paint(terminal.Caution, "This may have been done already: check before you repeat it."))
	}
	if len(states) > 1 {
		for i, state := range states {
			p.Printf("  %s %s\n", p.Paint(terminal.Faint, strconv.Itoa(i+1)+")"), terminal.Safe(lang.Quote(state)))
		}
	}
}

// ask prompts until the answer is one of the expected states.
func ask(run *orchestrator.Run, in *bufio.Reader, p *terminal.Printer) (string, error) {
	states := run.Expected()
	for p.Err() == nil {
		if len(states) == 1 {
			p.Printf("  Press Enter when it is in state %s: ", p.Paint(terminal.Strong, lang.Quote(states[0])))
		} else {
			p.Printf("  Which state is it in now? ")
		}
		line, err := readLine(in)
		if err != nil && !errors.Is(err, errLongLine) {
			return "", err
		}
		if state, ok := choose(run, string(line)); ok && err == nil {
			return state, nil
		}
		advice := "Type one of the states, or its number."
		if nearest, ok := lang.Nearest(string(line), states); ok {
			advice = "Did you mean " + lang.Quote(nearest) + "?"
		} else if len(states) == 1 {
			advice = "The orchestrator knows no other outcome."
		}
		p.Printf("  %s %s\n", p.Paint(terminal.Bad, "That is not an expected state."), terminal.Safe(advice))
	}
	return "", p.Err()
}

// choose reads an answer as a number in the list, a state's name as it is or as listed, or a reply
// of the line protocol. Numbers come first: a state named 2 is listed, and chosen, as "2".
func choose(run *orchestrator.Run, answer string) (string, bool) {
	states := run.Expected()
	if answer == "" && len(states) > 0 {
		return states[0], len(states) == 1
	}
	if n, err := strconv.Atoi(answer); err == nil && n >= 1 && n <= len(states) {
		return states[n-1], true
	}
	for _, state := range states {
		if lang.Quote(state) == answer {
			return state, true
		}
	}
	if state, err := parseReply([]byte(answer)); err == nil {
		answer = state
	}
	return spelling(run, answer)
}
