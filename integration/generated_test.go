package integration_test

import (
	"flag"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

var generatedProjects = flag.Int("generated-projects", 12, "how many generated projects the real package managers judge")

// For each seed: lint reports no project that locks, and update turns one that locks into another that does.
func TestRealManagersJudgeGeneratedProjects(t *testing.T) {
	binary := install(t)
	universes := rapid.Custom(testkit.DrawUniverse)
	tables := map[testkit.Manager]string{testkit.Poetry: "[tool.poetry]\npackage-mode = false\n", testkit.UV: ""}
	for manager, table := range tables {
		for seed := range *generatedProjects {
			t.Run(fmt.Sprint(manager, "/", seed), func(t *testing.T) {
				t.Parallel()
				u := universes.Example(seed)
				url := testkit.Serve(t, &testkit.Index{Releases: u.Releases})
				text := u.Manifest() + table
				before := manager.Lock(t, text, url)
				if before.Locks {
					checkSoundLock(t, before.Dir)
				}
				path := testkit.Project(t, text)
				report, _ := runIsolated(t, binary, path, "lint", "--resolve", "--index-url", url)
				isReported := strings.Contains(report, "error[")
				if isReported && before.Locks {
					t.Errorf("a false alarm:\n%s\n%s\n%s", report, text, u)
				}
				t.Logf("locks: %v; reported: %v", before.Locks, isReported)

				flags := [][]string{{"--pinned"}, {"--split"}, {"--strategy", "widen"}, {"--split", "--pinned"}}[seed%4]
				_, messages := runIsolated(t, binary, path, append([]string{"update", "--write", "--index-url", url}, flags...)...)
				updated := testkit.Read(t, path)
				mustLock := before.Locks || strings.Contains(messages, "This update fixes that")
				if !mustLock || updated == text || strings.Contains(messages, "unverified") {
					return
				}
				if after := manager.Lock(t, updated, url); !after.Locks {
					t.Errorf("update %v does not lock:\n%s\n%s\n%s\n%s\n%s", flags, after.Output, messages, text, updated, u)
				}
			})
		}
	}
}
