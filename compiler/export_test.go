package compiler_test

import (
	"bytes"
	"context"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"example.com/compc/compiler"
	"example.com/compc/lang/model"
)

func TestNoCharacterActsUnseen(t *testing.T) {
	spec := strings.ReplaceAll(`service "s#" { initial final state a { "go#" -> a: 0.9 | "b#": 0.1 cost 1, "time#" 2 } state "b#" } // #
		task "t#" { require exactly(30, "go#") & G !("s#" is "b#") }`, "#", "\u202e\u009b")
	task := taskOf(t, spec)
	page := compiler.NewPage("\x1b\u202e", task.Services, 0)
	if _, err := page.Add(t.Context(), task, compiler.Options{}); err != nil {
		t.Fatal(err)
	}
	html, err := page.HTML()
	if err != nil {
		t.Fatal(err)
	}
	built, _ := compiler.Build(t.Context(), task, compiler.Options{})
	automaton, err := compiler.DrawAutomaton(t.Context(), task, 0, compiler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	outputs := [][]byte{html}
	for _, p := range []*compiler.Picture{compiler.DrawOrchestrator(built, 0), compiler.DrawService(task.Services[0], 0), automaton} {
		outputs = append(outputs, p.SVG(), p.DOT(), p.Mermaid())
	}
	for _, output := range outputs {
		if bytes.ContainsAny(output, "\x1b\u202e\u009b") || bytes.Contains(output, []byte("#8238;")) || !bytes.Contains(output, []byte("u202e")) {
			t.Errorf("a character is not spelled out in\n%q", output)
		}
	}
	// The walk's data is JSON, in which a single backslash would bring the character back.
	if data := regexp.MustCompile(`application/json">.*`).Find(html); !bytes.Contains(data, []byte(`\\u202e`)) || regexp.MustCompile(`[^\\]\\u202e`).Match(data) {
		t.Errorf("the walk's data is %s", data)
	}
}

func TestPageTakesUpNoTaskAfterItsBudget(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	page := compiler.NewPage("a", nil, 0)
	// Solving a task without a formula would panic.
	complete, err := page.Add(ctx, &model.Task{Name: "late", Requirements: []model.Requirement{{}}}, compiler.Options{})
	if html, _ := page.HTML(); complete || err != nil || !bytes.Contains(html, []byte("stopped (interrupted) before it came to this task")) {
		t.Errorf("got %v, %v and\n%s", complete, err, html)
	}
}

func TestPlansFitAScreenAndReachTheirEnd(t *testing.T) {
	// Names of letters alone give the picture no repeat to fold.
	var services, steps []string
	for i := range 80 {
		name := fmt.Sprintf("%c%c", 'a'+i/10, 'a'+i%10)
		services = append(services, fmt.Sprintf(`service m_%s { initial final state idle { job_%[1]s -> idle: 0.8 | down: 0.1 | lost: 0.1 }
			state down { repair -> idle } state lost }`, name))
		steps = append(steps, "job_"+name)
	}
	task := taskOf(t, strings.Join(services, "\n")+"task t { require sequence("+strings.Join(steps, ", ")+") }")
	built, _ := compiler.Build(t.Context(), task, compiler.Options{})
	picture, err := compiler.DrawPlan(t.Context(), task, built, compiler.PlanOptions{})
	if err != nil {
		t.Fatal(err)
	}
	svg := string(picture.SVG())
	var width, height int
	if _, err := fmt.Sscanf(svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d"`, &width, &height); err != nil || width > 1280 || height > 960 {
		t.Errorf("the picture is %d by %d: %v", width, height, err)
	}
	for _, text := range []string{"job_aa", "job_hj", "success", "if lost (10%): give up", "if down (10%): repair"} {
		if !strings.Contains(svg, ">"+text+"<") {
			t.Errorf("the picture lacks %q", text)
		}
	}
	var leftOut int
	if _, err := fmt.Sscanf(regexp.MustCompile(`>\d+ more<`).FindString(svg), ">%d", &leftOut); err != nil || leftOut+strings.Count(svg, "node request") != 80 {
		t.Errorf("%d jobs are said to be left out, and %d are drawn", leftOut, strings.Count(svg, "node request"))
	}
}

func TestModelAlwaysHasAVariable(t *testing.T) {
	text, err := compiler.ExportPRISM(t.Context(), taskOf(t, "service s { initial final state a { go -> a } } task t {}"), compiler.Options{})
	if err != nil || !bytes.Contains(text, []byte(" : bool init false;")) {
		t.Errorf("got %v and\n%s", err, text)
	}
}
