package drive

import (
	"bufio"
	"cmp"
	"errors"
	"strings"

	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler/orchestrator"
)

// eventForms are how a person types each event.
var eventForms = []struct{ word, rest, meaning string }{
	{"withdraw", "SERVICE", "it takes no more steps"},
	{"restore", "SERVICE", "it is back"},
	{"found", "SERVICE=STATE", "it is now in that state"},
	{"set", "NAME=VALUE", "a constant has changed"},
}

func showEvents(p *terminal.Printer) {
	p.Printf("%s\n", p.Paint(terminal.Faint, "If something has changed, leave the step undone and type one of these to plan again:"))
	for _, form := range eventForms {
		p.Printf("  %-20s %s\n", form.word+" "+form.rest, p.Paint(terminal.Faint, form.meaning))
	}
}

// readEvent reads one of the eventForms, or an event of the line protocol. It returns nil and no
// error for a line that is meant as neither.
func readEvent(line string) (*orchestrator.Event, error) {
	word, rest, _ := strings.Cut(line, " ")
	rest = strings.TrimSpace(rest)
	name, value := CutAssignment(rest)
	switch {
	case word == "withdraw" && rest != "":
		return &orchestrator.Event{Withdraw: rest}, nil
	case word == "restore" && rest != "":
		return &orchestrator.Event{Restore: rest}, nil
	case word == "found" && name != "" && value != "":
		return &orchestrator.Event{Found: name, State: value}, nil
	case word == "set" && name != "" && value != "":
		return &orchestrator.Event{Set: map[string]string{name: value}}, nil
	}
	for _, form := range eventForms {
		if word == form.word {
			return nil, errors.New("type it as: " + form.word + " " + form.rest)
		}
	}
	return orchestrator.ParseEvent([]byte(line))
}

// CutAssignment divides NAME=VALUE at the first "=" outside quotes, as a state may hold more.
func CutAssignment(text string) (name, value string) {
	quoted := false
	for i, r := range text {
		quoted = quoted != (r == '"')
		if r == '=' && !quoted {
			return strings.TrimSpace(text[:i]), strings.TrimSpace(text[i+1:])
		}
	}
	return text, ""
}

func showReplanned(run Replanner, event orchestrator.Event, p *terminal.Printer) error {
	replanned, err := apply(run, event)
	if replanned {
		p.Printf("\n%s\n", p.Paint(terminal.Info, "Planned again."))
		run.Show(p)
	}
	return err
}

// offerRetraction lets a person go on after an event has ended the run, as it may have been a slip.
func offerRetraction(run Replanner, in *bufio.Reader, p *terminal.Printer) error {
	for run.End() == orchestrator.Failure && p.Err() == nil {
		p.Printf("\n  The run ends here. Press Enter, or type another change: ")
		line, err := readLine(in)
		if err != nil || len(line) == 0 {
			return nil
		}
		event, err := readEvent(string(line))
		if event == nil {
			err = refusal{cmp.Or(err, errors.New("that is none of the changes"))}
		} else {
			err = showReplanned(run, *event, p)
		}
		if errors.As(err, new(refusal)) {
			p.Printf("  %s\n", p.Paint(terminal.Bad, err.Error()))
		} else if err != nil {
			return err
		}
	}
	return p.Err()
}
