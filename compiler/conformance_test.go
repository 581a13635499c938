package compiler_test

import (
	"encoding/json"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
)

// A rightAnswer is an entry of testdata/valid/NAME.json, which holds the exact answers for NAME.comp.
type rightAnswer struct {
	Name, Verdict string
	compiler.Values[string]
}

func forEachFile(t *testing.T, pattern string, test func(t *testing.T, path string)) {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no files match %s: %v", pattern, err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			test(t, path)
		})
	}
}

func tasksOfFile(t *testing.T, path string) []*model.Task {
	t.Helper()
	program := compiler.LoadFile(path, compiler.LoadOptions{})
	if diag.HasErrors(program.Diagnostics) {
		t.Fatalf("errors: %v", program.Diagnostics)
	}
	return program.Spec.Tasks
}

func forEachValidTask(t *testing.T, test func(t *testing.T, task *model.Task, want rightAnswer)) {
	t.Helper()
	forEachFile(t, "testdata/valid/*.comp", func(t *testing.T, path string) {
		var answers []rightAnswer
		data, err := os.ReadFile(strings.TrimSuffix(path, ".comp") + ".json")
		if err == nil {
			err = json.Unmarshal(data, &answers)
		}
		tasks := tasksOfFile(t, path)
		if err != nil || len(tasks) != len(answers) {
			t.Fatalf("%d tasks and %d answers: %v", len(tasks), len(answers), err)
		}
		for i, task := range tasks {
			t.Run(task.Name, func(t *testing.T) { test(t, task, answers[i]) })
		}
	})
}

func checkValues(t *testing.T, got compiler.TaskReport, want rightAnswer) {
	t.Helper()
	type comparison struct {
		name string
		got  *json.Number
		want *string
	}
	comparisons := []comparison{
		{"probability", got.Probability, want.Probability},
		{"expected cost", got.ExpectedCost, want.ExpectedCost},
		{"worst-case cost", got.WorstCaseCost, want.WorstCaseCost},
		{"expected gain", got.ExpectedGain, want.ExpectedGain},
	}
	var objectives []*string
	if want.Objectives != nil {
		objectives = *want.Objectives
	}
	if len(got.Objectives) != len(objectives) {
		t.Fatalf("%d objectives, want %d", len(got.Objectives), len(objectives))
	}
	for i, objective := range got.Objectives {
		comparisons = append(comparisons, comparison{objective.Name, objective.Value, objectives[i]})
	}
	for _, value := range comparisons {
		if (value.got == nil) != (value.want == nil) {
			t.Errorf("%s: present is %t, want %t", value.name, value.got != nil, value.want != nil)
		} else if value.got != nil && !within1e9(value.got.String(), *value.want) {
			t.Errorf("%s is %s, want %s", value.name, *value.got, *value.want)
		}
	}
	if got.Exact != nil {
		if diff := cmp.Diff(want.Values, *got.Exact); diff != "" {
			t.Errorf("exact values (-want +got):\n%s", diff)
		}
	}
}

func within1e9(got, want string) bool {
	x, _ := new(big.Rat).SetString(got)
	right, _ := new(big.Rat).SetString(want)
	return x.Abs(x.Sub(x, right)).Mul(x, big.NewRat(1e9, 1)).Cmp(new(big.Rat).Abs(right)) <= 0
}

func TestValidCases(t *testing.T) {
	forEachValidTask(t, func(t *testing.T, task *model.Task, want rightAnswer) {
		for _, options := range []compiler.Options{{}, {Exact: true}, {Full: true}, {Full: true, Exact: true}} {
			t.Run(fmt.Sprintf("exact=%t,full=%t", options.Exact, options.Full), func(t *testing.T) {
				answer := compiler.Solve(t.Context(), task, options)
				got := answer.Report(task, compiler.ReportOptions{Exact: options.Exact})
				for _, d := range compiler.Settle(t.Context(), task, answer, options).Diagnostics(task) {
					if d.Severity != diag.Hint {
						t.Error(d.Message)
					}
				}
				if got.Name != want.Name || got.Verdict != want.Verdict {
					t.Errorf("%s is %s, want %s to be %s", got.Name, got.Verdict, want.Name, want.Verdict)
				}
				checkValues(t, got, want)
			})
		}
	})
}

// A line that ends in "// error: WORD" must get an error that mentions WORD, and no other line may
// get one.
func TestInvalidCases(t *testing.T) {
	marker := regexp.MustCompile(`// error: (.+)`)
	forEachFile(t, "testdata/invalid/*.comp", func(t *testing.T, path string) {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		messages := map[int]string{}
		for _, d := range compiler.Load(path, content, compiler.LoadOptions{}).Diagnostics {
			if d.Severity == diag.Error {
				messages[d.Span.Position().Line] += strings.ToLower(d.Message) + "\n"
			}
		}
		for i, line := range strings.Split(string(content), "\n") {
			if mark := marker.FindStringSubmatch(strings.TrimSpace(line)); mark != nil {
				if !strings.Contains(messages[i+1], strings.ToLower(mark[1])) {
					t.Errorf("line %d: no error mentions %s: %s", i+1, mark[1], messages[i+1])
				}
				delete(messages, i+1)
			}
		}
		if len(messages) > 0 {
			t.Errorf("stray errors, by line: %v", messages)
		}
	})
}

func TestExamplesMeetTheirExpectations(t *testing.T) {
	forEachFile(t, "../examples/*.comp", func(t *testing.T, path string) {
		program := compiler.LoadFile(path, compiler.LoadOptions{})
		if len(program.Diagnostics) > 0 || len(program.Spec.Tasks) == 0 {
			t.Fatalf("want tasks and no diagnostics, got %v", program.Diagnostics)
		}
		for _, task := range program.Spec.Tasks {
			if len(task.Expectations) == 0 {
				t.Errorf("%s has no expect clause", task.Name)
			}
			answer := compiler.Settle(t.Context(), task, compiler.Solve(t.Context(), task, compiler.Options{}), compiler.Options{})
			for _, d := range answer.Diagnostics(task) {
				t.Errorf("%s: %s", task.Name, d.Message)
			}
		}
	})
}

func TestBuiltOrchestratorsAchieveTheRightAnswers(t *testing.T) {
	forEachValidTask(t, func(t *testing.T, task *model.Task, want rightAnswer) {
		for _, options := range []compiler.Options{{}, {Full: true}} {
			built, _ := compiler.Build(t.Context(), task, options)
			if (built == nil) != (want.Verdict == "impossible") {
				t.Fatalf("built %v for a task that is %s", built, want.Verdict)
			} else if built == nil {
				continue
			}
			parsed, err := orchestrator.Parse(built.Marshal())
			if err != nil || parsed.Unproven {
				t.Fatalf("%v in\n%s", err, built.Marshal())
			}
			achieved, fault := compiler.Verify(t.Context(), task, parsed, compiler.Options{Exact: true})
			if fault != nil {
				t.Fatal(fault.Message)
			}
			got := achieved.Report(task, compiler.ReportOptions{Exact: true})
			// The cheapest way to succeed with probability 1 need not be a guarantee.
			tradesGuarantee := achieved.Stochastic && got.Verdict == "almost_sure" && want.Verdict == "realizable"
			// Nor need the plan with the greatest gain be as sure as the task allows.
			if got.Verdict != want.Verdict && !tradesGuarantee && task.Worth == nil {
				t.Errorf("the orchestrator is %s, want %s", got.Verdict, want.Verdict)
			}
			checkValues(t, got, want)
		}
	})
}
