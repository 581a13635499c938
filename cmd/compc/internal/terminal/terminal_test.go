package terminal

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/source"
)

func screen(width int) (*Printer, *strings.Builder) {
	out := new(strings.Builder)
	return &Printer{out: out, width: func() int { return width }}, out
}

// marked returns the span between « and » in text, without them.
func marked(text string) source.Span {
	before, rest, _ := strings.Cut(text, "«")
	inside, after, _ := strings.Cut(rest, "»")
	return source.Span{File: source.NewFile("a.comp", before+inside+after), Start: len(before), End: len(before) + len(inside)}
}

func TestExcerpt(t *testing.T) {
	long := strings.Repeat("x", 100_000)
	for _, c := range []struct{ name, text, line, marker string }{
		{"plain", "go -> «idel» cost 1", "go -> idel cost 1", "      ^^^^"},
		{"tab", "\t«a»", "    a", "    ^"},
		{"wide", "旋盤 «停止»", "旋盤 停止", "     ^^^^"},
		{"combining", "cafe\u0301 «a»", "cafe\u0301 a", "     ^"},
		{"control", "\x1b[2J\u202e«a»", `\x1b[2J\u202ea`, "             ^"},
		{"end of line", "task {«»\r\nmore", "task {", "      ^"},
		{"several lines", "a «bc\nd»", "a bc", "  ^^"},
		{"long before", long + "«a»", "…" + long[:30] + "a", strings.Repeat(" ", 31) + "^"},
		{"long around", long + "«a»" + long, "…" + long[:15] + "a" + long[:14] + "…", strings.Repeat(" ", 16) + "^"},
		{"long span", "«" + long + "»", long[:31] + "…", strings.Repeat("^", 32)},
	} {
		p, out := screen(40)
		p.Excerpt(marked(c.text), Bad)
		if want := "   1 │ " + c.line + "\n     │ " + c.marker + "\n"; out.String() != want {
			t.Errorf("%s: got\n%swant\n%s", c.name, out, want)
		}
	}
}

func TestDiagnostic(t *testing.T) {
	d := diag.Diagnostic{
		Severity: diag.Error, Code: "some-code", Message: "bad \x1b name", Span: marked("a\nb «c»"),
		Notes: []diag.Note{{Message: "see", Span: marked("«a»")}, {Message: "also"}},
		Fixes: []diag.Fix{{Title: "write d"}},
	}
	p, out := screen(80)
	p.Diagnostic(d)
	want := `a.comp:2:3: error: bad \x1b name [some-code]
   2 │ b c
     │   ^
  note: see (a.comp:1:1)
   1 │ a
     │ ^
  note: also
  fix: write d
`
	if out.String() != want {
		t.Errorf("got\n%swant\n%s", out, want)
	}
	p.colored = true
	p.Diagnostic(d)
	if !strings.Contains(out.String(), "\x1b[1;31merror:") {
		t.Errorf("no colour in %q", out)
	}
}

func TestProgressWaitsAndCleansUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		shown := func(p *Printer, out *strings.Builder, work time.Duration) string {
			line := p.Progress("starting")
			line.Set("exploring a very large product")
			time.Sleep(work)
			line.Stop()
			return out.String()
		}
		p, out := screen(20)
		if got := shown(p, out, 900*time.Millisecond); got != "" {
			t.Errorf("quick work shows %q", got)
		}
		if got := shown(&Printer{out: out}, out, time.Minute); got != "" {
			t.Errorf("a pipe gets %q", got)
		}
		if got, want := shown(p, out, 1100*time.Millisecond), eraseLine+"⠋ 1s exploring a v…"+eraseLine; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
