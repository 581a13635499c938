package diagram

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"example.com/compc/compiler/orchestrator"
)

// TestNamesStayText has the spellings that Graphviz and Mermaid were seen to show as they are meant.
func TestNamesStayText(t *testing.T) {
	for _, test := range []struct{ name, svg, dot, mermaid string }{
		{"plain_name 2.5%", "plain_name 2.5%", "plain_name 2.5%", "plain_name 2.5%"},
		{`</text><a b="c">`, `</text><a b="c">`, `</text><a b=\"c\">`, "#60;#47;text#62;#60;a b#61;#34;c#34;#62;"},
		{`a\n&lt;`, `a\n&lt;`, `a\\n&amp;lt;`, "a#92;#8288;n#38;lt#59;"},
		{"\x1b\u202e\uffff", `\x1b\u202e\uffff`, `\\x1b\\u202e\\uffff`, "#92;#8288;x1b#92;#8288;u202e#92;#8288;uffff"},
		{"_a_ $$ %%", "_a_ $$ %%", "_a_ $$ %%", "#95;a_ #36;#8288;#36;#8288; #37;#37;"},
		{"direction LR", "direction LR", "direction LR", "direction#32;LR"},
		{"旋盤 מוכן", "旋盤 מוכן", "旋盤 מוכן", "旋盤 מוכן"},
	} {
		g := ofOrchestrator(&orchestrator.Orchestrator{Task: test.name, Nodes: []orchestrator.Node{
			{Service: test.name, Action: test.name, Next: map[string]int{test.name: 0, "done": 1}},
			{End: orchestrator.Success},
		}}, nil, 10)
		// The name is in the title, twice in the node, and on the edge.
		for text, want := range map[string]string{textOf(t, g.SVG()): test.svg, string(g.DOT()): test.dot, string(g.Mermaid()): test.mermaid} {
			if got := strings.Count(text, want); got != 4 {
				t.Errorf("%q stands %d times in\n%s", want, got, text)
			}
		}
	}
}

// textOf returns the text shown by a document, which must be well formed.
func textOf(t *testing.T, svg []byte) string {
	t.Helper()
	var text []byte
	tooltip := false
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return string(text)
		} else if err != nil {
			t.Fatalf("%v in\n%s", err, svg)
		}
		switch token := token.(type) {
		case xml.StartElement:
			tooltip = token.Name.Local == "title"
		case xml.CharData:
			if !tooltip {
				text = append(text, token...)
			}
		}
	}
}

// fan returns an orchestrator in which each node leads to the few before it. It starts at the last.
func fan(count, outcomes int) *orchestrator.Orchestrator {
	o := &orchestrator.Orchestrator{Start: count - 1, Nodes: []orchestrator.Node{{End: orchestrator.Success}}}
	for i := 1; i < count; i++ {
		next := map[string]int{}
		for j := max(0, i-outcomes); j < i; j++ {
			next[fmt.Sprint("s", j)] = j
		}
		o.Nodes = append(o.Nodes, orchestrator.Node{Service: "s", Action: "a", Next: next})
	}
	return o
}

func TestCut(t *testing.T) {
	for _, test := range []struct {
		count, outcomes, maxNodes int
		keys, note                string
	}{
		{3, 1, 3, "2 1 0", ""},
		{2000, 1, 3, "1999 1998 1997 after1997", "Cut to the 3 of 2,000 nodes nearest the start."},
		{9, 2, 1, "8 after8", "Cut to the 1 of 9 nodes nearest the start."},
		// A seventh node would make 21 edges.
		{8, 8, 8, "7 0 1 2 3 4 after7", "Cut to the 6 of 8 nodes nearest the start."},
	} {
		g := ofOrchestrator(fan(test.count, test.outcomes), nil, test.maxNodes)
		if keys := strings.Join(each(g.Nodes, func(n Node) string { return n.Key }), " "); keys != test.keys || g.Note != test.note {
			t.Errorf("%+v gives %q and %q", test, keys, g.Note)
		}
	}
}

func TestUnreachableNodesAreDrawn(t *testing.T) {
	o := fan(3, 1)
	o.Start = 1
	if g := ofOrchestrator(o, nil, 10); len(g.Nodes) != 3 || len(g.Edges) != 2 || g.Note != "" || g.Nodes[0].Key != "1" {
		t.Errorf("got %+v", g)
	}
}

func TestActionLabels(t *testing.T) {
	all := []string{"a", "b", "c", "d", "e", "all but a"}
	for _, test := range []struct{ some, want []string }{
		{all, []string{"any action"}},
		{all[1:], []string{"all but a"}},
		{all[4:], []string{"e", `"all but a"`}},
	} {
		if got := each(actionLabels(test.some, all), Label.String); !slices.Equal(got, test.want) {
			t.Errorf("%q gives %q, want %q", test.some, got, test.want)
		}
	}
}

func TestMermaidStaysWithinItsLimits(t *testing.T) {
	g := ofOrchestrator(fan(2000, 2), nil, 500)
	if len(g.Edges) < 900 {
		t.Fatalf("the graph has only %d edges", len(g.Edges))
	}
	if cut := ForMermaid(g).(*Graph); len(cut.Edges)+1 > 500 || len(cut.Edges) < 400 || !strings.Contains(string(cut.Mermaid()), "Cut to the 2") {
		t.Errorf("%d edges are left, with the note %q", len(cut.Edges), cut.Note)
	}
}

func TestHiddenRequestsArePassedOver(t *testing.T) {
	o := &orchestrator.Orchestrator{Nodes: []orchestrator.Node{
		{Service: "s", Action: "setup", Next: map[string]int{"ready": 1, "jammed": 0}},
		{Service: "s", Action: "test", Next: map[string]int{"good": 2, "bad": 3}},
		{End: orchestrator.Success},
		{End: orchestrator.Failure},
	}}
	g := ofOrchestrator(o, map[string]bool{"setup": true, "test": true}, 10)
	if got := fmt.Sprint(g.Nodes, len(g.Edges)); got != "[ success failure] 2" || g.Nodes[0].Key != "1" || g.Nodes[0].Kind != Branch {
		t.Errorf("got %s", got)
	}
}
