package drive

import (
	"bufio"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"

	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang"
)

// Walk takes a run to its end by asking a person where each service landed.
func Walk(run Run, task string, in io.Reader, p *terminal.Printer) error {
	answers := bufio.NewReader(in)
	replanner, takesEvents := run.(Replanner)
	heading := p.Paint(terminal.Strong, lang.Quote(task)+":") + " "
	if takesEvents {
		replanner.Show(p)
		heading = "\nNow "
	}
	if run.End() == "" {
		p.Printf("%s%s\n", heading, p.Paint(terminal.Faint, "carry out each step, and say how it ended. Ctrl-D stops."))
		if takesEvents {
			showEvents(p)
		}
	}
	for request, ok := run.Request(); ok; request, ok = run.Request() {
		showRequest(p, run, request)
		err := ask(run, answers, p)
		if err == nil && takesEvents && run.Steps() < request.Step {
			err = offerRetraction(replanner, answers, p)
		}
		if err != nil {
			p.Printf("\n")
			return err
		}
	}
	style, meaning := terminal.Good, "the task is done"
	if run.End() != orchestrator.Success {
		style, meaning = terminal.Bad, "the plan gives up"
	}
	p.Printf("\n%s — %s, after %s\n", p.Paint(style, run.End()), meaning, english.Plural(run.Steps(), "step", ""))
	if takesEvents {
		for _, clause := range replanner.Unmet() {
			p.Printf("  %s ensure %s\n", p.Paint(terminal.Bad, "not met:"), terminal.Safe(clause))
		}
	}
	return p.Err()
}

func showRequest(p *terminal.Printer, run Run, request orchestrator.Request) {
	p.Printf("\nStep %d: ask %s to %s\n", request.Step, p.Paint(terminal.Strong, request.Service), p.Paint(terminal.Info, request.Action))
	if replanner, ok := run.(Replanner); ok {
		p.Printf("  %s\n", p.Paint(terminal.Faint, "From here: "+replanner.Outlook()))
	}
	if request.Unanswered {
		p.Printf("  %s\n", p.Paint(terminal.Caution, "This may have been done already: check before you repeat it."))
	}
	if states := run.Expected(); len(states) > 1 {
		for i, state := range states {
			p.Printf("  %s %s\n", p.Paint(terminal.Faint, strconv.Itoa(i+1)+")"), terminal.Safe(shownState(state)))
		}
	}
}

// ask prompts until the run accepts an answer.
func ask(run Run, in *bufio.Reader, p *terminal.Printer) error {
	states := run.Expected()
	for p.Err() == nil {
		if len(states) == 1 {
			p.Printf("  Press Enter when it is in state %s: ", p.Paint(terminal.Strong, shownState(states[0])))
		} else {
			p.Printf("  Which state is it in now? ")
		}
		line, err := readLine(in)
		if err == nil {
			err = answer(run, string(line), p)
		}
		if !errors.As(err, new(refusal)) && !errors.Is(err, errLongLine) {
			return err
		}
		p.Printf("  %s\n", p.Paint(terminal.Bad, err.Error()))
	}
	return p.Err()
}

// answer acts on a line, which is a state or else an event.
func answer(run Run, line string, p *terminal.Printer) error {
	state, isState := choose(run, line)
	// As JSON, the event "found" has a state too.
	if replanner, ok := run.(Replanner); ok && (!isState || strings.HasPrefix(line, "{")) {
		event, err := readEvent(line)
		if err != nil {
			return refusal{err}
		}
		if event != nil {
			return showReplanned(replanner, *event, p)
		}
	}
	if isState {
		return run.Reply(state)
	}
	advice := "Type one of the states, or its number."
	if nearest, ok := lang.Nearest(line, run.Expected()); ok {
		advice = "Did you mean " + shownState(nearest) + "?"
	} else if len(run.Expected()) == 1 {
		advice = "The orchestrator knows no other outcome."
	}
	return refusal{errors.New("That is not an expected state. " + advice)}
}

// shownState quotes a state's name if it needs that, but not a report with variables.
func shownState(state string) string {
	if strings.Contains(state, "=") && strings.HasSuffix(state, ")") {
		return state
	}
	return lang.Quote(state)
}

// choose reads an answer as a number in the list, a state's name as it is or as listed, or a reply
// of the line protocol. Numbers come first: a state named 2 is listed, and chosen, as "2".
func choose(run Run, answer string) (string, bool) {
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
