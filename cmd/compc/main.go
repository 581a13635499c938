// Compc checks .comp files, solves their tasks and compiles orchestrators. Run "compc --help".
package main

import (
	"os"

	"example.com/compc/cmd/compc/internal/cli"
)

func main() {
	os.Exit(cli.Main(os.Args[1:]))
}
