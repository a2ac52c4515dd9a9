package wheel_test

import (
	"encoding/json"
	"path/filepath"
	"slices"
	"testing"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/parse/wheel"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

// The answers are from packaging.tags 26.4, with one character for each environment.
func TestEnvironmentsAgreeWithPackaging(t *testing.T) {
	var recorded struct {
		Environments []marker.Environment
		Installs     map[string]string
	}
	text := testkit.Read(t, filepath.Join(testkit.Root(), "testdata", "oracle", "wheel-tags.json"))
	if err := json.Unmarshal([]byte(text), &recorded); err != nil || len(recorded.Installs) == 0 {
		t.Fatalf("no answers: %v", err)
	}
	for name, want := range recorded.Installs {
		tags, _ := wheel.TagsOf("alpha-1.0-" + name + ".whl")
		if got := testkit.Truth(tags.Environments(), recorded.Environments); got != want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
	}
}

func TestTagsOf(t *testing.T) {
	pure := wheel.Tags{Python: "py3", ABI: "none", Platform: "any"}
	for location, want := range map[string]wheel.Tags{
		"alpha-1.0-py3-none-any.whl":                                         pure,
		"alpha-1.0-2-py3-none-any.WHL":                                       pure,
		`my-wheels\alpha-1.0-py3-none-any.whl`:                               pure,
		"https://a-b.example/alpha-1.0%2Bcpu-py3-none-any.whl?a=/-#sha256=0": pure,
		"https://example.com/files%2Falpha-1.0-py3-none-any.whl":             pure,
		"alpha-1.0.tar.gz":                                                   {},
		"alpha-latest.whl":                                                   {},
		"https://example.com/alpha-1.0-py3-none-any.whl/download":            {},
	} {
		if got, ok := wheel.TagsOf(location); got != want || ok != (want == pure) {
			t.Errorf("%s: got %v, %v", location, got, ok)
		}
	}
}

func TestAnUnknownTagRulesNothingOut(t *testing.T) {
	for _, tags := range []wheel.Tags{{}, {Python: "rustpython3", Platform: "freebsd_14_amd64"}, {Python: "cp312.x", Platform: "win32.y"}} {
		if !tags.Environments().IsAlways() {
			t.Errorf("%v: got %s", tags, tags.Environments())
		}
	}
}

func TestA32BitWheelRunsOnItsSuccessor(t *testing.T) {
	platforms := wheel.Tags{Platform: "manylinux2014_i686"}.Platforms()
	for machine, want := range map[string]bool{"i686": true, "x86_64": true, "aarch64": false} {
		if got := platforms.Holds(marker.Environment{marker.SysPlatform: "linux", marker.PlatformMachine: machine}); got != want {
			t.Errorf("%s: got %v", machine, got)
		}
	}
}

func TestTagsInAListOfFiles(t *testing.T) {
	const text = `[{ url = "https://a-b-c-d.example.com/x/a-1-1-CP39-abi3-win32.whl", hash = "sha256:a-b-c-d-e" },
		{ url = "https://a-b-c-d.example.com/x/odd.whl" }, {file = "a-1.tar.gz"}, {file = "a-1-py3-none-any.whl"}]`
	want := []wheel.Tags{{Python: "cp39", ABI: "abi3", Platform: "win32"}, {Python: "py3", ABI: "none", Platform: "any"}}
	if got := wheel.TagsIn(text); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
