package manifest

import (
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// readUV reads the requirement strings of [tool.uv]. They are kept apart, because only uv reads them.
func (r *reader) readUV(table *tomltree.Node) {
	if table == nil {
		return
	}
	own := reader{Manifest: &Manifest{handle: r.handle}}
	for n := range table.Children() {
		switch n.Key {
		case "dev-dependencies":
			if tomltree.DocumentOf(r).Script == nil { // a script has no groups
				own.readRequirements(UVDevDependencies, n)
			}
		case "constraint-dependencies":
			own.readRequirements(UVConstraints, n)
		case "build-constraint-dependencies":
			own.readRequirements(UVBuildConstraints, n)
		case "override-dependencies":
			own.readRequirements(UVOverrides, n)
			for item := range n.Children() {
				own.readRequirements(UVOverrides, item.Get("dependencies"))
			}
		}
	}
	r.UV = ToolLists{Lists: own.Lists, Problems: own.Problems}
}
