package crash_test

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/base/crash"
)

func bug() int {
	var none []int
	return none[1]
}

func TestAPanicBecomesAnErrorThatSaysWhereItStarted(t *testing.T) {
	want := regexp.MustCompile(`^internal error on a\.toml: .*index out of range.* \(crash/crash_test\.go:16\); this is a bug`)
	for name, work := range map[string]func(){
		"directly":       func() { bug() },
		"in a OnceValue": func() { sync.OnceValue(bug)() },
		"in a group": func() {
			var group crash.Group
			group.Go(func() { bug() })
			group.Wait()
		},
	} {
		if err := crash.Run("a.toml", work); err == nil || !want.MatchString(err.Error()) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAnOrdinaryErrorPassesThrough(t *testing.T) {
	if err := crash.Catch("", func() error { return errors.ErrUnsupported }); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("got %v", err)
	}
}

func TestTheVariableLetsAPanicThrough(t *testing.T) {
	t.Setenv(crash.TracebackVariable, "1")
	defer func() {
		if recover() == nil {
			t.Error("the panic was caught")
		}
	}()
	_ = crash.Run("", func() { bug() })
}

func TestIsolateLeavesOutOnlyWhatPanics(t *testing.T) {
	nameOf := func(item string) string { return item }
	join := func(items []string) string {
		if slices.Contains(items, "bad") || slices.Contains(items, "oil") && slices.Contains(items, "water") {
			bug()
		}
		return strings.Join(items, " ")
	}
	for _, test := range []struct{ items, want, wantError string }{
		{"a b", "a b", ""},
		{"a bad b", "a b", "internal error on bad: "},
		{"oil water", "", "internal error: "},
	} {
		got, err := crash.Isolate(strings.Fields(test.items), nameOf, join)
		if got != test.want || (err == nil) != (test.wantError == "") || err != nil && !strings.HasPrefix(err.Error(), test.wantError) {
			t.Errorf("%s: got %q, %v", test.items, got, err)
		}
	}
}
