package integration_test

import (
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestRealManagersLockAgainstTheLoopbackIndex(t *testing.T) {
	const releases = "alpha 1.0 needs beta<2\nbeta 1.5 python=>=3.8\nbeta 2.0\n"
	project := func(dependencies string) string {
		return "[project]\nname = \"demo\"\nversion = \"1\"\nrequires-python = \">=3.9\"\ndependencies = " + dependencies + "\n"
	}
	for _, manager := range []testkit.Manager{testkit.Poetry, testkit.UV, testkit.PDM} {
		t.Run(string(manager), func(t *testing.T) {
			t.Parallel()
			for _, mode := range []string{"", "bare\nhtml"} {
				url := testkit.Serve(t, &testkit.Index{Spec: releases + mode})
				verdict := manager.Lock(t, project(`["alpha"]`), url)
				if !strings.Contains(verdict.Lock, "name = \"beta\"\nversion = \"1.5\"") {
					t.Errorf("in the mode %q, beta 1.5 is not locked:\n%s\n%s", mode, verdict.Output, verdict.Lock)
				}
			}
			verdict := manager.Lock(t, project(`["alpha", "beta>=2"]`), testkit.Serve(t, &testkit.Index{Spec: releases}))
			if verdict.Locks || !strings.Contains(verdict.Output, "beta") {
				t.Errorf("the conflict on beta is not found:\n%s", verdict.Output)
			}
		})
	}
}
