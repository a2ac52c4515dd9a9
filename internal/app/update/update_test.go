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
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestMain(m *testing.M) {
	testkit.Seed(400)
	m.Run()
}

// everywhere is an index that has the same files for every package, and no requirements.
type everywhere []index.File

func (e everywhere) Page(context.Context, index.Source, string) (index.Page, error) {
	return index.Page{Files: e}, nil
}

func (everywhere) Metadata(context.Context, index.Source, string, index.Release) (index.Metadata, error) {
	return index.Metadata{}, nil
}

// run returns a manifest as the updater leaves it.
func run(t testkit.T, text string, updater update.Updater, settings config.Update) (string, update.Report) {
	updater.Files = fsys.Nowhere{}
	job := update.Job{Manifest: testkit.Parse(t, "generated.toml", text), Settings: settings}
	outcome := updater.Run(context.Background(), []update.Job{job})
	if outcome.Failures != nil {
		t.Fatalf("%v\n%s", outcome.Failures, text)
	}
	if changes := outcome.Changes(); changes != nil {
		text = changes[0].After
	}
	return text, outcome.Report()
}

func withReleases(mode update.Mode, releases everywhere) update.Updater {
	return update.Updater{Client: releases, Mode: mode}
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
			for _, mode := range []update.Mode{update.Resolve, update.NoResolve} {
				updater := withReleases(mode, everywhere{{Version: "2.4.1"}})
				got, _ := run(t, fmt.Sprintf(place, test[0]), updater, config.Update{Strategy: strategy, Pinned: true})
				if got != fmt.Sprintf(place, test[i+1]) {
					t.Errorf("%s of %q in mode %d: got %s, want %q", strategy, test[0], mode, got, test[i+1])
				}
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
		updater := withReleases(testkit.Pick(t, update.Resolve, update.NoResolve), releases)
		updated, outcome := run(t, text, updater, settings)
		for _, u := range outcome.Updates {
			from, _ := constraints.Parse(u.From, constraints.Poetry)
			to, _ := constraints.Parse(u.To, constraints.Poetry)
			version, _ := constraints.ParseVersion(u.Version, constraints.PEP440)
			if !to.Set().Allows(version) || lowered(from.Set(), to.Set(), probes) {
				t.Fatalf("%+v misses its release or is lowered", u)
			}
		}
		if err := testkit.NoNewErrors(testkit.Parse(t, "before.toml", text), testkit.Parse(t, "after.toml", updated)); err != nil {
			t.Fatalf("%v\n%s\n---\n%s", err, text, updated)
		}
		if again, _ := run(t, updated, updater, settings); again != updated {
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
		if _, outcome := run(b, text.String(), update.Updater{Client: index.NewClient("test", time.Minute)}, config.Update{IndexURL: server.URL + "/simple"}); len(outcome.Updates) != 100 {
			b.Fatalf("%d updates", len(outcome.Updates))
		}
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(delay), "round-trips")
}

func TestOddReleasesLowerNoBound(t *testing.T) {
	for written, release := range map[string]string{"~=1.0a1": "1.2.3a1", ">2a1": "2a1.post1", "1.*,<0 || ==0.5": "0.5"} {
		text := fmt.Sprintf("tool.poetry.dependencies.a = %q", written)
		if got, _ := run(t, text, withReleases(update.NoResolve, everywhere{{Version: release}}), config.Update{}); got != text {
			t.Errorf("%s makes %s of %q", release, got, written)
		}
	}
}
