package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/poetry"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var invalidSource = Rule{
	Name:     "invalid-source",
	Severity: Error,
	Summary:  "An undeclared or duplicate source, or a removed priority.",
	Why: `Poetry refuses a source that is not declared, is declared twice or has the priority "default" or "secondary"
of Poetry 1. It also refuses a URL for PyPI, sources that are all explicit, and source = "PyPI" while a
primary source has turned PyPI off. A name in another case locks but fails "poetry check", so it is a warning.`,
	Fix:  "Unsafe: a misspelt name is corrected, and a removed priority becomes its successor.",
	Bad:  poetryExample + "alpha = { version = \"^1\", source = \"crop\" }\n" + sourceExample,
	Good: poetryExample + "alpha = { version = \"^1\", source = \"corp\" }\n" + sourceExample,
	check: func(p *pass) {
		p.reportProblems(manifest.BadSource, nil)
		p.checkSourceNames(p.checkSources())
	},
}

const sourceExample = "\n[[tool.poetry.source]]\nname = \"corp\"\nurl = \"https://index.example.com/simple\"\npriority = \"explicit\"\n"

// checkSources returns the sources that entries may name, by their names in lower case.
func (p *pass) checkSources() map[string]manifest.Text {
	if p.Sources == nil {
		return nil
	}
	declared := map[string]manifest.Text{}
	searched := false
	for _, source := range p.Sources {
		key := strings.ToLower(source.Name.Value)
		if first, twice := declared[key]; twice && key != "" {
			p.report(source.Name.Span, nil, Finding{
				Message: fmt.Sprintf("the source %s is declared twice", redact.Quote(source.Name.Value)),
				Help:    "rename or remove one of the two", Related: p.related(first.Span, "first declared here"),
			})
		} else {
			declared[key] = source.Name
		}
		if key == "pypi" && source.URL.IsSet() {
			p.report(source.URL.Span, nil, Finding{
				Severity: p.onlyPoetry2(), Message: "Poetry refuses a URL for the source PyPI",
				Help: "remove the url, or give a mirror another name",
				Fix:  unsafeFix("remove the url, so that PyPI itself is used", p.Document.Remove(tomltree.Of(source.URL))...),
			})
		}
		p.checkPriority(source)
		searched = searched || source.Priority.Value != "explicit"
	}
	if last := p.Sources[len(p.Sources)-1]; !searched && declared["pypi"].IsSet() {
		p.report(last.Priority.Span, nil, Finding{
			Severity: p.onlyPoetry2(), Message: "all sources are explicit, PyPI too, which Poetry refuses",
			Help: `make one of them "primary" or "supplemental"`,
		})
	}
	return declared
}

func (p *pass) checkPriority(source manifest.Source) {
	for _, old := range [...][2]string{{"default", "primary"}, {"secondary", "supplemental"}} {
		if source.Priority.Value == old[0] {
			p.report(source.Priority.Span, nil, Finding{
				Severity: p.onlyPoetry2(), Message: fmt.Sprintf("Poetry 2 no longer has the priority %q", old[0]),
				Fix: p.rewrite(source.Priority, old[1]),
			})
			return
		}
		key := tomltree.Of(source).Get(old[0])
		if key == nil {
			continue
		}
		fix := unsafeFix("remove the key", p.Document.Remove(key)...)
		if key.Text == "true" && !source.Priority.IsSet() {
			text := "priority = " + p.Document.QuoteLike(tomltree.Of(source), old[1])
			fix = unsafeFix("write "+text, Edit{Start: key.Start, End: key.Span.End, Text: text})
		}
		p.report(key.Place(), nil, Finding{Severity: p.onlyPoetry2(), Message: fmt.Sprintf("Poetry 2 no longer has the key %q for a source", old[0]), Fix: fix})
	}
	priorities := []string{"primary", "supplemental", "explicit"}
	if priority := source.Priority; priority.IsSet() && !slices.Contains(priorities, priority.Value) {
		f := Finding{Message: fmt.Sprintf("there is no priority %s%s", redact.Quote(priority.Value), suggest.DidYouMean(priority.Value, priorities))}
		f.Help = "the priorities are " + phrase.List(priorities, "and")
		if nearest := suggest.Nearest(priority.Value, priorities); nearest != "" {
			f.Fix = p.rewrite(priority, nearest)
		}
		p.report(priority.Span, nil, f)
	}
}

func (p *pass) checkSourceNames(declared map[string]manifest.Text) {
	var spellings []string
	for _, source := range p.Sources {
		if !source.Name.IsSet() { // it may be the one that is meant, and has its own finding
			return
		}
		spellings = append(spellings, source.Name.Value)
	}
	pypiIsOn := declared["pypi"].IsSet() || !slices.ContainsFunc(p.Sources, poetry.IsPrimary)
	for e := range p.entries() {
		if e.Source.Value == "" {
			continue
		}
		key, quoted := strings.ToLower(e.Source.Value), redact.Quote(e.Source.Value)
		spelling := declared[key].Value
		if key == "pypi" && pypiIsOn {
			spelling = "PyPI"
		}
		var f Finding
		switch {
		case spelling == e.Source.Value:
			continue
		case spelling != "":
			f.Severity, f.Fix = Warning, p.rewrite(e.Source, spelling)
			f.Message = fmt.Sprintf(`"poetry check" knows this source only as %q, and fails on %s`, spelling, quoted)
		case key == "pypi":
			f.Severity, f.Message = p.onlyPoetry2(), fmt.Sprintf("%s asks for PyPI, which a primary source has turned off", e.Name.Value)
			f.Help = `bring it back with a [[tool.poetry.source]] that has only name = "PyPI"`
		default:
			f.Message = fmt.Sprintf("the source %s is not declared%s", quoted, suggest.DidYouMean(e.Source.Value, append(spellings, "PyPI")))
			f.Help = "declare it in a [[tool.poetry.source]] with its name and url"
			if nearest := suggest.Nearest(e.Source.Value, spellings); nearest != "" {
				f.Help, f.Fix = "", p.rewrite(e.Source, nearest)
			}
		}
		p.report(e.Source.Span, e, f)
	}
}
