package completion

import (
	"os"
	"strings"

	"example.com/compc/compiler"
	"example.com/compc/lang"
)

// load reads a specification, however broken it is. A shell leaves a leading ~ as it was typed.
func load(path string) *compiler.Program {
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(path, "~/") {
		path = home + path[1:]
	}
	return compiler.LoadFile(path, compiler.LoadOptions{})
}

// tasks returns the tasks of a specification. Those of its imports are not brought in.
func tasks(path string) (choices []Choice) {
	program := load(path)
	for _, symbol := range program.Symbols(program.Files[0]) {
		if symbol.Kind == lang.TaskSymbol {
			summary, _, _ := strings.Cut(symbol.Doc, "\n")
			choices = append(choices, Choice{symbol.Name, summary})
		}
	}
	return choices
}

// services returns the services of a specification and its imports, with each member of an array.
func services(path string) (choices []Choice) {
	for _, service := range load(path).Spec.Services {
		choices = append(choices, Choice{Word: service.Name})
	}
	return choices
}

// states returns each service with the "=" after it or, once one is typed so, with its states.
func states(path, prefix string) (choices []Choice) {
	for _, service := range load(path).Spec.Services {
		if !strings.HasPrefix(prefix, service.Name+"=") {
			choices = append(choices, Choice{Word: service.Name + "="})
			continue
		}
		seen := map[string]bool{}
		for _, state := range service.States {
			if !seen[state.Name] {
				choices = append(choices, Choice{Word: service.Name + "=" + state.Name})
			}
			seen[state.Name] = true
		}
	}
	return choices
}

// constants returns the constants of a specification and its imports, each with the "=" after it.
func constants(path string) (choices []Choice) {
	program := load(path)
	for _, file := range program.Files {
		for _, symbol := range program.Symbols(file) {
			if symbol.Kind == lang.ConstantSymbol {
				choices = append(choices, Choice{symbol.Name + "=", symbol.Signature})
			}
		}
	}
	return choices
}
