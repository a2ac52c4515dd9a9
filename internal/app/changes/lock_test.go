package changes_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/internal/app/changes"
	"github.com/pylint-deps/pylint-deps/internal/model/modeltest"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// withCopies returns a uv project that locks alpha once for each "VERSION@INDEX". The index "." makes it a member.
func withCopies(t *testing.T, copies string) *project.Project {
	name, lock := "demo", "version = 1\n"
	for each := range strings.FieldsSeq(copies) {
		version, index, _ := strings.Cut(each, "@")
		source := fmt.Sprintf("registry = %q", index)
		if index == "." {
			name, source = "alpha", `editable = "."`
		}
		lock += fmt.Sprintf("[[package]]\nname = \"alpha\"\nversion = %q\nsource = { %s }\n", version, source)
	}
	return modeltest.Open(t, fmt.Sprintf("[project]\nname = %q\nversion = \"1\"\n-- uv.lock --\n%s", name, lock))
}

func TestSeveralCopiesOfALockedPackage(t *testing.T) {
	for _, test := range []struct {
		before, after string
		want          []string
	}{
		{"1@A 2@B", "1@B 2@B", []string{"source-changed: 1 from A > 1 from B"}},
		{"1@A 1@B", "1@B", []string{"source-changed: 1 from A > 1 from B"}},
		{"1@A 2@A", "1@B 2@B", []string{"source-changed: 2 from A > 2 from B", "source-changed: 1 from A > 1 from B"}},
		{"2@A 3@A", "1@A 2@A", []string{"downgraded: 2 and 3 > 1 and 2"}},
		{"2@A 3@A", "3@A", []string{"upgraded: 2 and 3 > 3"}},
		{"1@A 3@A", "1@A 2@A 3@A", []string{"added: 1 and 3 > 1, 2 and 3"}},
		{"1@A 2@A 3@A", "1@A 3@A", []string{"removed: 1, 2 and 3 > 1 and 3"}},
		{"1@.", "1@A", []string{"source-changed: 1 from the path . > 1 from A"}},
		{"1@.", "2@.", nil},
	} {
		var got []string
		for _, c := range changes.CompareLocks("uv.lock", withCopies(t, test.before), withCopies(t, test.after)) {
			got = append(got, fmt.Sprintf("%s: %s > %s", c.Kind, c.From, c.To))
		}
		if diff := cmp.Diff(test.want, got); diff != "" {
			t.Errorf("from %s to %s (-want +got):\n%s", test.before, test.after, diff)
		}
	}
}
