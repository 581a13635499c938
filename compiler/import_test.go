package compiler_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"example.com/compc/compiler"
	"example.com/compc/lang"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
)

// An imported is a model's source, the task in it, and what the import said, as "line code".
type imported struct {
	text string
	task *model.Task
	said []string
}

// importModel also checks what every import promises.
func importModel(t *testing.T, content string, options compiler.ImportOptions) imported {
	t.Helper()
	text, diagnostics := compiler.ImportDeclare("m.decl", []byte(content), options)
	result := imported{text: string(text)}
	for _, d := range diagnostics {
		if d.Span.Start < 0 || d.Span.Start > d.Span.End || d.Span.End > len(d.Span.File.Text) {
			t.Fatalf("%q: %s has the span %d-%d", content, d.Code, d.Span.Start, d.Span.End)
		}
		result.said = append(result.said, fmt.Sprint(d.Span.Position().Line, " ", d.Code))
		if strings.HasPrefix(d.Message, "as a specification") && d.Code != "limit-exceeded" {
			t.Fatalf("%q: %s", content, d.Message)
		}
	}
	if (text == nil) != diag.HasErrors(diagnostics) {
		t.Fatalf("%q gives %q and %v", content, text, result.said)
	}
	if text == nil {
		return result
	}
	if again, _ := lang.Format("m.comp", text); string(again) != result.text {
		t.Fatalf("%q gives unformatted source:\n%s", content, text)
	}
	program := compiler.Load("m.comp", text, compiler.LoadOptions{})
	if slices.ContainsFunc(program.Diagnostics, func(d diag.Diagnostic) bool { return d.Code != "trivial-task" }) || len(program.Spec.Tasks) != 1 {
		t.Fatalf("%q gives %v in\n%s", content, program.Diagnostics, text)
	}
	result.task = program.Spec.Tasks[0]
	return result
}

func (i imported) requirements() string {
	var formulas []string
	for _, requirement := range i.task.Requirements {
		formulas = append(formulas, requirement.Span.Text())
	}
	return strings.Join(formulas, "; ")
}

func (i imported) services() string {
	var names []string
	for _, service := range i.task.Services {
		names = append(names, service.Name)
	}
	return strings.Join(names, "; ")
}

func isUndeclared(said string) bool { return strings.HasSuffix(said, "undeclared-activity") }

func TestImportConstraints(t *testing.T) {
	for content, want := range map[string]string{
		"Existence[A] | |":             "existence(A)",
		"Existence1[A]||":              "existence(A)",
		"existence 2 [ A ]":            "at_least(2, A)",
		"Existence0[A]":                "at_least(0, A)",
		"Existence10000[A]":            "at_least(10000, A)",
		"Absence[A]\nAbsence1[B]":      "absence(A); absence(B)",
		"Absence2[A]":                  "at_most(1, A)",
		"Absence10001[A]":              "at_most(10000, A)",
		"Exactly[A]\rExactly02[B]":     "exactly(1, A); exactly(2, B)",
		"Init[A]\r\nEnd[B]\r\nLast[B]": "init(A); end(B); end(B)",
		"Existence[A]\nAbsence[A, 1]":  "existence(A); at_most(1, A)",
		"Existence[A, 2] | |\nExactly[B ,3 ] # why\nAbsence[C, 0]": "at_least(2, A); exactly(3, B); at_most(0, C)",
		"activity A, 1\nAbsence[A, 1]":                             `absence("A, 1")`,
		"event Order\nEVENT Pay\nResponse[Order A, Pay T1]":        "response(Order, Pay)",
		"activity Plan\nactivity Plan B\nInit[Plan B]":             `init("Plan B")`,
		"AtMost2[A]":                          "at_most(2, A)",
		"Not Co-Existence[A,B]|||":            "not_coexistence(A, B)",
		"ChainResponse[A, B]":                 "chain_response(A, B)",
		"NOT_CHAIN\u2011precedence[A, B]":     "not_chain_precedence(A, B)",
		"Choice[A, B] | | | # why [not] | so": "choice(A, B)",
		"Choice[A, B] // why":                 "choice(A, B)",
		"Init[A]\n\ufeffEnd[A]\n\x1a":         "init(A); end(A)",

		`Response[task, say "hi" \o/]`:                        `response("task", "say \"hi\" \\o/")`,
		"Response[Phase 1: go, a|b] | | |":                    `response("Phase 1: go", "a|b")`,
		"Response[Step #2, Order # 5]":                        `response("Step #2", "Order # 5")`,
		"Response[Pay (cash, card), row[1]] | |":              `response("Pay (cash, card)", "row[1]")`,
		"Init[a[1] | b] | |":                                  `init("a[1] | b")`,
		"Choice[1) go, :-(]":                                  `choice("1) go", ":-(")`,
		"activity a] | b\nInit[a] | b] | |":                   `init("a] | b")`,
		"Response[a, b, c]\nactivity a, b":                    `response("a, b", c)`,
		"activity b, c\nResponse[a,b, c]":                     `response(a, "b, c")`,
		"activity a, b\nExistence[a, b]":                      `existence("a, b")`,
		"activity a\nactivity b\nactivity a, b\nChoice[a, b]": "choice(a, b)",
		"activity ER  Triage\nInit[ER\u00a0Triage]":           `init("ER  Triage")`,
		"activity a b\nactivity a  b\nChoice[a  b, a b]":      `choice("a  b", "a b")`,
	} {
		got := importModel(t, content, compiler.ImportOptions{})
		if said := slices.DeleteFunc(got.said, isUndeclared); len(said) > 0 || got.requirements() != want {
			t.Errorf("%q gives %v and\n%s\nwant %s", content, got.said, got.text, want)
		}
	}
}

func TestImportKnowsEveryTemplate(t *testing.T) {
	const binary = "Choice,Exclusive Choice,Responded Existence,Response,Alternate Response,Chain Response," +
		"Precedence,Alternate Precedence,Chain Precedence,Succession,Alternate Succession,Chain Succession," +
		"Co-Existence,Not Co-Existence,Not Responded Existence,Not Response,Not Precedence,Not Succession," +
		"Not Chain Response,Not Chain Precedence,Not Chain Succession"
	for name := range strings.SplitSeq(binary, ",") {
		want := strings.NewReplacer(" ", "_", "-", "").Replace(strings.ToLower(name)) + "(A, B)"
		if got := importModel(t, name+"[A, B] | | |", compiler.ImportOptions{}); got.said != nil || got.requirements() != want {
			t.Errorf("%s gives %v and\n%s", name, got.said, got.text)
		}
	}
}

func TestImportActivities(t *testing.T) {
	for _, c := range []struct{ content, services, said string }{
		{"Init[B]\nACTIVITY\tA", "A; B", "1 undeclared-activity"},
		{"activity Pay\nInit[Pay late]\nEnd[Pay late]", "Pay; Pay late", "2 undeclared-activity"},
		{"activity Pay\nInit[Pay first] |first.x > 1", "Pay", "2 omitted-constraint"},
		{"activity a\u202eb", `a\u202eb`, "1 invisible-character"},
		{"activity A\nactivity A", "A", "2 duplicate-activity"},
		{"activity A\nInit[a]", "A; a", "2 similar-activity"},
		{"activity cafe\u0301\nInit[caf\u00e9]", "café", ""},
		{"activity A   # the first\nactivity Step #2\nactivity C#", `A; Step #2; C#`, ""},
		{"activity Order # 5\nInit[Order # 5]", "Order # 5", ""},
		{"activity Response[A, B] | | |\nactivity bind A: x", "Response[A, B] | | |; bind A: x", ""},
		{"activity Phase 1: go\nactivity :-)", "Phase 1: go; :-)", ""},
		{"", "", "1 empty-model"},
		{"# nothing yet\n\n", "", "1 empty-model"},
		{"activity caf\xe9", "café", "1 legacy-encoding"},

		{"activity A\nbind A: x, org:group\nx: integer between 1 and 5\norg:group: A, B", "A", "2 omitted-data"},
		{"activity A\nactivity: A, B\ntags: [a], [b]", "A", "2 unbound-attribute; 2 omitted-data; 3 unbound-attribute"},
		{"activity A\nbind A: Response\nResponse: yes, no\ntrace Age: 1, 2\nPrice integer between 0 and 3", "A", "2 omitted-data"},
		{"activity A\nactivity type, size[cm]: a, b\nbind a: b: activity type, size[cm]\nsize[cm]: 1, 2", "A", "2 omitted-data"},
		{"activity A\nactivity level: float between 0.5 and 2", "A", "2 omitted-data"},
	} {
		got := importModel(t, c.content, compiler.ImportOptions{})
		if strings.Join(got.said, "; ") != c.said || got.services() != c.services || c.services == "" && got.requirements() != "" {
			t.Errorf("%q gives %v and\n%s", c.content, got.said, got.text)
		}
	}
}

func TestImportErrors(t *testing.T) {
	for content, want := range map[string]string{
		"Respnse[A, B]":           "no DECLARE template named `Respnse`; did you mean `Response`?",
		"Not Coexistance[A, B]":   "did you mean `Not Co-Existence`?",
		"Eventually[Phase 1: go]": "no DECLARE template",
		"[A]":                     "template is missing",
		"Response2[A, B]":         "Response takes no count",
		"Existence10001[A]":       "above the limit of 10,000",
		"Absence10002[A]":         "above the limit",
		"Exactly" + strings.Repeat("9", 40) + "[A]": "above the limit",
		"Response[A]":                             "takes two activities",
		"Response[A, B, C]":                       "needs an `activity` line",
		"Response[A, {B, C}]":                     "takes two activities",
		"Init[A, B]":                              "takes one activity",
		"Existence2[A, 2]":                        "not in both",
		"Absence[A, 10001]":                       "above the limit",
		"pos(A, 1, 1), payload(org:unit, B, 1)":   "this is not an activity",
		"rule: before(A, B)":                      "this is not an activity",
		"Response: A, B":                          "this is not an activity",
		"name: claims":                            "no .decl model",
		"Sequence[A, B]":                          "no DECLARE template",
		"activity Weigh\nChain Response [A: x, B": "is missing",
		"Init[A] End[B]":                          "takes one activity",
		"Init[]":                                  "name of an activity is missing",
		"Choice[A, ]":                             "name of an activity is missing",
		"activity":                                "name of an activity is missing",
		"activity a\x1b[2J":                       "control character",
		"Init[a\u2028b]":                          "control character",
		"Response[A: x, B":                        "`]` after the activities is missing",
		"Response[A, B]: 80%":                     "only conditions",
		"Response(A: x, B)":                       "this is not an activity",
		"Response A: x, B] | |":                   "this is not an activity",
		"c1: Response[A, B]":                      "this is not an activity",
		"activty A":                               "this is not an activity",
		"bind A":                                  "this is not an activity",
		"activity A\nResponse[A, B, C]":           "takes two activities",
		"activity a, b\nChoice[a, b]":             "takes two activities",
		"activity a, b\nactivity b, c\nChoice[a, b, c]": "could be `a` or `a, b`",
	} {
		content = "# first\n" + content
		text, list := compiler.ImportDeclare("m.decl", []byte(content), compiler.ImportOptions{})
		if text != nil || len(list) != 1 || !strings.Contains(list[0].Message, want) ||
			list[0].Span.Position().Line != strings.Count(content, "\n")+1 {
			t.Errorf("%q gives %v, want %q on the last line", content, list, want)
		}
	}
}

func TestImportConditions(t *testing.T) {
	const content = "Init[A] |A.x in [1, 2] |\nResponse[A, B] | | |0,5,s\nAbsence0[C] |A.x is #1|\nEnd[B] | |"
	kept := importModel(t, content, compiler.ImportOptions{})
	if !slices.Equal(kept.said, []string{"1 omitted-constraint", "2 omitted-constraint", "3 omitted-constraint"}) ||
		kept.requirements() != "end(B)" || kept.services() != "A; B; C" || !strings.Contains(kept.text, "Response[A, B] | | |0,5,s\n") {
		t.Errorf("%v and\n%s", kept.said, kept.text)
	}
	dropped := importModel(t, content, compiler.ImportOptions{DropConditions: true})
	if !slices.Equal(dropped.said, []string{"1 dropped-conditions", "2 dropped-conditions", "3 never-holds", "3 dropped-conditions"}) ||
		dropped.requirements() != "init(A); response(A, B); false; end(B)" {
		t.Errorf("%v and\n%s", dropped.said, dropped.text)
	}
}

func TestImportNamesOtherFormats(t *testing.T) {
	for content, want := range map[string]string{
		"{\"name\": \"m\",\n \"constraints\": [{\"template\": \"init\"}]}": "MINERful's JSON",
		`[{"a": 1}]`: "this is JSON",
		"'Constraint';'Template';'Activation'\n'Init(a)';'Init';'a'":       "MINERful's CSV",
		"<?xml version=\"1.0\"?>\n<model><assignment name=\"m\"/></model>": "Declare's XML",
		"<?xml version=\"1.0\"?>\n<log xes.version=\"1.0\"></log>":         "XES",
	} {
		text, list := compiler.ImportDeclare("m.decl", []byte(content), compiler.ImportOptions{})
		if text != nil || len(list) != 1 || !strings.Contains(list[0].Message, want) {
			t.Errorf("%q gives %v, want %q", content, list, want)
		}
	}
}

func TestImportSuggestsTheDeclaredName(t *testing.T) {
	_, list := compiler.ImportDeclare("m.decl", []byte("activity Check claim\nInit[Chek claim]"), compiler.ImportOptions{})
	if len(list) != 1 || !strings.HasSuffix(list[0].Message, "did you mean `Check claim`?") {
		t.Errorf("got %v", list)
	}
}

func TestImportPrecedenceInAlloyDialect(t *testing.T) {
	const plain = "activity A\nactivity B\nPrecedence[A, B]\nNotChainPrecedence[A, B]\nResponse[A, B]\n"
	for sign, warned := range map[string]bool{
		"": false, "// note": false, "/note": true, "Absence[A, 1]": true, "Init[A X]": true, "bind A: org::group": true,
	} {
		got := importModel(t, plain+sign, compiler.ImportOptions{})
		if slices.Contains(got.said, "3 alloy-dialect") != warned || !strings.HasPrefix(got.requirements(), "precedence(A, B)") {
			t.Errorf("with %q: %v and %s", sign, got.said, got.requirements())
		}
	}
	got := importModel(t, plain+"/note", compiler.ImportOptions{ReversePrecedence: true})
	if got.said != nil || got.requirements() != "precedence(B, A); not_chain_precedence(B, A); response(A, B)" {
		t.Errorf("reversed: %v and %s", got.said, got.requirements())
	}
}

func TestImportKeepsCommentsAsText(t *testing.T) {
	got := importModel(t, "# one */ task x {\nactivity A # two\n#three\u2028require false\x1b\u202e\nInit[A] # four\n# five", compiler.ImportOptions{})
	for _, want := range []string{
		"// one */ task x {\n// two\nservice A",
		"  //three\\u2028require false\\x1b\\u202e\n  // four\n  require init(A)\n  // five\n}",
	} {
		if !strings.Contains(got.text, want) {
			t.Errorf("no %q in\n%s", want, got.text)
		}
	}
}

func TestImportReadsUTF16(t *testing.T) {
	const content = "activity größe\r\nInit[größe] | |\r\n"
	encoded, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(content)
	if err != nil {
		t.Fatal(err)
	}
	if got := importModel(t, encoded, compiler.ImportOptions{}); got.text != importModel(t, content, compiler.ImportOptions{}).text {
		t.Errorf("%v and\n%s", got.said, got.text)
	}
}

func TestImportNamesTheTask(t *testing.T) {
	for path, want := range map[string]string{
		"a/claims.decl": "claims", "my model.v2.decl": `"my model.v2"`, "task.decl": `"task"`,
		"<stdin>": "model", ".decl": "model", "a\nb.decl": "model", "\xff.decl": "model",
	} {
		if text, list := compiler.ImportDeclare(path, nil, compiler.ImportOptions{}); !strings.HasSuffix(string(text), "task "+want+" {}\n") {
			t.Errorf("%q gives %v and\n%s", path, list, text)
		}
	}
}

func TestImportLimits(t *testing.T) {
	t.Parallel()
	var crowd strings.Builder
	for i := range 100_001 {
		fmt.Fprintln(&crowd, "activity", i)
	}
	for _, c := range []struct {
		content, last string
		count         int
	}{
		{strings.Repeat("?\n", 500), "51 too-many-errors", 51},
		{strings.Repeat("Init[A] |x|\n", 1200), "1 too-many-warnings", 1001},
		{strings.Repeat("#\n", 250_001), "250001 limit-exceeded", 1},
		{"\nactivity " + strings.Repeat("a", 1<<20), "2 limit-exceeded", 1},
		{crowd.String(), "1 limit-exceeded", 1},
	} {
		if said := importModel(t, c.content, compiler.ImportOptions{}).said; len(said) != c.count || said[len(said)-1] != c.last {
			t.Errorf("%.20q gives %d diagnostics, want %d up to %q", c.content, len(said), c.count, c.last)
		}
	}
}
