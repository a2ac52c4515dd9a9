package poetry

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// entryIndex finds the entry that a name in [tool.poetry.extras] refers to.
type entryIndex struct {
	main      map[string]*manifest.Entry
	mainNames []string                   // as written
	elsewhere map[string]*manifest.Entry // the first in another list
}

func indexEntries(p *project.Project) entryIndex {
	index := entryIndex{main: map[string]*manifest.Entry{}, elsewhere: map[string]*manifest.Entry{}}
	for e := range p.Entries() {
		kind := project.GroupOf(e.List).Kind
		if e.List.Table == manifest.PoetryDependencies {
			index.main[e.Package] = e
			index.mainNames = append(index.mainNames, e.Name.Value)
		} else if kind != project.Build && index.elsewhere[e.Package] == nil {
			index.elsewhere[e.Package] = e
		}
	}
	return index
}

func (index entryIndex) isMain(name string) bool { return index.main[pkgname.Normalize(name)] != nil }

// reviewExtraMembers checks that the extras list only keys of [tool.poetry.dependencies].
// "poetry check" insists on that even where the extras are otherwise ignored.
func reviewExtraMembers(r *review) {
	extras := r.PoetryExtras
	if extras == nil {
		return
	}
	index := indexEntries(r.Project)
	for _, extra := range extras {
		for _, member := range extra.Packages {
			if !index.isMain(member.Value) {
				rejectMember(r, index, extra, member)
			}
		}
	}
}

func rejectMember(r *review, index entryIndex, extra manifest.Extra, member manifest.Text) {
	objection := project.Objection{
		At:         member.Span,
		Dependency: member.Value,
		Message: fmt.Sprintf("the extra %q lists %s, which is not a main dependency, so it is not installed",
			extra.Name.Value, redact.Quote(member.Value)),
		Help: "add it to [tool.poetry.dependencies] with optional = true, or remove it here",
	}
	if unreadOf(r.Project).mainPackages.has(member.Value) {
		objection.CausedBy = project.TablePlacement
	}
	name := cmp.Or(nameIn(member.Value), member.Value)
	if extraLists(r.Project) == nil {
		objection.Message = fmt.Sprintf(`"poetry check" fails, because the extra %q lists %s, `+
			"which is not in [tool.poetry.dependencies]", extra.Name.Value, redact.Quote(member.Value))
		objection.Help = "move the extras to [project.optional-dependencies], and remove [tool.poetry.extras]"
	} else if _, err := constraints.Parse(member.Value, constraints.Poetry); err == nil {
		objection.Message = fmt.Sprintf("the extra %q lists the version %s, but an extra lists only package names",
			extra.Name.Value, redact.Quote(member.Value))
		objection.Help = fmt.Sprintf("list the name here, and add %s = { version = %q, optional = true } "+
			"to [tool.poetry.dependencies]", extra.Name.Value, member.Value)
	} else if e := index.elsewhere[pkgname.Normalize(member.Value)]; e != nil {
		objection.Related = remark(e.Name.Span, "it is only in "+project.GroupOf(e.List).String())
	} else if index.isMain(name) {
		objection.Help = "list only the package name here; versions and extras go in [tool.poetry.dependencies]"
		objection.Remedy = r.edit.Rewrite(member, name)
	} else if nearest := r.Nearest(name, index.mainNames); suggest.IsTypo(name, nearest) {
		objection.Help = fmt.Sprintf("replace it with %q", nearest)
		isNearest := func(other manifest.Text) bool { return other.Value == nearest }
		if !slices.ContainsFunc(extra.Packages, isNearest) {
			objection.Remedy = r.edit.Rewrite(member, nearest)
		}
	} else if nearest != "" {
		objection.Message += fmt.Sprintf("; did you mean %q?", nearest)
	}
	r.object(objection)
}

// nameIn returns the package name that a text such as "alpha[fast]>=1" starts with, or "".
func nameIn(requirement string) string {
	parts, _ := pep508.Split(requirement)
	return parts.Name.Text
}

// unknownMembers returns the first names in the extras that no entry has.
func unknownMembers(p *project.Project) []string {
	const limit = 20 // each is compared with every optional entry
	index := indexEntries(p)
	var unknown []string
	for _, extra := range extraLists(p) {
		for _, member := range extra.Packages {
			isKnown := index.isMain(member.Value) || index.elsewhere[pkgname.Normalize(member.Value)] != nil
			if !isKnown && len(unknown) < limit {
				unknown = append(unknown, member.Value)
			}
		}
	}
	return unknown
}

// reviewOptionalFlags checks that an entry is optional exactly if an extra selects it.
func reviewOptionalFlags(r *review) {
	listings := r.ExtraListings()
	unknown := sync.OnceValue(func() []string { return unknownMembers(r.Project) })
	var lastOrphan manifest.Span // the entries of one array share their key, and get one objection
	for e, group := range r.OwnEntries() {
		if e.When.Mentions(marker.Extra) {
			if group.Kind == project.Extra {
				reviewExtraMarker(r, e)
			}
			continue
		}
		if e.List.Table != manifest.PoetryDependencies {
			continue
		}
		listing, isListed := listings[e.Package]
		if isListed && !e.Optional {
			objectToMissingFlag(r, e, listing)
		}
		if !isListed && e.Optional && e.Name.Span != lastOrphan {
			objectToOrphan(r, e, unknown())
			lastOrphan = e.Name.Span
		}
	}
}

func objectToMissingFlag(r *review, e *manifest.Entry, listing project.ExtraListing) {
	objection := project.Objection{
		At:         project.SpanOf(e),
		Dependency: e.Name.Value,
		Message: fmt.Sprintf(
			"%s looks required, but the extra %q lists it, so a plain install does not include it",
			e.Name.Value, listing.Extra),
		Help:    "add optional = true, or remove it from the extras if it is always needed",
		Related: remark(listing.At, "listed here"),
	}
	// Poetry rejects "optional" in an entry that has neither.
	if e.Version != nil || e.Location != nil {
		const description = "add optional = true, which matches the wheel's metadata"
		objection.Remedy = project.NewRemedy(description, r.edit.MarkOptional(e)...)
	}
	r.object(objection)
}

// objectToOrphan reports an optional entry that no extra lists. The names that match no entry may be its typos.
func objectToOrphan(r *review, e *manifest.Entry, unknown []string) {
	flag := tomltree.Of(e).Get("optional")
	objection := project.Objection{
		At:         flag.Extent(),
		Dependency: e.Name.Value,
		Message:    fmt.Sprintf("%s is optional but not in any extra, so it is never installed", e.Name.Value),
		Help:       "list it in an extra, or remove optional = true",
	}
	if extraLists(r.Project) == nil && r.PoetryExtras != nil {
		return // the objection to the ignored extras explains it
	}
	meansThisEntry := func(member string) bool {
		return nameIn(member) == e.Name.Value || r.Nearest(member, []string{e.Name.Value}) != ""
	}
	switch unread := unreadOf(r.Project); {
	case unread.inMisplacedExtras.has(e.Package):
		objection.CausedBy = project.TablePlacement
	case unread.inInvalidExtras.has(e.Package), slices.ContainsFunc(unknown, meansThisEntry):
		objection.CausedBy = project.ExtraMembers
	}
	r.object(objection)
}

// reviewExtraMarker takes an entry of an extra whose marker mentions "extra". Poetry then adds
// no test for the extra in the wheel, so the marker itself must fail when none is selected.
func reviewExtraMarker(r *review, e *manifest.Entry) {
	witness, found := project.Witness(e.When.WithExtras().And(r.Published))
	if !found {
		return
	}
	written := e.Restrictions[0]
	extra := e.List.Key.Value
	test := marker.Comparison{Variable: marker.Extra, Operator: "==", Value: extra}
	r.object(project.Objection{
		At:         written.Span,
		Dependency: e.Name.Value,
		Message: fmt.Sprintf(
			"%s is installed even without the extra %q, because its marker replaces Poetry's condition on the extra",
			e.Name.Value, extra),
		Witness: witness,
		// This is not offered as a fix, because a plain install would lose the package.
		Help: fmt.Sprintf("if only that extra needs it, use the marker %q",
			pep508.BothMarkers(test.String(), written.Value)),
	})
}
