package fixer_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/rules"
)

func TestAManifestIsChangedOnlyWithinTheLimits(t *testing.T) {
	const start = "[project]\ndependencies = [\"alpha>= 1\"]\n" // three values
	numbers := func(count int) string { return start + "a = [" + strings.Repeat("1,", count) + "]\n" }
	comment := func(size int) string { return start + strings.Repeat("#", size-len(start)) }
	key := func(length int) string { return start + "[" + strings.Repeat("a", length-1) + "]\nb = 1\n" }
	for limit, texts := range map[string]struct{ within, beyond string }{
		"is 20000":           {numbers(19_996), numbers(19_997)},
		"limit of 1 MiB":     {comment(1 << 20), comment(1<<20 + 1)},
		"limit of 1 KiB for": {key(1024), key(1025)},
	} {
		options := fixer.Options{Files: fsys.Nowhere{}}
		if result, err := fixer.Fix("pyproject.toml", []byte(texts.within), options); err != nil || len(result.Fixed) != 1 {
			t.Errorf("%s: got %d fixes and the error %v at the limit", limit, len(result.Fixed), err)
		}
		_, fixErr := fixer.Fix("pyproject.toml", []byte(texts.beyond), options)
		_, applyErr := fixer.Apply("pyproject.toml", texts.beyond, []rules.Edit{{Text: "\n"}})
		for _, err := range []error{fixErr, applyErr} {
			if err == nil || !strings.Contains(err.Error(), limit) {
				t.Errorf("got the error %v, want one with %q", err, limit)
			}
		}
	}
}

func TestOnlyTheBlockOfAScriptCountsTowardsTheLimit(t *testing.T) {
	script := "# /// script\n# dependencies = [\"alpha>= 1\"]\n# ///\n" + strings.Repeat("\n", 1<<20)
	result, err := fixer.Fix("run.py", []byte(script), fixer.Options{Files: fsys.Nowhere{}})
	if err != nil || len(result.Fixed) != 1 {
		t.Errorf("got %d fixes and the error %v", len(result.Fixed), err)
	}
}

// Each pass can remove one of the repeats, and could try the removal of every other one.
func TestAllPassesShareOneBudget(t *testing.T) {
	const repeats, mostAllocations = 300, 3_000_000
	text := fmt.Sprintf("[project]\ndependencies = [%s]\n", strings.Repeat(`"alpha>=1",`, repeats))
	var result fixer.Result
	allocations := testing.AllocsPerRun(1, func() {
		result, _ = fixer.Fix("pyproject.toml", []byte(text), fixer.Options{Unsafe: true, Files: fsys.Nowhere{}})
	})
	if len(result.Fixed) == 0 || allocations > mostAllocations {
		t.Errorf("got %d fixes in %.0f allocations, want some in at most %d", len(result.Fixed), allocations, mostAllocations)
	}
}
