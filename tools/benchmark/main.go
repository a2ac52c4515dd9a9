// Command benchmark times whole runs of the binary beside their baselines and peers, and prints ratios.
// Run it in the repository's root. Peers that are not on the PATH are left out, and memory needs GNU time.
//
//	go run ./tools/benchmark
//	go run ./tools/benchmark -run 'start|paths'
//	go run ./tools/benchmark -updates ../shared/releases
package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

type bench struct {
	dir, program, empty string
	// rows selects rows by the text of their first column.
	rows *regexp.Regexp
}

func (b bench) wants(row string) bool { return b.rows.MatchString(row) }

func main() {
	releases := flag.String("updates", "", "time only update, on the real projects in this `directory`")
	nth := flag.Int("nth", 1, "with -updates, take only every `N`th project")
	peerNames := flag.String("peers", "poetry,uv", "with -updates, the package `managers` to time too")
	rows := flag.String("run", "", "time only the rows whose names match this `regexp`")
	source := flag.String("source", ".", "the `directory` of the module to time, such as an older checkout")
	flag.Parse()
	dir := must(os.MkdirTemp("", "pylint-deps-benchmark-"))
	defer func() { check(os.RemoveAll(dir)) }()
	b := bench{dir, filepath.Join(dir, "pylint-deps"), filepath.Join(dir, "empty"), regexp.MustCompile(*rows)}
	build(b.program, *source, ".")
	if *releases != "" {
		var peers []testkit.Manager
		for name := range strings.SplitSeq(*peerNames, ",") {
			peers = append(peers, testkit.Manager(name))
		}
		b.updates(*releases, max(*nth, 1), peers)
		return
	}
	build(b.empty, ".", write(filepath.Join(dir, "empty.go"), "package main\n\nfunc main() {}\n"))
	printHeader("Work", "Time", "Memory", "Beside", "Its time", "Ratio", "Of CPU time")
	b.uvWorkspace()
	b.start()
	b.locks()
	b.growth()
	b.pathChains()
	b.editor()
	b.extremes()
}

func printHeader(columns ...string) {
	fmt.Printf("\n| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat(" --- |", len(columns)))
}

func (b bench) lint(path string) []string { return []string{b.program, "lint", path} }

// build uses the settings of a release.
func build(output, module, source string) {
	command := exec.Command("go", "build", "-trimpath", "-buildvcs=false", "-tags", "urfave_cli_no_docs",
		"-ldflags", "-s -w", "-o", output, source)
	command.Dir = module
	command.Env = append(os.Environ(), "CGO_ENABLED=0")
	command.Stderr = os.Stderr
	check(command.Run())
	// A file that the linker wrote through a mapping pages in more slowly than one that was installed.
	program := must(os.ReadFile(output))
	check(os.Remove(output))
	check(os.WriteFile(output, program, 0o755))
}
