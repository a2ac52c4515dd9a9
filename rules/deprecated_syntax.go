package rules

import (
	"cmp"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

var deprecatedSyntax = Rule{
	Name:     "deprecated-syntax",
	Severity: Note,
	Summary:  "dev-dependencies or allows-prereleases.",
	Why: `Poetry has announced the removal of [tool.poetry.dev-dependencies]. It still accepts allows-prereleases,
but that key has no effect.`,
	Fix:  "Unsafe: the table or key gets its current name, which Poetry before 1.2 does not know or which takes effect.",
	Bad:  poetryExample + "\n[tool.poetry.dev-dependencies]\nalpha = \"^1\"\n",
	Good: poetryExample + "\n[tool.poetry.group.dev.dependencies]\nalpha = \"^1\"\n",
	check: func(p *pass) {
		if table := p.Document.Root.Get("tool", "poetry", "dev-dependencies"); table.Is(tomltree.Table) {
			p.report(table.Place(), nil, Finding{
				Message: "[tool.poetry.dev-dependencies] is deprecated",
				Help:    "move its entries to [tool.poetry.group.dev.dependencies]",
				Fix:     p.renameTable(table, "group.dev.dependencies"),
			})
		}
		for e := range p.entries() {
			key := tomltree.Of(e).Get("allows-prereleases")
			if key == nil || e.Invalid {
				continue
			}
			p.report(key.Place(), e, Finding{
				Message: "allows-prereleases has no effect; the key is allow-prereleases",
				Fix:     cmp.Or(p.renameTable(key, "allow-prereleases"), unsafeFix("remove it", p.Document.Remove(key)...)),
			})
		}
	},
}
