package compiler_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/compc/compiler"
	"example.com/compc/lang"
	"example.com/compc/lang/model"
)

// awkwardNames are activities that look like something else, in one language or the other.
var awkwardNames = strings.Split(`ER Triage;re-open;task;cost;final;X;WX;F;U;true;last;and;or;not;next;until;eventually;always;`+
	`implies;Service;requires;existence;init;at_most;ready;m;model;activity;bind;realizable;probability;action;number;main;void;`+
	`layout;X[!];press[1];1st;5%;a, b;a|b;a]b;[;Step #2;a: b;org:group;"q";a\b;// c;/* c;“c”;検査;Response[A, B]`, ";")

// traceRules say what a template means, with no formula: a and b are the steps of its activities.
var traceRules = []struct {
	head  string
	arity int
	holds func(a, b []int, length int) bool
}{
	{"Existence", 1, func(a, _ []int, _ int) bool { return len(a) >= 1 }},
	{"Existence2", 1, func(a, _ []int, _ int) bool { return len(a) >= 2 }},
	{"Absence", 1, func(a, _ []int, _ int) bool { return len(a) < 1 }},
	{"Absence2", 1, func(a, _ []int, _ int) bool { return len(a) < 2 }},
	{"Exactly2", 1, func(a, _ []int, _ int) bool { return len(a) == 2 }},
	{"Init", 1, func(a, _ []int, _ int) bool { return slices.Contains(a, 0) }},
	{"End", 1, func(a, _ []int, length int) bool { return slices.Contains(a, length-1) }},
	{"Exclusive Choice", 2, func(a, b []int, _ int) bool { return (a == nil) != (b == nil) }},
	{"Not Co-Existence", 2, func(a, b []int, _ int) bool { return a == nil || b == nil }},
	{"Response", 2, func(a, b []int, _ int) bool { return a == nil || b != nil && slices.Max(b) > slices.Max(a) }},
	{"Precedence", 2, func(a, b []int, _ int) bool { return b == nil || a != nil && a[0] < b[0] }},
	{"Not Succession", 2, func(a, b []int, _ int) bool { return a == nil || b == nil || slices.Max(b) < a[0] }},
	{"Chain Response", 2, func(a, b []int, _ int) bool {
		return !slices.ContainsFunc(a, func(step int) bool { return !slices.Contains(b, step+1) })
	}},
}

const (
	activityCount = 3
	longestTrace  = 6
)

// A traceCheck is given the steps at which each activity happens.
type traceCheck func(steps [activityCount][]int, length int) bool

// shortestTrace returns the length of the shortest trace that passes the checks, or -1.
func shortestTrace(checks []traceCheck) int {
	for length, traces := 0, 1; length <= longestTrace; length, traces = length+1, traces*activityCount {
		for code := range traces {
			var steps [activityCount][]int
			for step := range length {
				steps[code%activityCount] = append(steps[code%activityCount], step)
				code /= activityCount
			}
			if !slices.ContainsFunc(checks, func(check traceCheck) bool { return !check(steps, length) }) {
				return length
			}
		}
	}
	return -1
}

// Every activity costs 1, so an imported model's least cost is the length of its shortest trace.
func TestImportedModelsKeepTheirMeaning(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	for range 400 {
		var names, lines []string
		for _, i := range random.Perm(len(awkwardNames))[:activityCount] {
			names, lines = append(names, awkwardNames[i]), append(lines, "activity "+awkwardNames[i])
		}
		var checks []traceCheck
		for range 1 + random.IntN(3) {
			rule, order := traceRules[random.IntN(len(traceRules))], random.Perm(activityCount)
			head := pick(rule.head, strings.ToUpper(rule.head), strings.NewReplacer(" ", "", "-", "").Replace(rule.head))
			list := strings.Join([]string{names[order[0]], names[order[1]]}[:rule.arity], pick(",", ", "))
			lines = append(lines, head+"["+list+"]"+pick("", " | |", "|||", " | | | # note"))
			checks = append(checks, func(steps [activityCount][]int, length int) bool {
				return rule.holds(steps[order[0]], steps[order[1]], length)
			})
		}
		random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
		content := strings.Join(lines, pick("\n", "\r\n", "\n\n"))

		got := importModel(t, content, compiler.ImportOptions{})
		if got.said != nil || len(got.task.Services) != activityCount {
			t.Fatalf("%q gives %v and\n%s", content, got.said, got.text)
		}
		want := "impossible"
		if length := shortestTrace(checks); length >= 0 {
			want = fmt.Sprint("realizable · P = 1 · cost ", length)
		}
		if summary := compiler.Solve(t.Context(), got.task, compiler.Options{}).Summary(); strings.TrimSuffix(summary, " · P = 0") != want {
			t.Errorf("%q is %s, want %s", content, summary, want)
		}
	}
}

func TestImportTakesAnyName(t *testing.T) {
	for _, name := range awkwardNames {
		got := importModel(t, fmt.Sprintf("activity %s\nChoice[%[1]s, %[1]s]\nExactly[%[1]s]", name), compiler.ImportOptions{})
		if want := fmt.Sprintf("choice(%s, %[1]s); exactly(1, %[1]s)", lang.Quote(name)); got.said != nil || got.requirements() != want {
			t.Errorf("%s gives %v and\n%s", name, got.said, got.text)
		}
	}
}

func FuzzImportDeclare(f *testing.F) {
	f.Add("# c\r\nactivity ER Triage\r\nbind ER Triage: org:group\r\norg:group: A, B\r\nExistence2[ER Triage] | |\r\n", false)
	f.Add("activity a, b # c\nNot Co-Existence[a, b,task]|||\nAbsence0[x[1]] |A.x in [1] |0,5,s\n", true)
	f.Add("x: integer between 1 and 2\nChain Response[\"é\", (a, b)] // c\nAbsence3[\\]", false)
	for _, name := range awkwardNames {
		f.Add(fmt.Sprintf("activity %s\nExistence2[%[1]s] | |\nAlternate Response[%[1]s, b]\n#%[1]s", name), false)
	}
	f.Fuzz(func(t *testing.T, content string, drop bool) {
		got := importModel(t, content, compiler.ImportOptions{DropConditions: drop})
		if got.task == nil {
			return
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		answer := compiler.Solve(ctx, got.task, compiler.Options{MaxMemory: 64 << 20})
		if answer.Stopped == nil && answer.Verdict != model.Realizable && answer.Verdict != model.Impossible {
			t.Errorf("%q has no uncertain outcome, but is %s", content, answer.Summary())
		}
	})
}
