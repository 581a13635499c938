package studyview

import "testing"

func TestTextIsNeverAFormula(t *testing.T) {
	for cell, want := range map[string]string{
		"=1+1": "'=1+1", "+a": "'+a", "-a": "'-a", "@a": "'@a", "＝a": "'＝a", "\u00a0 =a": "'\u00a0 =a",
		"\t=a": `\t=a`, "a\r=b": `a\r=b`, `a;=b;"@c`: `a;'=b;'"@c`, "a-b": "a-b", "": "",
	} {
		if got := text(cell); got != want {
			t.Errorf("%q becomes %q, want %q", cell, got, want)
		}
	}
}
