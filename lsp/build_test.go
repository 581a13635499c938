package lsp_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/compc/compiler/orchestrator"
)

type built struct{ Path, Text string }

// clickLens runs the command of a document's first code lens.
func (e *editor) clickLens(name string) (result built, err error) {
	var lenses []struct{ Command object }
	e.call("textDocument/codeLens", e.about(name), &lenses)
	err = e.try("workspace/executeCommand", lenses[0].Command, &result)
	return result, err
}

func TestBuildWritesBesideTheSource(t *testing.T) {
	for task, file := range map[string]string{
		"job":                    "a.job.json",
		`"../up/é:"`:             "a.%2E%2E%2Fup%2Fé%3A.json",
		strings.Repeat("x", 300): "a." + strings.Repeat("x", 80) + "~0d4e2ca9e9cb.json",
	} {
		e := newEditor(t, modern, nil)
		e.write("a.comp", "not what is built")
		e.open("a.comp", strings.Replace(cheap(2), "job", task, 1))
		for range 2 {
			result, err := e.clickLens("a.comp")
			content, _ := os.ReadFile(filepath.Join(e.folder, file))
			if err != nil || result.Path != filepath.Join(e.folder, file) || result.Text != string(content) {
				t.Fatalf("got %+v, %v; want %s", result, err, file)
			}
			if o, err := orchestrator.Parse(content); err != nil || o.Nodes[o.Start].Action != "work" || o.Unproven {
				t.Errorf("wrote %s: %v", content, err)
			}
		}
		e.awaitMessage("window/showMessage", file)
		e.awaitMessage("window/showDocument", ".json")
	}
}

func TestBuildOfUntitledBufferWritesNothing(t *testing.T) {
	e := newEditor(t, modern, nil)
	e.open("untitled:Untitled-1", cheap(2))
	result, err := e.clickLens("untitled:Untitled-1")
	if files, _ := os.ReadDir(e.folder); err != nil || result.Path != "" || !strings.Contains(result.Text, `"work"`) || len(files) > 0 {
		t.Errorf("got %+v, %v, and the files %v", result, err, files)
	}
}

func TestBuildRefuses(t *testing.T) {
	e := newEditor(t, modern, nil)
	const precious = `{"mine": true}`
	e.write("a.job.json", precious)
	e.open("a.comp", "")
	for want, text := range map[string]string{
		"is not an orchestrator": cheap(2),
		"no run of job succeeds": strings.Replace(cheap(2), "require work", "require work & !work", 1),
		"within the budget":      costly(1),
	} {
		e.configure(object{"timeout": "1h"})
		if text == costly(1) {
			e.configure(object{"timeout": "50ms"})
		}
		e.replace("a.comp", text)
		if _, err := e.clickLens("a.comp"); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	content, _ := os.ReadFile(filepath.Join(e.folder, "a.job.json"))
	if files, _ := os.ReadDir(e.folder); string(content) != precious || len(files) != 1 {
		t.Errorf("the folder has %v, and the user's file %s", files, content)
	}
}
