package manifest

import (
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// readPDM reads the groups of [tool.pdm.dev-dependencies]. They are kept apart, because only PDM reads them.
func (r *reader) readPDM(groups *tomltree.Node) {
	if groups == nil {
		return
	}
	own := reader{Manifest: &Manifest{handle: r.handle}}
	if own.expect(groups, tomltree.Table, BadGroup) {
		for group := range groups.Children() {
			own.readRequirements(PDMDevDependencies, group)
		}
	}
	r.PDM = ToolLists{Lists: own.Lists, Problems: own.Problems}
}
