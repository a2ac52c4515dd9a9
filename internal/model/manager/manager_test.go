package manager_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/pdm"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/poetry"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/uv"
	"github.com/pylint-deps/pylint-deps/internal/model/modeltest"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

const emptyLock = "\n-- poetry.lock --\n[metadata]\nlock-version = \"2.1\"\ncontent-hash = \"0\"\n"

func TestDetection(t *testing.T) {
	for name, test := range map[string]struct {
		archive string
		want    project.Manager
	}{
		"only [project]":     {`project.name = "demo"`, standard.Manager{}},
		"Poetry's table":     {"[tool.poetry]", poetry.Manager{}},
		"Poetry's backend":   {`build-system.build-backend = "poetry.core.masonry.api"`, poetry.Manager{}},
		"Poetry's lock file": {`project.name = "demo"` + emptyLock, poetry.Manager{}},
		"uv's table":         {"[tool.uv]", uv.Manager{}},
		"uv's settings file": {"project.name = 'demo'\n-- uv.toml --\n", uv.Manager{}},
		"not managed by uv":  {"tool.uv.managed = false", standard.Manager{}},
		"uv's backend":       {`build-system.build-backend = "uv_build"`, standard.Manager{}},
		"uv with Poetry's backend": {
			"build-system.build-backend = 'poetry.core.masonry.api'\n-- uv.lock --\n", uv.Manager{},
		},
		"Poetry's lists and uv's table": {
			"project.dependencies = []\ntool.poetry.group.dev.dependencies.a = '1'\ntool.uv.package = true",
			poetry.Manager{},
		},
		"only Poetry can read it": {"tool.poetry.dependencies.a = '1'\n-- uv.lock --\n", poetry.Manager{}},
		"a stale lock of Poetry":  {"[tool.uv]" + emptyLock, uv.Manager{}},
		"PDM's lock file":         {"[tool.uv]\n-- pdm.lock --\n", pdm.Manager{}},
		"the SemVer dialect":      {`dependencies.a = "1.0.0"` + emptyLock, standard.Manager{}},
	} {
		if got := modeltest.Open(t, test.archive).Manager; got != test.want {
			t.Errorf("%s: got %T, want %T", name, got, test.want)
		}
	}
}

func TestLockFileStates(t *testing.T) {
	type state struct{ Exists, Parsed, Damaged, Fails bool }
	const header = "[tool.poetry]\n-- poetry.lock --\n"
	for name, test := range map[string]struct {
		archive string
		want    state
	}{
		"none":            {"[tool.poetry]", state{}},
		"valid":           {"[tool.poetry]" + emptyLock, state{Exists: true, Parsed: true}},
		"unknown version": {header + `metadata.lock-version = "9"`, state{Exists: true}},
		"merge markers":   {header + "<<<<<<< HEAD", state{Exists: true, Damaged: true}},
		"too deep":        {header + strings.Repeat("a.", 100) + "a = 1", state{Exists: true, Fails: true}},
	} {
		manifestPath := testkit.Project(t, test.archive)
		p, err := manager.NewLoader(fsys.Disk{}).Open(testkit.Parse(t, manifestPath, "[tool.poetry]"))
		got := state{Exists: p.HasLock, Parsed: p.Lock != nil, Damaged: p.LockError != nil, Fails: err != nil}
		if diff := cmp.Diff(test.want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestOnlyPyprojectHasALockFile(t *testing.T) {
	other := filepath.Join(filepath.Dir(testkit.Project(t, emptyLock)), "other.toml")
	p, err := manager.NewLoader(fsys.Disk{}).Open(testkit.Parse(t, other, "[tool.poetry]"))
	if err != nil || p.HasLock || p.LockPath() != "" {
		t.Errorf("HasLock is %v, the path %q and the error %v", p.HasLock, p.LockPath(), err)
	}
}
