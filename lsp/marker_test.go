package lsp_test

import (
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/rogpeppe/go-internal/txtar"
)

// TestMarkers runs the archives in testdata. Their files are written to a workspace, and those whose
// names start with "main" are opened. A file "@NAME/FILE" is what FILE must be after an edit.
//
// A line may end in markers such as
//
//	//@ hover "ri^sk" "Value: 0.2" @ def "risk" "decl"
//
// which the server does not see. The first argument finds its first place on the line; ^ marks the
// cursor if that is not at the start. The markers are listed in checks. Every diagnostic must have a
// marker. Each archive runs in two encodings, with two kinds of line end.
func TestMarkers(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no archives: %v", err)
	}
	for _, path := range paths {
		for encoding, lineEnd := range map[string]string{"utf-16": "\n", "utf-8": "\r\n"} {
			t.Run(filepath.Base(path)+"/"+encoding, func(t *testing.T) {
				archive, err := txtar.ParseFile(path)
				if err != nil {
					t.Fatal(err)
				}
				e := newEditor(t, strings.Replace(modern, "utf-16", encoding, 1), nil)
				(&scene{editor: e, utf8: encoding == "utf-8", lineEnd: lineEnd, files: map[string]string{}}).run(archive)
			})
		}
	}
}

type scene struct {
	*editor
	utf8    bool
	lineEnd string
	files   map[string]string
	markers []marker
}

type marker struct {
	name, file string
	place      span
	cursor     position
	args       []string
}

var argument = regexp.MustCompile("\"(\\\\.|[^\"\\\\])*\"|`[^`]*`|\\w+")

func (s *scene) run(archive *txtar.Archive) {
	for _, file := range archive.Files {
		lines := strings.Split(string(file.Data), "\n")
		for n, line := range lines {
			code, markers, _ := strings.Cut(line, " //@")
			lines[n] = code
			s.readMarkers(file.Name, n, code, markers)
		}
		s.files[file.Name] = strings.Join(lines, s.lineEnd)
		if !strings.HasPrefix(file.Name, "@") {
			s.write(file.Name, s.files[file.Name])
		}
	}
	for name, text := range s.files {
		if strings.HasPrefix(name, "main") {
			s.open(name, text)
		}
	}
	s.until(s.checkDiagnostics)
	for _, m := range s.markers {
		check, known := checks[m.name]
		if !known {
			s.Fatalf("there is no marker %q", m.name)
		}
		if got, ok := check(s, m); !ok {
			s.Errorf("%s:%d: %s %q: got\n%v", m.file, m.cursor.Line+1, m.name, m.args, got)
		}
	}
}

func (s *scene) readMarkers(file string, n int, line, text string) {
	for _, word := range argument.FindAllString(text, -1) {
		value, err := strconv.Unquote(word)
		if err != nil {
			s.markers = append(s.markers, marker{name: word, file: file})
			continue
		}
		m := &s.markers[len(s.markers)-1]
		if m.args != nil {
			m.args = append(m.args, value)
			continue
		}
		target := strings.Replace(value, "^", "", 1)
		start := strings.Index(line, target)
		if start < 0 {
			s.Fatalf("%s:%d has no %q", file, n+1, target)
		}
		at := func(offset int) position { return position{n, s.width(line[:offset])} }
		m.place, m.cursor, m.args = span{at(start), at(start + len(target))}, at(start+max(0, strings.Index(value, "^"))), []string{}
	}
}

func (s *scene) width(text string) int {
	if s.utf8 {
		return len(text)
	}
	return len(utf16.Encode([]rune(text)))
}

// checkDiagnostics compares with the markers: diag PLACE CODE SEVERITY PART-OF-MESSAGE.
func (s *scene) checkDiagnostics() (any, bool) {
	for _, file := range slices.Sorted(maps.Keys(s.files)) {
		got := s.diagnostics(file)
		left := slices.Clone(got.Diagnostics)
		for _, m := range s.markers {
			if m.name != "diag" || m.file != file {
				continue
			}
			i := slices.IndexFunc(left, func(d diagnostic) bool {
				severity := []string{"", "error", "warning", "information", "hint"}[d.Severity]
				return d.Range == m.place && d.Code == m.args[0] && severity == m.args[1] && strings.Contains(d.Message, m.args[2])
			})
			if i < 0 {
				return fmt.Sprintf("no %v among %+v", m, got), false
			}
			left = slices.Delete(left, i, i+1)
		}
		if len(left) > 0 || got.URI == "" && strings.HasPrefix(file, "main") {
			return fmt.Sprintf("unmarked in %s: %+v", file, left), false
		}
	}
	return nil, true
}

func (s *scene) at(m marker, extra object) object {
	params := s.about(m.file)
	params["position"] = m.cursor
	maps.Copy(params, extra)
	return params
}

// apply makes edits, which must be in order, to a file.
func (s *scene) apply(file string, edits []textEdit) string {
	text := s.files[file]
	offset := func(p position) int {
		lines := strings.SplitAfter(s.files[file], "\n")
		n := 0
		for s.width(lines[p.Line][:n]) < p.Character || strings.ToValidUTF8(lines[p.Line][:n], "") != lines[p.Line][:n] {
			n++
		}
		return len(strings.Join(lines[:p.Line], "")) + n
	}
	for _, edit := range slices.Backward(edits) {
		text = text[:offset(edit.Range.Start)] + edit.NewText + text[offset(edit.Range.End):]
	}
	return text
}

// names returns the names that loc markers give to locations, sorted.
func (s *scene) names(locations []location) []string {
	names := []string{}
	for _, l := range locations {
		name := fmt.Sprint(l)
		for _, m := range s.markers {
			if m.name == "loc" && l == (location{s.uri(m.file), m.place}) {
				name = m.args[0]
			}
		}
		names = append(names, name)
	}
	slices.Sort(names)
	return names
}
