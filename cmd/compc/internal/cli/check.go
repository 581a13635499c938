package cli

import (
	"github.com/dustin/go-humanize/english"
)

func init() {
	register(command{"check", "Report errors and warnings, without solving.", 10, func() runner { return new(checkCommand) }})
}

type checkCommand struct {
	Files []string `arg:"" name:"file" help:"The .comp files, or - for standard input."`
	setFlag
	jsonFlag
}

func (*checkCommand) Help() string {
	return `Warnings alone do not fail the check.

Examples:

	compc check *.comp
	compc check line.comp --json`
}

func (c *checkCommand) Run(s *session) error {
	defer relaxCollector()()
	files := expandWildcards(c.Files)
	err := s.eachFile(files, func(path string) error {
		_, err := s.load(path, &c.setFlag)
		return err
	})
	if err == nil && s.status == exitAnswered && s.log.Interactive() {
		s.notef("No errors in %s.", english.Plural(len(files), "file", ""))
	}
	return err
}
