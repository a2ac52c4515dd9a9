package main

import (
	"fmt"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/manifest"
)

const requestDelay = 50 * time.Millisecond

// updateTimes are the measurements for one project. The time of a peer that did not run or failed is zero.
type updateTimes struct {
	cold, warm, poetry, uv time.Duration
	megabytes              float64
}

// updates times update beside "poetry lock" and "uv lock" on every nth real project in dir.
func (b bench) updates(dir string, nth int, peers []testkit.Manager) {
	projects, releases, err := testkit.ReadRealProjects(dir)
	check(err)
	index := &testkit.Index{Releases: releases, Delay: requestDelay}
	index.Warm()
	server := httptest.NewServer(index)
	defer server.Close()

	fmt.Print("| Project | update | Warm | Memory | poetry lock | uv lock |\n| --- | --- | --- | --- | --- | --- |\n")
	var all []updateTimes
	for i := 0; i < len(projects); i += nth {
		times := b.timeUpdate(projects[i], server.URL+"/simple", peers)
		all = append(all, times)
		fmt.Printf("| %s | %s | %s | %.0f MB | %s | %s |\n", projects[i].Name(),
			show(times.cold), show(times.warm), times.megabytes, show(times.poetry), show(times.uv))
	}
	fmt.Print("\n| Measure | Projects | Median | 90th percentile | Worst |\n| --- | --- | --- | --- | --- |\n")
	summarize("update, seconds", all, func(t updateTimes) float64 { return t.cold.Seconds() })
	summarize("with a warm cache, seconds", all, func(t updateTimes) float64 { return t.warm.Seconds() })
	summarize("memory, MB", all, func(t updateTimes) float64 { return t.megabytes })
	summarize("against poetry lock", all, func(t updateTimes) float64 { return ratio(t.cold, t.poetry) })
	summarize("against uv lock", all, func(t updateTimes) float64 { return ratio(t.cold, t.uv) })
}

func ratio(ours, theirs time.Duration) float64 {
	if theirs == 0 {
		return 0
	}
	return float64(ours) / float64(theirs)
}

func summarize(name string, all []updateTimes, measure func(updateTimes) float64) {
	var values []float64
	for _, times := range all {
		if value := measure(times); value > 0 {
			values = append(values, value)
		}
	}
	slices.Sort(values)
	if n := len(values); n > 0 {
		fmt.Printf("| %s | %d | %.3g | %.3g | %.3g |\n", name, n, values[n/2], values[n*9/10], values[n-1])
	}
}

func (b bench) timeUpdate(p testkit.RealProject, url string, peers []testkit.Manager) updateTimes {
	dir := must(os.MkdirTemp(b.dir, "update-"))
	defer func() { check(os.RemoveAll(dir)) }()
	words := []string{
		b.program,
		"update",
		"--index-url",
		url,
		write(filepath.Join(dir, "ours", "pyproject.toml"), p.Manifest),
	}
	update := func() *exec.Cmd {
		command := exec.Command(words[0], words[1:]...)
		command.Env = testkit.IsolatedEnv(filepath.Join(dir, "ours"))
		return command
	}
	times := updateTimes{cold: timeOf(update())}
	times.warm = timeOf(update())
	times.megabytes = memory(append(words, "--no-cache"))
	if slices.Contains(peers, testkit.Poetry) {
		home := filepath.Join(dir, "poetry")
		write(filepath.Join(home, "pyproject.toml"), testkit.Poetry.WithIndex(p.Manifest, url))
		times.poetry = timeOf(testkit.Poetry.LockCommand(home, home))
	}
	if slices.Contains(peers, testkit.UV) {
		times.uv = timeUV(filepath.Join(dir, "uv"), testkit.UV.WithIndex(forUV(p.Manifest), url))
	}
	return times
}

// timeUV first has uv find an interpreter, so that the time does not depend on how many the machine has.
func timeUV(home, text string) time.Duration {
	write(filepath.Join(home, "pyproject.toml"), text)
	lock := testkit.UV.LockCommand(home, home)
	find := exec.Command(lock.Path, "python", "find")
	find.Dir = lock.Dir
	find.Env = lock.Env
	python, err := find.Output()
	if err != nil {
		return 0
	}
	lock.Args = append(lock.Args, "--python", strings.TrimSpace(string(python)))
	return timeOf(lock)
}

// timeOf returns zero if the command fails.
func timeOf(command *exec.Cmd) time.Duration {
	start := time.Now()
	if command.Run() != nil {
		return 0
	}
	return time.Since(start)
}

// forUV writes all that a Poetry project requires as the main dependencies of a standard one.
func forUV(text string) string {
	p := must(manager.NewLoader(fsys.Nowhere{}).Open(must(manifest.Parse("pyproject.toml", []byte(text)))))
	var requirements strings.Builder
	for _, d := range p.Dependencies {
		if d.Group.Kind == project.Build {
			continue
		}
		requirement := d.Package + "[" + strings.Join(d.Extras, ",") + "]" + specifier(d.Versions)
		if where := d.When.WithExtras(p.Extras()...); !where.IsAlways() {
			requirement += "; " + where.String()
		}
		fmt.Fprintf(&requirements, "  %q,\n", requirement)
	}
	flips := p.Pythons.Pythons()
	pythons := marker.ForReleases(flips[(len(flips)-1)/2*2:]...) // the last range, because there is no "||"
	return fmt.Sprintf("[project]\nname = \"demo\"\nversion = \"1\"\nrequires-python = %q\ndependencies = [\n%s]\n",
		pyrange.Key(pythons), &requirements)
}

// specifier writes the last of a set's ranges.
func specifier(versions constraints.Set) string {
	if versions.IsAny() {
		return ""
	}
	ranges := strings.Split(versions.String(), " || ")
	return ranges[len(ranges)-1]
}
