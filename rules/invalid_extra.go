package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var invalidExtra = Rule{
	Name:     "invalid-extra",
	Severity: Error,
	Summary:  "An extra lists a package that is not a main dependency, or does not exist.",
	Why: `[tool.poetry.extras] can only list packages from [tool.poetry.dependencies], and "poetry check" fails on any
other name. Users who install the extra do not get the package. The rule also reports a project that
requires one of its own extras that is not defined. uv only warns about that.`,
	Fix: "Unsafe: corrects a misspelled name.",
	Bad: packageExample + "alpha = { version = \"^1\", optional = true }\n\n[tool.poetry.extras]\n" +
		"fast = [\"alhpa\"]\n",
	Good: packageExample + "alpha = { version = \"^1\", optional = true }\n\n[tool.poetry.extras]\n" +
		"fast = [\"alpha\"]\n",
	traits: trait.Declare(trait.Set{FixMayChange: trait.Gain | trait.Extras}),
	run:    runInvalidExtra,
}

func runInvalidExtra(p *pass) {
	p.reportProblems(manifest.BadExtra, nil)
	p.reportObjections(project.ExtraMembers)

	// Where the project cannot require itself, self-dependency reports the whole entry.
	if p.Manager.Rejects(project.SelfReference) || p.IsDynamic("optional-dependencies") {
		return
	}
	ownName := p.Package()
	for e := range p.Entries() {
		if e.Package == ownName && e.List.Table != manifest.ProjectDependencies {
			checkOwnExtras(p, e)
		}
	}
}

// checkOwnExtras reports the extras that the project asks of itself in an entry, but does not have.
func checkOwnExtras(p *pass, e *manifest.Entry) {
	for _, extra := range e.Extras {
		if p.HasExtra(extra.Value) {
			continue
		}
		f := Finding{
			Message: fmt.Sprintf("%s has no extra %s, so this entry installs nothing for it",
				e.Name.Value, redact.Quote(extra.Value)),
			Help: "add that extra to [project.optional-dependencies], or remove it here",
		}
		if p.Manager.Habits().SkipsUnknownExtras {
			f.Severity = Warning
		}
		if nearest := p.Nearest(extra.Value, p.Extras()); suggest.IsTypo(extra.Value, nearest) {
			f.Help = fmt.Sprintf("replace it with %q", nearest)
			f.Fix = rewrite(p, extra, nearest)
		} else if nearest != "" {
			f.Message += fmt.Sprintf("; did you mean %q?", nearest)
		}
		p.report(e.Span, e, f)
	}
}
