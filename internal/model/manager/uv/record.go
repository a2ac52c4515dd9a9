package uv

import (
	"cmp"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// record is a requirement as uv.lock keeps it. uv compares these to tell whether the lock file is up to date.
type record struct {
	recordKey
	when marker.Marker
	// For a message, text is the requirement without its marker, and asked is that without its origin.
	text, asked string
	// from is the requirement of a manifest that it stands for, unless it isLocked, and so is from the lock file.
	from     requirement
	isLocked bool
	// isVague means that its spelling in the lock file cannot be predicted.
	isVague bool
}

// recordKey is equal for requirements that uv takes to be the same, apart from their markers.
type recordKey struct {
	name, origin string
	effect
	// parent is set for an override that is limited to one package.
	parent string
}

// effect is what a requirement asks of a package.
type effect struct {
	isRequired bool
	versions   constraints.Set
	// extras are sorted and separated by commas.
	extras string
	// A pre-release in a specifier lets uv choose one, and an exact pin lets it choose a yanked release.
	namesPrerelease, isPin bool
}

// effectOf takes a specifier, which may have no clauses, and sorted extras.
func effectOf(specifier constraints.Constraint, extras []string) effect {
	e := effect{isRequired: true, versions: constraints.Any(), extras: strings.Join(extras, ",")}
	clauses := specifier.Clauses()
	for _, clause := range clauses {
		e.versions = e.versions.Intersect(clause.Set())
		e.namesPrerelease = e.namesPrerelease || clause.Op != constraints.NotEqual && clause.Version.IsPrerelease()
		isExact := clause.Op == constraints.Equal && !clause.Wildcard || clause.Op == constraints.Arbitrary
		e.isPin = isExact && len(clauses) == 1
	}
	return e
}

// and returns the effect where both apply. Either both are pins, or neither is.
func (e effect) and(other effect) effect {
	if !e.isRequired || !other.isRequired {
		return cmp.Or(e, other)
	}
	extras := strings.FieldsFunc(e.extras+","+other.extras, func(r rune) bool { return r == ',' })
	slices.Sort(extras)
	return effect{
		isRequired:      true,
		versions:        e.versions.Intersect(other.versions),
		extras:          strings.Join(slices.Compact(extras), ","),
		namesPrerelease: e.namesPrerelease || other.namesPrerelease,
		isPin:           e.isPin,
	}
}

// specifierKey is equal for specifiers that have the same clauses, in any order and spelling.
func specifierKey(c constraints.Constraint) string {
	var clauses []string
	for _, clause := range c.Clauses() {
		// uv ignores zeros at the end of a version, except where the number of segments sets the range.
		key := string(clause.Op) + withoutTrailingZeros(clause.Version)
		if clause.Wildcard {
			key += ".*"
		}
		if clause.Op == constraints.Compatible || clause.Op == constraints.Arbitrary {
			key = clause.String()
		}
		clauses = append(clauses, key)
	}
	slices.Sort(clauses)
	return strings.Join(clauses, ",")
}

func withoutTrailingZeros(v constraints.Version) string {
	if v.IsZero() {
		return ""
	}
	release := v.Truncate(v.Precision()).String()
	suffix := strings.TrimPrefix(v.String(), release)
	for strings.HasSuffix(release, ".0") {
		release = strings.TrimSuffix(release, ".0")
	}
	return release + suffix
}

func (r *record) setText(extras []string, specifier, origin string) {
	r.asked = r.name + specifier
	if extras != nil {
		r.asked = r.name + "[" + strings.Join(extras, ",") + "]" + specifier
	}
	r.text = r.asked
	if origin != "" {
		r.text += " from " + origin
	}
}

// recordOf returns how the lock file of a workspace should record a requirement of owner.
func (w *workspace) recordOf(owner *local, group project.Group, r requirement) record {
	rec := record{from: r, when: r.When, isVague: r.isUnknown || hasVagueMarker(r)}
	rec.name = r.Package
	rec.effect = effectOf(constraints.Constraint{}, r.Extras)
	if group.Kind == project.Extra {
		rec.when = rec.when.And(project.WithExtra(group.Name))
	}
	if group.Kind == project.Overrides {
		rec.parent = parentOf(r.Entry).String()
	}
	var specifier string
	if written := r.Entry.Version; written != nil && !r.Origin.IsDirect() {
		rec.effect = effectOf(written.Parsed, r.Extras)
		specifier = written.Parsed.String()
		rec.isVague = rec.isVague || written.Dialect != constraints.PEP440
	}
	origin, isKnown := w.originOf(owner, r)
	rec.origin = origin.key()
	rec.isVague = rec.isVague || !isKnown
	rec.setText(r.Extras, specifier, origin.String())
	return rec
}

func (p parent) String() string { return p.pkg + " " + withoutTrailingZeros(p.version) }

// hasVagueMarker reports whether a marker has a comparison that uv changes or drops when it writes it.
func hasVagueMarker(r requirement) bool {
	var comparisons []marker.Comparison
	for _, restriction := range r.Entry.Restrictions {
		comparisons = append(comparisons, restriction.Comparisons...)
	}
	return r.When.TooComplex() || slices.ContainsFunc(comparisons, func(c marker.Comparison) bool {
		if c.Variable == marker.PlatformRelease || c.Variable == marker.ImplementationVersion {
			return true
		}
		if c.Variable != marker.PythonVersion && c.Variable != marker.PythonFullVersion {
			return c.Operator == "~=" || c.Operator == "==="
		}
		isOrdering := c.Operator != "==" && c.Operator != "!="
		hasOnly := func(characters string) bool { return strings.Trim(c.Value, characters) == "" }
		isPlain := hasOnly("0123456789. ") || !isOrdering && hasOnly("0123456789.*")
		return !isPlain || c.Variable == marker.PythonFullVersion && strings.HasSuffix(string(c.Operator), "in")
	})
}

// lockedOrigin is where a record takes its package from.
type lockedOrigin struct {
	// kind is the key that the lock file uses, or "" for any index.
	kind, location string
	// details are a git reference, a subdirectory or the extra of an index, as "key=value".
	details []string
}

func (o lockedOrigin) key() string {
	slices.Sort(o.details)
	return o.kind + " " + strings.TrimSuffix(o.location, ".git") + " " + strings.Join(o.details, " ")
}

func (o lockedOrigin) String() string {
	text := o.location
	if o.details != nil {
		text += " (" + strings.Join(o.details, ", ") + ")"
	}
	if o.kind == string(editable) || o.kind == string(virtual) {
		text += " (" + o.kind + ")"
	}
	return text
}

func (o *lockedOrigin) add(key, value string) {
	if value != "" {
		o.details = append(o.details, key+"="+value)
	}
}

// originOf returns the origin of one of owner's requirements. isKnown is false if that cannot be worked out.
func (w *workspace) originOf(owner *local, r requirement) (origin lockedOrigin, isKnown bool) {
	hasVariable := strings.Contains(r.Origin.Location, "${")
	switch r.Origin.Kind {
	case project.AnyIndex:
		return origin, true
	case project.NamedIndex:
		origin = lockedOrigin{kind: "index", location: bareURL(r.Origin.Location)}
		if r.source.only != (project.Group{}) && owner.hasProject() {
			origin.add(string(r.source.only.Kind), r.source.only.Name)
		}
		return origin, strings.HasPrefix(origin.location, "http") && !hasVariable
	case project.Git:
		return gitOriginOf(r), !hasVariable && !strings.Contains(r.Origin.Written, "%")
	case project.URL:
		origin = lockedOrigin{kind: "url", location: bareURL(r.Origin.Location)}
		origin.add("subdirectory", r.Origin.Subdirectory)
		return origin, !hasVariable
	}
	return w.localOriginOf(owner, r)
}

func gitOriginOf(r requirement) lockedOrigin {
	origin := lockedOrigin{kind: "git", location: bareURL(r.Origin.Location)}
	referenceKey := "rev"
	if r.source != nil && r.source.reference != nil {
		referenceKey = r.source.reference.Key
	}
	origin.add(referenceKey, r.Origin.Reference)
	origin.add("subdirectory", strings.Trim(path.Clean("/"+r.Origin.Subdirectory), "/"))
	return origin
}

func (w *workspace) localOriginOf(owner *local, r requirement) (origin lockedOrigin, isKnown bool) {
	target := owner.targetOf(r)
	if r.Origin.Kind == project.Member {
		if target == nil || r.Origin.Location != "" {
			return origin, false
		}
		return lockedOrigin{kind: string(target.installation()), location: w.relative(target.dir)}, true
	}
	if r.source == nil {
		return origin, false
	}
	origin = lockedOrigin{kind: string(directory), location: w.relative(r.Origin.Location)}
	isPackage := r.source.table.Get("package")
	switch {
	case isArchive(r.Origin.Location) && target == nil:
		origin.kind = "path"
	case r.Origin.Editable:
		origin.kind = string(editable)
	case isFalse(isPackage), isPackage == nil && target != nil && !target.isPackage(true):
		origin.kind = string(virtual)
	case isPackage == nil && target == nil:
		return origin, false
	}
	return origin, true
}

// readRecords reads a list of requirements in the lock file.
func (w *workspace) readRecords(list *tomltree.Node) []record {
	var records []record
	for table := range list.Children() {
		if scoped := table.Get("dependencies"); scoped != nil {
			for _, rec := range w.readRecords(scoped) {
				rec.parent = parentIn(table).String()
				records = append(records, rec)
			}
			continue
		}
		records = append(records, w.readRecord(table))
	}
	return records
}

func (w *workspace) readRecord(table *tomltree.Node) record {
	rec := record{when: marker.Always(), isLocked: true}
	rec.name = pkgname.Normalize(table.Get("name").String())
	var extras []string
	for extra := range table.Get("extras").Children() {
		extras = append(extras, pkgname.Normalize(extra.String()))
	}
	slices.Sort(extras)
	extras = slices.Compact(extras)
	if table.Parent.Key == "overrides" {
		rec.parent = parent{}.String()
	}
	specifier := table.Get("specifier").String()
	parsed, err := constraints.Parse(specifier, constraints.PEP440)
	rec.effect = effectOf(parsed, extras)
	rec.isVague = err != nil
	if text := table.Get("marker"); text != nil {
		expression, err := marker.Parse(text.String())
		rec.when = expression.Marker
		rec.isVague = rec.isVague || err != nil || expression.TooComplex()
	}
	origin := w.readOrigin(table)
	rec.origin = origin.key()
	rec.setText(extras, specifier, origin.String())
	return rec
}

func (w *workspace) readOrigin(table *tomltree.Node) lockedOrigin {
	if local := cmp.Or(localSourceIn(table), table.Get("path")); local != nil {
		return lockedOrigin{kind: local.Key, location: w.relative(w.root.resolve(local.String()))}
	}
	address := firstKey(table, "index", "url", "git")
	if address == nil {
		return lockedOrigin{}
	}
	origin := lockedOrigin{kind: address.Key, location: bareURL(address.String())}
	origin.add("subdirectory", table.Get("subdirectory").String())
	origin.add("extra", table.Get("conflict", "extra").String())
	origin.add("group", table.Get("conflict", "group").String())
	if address.Key == "git" {
		repository, query, _ := strings.Cut(origin.location, "?")
		origin.location = strings.TrimSuffix(repository, "/")
		values, _ := url.ParseQuery(query)
		for _, key := range [...]string{"branch", "tag", "rev"} {
			origin.add(key, values.Get(key))
		}
		subdirectory := cmp.Or(values.Get("subdirectory"), values.Get("path"))
		origin.add("subdirectory", strings.Trim(path.Clean("/"+subdirectory), "/"))
	}
	return origin
}
