package config

import (
	"path/filepath"
	"reflect"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

const everyUpdateSetting = `update = { strategy = "widen", level = "minor", min-age = 7, pinned = true, split = true, ` +
	`only = ["a"], exclude = ["b"], group = ["c"], index-url = "https://example.com/simple" }`

// extending returns the configuration of a file with the text own, which extends one with the text base.
func extending(t *testing.T, base, own string) Config {
	t.Helper()
	dir := t.TempDir()
	testkit.Write(t, filepath.Join(dir, "base.toml"), base)
	testkit.Write(t, filepath.Join(dir, "own.toml"), "extend = 'base.toml'\n"+own)
	f, err := NewFinder(fsys.Disk{}, filepath.Join(dir, "own.toml"))
	if err != nil {
		t.Fatal(err)
	}
	return *f.explicit
}

func TestEveryUpdateSettingIsInheritedAndCanBeOverridden(t *testing.T) {
	inherited, own := extending(t, everyUpdateSetting, "").Update, extending(t, "", everyUpdateSetting).Update
	for field, value := range reflect.ValueOf(inherited).Fields() {
		if value.IsZero() {
			t.Errorf("%s is not inherited", field.Name)
		}
	}
	if diff := cmp.Diff(inherited, own); diff != "" {
		t.Errorf("(-inherited +own):\n%s", diff)
	}
	want := inherited
	want.MinAge, want.Pinned, want.Only = 0, false, []string{}
	got := extending(t, everyUpdateSetting, "update = { min-age = 0, pinned = false, only = [] }").Update
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestSeveritiesAreMergedByRule(t *testing.T) {
	got := extending(t, "severity = { marker-gap = 'error', stale-lock = 'error' }", "severity.stale-lock = 'note'")
	if diff := cmp.Diff(map[string]Level{"marker-gap": "error", "stale-lock": "note"}, got.Severity); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
