package update_test

import (
	"fmt"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/app/update"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

// updateUniverse updates the project of a universe and returns its requirements.
func updateUniverse(t *rapid.T, u testkit.Universe, settings config.Update) []string {
	server := httptest.NewServer(&testkit.Index{Releases: u.Releases})
	defer server.Close()
	settings.IndexURL = server.URL + "/simple"
	updater := update.Updater{Client: index.NewClient("test", time.Minute)}
	updated, _ := run(t, u.Manifest(), updater, settings)
	m := testkit.Parse(t, "updated.toml", updated)
	var requirements []string
	for _, e := range m.Lists[0].Entries {
		requirements = append(requirements, strings.Trim(updated[e.Span.Start:e.Span.End], `"`))
	}
	return requirements
}

func TestAnInstallableProjectStaysInstallable(t *testing.T) {
	changed := 0
	rapid.Check(t, func(t *rapid.T) {
		u := testkit.DrawUniverse(t)
		if !u.Installable(u.Requirements) {
			return
		}
		settings := config.Update{
			Strategy: testkit.Pick(t, config.Strategies...), Pinned: testkit.Pick(t, false, true), Split: testkit.Pick(t, false, true),
		}
		updated := updateUniverse(t, u, settings)
		if !u.Installable(updated) {
			t.Fatalf("%q became %q\n%s", u.Requirements, updated, u)
		}
		if !slices.Equal(updated, u.Requirements) {
			changed++
		}
	})
	if changed == 0 {
		t.Error("no project was updated")
	}
}

// Without markers and Python ranges, what can be locked is exactly what brute force can install.
func TestNothingThatCouldGoHigherIsLeftBehind(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		u := testkit.DrawUniverse(t)
		for i := range u.Releases {
			r := &u.Releases[i]
			r.RequiresPython = ""
			for j, requirement := range r.RequiresDist {
				r.RequiresDist[j], _, _ = strings.Cut(requirement, ";")
			}
		}
		names := testkit.UniversePackages[:rapid.IntRange(1, 4).Draw(t, "entries")]
		u.Requirements = nil
		for _, name := range names {
			u.Requirements = append(u.Requirements, name+testkit.Pick(t, ">=1", ">=1,<2"))
		}
		if !u.Installable(u.Requirements) {
			return
		}
		updated := updateUniverse(t, u, config.Update{})
		for i, name := range names {
			var floor int
			if _, err := fmt.Sscanf(updated[i], name+">=%d", &floor); err != nil {
				t.Fatal(err)
			}
			higher := slices.Clone(updated)
			higher[i] = fmt.Sprintf("%s>=%d", name, floor+1)
			if u.Installable(higher) {
				t.Fatalf("%q became %q, but %q works too\n%s", u.Requirements, updated, higher, u)
			}
		}
	})
}

// crowded describes one more package than there are seats, each of whose versions above 1 takes
// one seat. Showing that they cannot all be raised takes any such search an exponential time.
func crowded(seats int) (spec, manifest string) {
	var lines, requirements []string
	for guest := range seats + 1 {
		lines = append(lines, fmt.Sprintf("guest%d 1", guest))
		requirements = append(requirements, fmt.Sprintf(`"guest%d>=1,<2"`, guest))
		for seat := range seats {
			lines = append(lines, fmt.Sprintf("guest%d 2.%d needs seat%[2]d==%[1]d", guest, seat), fmt.Sprintf("seat%d %d", seat, guest))
		}
	}
	return strings.Join(lines, "\n"), "project.dependencies = [" + strings.Join(requirements, ", ") + "]"
}

func TestAnExponentialSearchKeepsWhatWasProven(t *testing.T) {
	const seats = 12
	spec, text := crowded(seats)
	job := update.Job{
		Manifest: testkit.Parse(t, "crowded.toml", text),
		Settings: config.Update{IndexURL: testkit.Serve(t, &testkit.Index{Spec: spec})},
	}
	updater := update.Updater{Client: index.NewClient("test", time.Minute), Files: fsys.Nowhere{}}
	outcome := updater.Run(t.Context(), []update.Job{job})
	report := outcome.Report()
	if !outcome.Files[0].HitLimit || len(report.Updates) > seats || report.Unverified != nil {
		t.Errorf("limit reached: %v; %+v", outcome.Files[0].HitLimit, report)
	}
	t.Log(len(report.Updates))
}
