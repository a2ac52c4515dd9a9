package integration_test

import (
	"encoding/json"
	"flag"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

var allProjects = flag.Bool("all-projects", false, "test all real projects with Poetry, not only a sample")

// differsFromNewest explains why update does not give the recorded result of raising each entry by itself, though that locks.
var differsFromNewest = map[string]string{
	"freedomofpress/dangerzone@1298e9c": "pymupdf is raised as far as the project's other pin on it allows, not left alone",
	"freedomofpress/dangerzone@d35eb56": "pymupdf is raised as far as the project's other pin on it allows, not left alone",
	"python-poetry/poetry-core@1c3e640": "with the newest virtualenv, Poetry locks a filelock that Python 3.8 cannot install",
}

// brokenInPoetry25 does not lock with Poetry 2.5 even before an update, though it did with 2.4.1. It pins a
// release for Python "<3.12.dev0", which Poetry 2.5 takes to leave out a part of the project's "3.11.*".
const brokenInPoetry25 = "python-discord/bot@4ef0731"

func realProjects(t *testing.T) (projects []testkit.RealProject, indexURL string) {
	projects, releases, err := testkit.ReadRealProjects(testkit.Shared(t, "releases"))
	if err != nil {
		t.Fatal(err)
	}
	return projects, testkit.Serve(t, &testkit.Index{Releases: releases})
}

// sample returns every twelfth project that did not lock with the newest releases, and every twelfth that did.
func sample(projects []testkit.RealProject) []testkit.RealProject {
	if *allProjects {
		return projects
	}
	seen := map[bool]int{}
	return slices.DeleteFunc(slices.Clone(projects), func(p testkit.RealProject) bool {
		seen[p.NewestLocks]++
		return seen[p.NewestLocks]%12 != 5
	})
}

// runIsolated runs the binary beside a manifest. Exit code 1 stands for findings, and is not a failure.
func runIsolated(t *testing.T, binary, manifestPath string, arguments ...string) (stdout, stderr string) {
	t.Helper()
	command := exec.Command(binary, arguments...)
	command.Dir = filepath.Dir(manifestPath)
	command.Env = testkit.IsolatedEnv(t.TempDir())
	var messages strings.Builder
	command.Stderr = &messages
	output, err := command.Output()
	if err != nil && command.ProcessState.ExitCode() != 1 {
		t.Fatalf("%v: %v\n%s", arguments, err, &messages)
	}
	return string(output), messages.String()
}

func TestPoetryLocksRealProjectsAfterUpdate(t *testing.T) {
	testkit.Need(t, string(testkit.Poetry))
	projects, url := realProjects(t)
	binary := install(t)
	var packages, reached atomic.Int64
	t.Run("each", func(t *testing.T) {
		for _, p := range sample(projects) {
			t.Run(p.Name(), func(t *testing.T) {
				t.Parallel()
				path := testkit.Project(t, p.Manifest)
				_, messages := runIsolated(t, binary, path, "update", "--write", "--no-cache", "--index-url", url)
				if strings.Contains(messages, "unverified") || strings.Contains(messages, "cannot be locked") {
					t.Error(messages)
				}
				updated := testkit.Read(t, path)
				_, isExplained := differsFromNewest[p.Name()]
				if diff := cmp.Diff(p.Newest, updated); p.NewestLocks && (diff != "") != isExplained {
					t.Errorf("the newest releases lock together; listed as an exception: %v\n%s", isExplained, diff)
				}
				verdict := testkit.Poetry.Lock(t, updated, url)
				if p.Name() == brokenInPoetry25 && !verdict.Locks && !testkit.Poetry.Lock(t, p.Manifest, url).Locks {
					t.Skip("the installed Poetry cannot lock it before the update either")
				}
				if !verdict.Locks {
					t.Fatalf("Poetry cannot lock the result:\n%s\n%s", verdict.Output, updated)
				}
				checkSoundLock(t, verdict.Dir)
				packages.Add(int64(len(p.Reachable)))
				reached.Add(countReached(t, verdict.Lock, p.Reachable))
			})
		}
	})
	t.Logf("%d of %d packages are locked at the reachable version or later", reached.Load(), packages.Load())
	if reached.Load()*100 < packages.Load()*97 {
		t.Error("that is less than 97%")
	}
}

func countReached(t *testing.T, lockText string, reachable map[string]string) int64 {
	var lock struct {
		Package []struct{ Name, Version string }
	}
	if _, err := toml.Decode(lockText, &lock); err != nil {
		t.Fatal(err)
	}
	parse := func(text string) constraints.Version {
		version, err := constraints.ParseVersion(text, constraints.PEP440)
		if err != nil {
			t.Fatal(err)
		}
		return version
	}
	var count int64
	for name, wanted := range reachable {
		if slices.ContainsFunc(lock.Package, func(p struct{ Name, Version string }) bool {
			return p.Name == name && parse(p.Version).Compare(parse(wanted)) >= 0
		}) {
			count++
		} else {
			t.Logf("%s is locked below %s", name, wanted)
		}
	}
	return count
}

func TestLintResolveAgreesWithPoetryOnRealProjects(t *testing.T) {
	projects, url := realProjects(t)
	binary := install(t)
	for _, p := range projects {
		t.Run(p.Name(), func(t *testing.T) {
			t.Parallel()
			for text, locks := range map[string]bool{p.Manifest: true, p.Newest: p.NewestLocks} {
				// With the flag, the installed Poetry is asked too, and must agree with the recording.
				if *allProjects && p.Name() != brokenInPoetry25 && testkit.Poetry.Lock(t, text, url).Locks != locks {
					t.Errorf("the installed Poetry differs from the recording, in which it locks: %v", locks)
				}
				output, messages := runIsolated(t, binary, testkit.Project(t, text),
					"lint", "--resolve", "--select", "unresolvable", "--format", "json", "--no-cache", "--index-url", url)
				var report struct {
					Findings []struct{ Message, Help string }
				}
				if err := json.Unmarshal([]byte(output), &report); err != nil || messages != "" {
					t.Fatalf("%v\n%s", err, messages)
				}
				if (len(report.Findings) == 0) != locks {
					t.Errorf("Poetry locks it: %v; findings: %v\n%s", locks, report.Findings, text)
				}
				for _, finding := range report.Findings {
					if finding.Help == "" {
						t.Errorf("there is no help for: %s", finding.Message)
					}
				}
			}
		})
	}
}
