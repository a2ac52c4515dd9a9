// Command pylint-deps lints, fixes and updates the dependencies in pyproject.toml.
package main

import (
	"os"

	"github.com/pylint-deps/pylint-deps/internal/cli"
)

func main() {
	os.Exit(cli.Run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
