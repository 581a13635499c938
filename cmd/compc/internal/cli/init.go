package cli

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"example.com/compc/cmd/compc/internal/terminal"
)

//go:embed init.comp
var starter []byte

func init() {
	register(command{"init", "Write a commented specification to start from.", 5, func() runner { return new(initCommand) }})
}

type initCommand struct {
	File string `arg:"" default:"spec.comp" help:"The file to create, or - for standard output (default: ${default})."`
}

func (*initCommand) Help() string {
	return `A file that exists is never overwritten.

Examples:

	compc init
	compc init workshop.comp`
}

func (c *initCommand) Run(s *session) error {
	switch c.File {
	case "":
		return usagef("the name of the file is empty")
	case standardStream:
		return s.write(c.File, starter)
	}
	if err := create(c.File, starter); errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists already, and is left as it is; give another name", c.File)
	} else if err != nil {
		return fmt.Errorf("cannot write %s: %w", c.File, cmp.Or(errors.Unwrap(err), err))
	}
	s.out.Printf("Wrote %s. Its comments tell what to try.\n", terminal.Safe(c.File))
	return nil
}

// create writes a file that must not exist yet, and leaves none if it fails.
func create(path string, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	err = cmp.Or(err, file.Close())
	if err != nil {
		_ = os.Remove(path) // The first error is the one to tell.
	}
	return err
}
