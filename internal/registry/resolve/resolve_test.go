package resolve_test

import (
	"context"
	"net/http/httptest"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
	"github.com/pylint-deps/pylint-deps/internal/registry/resolve"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestMain(m *testing.M) {
	testkit.Seed(400)
	m.Run()
}

// withProblem gives use the problem of a manifest whose only index is served.
func withProblem(t testkit.T, text string, served *testkit.Index, use func(*resolve.Problem)) {
	server := httptest.NewServer(served)
	defer server.Close()
	p, err := manager.NewLoader(fsys.Nowhere{}).Open(testkit.Parse(t, "pyproject.toml", text))
	if err != nil {
		t.Fatal(err)
	}
	resolver := resolve.New(context.Background(), index.NewClient("test", time.Minute))
	defer resolver.Close()
	use(resolver.NewProblem(resolve.Indexes{Project: p, DefaultURL: server.URL + "/simple"}))
}

// Without a package manager, a project needs a solution only for one environment at a time.
func TestAgreesWithBruteForce(t *testing.T) {
	counts := map[bool]int{}
	rapid.Check(t, func(t *rapid.T) {
		u := testkit.DrawUniverse(t)
		want := u.Installable(u.Requirements)
		counts[want]++
		withProblem(t, u.Manifest(), &testkit.Index{Releases: u.Releases}, func(problem *resolve.Problem) {
			_, err := problem.Solve(context.Background(), resolve.Query{Lenient: true})
			if (err == nil) != want || err != nil && resolve.AsFailure(err) == nil {
				t.Fatalf("got %v; installable by brute force: %v\n%s\n%s", err, want, u.Manifest(), u)
			}
			if _, err := problem.Solve(context.Background(), resolve.Query{}); err == nil && !want {
				t.Fatalf("a strict solution of what cannot be installed:\n%s\n%s", u.Manifest(), u)
			}
			diagnosis, err := problem.Diagnose(context.Background())
			if err != nil || (diagnosis.Faults == nil) != want {
				t.Fatalf("got the faults %v, %v\n%s\n%s", diagnosis.Faults, err, u.Manifest(), u)
			}
			for _, fault := range diagnosis.Faults {
				if len(fault.AtFault()) == 0 || fault.Help() == "" {
					t.Fatalf("%v has no entry or no help\n%s\n%s", fault, u.Manifest(), u)
				}
			}
		})
	})
	if counts[true] < counts[false]/5 || counts[false] < counts[true]/5 {
		t.Errorf("the generator is one-sided: %v", counts)
	}
}
