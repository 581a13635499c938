package lang_test

import (
	"fmt"
	"strings"
	"testing"

	"example.com/compc/lang"
)

const worker = "service w { initial final state i { a -> i  b -> i } }\n"

// lines repeats a line for i from 1 to n, with %[1]d for i and %[2]d for the one before.
func lines(n int, line string) string {
	var text strings.Builder
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&text, line+"\n", i, i-1)
	}
	return text.String()
}

func requiring(formula string) string { return worker + "task t { require " + formula + " }" }

func nest(n int, open, inner, end string) string {
	return strings.Repeat(open, n) + inner + strings.Repeat(end, n)
}

func TestWithinLimits(t *testing.T) {
	for name, text := range map[string]string{
		"nesting":            requiring(nest(5000, "F(a & ", "b", ")")),
		"flat conjunction":   requiring("F(" + nest(20_000, "a & ", "b", "") + ")"),
		"flat sum":           "const c = " + nest(20_000, "1 + ", "1", ""),
		"chain of constants": lines(20_000, "const c%[2]d = c%[1]d + 1") + "const c20000 = 0",
		"chain of formulas":  requiring("f0") + lines(20_000, "formula f%[2]d = X f%[1]d") + "formula f20000 = a",
		"shared expansion": requiring("f100(a)") + "formula f0(x) = x\n" +
			lines(100, "formula f%[1]d(x) = f%[2]d(x) U X f%[2]d(x)"),
		"services":   "service s[100000] { initial final state i }",
		"wide state": "service s { initial final state i { " + lines(10_000, "a%[1]d -> i cost 1") + "} }",
		"digits":     "const c = 1e999 const d = 1e-999",
		"count":      requiring("at_least(10000, a)"),
	} {
		if list := errorsOf(load(text)); len(list) > 0 {
			t.Errorf("%s: %s", name, list[0].Message)
		}
	}
}

func TestPastLimits(t *testing.T) {
	for _, test := range [][2]string{
		{"16 MiB", strings.Repeat(" ", 16<<20+1)},
		{"5,000 levels", requiring(nest(5001, "(", "a", ")"))},
		{"5,000 levels", requiring(nest(5001, "!", "a", ""))},
		{"5,000 levels", requiring(nest(5001, "a U ", "a", ""))},
		{"5,000 levels", requiring(nest(5001, "init(", "a", ")"))},
		{"5,000 levels", "const c = " + nest(5001, "-", "1", "")},
		{"5,000 levels", "const c = " + strings.Repeat("(", 2_000_000)},
		{"1,000,000 names, numbers", "const c = " + nest(500_001, "1+", "1", "")},
		{"100,000 services", "service s[100000] { initial final state i } service t { initial final state i }"},
		{"100,000 services", "service s[1e30] { initial final state i }"},
		{"20,000,000", "template m() { initial final state i { " + lines(2000, "a%[1]d -> i") + "} }" +
			lines(4000, "service s%[1]d = m()")},
		{"10,000,000", "service s[100000] { initial state i { a -> j } final state j }" + lines(102, "task t%[1]d using s {}")},
		{"100 levels", requiring("a " + nest(100, "for i in 1..1 { ", "", "}"))},
		{"100 names", requiring(nest(101, "all(i in 1..1: ", "a", ")"))},
		{"100,000 services", "service s[i in 1..1000, j in 1..1000] { initial final state i }"},
		{"20,000,000", "service s[i in 1..100000] { initial final state x { " + lines(50, "a%[1]d -> x cost i") + "} }"},
		{"67,108,864 bytes", "service " + strings.Repeat("n", 10_000) + "[100000] { initial final state i }"},
		{"1,000,000,000", requiring("all(i in 1..1e30: a)")},
		{"10,000,000 times", requiring("all(i in 1..1e9: a)")},
		{"2,000,000", requiring("a for i in 1..2000 { for j in 1..2000 { require a } }")},
		{"2,000,000", "service s { initial final state x { for i in 1..2000, j in 1..2000 { a[i, j] -> x } } }"},
		{"2,000,000", "service s[i in 1..1000] { initial final state x { for j in 1..3000 { a[j] -> x cost i } } }"},
		{"2,000,000", requiring("all(i in 1..2000: any(j in 1..2000: a))")},
		{"100,000 levels", requiring("sequence(i in 1..40000: a)")},
		{"1,000,000 pairs", "service s { var n: 0..1e9 = 0  initial final state x { a -> x(n = n + 1) } }"},
		{"1,000 digits", "const c = 1e999999999"},
		{"1,000 digits", "const c = 0." + strings.Repeat("1", 1_000_000)},
		{"1,000 digits", "const c0 = 10\n" + lines(60, "const c%[1]d = c%[2]d * c%[2]d")},
		{"10,000", requiring("at_most(10001, a)")},
		{"100,000 levels", requiring("f40(a)") + "formula f0(x) = X x\n" + lines(40, "formula f%[1]d(x) = f%[2]d(f%[2]d(x))")},
		{"1,000,000 names and", requiring("f40(a)") + "formula f0(x) = x\n" +
			lines(40, "formula f%[1]d(x) = f%[2]d(X x) & f%[2]d(F x)")},
	} {
		list := errorsOf(load(test[1]))
		if codes(list) != "limit-exceeded" || !strings.Contains(list[0].Message, test[0]) {
			t.Errorf("%.70q: got %.200s, want the limit of %s", test[1], codes(list), test[0])
		}
	}
}

func TestImportDepth(t *testing.T) {
	p := lang.Load("a", []byte(`import "a/a"`), lang.Options{ReadFile: func(string) ([]byte, error) {
		return []byte(`import "a/a"`), nil
	}})
	equal(t, "codes", codes(p.Diagnostics), "limit-exceeded")
	equal(t, "files", len(p.Files), 101)
}

func TestDiagnosticsAreCapped(t *testing.T) {
	for _, text := range []string{lines(1000, "const c%[1]d = x%[2]d"), lines(1000, "const c%[1]d ="), strings.Repeat("$ ", 1000)} {
		list := load(text).Diagnostics
		equal(t, "count", len(list), 201)
		equal(t, "last", list[200].Code, "too-many-errors")
	}
	list := load(lines(1000, "task t%[1]d {}") + "task u { require nope }").Diagnostics
	equal(t, "warnings leave room for errors", codes(list[200:]), "unknown-action too-many-warnings")
}
