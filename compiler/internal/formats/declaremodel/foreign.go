package declaremodel

import (
	"regexp"

	"example.com/compc/lang/source"
)

// otherFormats are what people keep beside their .decl files, the most specific first.
var otherFormats = []struct {
	name  string
	start *regexp.Regexp
}{
	{"a model in MINERful's JSON format", regexp.MustCompile(`(?s)^\s*\{.*"constraints"\s*:`)},
	{"JSON", regexp.MustCompile(`^\s*(\{|\[\s*[{"])`)},
	{"a model in MINERful's CSV format", regexp.MustCompile(`(?i)^\s*['"]?Constraint['"]?[;,\t]['"]?Template\b`)},
	{"a model in Declare's XML format", regexp.MustCompile(`(?s)^\s*<.*<(assignment|activitydefinitions|constraintdefinitions)\b`)},
	{"an XES event log", regexp.MustCompile(`(?s)^\s*(<\?.*)?<log\b`)},
	{"XML", regexp.MustCompile(`^\s*<[?!\pL]`)},
}

// checkFormat reports, in one line, a file that is of another format altogether.
func (r *report) checkFormat(file *source.File) bool {
	for _, format := range otherFormats {
		if format.start.MatchString(file.Text) {
			r.errorf(codeOtherFormat, whole(file), "this is %s, but import reads only the .decl format of Declare4Py and RuM", format.name)
			return false
		}
	}
	return true
}
