package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

const (
	uvMembers         = 8
	uvLibraries       = 240
	uvEntriesOfMember = uvLibraries / uvMembers / 2
)

// uvWorkspace times lint beside uv's own check of a fresh lock. The target is a ratio below 1.
func (b bench) uvWorkspace() {
	whole := fmt.Sprintf("uv: a workspace of %d members", uvMembers)
	const onlyTop = "uv: only the top manifest of that workspace"
	if _, err := exec.LookPath(string(testkit.UV)); err != nil || !b.wants(whole) && !b.wants(onlyTop) {
		return
	}
	uv := must(testkit.NewUVRunner(must(os.MkdirTemp(b.dir, "uv-home-")), manyWheels{uvIndex()}))
	defer uv.Close()
	dir := filepath.Join(b.dir, "workspace")
	top := filepath.Join(dir, "pyproject.toml")
	check(uvWorkspaceFiles().WriteTo(dir))
	mustSucceed(uv.Command(dir, "lock"))
	if !b.findsStaleLock(top) {
		fmt.Fprintln(os.Stderr, "lint does not check uv.lock, so its time would say nothing")
		return
	}

	theirs := uv.Command(dir, "lock", "--check", "--offline", "--directory", dir)
	mustSucceed(theirs)
	mustSucceed(exec.Command(b.program, "lint", dir))
	// Both start through env, so that both pay for it.
	isolated := func(words []string) []string { return slices.Concat([]string{"env", "-i"}, theirs.Env, words) }
	megabytes := float64(must(os.Stat(filepath.Join(dir, "uv.lock"))).Size()) / (1 << 20)
	beside := fmt.Sprintf("uv lock --check --offline, on a %.1f MB lock", megabytes)
	b.compare(whole, 51, isolated(b.lint(dir)), beside, isolated(theirs.Args))
	b.compare(onlyTop, 51, isolated(b.lint(top)), beside, isolated(theirs.Args))
}

// findsStaleLock changes a bound for the time of one run.
func (b bench) findsStaleLock(path string) bool {
	text := string(must(os.ReadFile(path)))
	defer write(path, text)
	write(path, strings.Replace(text, ">=1.0", ">=1.1", 1))
	report, _ := exec.Command(b.program, "lint", path).Output() // a finding makes it fail
	return strings.Contains(string(report), "stale-lock")
}

// uvIndex has libraries of which the first half need the second.
func uvIndex() *testkit.Index {
	const half = uvLibraries / 2
	index := &testkit.Index{}
	for i := range uvLibraries {
		release := testkit.Release{Name: fmt.Sprint("library-", i), Version: "1.2.3"}
		if i < half {
			release.RequiresDist = []string{
				fmt.Sprintf("library-%d>=1", half+i),
				fmt.Sprintf("library-%d; sys_platform == 'win32'", half+(i+1)%half),
			}
		}
		index.Releases = append(index.Releases, release)
	}
	return index
}

const uvRoot = `[project]
name = "demo"
version = "1.0"
requires-python = ">=3.10"
dependencies = [%s]

[dependency-groups]
dev = ["library-0>=1.0"]

[tool.uv.workspace]
members = ["packages/*"]

[tool.uv.sources]
%s
`

const uvMember = `[project]
name = "member-%d"
version = "1.0"
requires-python = ">=3.10"
dependencies = [
%s
]

[project.optional-dependencies]
fast = ["library-%d>=1.1; python_version < '3.13'"]

[dependency-groups]
test = ["library-%d>=1.2"]

[build-system]
requires = ["hatchling"]
build-backend = "hatchling.build"
`

func uvWorkspaceFiles() testkit.Files {
	names := repeat(uvMembers, ", ", func(i int) string { return fmt.Sprintf(`"member-%d"`, i) })
	sources := repeat(uvMembers, "\n", func(i int) string { return fmt.Sprintf("member-%d = { workspace = true }", i) })
	files := testkit.Files{"pyproject.toml": fmt.Sprintf(uvRoot, names, sources)}
	for member := range uvMembers {
		entries := repeat(uvEntriesOfMember, "\n", func(i int) string {
			return fmt.Sprintf(`  "library-%d>=1.0,<2",`, member*uvEntriesOfMember+i)
		})
		path := fmt.Sprintf("packages/member-%d/pyproject.toml", member)
		files[path] = fmt.Sprintf(uvMember, member, entries, uvLibraries-1, uvLibraries-2)
	}
	return files
}
