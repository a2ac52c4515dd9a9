package update_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/app/update"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

// buggyClient panics on the package beta, on whichever goroutine asks for it.
type buggyClient struct{ *index.Client }

func (c buggyClient) Page(ctx context.Context, source index.Source, pkg string) (index.Page, error) {
	if pkg == "beta" {
		panic("a bug")
	}
	return c.Client.Page(ctx, source, pkg)
}

func TestABugInOneProjectLeavesTheOthersUpdated(t *testing.T) {
	spec := "alpha 1.0\nalpha 2.0\nbeta 1.0\ngamma 1.0 needs beta"
	settings := config.Update{IndexURL: testkit.Serve(t, &testkit.Index{Spec: spec})}
	var jobs []update.Job
	for _, name := range []string{"beta", "alpha", "gamma"} {
		m := testkit.Parse(t, name+".toml", "[project]\ndependencies = ['"+name+">=1']\n")
		jobs = append(jobs, update.Job{Manifest: m, Settings: settings})
	}
	updater := update.Updater{Client: buggyClient{index.NewClient("test", time.Minute)}, Files: fsys.Nowhere{}}
	outcome := updater.Run(t.Context(), jobs)
	if changes := outcome.Changes(); len(changes) != 1 || !strings.Contains(changes[0].After, "alpha>=2") {
		t.Errorf("got the changes %v, want alpha raised", changes)
	}
	for _, want := range []string{"internal error on beta.toml", "internal error on gamma.toml"} {
		if len(outcome.Failures) != 1 || !strings.Contains(outcome.Failures[0].Error(), want) {
			t.Errorf("want %q in %v", want, outcome.Failures)
		}
	}
}
