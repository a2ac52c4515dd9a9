package update_test

import (
	"context"
	"fmt"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/app/update"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/baseline"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/rules"
)

func TestMain(m *testing.M) {
	testkit.Seed(1000)
	m.Run()
}

// everywhere is an index that has the same files for every package.
type everywhere []index.File

func (e everywhere) Page(context.Context, index.Source, string) (index.Page, error) {
	return index.Page{Files: e}, nil
}

func run(t testkit.T, text string, source update.Index, settings config.Update) (string, update.Outcome) {
	outcome := update.Updater{Index: source, Files: fsys.Nowhere{}}.Run(context.Background(), []update.Job{{Manifest: testkit.Parse(t, "generated.toml", text), Settings: settings}})
	if outcome.Faults != nil {
		t.Fatalf("%v\n%s", outcome.Faults, text)
	}
	if outcome.Changes[0].Path == "" {
		return text, outcome
	}
	return outcome.Changes[0].After, outcome
}

func TestOperators(t *testing.T) {
	for _, test := range [][4]string{ // written, bump, widen, if-needed
		{"^1.2", "^2.4", ">=1.2,<3", "^2.4"},
		{"^2.1.0", "^2.4.1", "^2.1.0", "^2.1.0"},
		{"^0.2", "^2.4", ">=0.2,<3", "^2.4"},
		{"~1.2", "~2.4", ">=1.2,<2.5", "~2.4"},
		{"~=1.2", "~=2.4", ">=1.2,<3", "~=2.4"},
		{"~=1.2.3", "~=2.4.1", ">=1.2.3,<2.5", "~=2.4.1"},
		{"1.*", "2.*", ">=1,<3", "2.*"},
		{"==1.2.*", "==2.4.*", ">=1.2,<2.5", "==2.4.*"},
		{">=1", ">=2", ">=1", ">=1"},
		{">1.2", ">2.4", ">1.2", ">1.2"},
		{">1.2.3", ">=2.4.1", ">1.2.3", ">1.2.3"},
		{">= 1.2, < 2", ">= 2.4, < 3", ">= 1.2, < 3", ">= 2.4, < 3"},
		{">=1.2.0,<1.3.0,!=1.2.5", ">=2.4.1,<2.5.0,!=1.2.5", ">=1.2.0,<2.5.0,!=1.2.5", ">=2.4.1,<2.5.0,!=1.2.5"},
		{">=1.2,<5", ">=2.4,<5", ">=1.2,<5", ">=1.2,<5"},
		{">=1,<=1.5", ">=2,<=2.4.1", ">=1,<=2.4.1", ">=2,<=2.4.1"},
		{"^0.1 || ^1.2", "^0.1 || ^2.4", "^0.1 || >=1.2,<3", "^0.1 || ^2.4"},
		{"==1.2", "==2.4.1", ">=1.2,<=2.4.1", "==2.4.1"},
		{"<2", "<3", "<3", "<3"},
		{"^3", "^3", "^3", "^3"},
	} {
		for i, strategy := range config.Strategies {
			const place = "tool.poetry.dependencies.a = %q"
			got, _ := run(t, fmt.Sprintf(place, test[0]), everywhere{{Version: "2.4.1"}}, config.Update{Strategy: strategy, Pinned: true})
			if got != fmt.Sprintf(place, test[i+1]) {
				t.Errorf("%s of %q: got %s, want %q", strategy, test[0], got, test[i+1])
			}
		}
	}
}

func TestUpdatesAllowTheReleaseNeverLowerAndSettle(t *testing.T) {
	probes := testkit.ReadProbes(t).Versions
	rapid.Check(t, func(t *rapid.T) {
		var releases everywhere
		for range rapid.IntRange(1, 5).Draw(t, "releases") {
			releases = append(releases, index.File{Version: testkit.Version(t), RequiresPython: testkit.Pick(t, "", ">=3.8", ">=3.11", ">=3.10,<3.13")})
		}
		settings := config.Update{
			Strategy: testkit.Pick(t, config.Strategies...), Level: testkit.Pick(t, config.Steps...),
			Pinned: testkit.Pick(t, false, true), Split: testkit.Pick(t, false, true),
		}
		text := testkit.Manifest(t)
		updated, outcome := run(t, text, releases, settings)
		for _, u := range outcome.Updates {
			from, _ := constraints.Parse(u.From, constraints.Poetry)
			to, _ := constraints.Parse(u.To, constraints.Poetry)
			version, _ := constraints.ParseVersion(u.Version, constraints.PEP440)
			if !to.Set().Allows(version) || lowered(from.Set(), to.Set(), probes) {
				t.Fatalf("%+v misses its release or is lowered", u)
			}
		}
		linter := rules.NewLinter(fsys.Nowhere{})
		if added := baseline.AddedErrors(baseline.Errors(linter, testkit.Parse(t, "generated.toml", text)), baseline.Errors(linter, testkit.Parse(t, "generated.toml", updated))); added != nil {
			t.Fatalf("%v is new in\n%s", added, updated)
		}
		if again, _ := run(t, updated, releases, settings); again != updated {
			t.Fatalf("a second update with %+v and %v changes\n%s\n---\n%s\n---\n%s", settings, releases, text, updated, again)
		}
	})
}

// lowered reports whether some probe shows that to starts or ends before from.
func lowered(from, to constraints.Set, probes []string) bool {
	return slices.ContainsFunc(probes, func(probe string) bool {
		v, _ := constraints.ParseVersion(probe, constraints.PEP440)
		upTo, onwards := constraints.Clause{Op: constraints.LessEqual, Version: v}, constraints.Clause{Op: constraints.GreaterEqual, Version: v}
		return to.Allows(v) && from.Intersect(upTo.Set()).IsEmpty() || from.Allows(v) && to.Intersect(onwards.Set()).IsEmpty()
	})
}

func BenchmarkHundredDependenciesBehindDelay(b *testing.B) {
	const delay = 50 * time.Millisecond
	var spec, text strings.Builder
	text.WriteString("[tool.poetry.dependencies]\n")
	for i := range 100 {
		fmt.Fprintf(&spec, "p%d 2.4\n", i)
		fmt.Fprintf(&text, "p%d = '^1.2'\n", i)
	}
	server := httptest.NewServer(&testkit.Index{Spec: spec.String(), Delay: delay})
	defer server.Close()
	for b.Loop() {
		if _, outcome := run(b, text.String(), index.NewClient("test", time.Minute), config.Update{IndexURL: server.URL}); len(outcome.Updates) != 100 {
			b.Fatalf("%d updates", len(outcome.Updates))
		}
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(delay), "round-trips")
}

func TestOddReleasesLowerNoBound(t *testing.T) {
	for written, release := range map[string]string{"~=1.0a1": "1.2.3a1", ">2a1": "2a1.post1", "1.*,<0 || ==0.5": "0.5"} {
		text := fmt.Sprintf("tool.poetry.dependencies.a = %q", written)
		if got, _ := run(t, text, everywhere{{Version: release}}, config.Update{}); got != text {
			t.Errorf("%s makes %s of %q", release, got, written)
		}
	}
}
