package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

// librariesOnly shows what a start costs before any code of ours runs.
const librariesOnly = `package main

import (
	_ "net/http"

	_ "github.com/BurntSushi/toml"
	_ "github.com/pelletier/go-toml/v2"
	_ "github.com/sergi/go-diff/diffmatchpatch"
	_ "github.com/urfave/cli/v2"
)

func main() {}
`

// start times the runs that are mostly start-up.
func (b bench) start() {
	const runs, baseline = 501, "an empty Go program"
	plain := write(filepath.Join(b.dir, "plain", "pyproject.toml"), typical)
	locked := b.lockedManifest(typicalLockSize)
	mustSucceed(exec.Command(b.program, "lint", "--fail-on", "note", plain, locked))
	empty := []string{b.empty}
	b.compare("start: one typical manifest", runs, b.lint(plain), baseline, empty)
	b.compare("start: with a 400 KB lock", runs, b.lint(locked), baseline, empty)
	b.compare("start: --version", runs, []string{b.program, "--version"}, baseline, empty)
	if row := "start: an empty program that links the libraries"; b.wants(row) {
		floor := filepath.Join(b.dir, "floor")
		build(floor, ".", write(floor+".go", librariesOnly))
		b.compare(row, runs, []string{floor}, baseline, empty)
	}
	peers := [][]string{
		{"tombi", "lint", "--offline", plain},
		{"validate-pyproject", plain},
		{"poetry", "check", "-C", filepath.Dir(plain)},
	}
	for _, peer := range peers {
		if _, err := exec.LookPath(peer[0]); err == nil {
			b.compare("peers: one typical manifest", 11, b.lint(plain), peer[0], peer)
		}
	}
}

// editor times the way from an edit to its diagnostics, beside the large lock.
func (b bench) editor() {
	const row = "an edit in the language server"
	if !b.wants(row) {
		return
	}
	server := exec.Command(b.program, "lsp")
	input := must(server.StdinPipe())
	editor := testkit.NewEditor(input, must(server.StdoutPipe()))
	check(server.Start())
	editor.Send(`{"jsonrpc":"2.0","id":1,"method":"initialize","params":{}}`)
	editor.Receive()
	uri := editor.Open(b.lockedManifest(typicalLockSize), typical)
	editor.Receive()
	samples := make([]time.Duration, 501)
	for i := range samples {
		start := time.Now()
		editor.Change(uri, strings.Replace(typical, "^8.1.7", fmt.Sprint("^9.", i), 1))
		if answer := editor.Receive(); !strings.Contains(answer, "stale-lock") {
			panic(answer)
		}
		samples[i] = time.Since(start)
	}
	check(input.Close())
	_ = server.Wait() // it ends with 1, for it was not shut down
	fmt.Printf("| %s | %s | | | | | |\n", row, show(median(samples)))
}
