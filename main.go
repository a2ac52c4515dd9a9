// Command pylint-deps lints, fixes and updates the dependencies in pyproject.toml.
package main

import (
	"os"
	"runtime/debug"

	"github.com/pylint-deps/pylint-deps/internal/app/cli"
)

// softMemoryLimit makes the garbage collector run more often on a huge manifest, instead of letting the heap double.
const softMemoryLimit = 460 << 20

func main() {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(softMemoryLimit)
	}
	os.Exit(cli.Run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
