package integration_test

import (
	"sync/atomic"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestUVLocksRealProjectsAfterUpdate(t *testing.T) {
	projects, releases, err := testkit.ReadRealProjects(testkit.Shared(t, "releases"))
	if err != nil {
		t.Fatal(err)
	}
	projects = sample(projects)
	uv := testkit.StartUV(t, &testkit.Index{Releases: releases})
	binary := install(t)
	update := []string{"update", "--write", "--no-cache", "--index-url", uv.IndexURL()}
	var tried, locked, changed atomic.Int64
	t.Run("each", func(t *testing.T) {
		for _, p := range projects {
			t.Run(p.Name(), func(t *testing.T) {
				t.Parallel()
				tried.Add(1)
				text, err := p.ForUV()
				if err != nil {
					t.Fatal(err)
				}
				if before := lockWithUV(t, uv, text); !before.Succeeds {
					t.Skipf("uv cannot lock it before the update:\n%s", before.Output)
				}
				locked.Add(1)
				path := testkit.Project(t, text)
				_, messages := runIsolated(t, binary, path, update...)
				updated := testkit.Read(t, path)
				if updated != text {
					changed.Add(1)
				}
				if after := lockWithUV(t, uv, updated); !after.Succeeds {
					t.Errorf("uv cannot lock the result:\n%s\n%s\n%s\n%s", after.Output, messages, text, updated)
				}
			})
		}
	})
	t.Logf("uv locks %d of %d projects, and update changes %d of those", locked.Load(), tried.Load(), changed.Load())
	if changed.Load()*2 < tried.Load() {
		t.Error("fewer than half of the projects put an update to the test")
	}
}

func lockWithUV(t *testing.T, uv *testkit.UVRunner, text string) testkit.UVResult {
	result, err := uv.Run(testkit.Files{"pyproject.toml": text}, ".", "lock")
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return result
}
