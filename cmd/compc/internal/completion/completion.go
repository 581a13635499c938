// Package completion tells shells what can be typed next.
//
// A shell's script knows nothing of the commands. It passes the words so far back to compc, which
// answers from the grammar that it parses with, so that completion cannot go stale.
package completion

import (
	"bytes"
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"example.com/compc/cmd/compc/internal/terminal"
)

//go:embed scripts
var scripts embed.FS

var scriptExtensions = map[string]string{"bash": "bash", "zsh": "zsh", "fish": "fish", "powershell": "ps1"}

// Script returns the completion script of a shell.
func Script(shell string) ([]byte, error) {
	return scripts.ReadFile("scripts/compc." + scriptExtensions[shell])
}

// An Answer is either choices or, since shells know best how to complete them, a kind of file.
// Both are for what follows the "=" in a word like --flag=value.
type Answer struct {
	Choices []Choice
	// Files asks for folders, and for files whose names end in Extension.
	Files     bool
	Extension string
}

// A Choice is a word that fits.
type Choice struct{ Word, Help string }

// Marshal returns what the scripts read: the line "files" with the extension after a space, or the
// line "words" and then a line for each choice, with a tab before its help.
func (a Answer) Marshal() []byte {
	if a.Files {
		return fmt.Appendf(nil, "files %s\n", a.Extension)
	}
	out := bytes.NewBufferString("words\n")
	for _, choice := range a.Choices {
		// A name with a control character could not be typed, and would break the lines.
		if terminal.Safe(choice.Word) == choice.Word {
			fmt.Fprintf(out, "%s\t%s\n", choice.Word, terminal.Safe(choice.Help))
		}
	}
	return out.Bytes()
}

const (
	// impliedCommand is the one that "compc FILE" stands for.
	impliedCommand = "solve"
	// helpCommand is not in the grammar.
	helpCommand = "help"
	// specArgument is the name of every argument that is a specification.
	specArgument = "file"
	// planArgument is that of run, which is a specification or an orchestrator.
	planArgument = "plan"
)

// extensions has the type of file that an argument of each name takes.
var extensions = map[string]string{specArgument: ".comp", "model": ".decl", "orchestrator": ".json"}

// Complete returns what fits for the last of the words that follow the program's name.
func Complete(root *kong.Node, words []string) Answer {
	typed, prefix := words[:len(words)-1], words[len(words)-1]
	switch {
	case len(typed) == 0:
		return firstWord(root, prefix)
	case typed[0] == helpCommand && len(typed) == 1:
		return matching(prefix, commands(root))
	case typed[0] == helpCommand:
		return Answer{}
	}
	line := commandLine{command: child(root, typed[0])}
	if line.command == nil {
		line.command = child(root, impliedCommand)
	} else {
		typed = typed[1:]
	}
	for _, word := range typed {
		line.read(word)
	}
	return line.complete(prefix)
}

func firstWord(root *kong.Node, prefix string) Answer {
	if strings.HasPrefix(prefix, "-") {
		return matching(prefix, flags(root))
	}
	if answer := matching(prefix, append(commands(root), Choice{helpCommand, "Show a command's help."})); len(answer.Choices) > 0 {
		return answer
	}
	return Answer{Files: true, Extension: extensions[specArgument]}
}

func child(root *kong.Node, name string) *kong.Node {
	if i := slices.IndexFunc(root.Children, func(n *kong.Node) bool { return n.Name == name }); i >= 0 {
		return root.Children[i]
	}
	return nil
}

func commands(root *kong.Node) (choices []Choice) {
	for _, command := range root.Leaves(true) {
		choices = append(choices, Choice{command.Name, command.Help})
	}
	return choices
}

func flags(command *kong.Node) (choices []Choice) {
	for _, flag := range slices.Concat(command.AllFlags(true)...) {
		// The root's own flags, but for --help, do nothing useful after a command.
		if flag.Name == "help" || slices.Contains(command.Flags, flag) {
			choices = append(choices, Choice{"--" + flag.Name, flag.Help})
		}
	}
	return choices
}

func matching(prefix string, choices []Choice) Answer {
	return Answer{Choices: slices.DeleteFunc(choices, func(c Choice) bool { return !strings.HasPrefix(c.Word, prefix) })}
}

// A commandLine is what the words before the cursor amount to.
type commandLine struct {
	command   *kong.Node
	arguments []string
	// pending is the flag whose value comes next.
	pending *kong.Flag
	// literal is set after "--", which ends the flags.
	literal bool
}

func (l *commandLine) read(word string) {
	switch {
	case l.pending != nil:
		l.pending = nil
	case l.literal || word == "-" || !strings.HasPrefix(word, "-"):
		l.arguments = append(l.arguments, word)
	case word == "--":
		l.literal = true
	default:
		l.pending = l.valueFlag(word)
	}
}

// valueFlag returns the flag that a word names, if it takes a value.
func (l *commandLine) valueFlag(word string) *kong.Flag {
	for _, flag := range l.command.Flags {
		if !flag.IsBool() && (word == "--"+flag.Name || word == "-"+string(flag.Short)) {
			return flag
		}
	}
	return nil
}

func (l *commandLine) complete(prefix string) Answer {
	if l.pending != nil {
		return l.value(l.pending.Value, prefix)
	}
	if !l.literal && strings.HasPrefix(prefix, "-") {
		name, value, attached := strings.Cut(prefix, "=")
		if flag := l.valueFlag(name); attached && flag != nil {
			return l.value(flag.Value, value)
		}
		return matching(prefix, flags(l.command))
	}
	for i, argument := range l.command.Positional {
		if i == len(l.arguments) || argument.IsCumulative() {
			return l.value(argument, prefix)
		}
	}
	return matching(prefix, flags(l.command))
}

func (l *commandLine) value(value *kong.Value, prefix string) Answer {
	placeholder := ""
	if value.Flag != nil {
		placeholder = value.Flag.PlaceHolder
	}
	switch {
	case value.Enum != "":
		return matching(prefix, plain(value.EnumSlice()))
	case strings.Contains(placeholder, "|"):
		return matching(prefix, plain(strings.Split(placeholder, "|")))
	case value.Name == "task":
		return matching(prefix, tasks(l.spec()))
	case value.Name == "service" || value.Name == "without":
		return matching(prefix, services(l.spec()))
	case value.Name == "state":
		return matching(prefix, states(l.spec(), prefix))
	case value.Name == "set" && !strings.Contains(prefix, "="):
		return matching(prefix, constants(l.spec()))
	case value.Flag == nil || placeholder == "OUT" || placeholder == "FILE" || placeholder == "JOURNAL":
		return Answer{Files: true, Extension: extensions[value.Name]}
	}
	return Answer{}
}

// plain returns choices that have no help.
func plain(words []string) (choices []Choice) {
	for _, word := range words {
		if word != "" {
			choices = append(choices, Choice{Word: word})
		}
	}
	return choices
}

// spec returns the path of the specification, or "" if none is typed yet.
func (l *commandLine) spec() string {
	i := slices.IndexFunc(l.command.Positional, func(v *kong.Value) bool { return v.Name == specArgument || v.Name == planArgument })
	if i < 0 || i >= len(l.arguments) {
		return ""
	}
	return l.arguments[i]
}
