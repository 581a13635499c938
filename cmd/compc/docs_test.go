package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.com/compc/compiler"
	"example.com/compc/lang/diag"
)

var fence = regexp.MustCompile("(?ms)^```(\\w*) *([^\n]*)\n(.*?)^```$")

// TestDocs runs the code blocks of each page in order, in an empty folder.
//
//   - A "comp" block must have no errors, and its expect clauses must hold.
//   - A "comp NAME" block is saved under that name too, for later blocks to use.
//   - A "comp NAME failing" block is only saved.
//   - In a "console" block, each "$ compc …" must print the lines that follow it.
func TestDocs(t *testing.T) {
	pages, err := filepath.Glob("../../docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("no pages: %v", err)
	}
	for _, page := range append(pages, "../../README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			content, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			folder := t.TempDir()
			for _, block := range fence.FindAllStringSubmatch(strings.ReplaceAll(string(content), "\r\n", "\n"), -1) {
				switch block[1] {
				case "comp":
					runSpec(t, folder, block[2], block[3])
				case "console":
					runConsole(t, folder, block[3])
				}
			}
		})
	}
}

func runSpec(t *testing.T, folder, info, text string) {
	t.Helper()
	path := filepath.Join(folder, "block.comp")
	name, failing := strings.CutSuffix(info, " failing")
	if name != "" {
		path = filepath.Join(folder, name)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	if failing {
		return
	}
	program := compiler.LoadFile(path, compiler.LoadOptions{})
	if diag.HasErrors(program.Diagnostics) {
		t.Errorf("%v in\n%s", program.Diagnostics[0].Message, text)
		return
	}
	for _, task := range program.Spec.Tasks {
		answer := compiler.Settle(t.Context(), task, compiler.Solve(t.Context(), task, compiler.Options{}), compiler.Options{})
		for _, d := range answer.Diagnostics(task) {
			t.Errorf("%s in\n%s", d.Message, text)
		}
	}
}

func runConsole(t *testing.T, folder, text string) {
	t.Helper()
	for _, exchange := range strings.Split("\n"+text, "\n$ compc ")[1:] {
		line, want, _ := strings.Cut(exchange, "\n")
		command := exec.CommandContext(t.Context(), "compc", strings.Fields(line)...)
		command.Dir = folder
		got, err := command.CombinedOutput()
		if strings.TrimSpace(string(got)) != strings.TrimSpace(want) {
			t.Errorf("compc %s (%v) prints\n%s\nwant\n%s", line, err, got, want)
		}
	}
}
