package svg

import "testing"

func TestLongNamesKeepBothEnds(t *testing.T) {
	for name, want := range map[string]string{
		"abcdefghi":   "abcdefghi",
		"abcdefghijk": "abcdef…jk",
		"一二三四五六":      "一二三…六",
	} {
		if got := Shorten(name, 9); got != want {
			t.Errorf("%s is shown as %s, want %s", name, got, want)
		}
	}
}
