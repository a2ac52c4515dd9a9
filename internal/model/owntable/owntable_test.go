package owntable_test

import (
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/model/owntable"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

func TestMisspelled(t *testing.T) {
	for header, isMisspelled := range map[string]bool{
		"tool.pylint_deps": true, "tool.pylintdeps": true, "tool.Pylint-Deps": true, "tool.pylint.deps": true,
		"tool.pylint-dep": true, "tool.pylint-desp": true, "tool.pylnit-deps": true, "tool.pylint-dependencies": true,
		"pylint-deps": true, "tools.pylint-deps": true,

		"tool.pylint-deps": false, "tool.pylint": false, "tool.pylint.design": false, "tool.pylint-django": false,
		"tool.pylint-json": false, "tool.pydeps": false, "tool.deptry": false, "tool.pylint-pep8": false,
	} {
		table, name := owntable.Misspelled(tomltree.Parse([]byte("[" + header + "]\n")).Root)
		if (table != nil) != isMisspelled || isMisspelled && name != header {
			t.Errorf("[%s]: got %q, want it found: %v", header, name, isMisspelled)
		}
	}
}
