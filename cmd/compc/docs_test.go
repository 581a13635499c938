package main

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/compc/compiler"
)

const repository = "../.."

var (
	fence   = regexp.MustCompile("(?ms)^```(\\w*) *([^\n]*)\n(.*?)^```$")
	link    = regexp.MustCompile(`\]\(([^ :)#]*)(?:#([^)]+))?\)`)
	heading = regexp.MustCompile(`(?m)^#+ (.+)$`)
	// notInAnchor matches what a heading loses when it becomes a link's target.
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

// pages lists the manual's pages, from the top of the repository.
func pages(t *testing.T) []string {
	t.Helper()
	list := []string{"README.md", "examples/README.md", "editors/vscode/README.md"}
	err := fs.WalkDir(os.DirFS(repository), "docs", func(path string, _ fs.DirEntry, err error) error {
		if filepath.Ext(path) == ".md" {
			list = append(list, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return list
}

func readPage(t *testing.T, page string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(repository, page))
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

// TestDocs runs the code blocks of each page in order, in an empty folder.
//
//   - A block with a name after its language, as in "csv line.csv", is saved for later blocks to use.
//   - A "comp" block must have no errors or warnings, and its expect clauses must hold.
//   - In a "console" block, each "$ compc …" or "$ cat …" must succeed, and print the lines that follow
//     it. A line that starts with "< " is its input, and a line "…" stands for any lines.
func TestDocs(t *testing.T) {
	for _, page := range pages(t) {
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			for _, block := range fence.FindAllStringSubmatch(readPage(t, page), -1) {
				language, name, text := block[1], block[2], block[3]
				if name == "" {
					name = "block." + language
				}
				path := filepath.Join(folder, name)
				if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
					t.Fatal(err)
				}
				switch language {
				case "comp":
					runSpec(t, path, text)
				case "console":
					for _, exchange := range strings.Split("\n"+text, "\n$ ")[1:] {
						runExchange(t, folder, exchange)
					}
				}
			}
		})
	}
}

func runSpec(t *testing.T, path, text string) {
	t.Helper()
	program := compiler.LoadFile(path, compiler.LoadOptions{})
	if len(program.Diagnostics) > 0 {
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

// runExchange runs the command on the first line, and holds it to the others.
func runExchange(t *testing.T, folder, exchange string) {
	t.Helper()
	lines := strings.Split(strings.TrimSpace(exchange), "\n")
	var input, want strings.Builder
	for _, line := range lines[1:] {
		switch typed, isInput := strings.CutPrefix(line, "< "); {
		case isInput:
			input.WriteString(typed + "\n")
		case line == "…":
			want.WriteString(`(.*\n)*`)
		default:
			want.WriteString(regexp.QuoteMeta(line) + `\n`)
		}
	}
	var got []byte
	var err error
	switch words := strings.Fields(lines[0]); words[0] {
	case "cat":
		got, err = os.ReadFile(filepath.Join(folder, words[1]))
	case "compc":
		command := exec.CommandContext(t.Context(), "compc", words[1:]...)
		command.Dir = folder
		command.Stdin = strings.NewReader(input.String())
		got, err = command.CombinedOutput()
	default:
		t.Fatalf("%s cannot be run here", words[0])
	}
	if err != nil || !regexp.MustCompile("^"+want.String()+"$").Match(got) {
		t.Errorf("the manual has\n$ %s\nbut that prints (%v)\n%s", exchange, err, got)
	}
}

func TestDocsLinks(t *testing.T) {
	reached := []string{"README.md", "editors/vscode/README.md"}
	for _, page := range pages(t) {
		for _, match := range link.FindAllStringSubmatch(fence.ReplaceAllString(readPage(t, page), ""), -1) {
			target, anchor := page, match[2]
			if match[1] != "" {
				target = filepath.ToSlash(filepath.Join(filepath.Dir(page), match[1]))
			}
			if page == "README.md" {
				reached = append(reached, target)
			}
			_, err := os.Stat(filepath.Join(repository, target))
			if err != nil || anchor != "" && !slices.Contains(anchors(readPage(t, target)), anchor) {
				t.Errorf("%s has the dead link %s", page, match[0][1:])
			}
		}
	}
	for _, page := range pages(t) {
		if !slices.Contains(reached, page) {
			t.Errorf("the README does not lead to %s", page)
		}
	}
}

func anchors(page string) (list []string) {
	for _, match := range heading.FindAllStringSubmatch(page, -1) {
		list = append(list, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return list
}
