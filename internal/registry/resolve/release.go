package resolve

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
)

// release is one version of a package that the search can select.
type release struct {
	pkg string
	// version is zero where it cannot be known, as for a git dependency. Such a release meets every constraint.
	version constraints.Version
	// span holds this version and no other release of the package. Facts are stated
	// for the span, so that those about neighbouring releases merge into one range.
	span constraints.Set

	// A release either is listed on an index, or comes with its contents.
	source index.Source
	listed index.Release
	given  *contents
	// metadata is set once a listed release's has been read.
	metadata atomic.Pointer[contents]
}

func (r *release) matches(versions constraints.Set) bool {
	if r.version.IsZero() {
		return !versions.IsEmpty()
	}
	return versions.Allows(r.version)
}

// String names the release in a sentence.
func (r *release) String() string {
	if r.version.IsZero() {
		return r.pkg
	}
	return r.pkg + " " + r.version.String()
}

// onlyRelease returns the release of a package that does not come from an index.
func onlyRelease(pkg string, version constraints.Version, given *contents) *release {
	r := &release{pkg: pkg, version: version, span: constraints.Any(), given: given}
	if !version.IsZero() {
		r.span = exactly(version)
	}
	return r
}

// exactly returns the set of one version. Unlike "==1.0", it does not hold 1.0+cpu.
func exactly(version constraints.Version) constraints.Set {
	return constraints.Clause{Op: constraints.Arbitrary, Version: version}.Set()
}

func atLeast(version constraints.Version) constraints.Set {
	return constraints.Clause{Op: constraints.GreaterEqual, Version: version}.Set()
}

// setSpans takes releases of one package, the newest first. complete says that it has no others.
func setSpans(releases []*release, complete bool) {
	for i, r := range releases {
		// No operator draws a line between a version and its local versions.
		hasNext := i > 0 && complete
		if !hasNext || r.version.Local() != "" || releases[i-1].version.Local() != "" {
			r.span = exactly(r.version)
		} else {
			r.span = atLeast(r.version).Difference(atLeast(releases[i-1].version))
		}
	}
}

// pythonRange is the Requires-Python of a release.
type pythonRange struct {
	versions marker.Marker
	text     string
}

func anyPython() pythonRange { return pythonRange{versions: marker.Always(), text: "*"} }

// contents is what a release asks for.
type contents struct {
	pythons pythonRange
	// edges are the requirements of the release and of all its extras.
	edges []*edge
	// gap says why edges may be incomplete, or is nil.
	gap *Gap

	mutex   sync.Mutex
	byExtra map[string][]*edge
}

// edge is one requirement of the project or of a release.
type edge struct {
	project.Requirement
	// entry is the manifest entry that it stands for, or nil for the requirement of a published release.
	entry *Entry
	// rule is the constraint or override that makes the requirement, or nil. entry is then what it applies to.
	rule *Entry
	// reach is set for a requirement of the project while markers are ignored.
	reach marker.Marker
	// demand is what the query asks for in place of the entry, or nil.
	demand *Demand
	// skipped says why the requirement cannot be followed, or is nil.
	skipped *Gap
}

// writtenAs returns the entry that gives the requirement its versions, or nil.
func (e *edge) writtenAs() *Entry { return cmp.Or(e.rule, e.entry) }

// edgesFor returns what an extra adds to the release, or for "" what the release needs by itself.
// Their markers no longer mention extras.
func (c *contents) edgesFor(extra string) []*edge {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if edges, known := c.byExtra[extra]; known {
		return edges
	}
	var edges []*edge
	for _, e := range c.edges {
		if !e.When.Mentions(marker.Extra) {
			if extra == "" {
				edges = append(edges, e)
			}
			continue
		}
		narrowed := *e
		narrowed.When = e.When.WithExtras()
		if extra != "" {
			narrowed.When = e.When.WithExtras(extra).Without(narrowed.When)
		}
		if !narrowed.When.IsEmpty() {
			edges = append(edges, &narrowed)
		}
	}
	if c.byExtra == nil {
		c.byExtra = map[string][]*edge{}
	}
	c.byExtra[extra] = edges
	return edges
}

// countCaps returns how many of the release's own requirements have an upper bound.
func (c *contents) countCaps() int {
	uncapped := func(e *edge) bool { return !e.Versions.HasUpperBound() }
	return len(slices.DeleteFunc(slices.Clone(c.edgesFor("")), uncapped))
}
