// Command benchmark times whole runs of the binary beside their baselines and peers, and prints ratios.
// Run it in the repository's root. Peers that are not on the PATH are left out, and memory needs GNU time.
//
//	go run ./tools/benchmark
//	go run ./tools/benchmark -uv
//	go run ./tools/benchmark -updates ../shared/releases
package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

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

type bench struct{ dir, program, empty string }

func main() {
	releases := flag.String("updates", "", "time only update, on the real projects in this `directory`")
	nth := flag.Int("nth", 1, "with -updates, take only every `N`th project")
	peerNames := flag.String("peers", "poetry,uv", "with -updates, the package `managers` to time too")
	isOnlyUV := flag.Bool("uv", false, "time only the lint of a locked uv workspace")
	flag.Parse()
	dir := must(os.MkdirTemp("", "pylint-deps-benchmark-"))
	defer func() { check(os.RemoveAll(dir)) }()
	b := bench{dir, filepath.Join(dir, "pylint-deps"), filepath.Join(dir, "empty")}
	build(b.program, ".")
	if *releases != "" {
		var peers []testkit.Manager
		for name := range strings.SplitSeq(*peerNames, ",") {
			peers = append(peers, testkit.Manager(name))
		}
		b.updates(*releases, max(*nth, 1), peers)
		return
	}
	build(b.empty, write(filepath.Join(dir, "empty.go"), "package main\n\nfunc main() {}\n"))
	fmt.Print("| Work | Time | Memory | Beside | Its time | Ratio |\n| --- | --- | --- | --- | --- | --- |\n")
	b.uvWorkspace()
	if *isOnlyUV {
		return
	}
	b.single()
	b.growth()
	b.editor()
	fmt.Print("\n| Input | lint | fix | Memory |\n| --- | --- | --- | --- |\n")
	for _, input := range extremes {
		path := write(filepath.Join(dir, "extreme", "pyproject.toml"), input.text())
		lint, fix := []string{b.program, "lint", path}, []string{b.program, "fix", path}
		times := medians(1, lint, fix)
		fmt.Printf(
			"| %s | %s | %s | %.0f MB |\n",
			input.name,
			show(times[0]),
			show(times[1]),
			max(memory(lint), memory(fix)),
		)
	}
}

// build uses the settings of a release.
func build(output, source string) {
	command := exec.Command("go", "build", "-tags", "urfave_cli_no_docs", "-ldflags", "-s -w", "-o", output, source)
	command.Env = append(os.Environ(), "CGO_ENABLED=0")
	command.Stderr = os.Stderr
	check(command.Run())
	// A file that the linker wrote through a mapping pages in more slowly than one that was installed.
	program := must(os.ReadFile(output))
	check(os.Remove(output))
	check(os.WriteFile(output, program, 0o755))
}

// medians runs the commands in turn, so that a change in the machine's load hits all alike.
func medians(runs int, commands ...[]string) []time.Duration {
	samples := make([][]time.Duration, len(commands))
	for range runs {
		for i, words := range commands {
			command := exec.Command(words[0], words[1:]...)
			start := time.Now()
			check(command.Start())
			_ = command.Wait() // a finding or a refusal is a result too
			samples[i] = append(samples[i], time.Since(start))
		}
	}
	middle := make([]time.Duration, len(commands))
	for i := range samples {
		middle[i] = median(samples[i])
	}
	return middle
}

func median(samples []time.Duration) time.Duration {
	slices.Sort(samples)
	return samples[len(samples)/2]
}

// memory returns the peak resident megabytes. A direct child would inherit this process's peak.
func memory(words []string) float64 {
	var report strings.Builder
	command := exec.Command("time", append([]string{"--format", "\n%M"}, words...)...)
	command.Stderr = &report
	_ = command.Run() // without GNU time the figure is 0
	lines := strings.Split(strings.TrimSpace(report.String()), "\n")
	kilobytes, _ := strconv.ParseFloat(lines[len(lines)-1], 64)
	return kilobytes / 1024
}

func show(d time.Duration) string {
	if d < 10*time.Millisecond {
		return fmt.Sprintf("%.2f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%d ms", d.Milliseconds())
}

func compare(work string, runs int, ours []string, beside string, theirs []string) {
	times := medians(runs, ours, theirs)
	fmt.Printf(
		"| %s | %s | %.0f MB | %s | %s | %.3g |\n",
		work,
		show(times[0]),
		memory(ours),
		beside,
		show(times[1]),
		float64(times[0])/float64(times[1]),
	)
}

func (b bench) lint(path string) []string { return []string{b.program, "lint", path} }

func (b bench) single() {
	plain := write(filepath.Join(b.dir, "plain", "pyproject.toml"), typical)
	locked := write(filepath.Join(b.dir, "locked", "pyproject.toml"), typical)
	write(filepath.Join(b.dir, "locked", "poetry.lock"), freshLock())
	check(exec.Command(b.program, "lint", "--fail-on", "note", plain, locked).Run())
	compare("one typical manifest", 501, b.lint(plain), "an empty Go program", []string{b.empty})
	compare("with a 400 KB lock", 501, b.lint(locked), "an empty Go program", []string{b.empty})
	floor := filepath.Join(b.dir, "floor")
	build(floor, write(floor+".go", librariesOnly))
	compare("an empty program that links the libraries", 501, []string{floor}, "an empty Go program", []string{b.empty})
	compare("--version", 501, []string{b.program, "--version"}, "an empty Go program", []string{b.empty})
	peers := [][]string{
		{"tombi", "lint", "--offline", plain},
		{"validate-pyproject", plain},
		{"poetry", "check", "-C", filepath.Dir(plain)},
	}
	for _, peer := range peers {
		if _, err := exec.LookPath(peer[0]); err == nil {
			compare("one typical manifest", 11, b.lint(plain), peer[0], peer)
		}
	}
}

func (b bench) growth() {
	large := tree(filepath.Join(b.dir, "large"), 10_000)
	compare(
		"10,000 manifests",
		11,
		b.lint(large),
		"find and cat",
		[]string{"find", large, "-name", "pyproject.toml", "-exec", "cat", "{}", "+"},
	)
	tenfold := func(work, few, many string) {
		compare(work, 11, b.lint(many), fmt.Sprintf("a tenth, in %.0f MB", memory(b.lint(few))), b.lint(few))
	}
	tenfold("10,000 manifests", tree(filepath.Join(b.dir, "small"), 1000), large)
	for _, input := range []struct {
		noun  string
		count int
		text  func(int) string
	}{
		{"dependencies", 100_000, dependencies},
		{"disjoint entries", 20_000, disjointArray},
		{"overlapping entries", 20_000, overlappingArray},
	} {
		few, many := write(
			filepath.Join(b.dir, "few.toml"),
			input.text(input.count/10),
		), write(
			filepath.Join(b.dir, "many.toml"),
			input.text(input.count),
		)
		tenfold(fmt.Sprintf("%d,000 %s", input.count/1000, input.noun), few, many)
	}
}

// editor times the way from an edit to its diagnostics, beside the large lock.
func (b bench) editor() {
	server := exec.Command(b.program, "lsp")
	input := must(server.StdinPipe())
	editor := testkit.NewEditor(input, must(server.StdoutPipe()))
	check(server.Start())
	editor.Send(`{"jsonrpc":"2.0","id":1,"method":"initialize","params":{}}`)
	editor.Receive()
	uri := editor.Open(filepath.Join(b.dir, "locked", "pyproject.toml"), typical)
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
	fmt.Printf("| an edit in the language server | %s | | | | |\n", show(median(samples)))
}
