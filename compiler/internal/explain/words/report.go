package words

import (
	"regexp"

	"example.com/compc/lang"
)

var withValues = regexp.MustCompile(`(?s)^(.+?)(\([^=()]+=-?[0-9]+(?:, [^=()]+=-?[0-9]+)*\))$`)

// Report spells what a service reports, where only the text is at hand: a state's name as the source
// has it, and then any values.
func Report(report string) string {
	if parts := withValues.FindStringSubmatch(report); parts != nil {
		return lang.Quote(parts[1]) + parts[2]
	}
	return lang.Quote(report)
}
