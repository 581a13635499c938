package lsp_test

import (
	"fmt"
	"slices"
	"strings"
)

// checks has each marker, with its arguments after the place. Where a marker takes parts, each must
// be in the answer, or with ! before it must not be.
var checks = map[string]func(*scene, marker) (got any, ok bool){
	"loc":       declarative,                    // NAME
	"diag":      declarative,                    // CODE SEVERITY PART
	"hint":      (*scene).checkHint,             // LABEL
	"hover":     (*scene).checkHover,            // PART…
	"complete":  (*scene).checkComplete,         // PART… of "<label> <label=new text> …"
	"signature": (*scene).checkCall,             // LABEL PARAMETER
	"def":       locations("definition"),        // LOC…
	"refs":      locations("references"),        // LOC…
	"highlight": locations("documentHighlight"), // LOC…
	"rename":    (*scene).checkRename,           // NEW-NAME FOLDER
	"refuse":    (*scene).checkRefusal,          // NEW-NAME PART…
	"fix":       (*scene).checkFix,              // TITLE PART… of the new text
	"token":     (*scene).checkToken,            // TYPE MODIFIER-BITS
	"fold":      (*scene).checkFold,             // LINES
	"outline":   (*scene).checkOutline,          // TREE
	"search":    (*scene).checkSearch,           // QUERY NAME…
	"format":    (*scene).checkFormat,           // FOLDER
}

func declarative(*scene, marker) (any, bool) { return nil, true }

func hasParts(text string, parts []string) (any, bool) {
	return text, !slices.ContainsFunc(parts, func(part string) bool {
		part, absent := strings.CutPrefix(part, "!")
		return strings.Contains(text, part) == absent
	})
}

func (s *scene) checkHint(m marker) (got any, ok bool) {
	s.until(func() (any, bool) {
		hints := s.hints(m.file)
		got, ok = hints, slices.Contains(hints, hint{m.place.End, m.args[0]})
		return got, !slices.ContainsFunc(hints, func(h hint) bool { return strings.HasPrefix(h.Label, "solving") })
	})
	return got, ok
}

func (s *scene) checkHover(m marker) (got any, ok bool) {
	// On a busy machine, a hover may answer before its solving is done.
	for try := 0; try < 5 && !ok; try++ {
		var hover struct{ Contents struct{ Value string } }
		s.call("textDocument/hover", s.at(m, nil), &hover)
		got, ok = hasParts(hover.Contents.Value, m.args)
	}
	return got, ok
}

func (s *scene) checkComplete(m marker) (any, bool) {
	var list struct {
		Items []struct {
			Label    string
			TextEdit textEdit
		}
	}
	s.call("textDocument/completion", s.at(m, nil), &list)
	var text strings.Builder
	for _, item := range list.Items {
		fmt.Fprintf(&text, "<%s> <%s=%s> ", item.Label, item.Label, item.TextEdit.NewText)
	}
	return hasParts(text.String(), m.args)
}

func (s *scene) checkCall(m marker) (any, bool) {
	var help struct {
		ActiveParameter int
		Signatures      []struct {
			Label      string
			Parameters []struct{ Label string }
		}
	}
	s.call("textDocument/signatureHelp", s.at(m, nil), &help)
	if len(help.Signatures) != 1 {
		return help, false
	}
	label, active := help.Signatures[0].Label, help.Signatures[0].Parameters[help.ActiveParameter].Label
	return help, label == m.args[0] && active == m.args[1]
}

func locations(method string) func(*scene, marker) (any, bool) {
	return func(s *scene, m marker) (any, bool) {
		var found []location
		s.call("textDocument/"+method, s.at(m, object{"context": object{"includeDeclaration": true}}), &found)
		for i := range found {
			if found[i].URI == "" {
				found[i].URI = s.uri(m.file)
			}
		}
		return s.names(found), slices.Equal(s.names(found), slices.Sorted(slices.Values(m.args)))
	}
}

type workspaceEdit struct{ Changes map[string][]textEdit }

func (s *scene) checkRename(m marker) (any, bool) {
	var edit workspaceEdit
	s.call("textDocument/prepareRename", s.at(m, nil), nil)
	s.call("textDocument/rename", s.at(m, object{"newName": m.args[0]}), &edit)
	for file, old := range s.files {
		want, changes := s.files["@"+m.args[1]+"/"+file]
		if got := s.apply(file, edit.Changes[s.uri(file)]); changes && got != want || !changes && got != old {
			return file + ":\n" + got, false
		}
	}
	return nil, true
}

func (s *scene) checkRefusal(m marker) (any, bool) {
	return hasParts(fmt.Sprint(s.try("textDocument/rename", s.at(m, object{"newName": m.args[0]}), nil)), m.args[1:])
}

func (s *scene) checkFix(m marker) (any, bool) {
	var actions []struct {
		Title string
		Edit  workspaceEdit
	}
	s.call("textDocument/codeAction", s.at(m, object{"range": m.place, "context": object{"diagnostics": []any{}}}), &actions)
	for _, action := range actions {
		if strings.Contains(action.Title, m.args[0]) {
			return hasParts(s.apply(m.file, action.Edit.Changes[s.uri(m.file)]), m.args[1:])
		}
	}
	return actions, false
}

func (s *scene) checkToken(m marker) (any, bool) {
	var tokens struct{ Data []int }
	s.call("textDocument/semanticTokens/full", s.about(m.file), &tokens)
	var at position
	for token := range slices.Chunk(tokens.Data, 5) {
		if token[0] > 0 {
			at = position{at.Line + token[0], 0}
		}
		at.Character += token[1]
		if (span{at, position{at.Line, at.Character + token[2]}}) == m.place {
			got := []string{s.legend[token[3]], fmt.Sprint(token[4])}
			return got, slices.Equal(got, m.args)
		}
	}
	return "no such token", false
}

func (s *scene) checkFold(m marker) (any, bool) {
	var folds []struct{ StartLine, EndLine int }
	s.call("textDocument/foldingRange", s.about(m.file), &folds)
	for _, fold := range folds {
		if fold.StartLine == m.cursor.Line {
			return fold, fmt.Sprint(fold.EndLine-fold.StartLine+1) == m.args[0]
		}
	}
	return folds, false
}

type outline struct {
	Name     string
	Children []outline
}

func (o outline) String() string {
	if len(o.Children) == 0 {
		return o.Name
	}
	return fmt.Sprint(o.Name, o.Children)
}

func (s *scene) checkOutline(m marker) (any, bool) {
	var symbols []outline
	s.call("textDocument/documentSymbol", s.about(m.file), &symbols)
	return symbols, fmt.Sprint(symbols) == m.args[0]
}

func (s *scene) checkSearch(m marker) (any, bool) {
	var symbols []outline
	s.call("workspace/symbol", object{"query": m.args[0]}, &symbols)
	return symbols, fmt.Sprint(symbols) == fmt.Sprint(m.args[1:])
}

func (s *scene) checkFormat(m marker) (any, bool) {
	var edits []textEdit
	s.call("textDocument/formatting", s.at(m, object{"options": object{"tabSize": 8, "insertSpaces": false}}), &edits)
	got := s.apply(m.file, edits)
	return got, got == s.files["@"+m.args[0]+"/"+m.file]
}
