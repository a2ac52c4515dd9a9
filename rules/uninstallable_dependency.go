package rules

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/wheel"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var uninstallableDependency = Rule{
	Name:     "uninstallable-dependency",
	Severity: Warning,
	Summary:  "An entry or the lock file has only wheels for another platform, Python or package.",
	Why: `The name of a wheel says where it can be installed. The mistake usually survives locking, and shows only
when someone installs the project on that platform or Python.

It is a warning if the wheel fits nowhere that the entry applies, or not on a platform that its marker names. It is
an error if it holds another package, or if uv cannot lock it because it is for a Python outside the project's range.
It is a note if it only leaves out some of the project's Pythons, or platforms that the entry does not mention.

The rule also checks each release in an up-to-date lock file that has no source archive. Poetry stops on those with
"Unable to find installation candidates". It is a warning if no wheel fits anywhere that the release is needed.
It is a note if one is missing for a supported Python up to 3.15, or for Linux x86_64, macOS arm64 or Windows x86_64.
A Python above the newest one in the project's classifiers does not count.`,
	Bad:    poetryExample + wheelExample + "platform = \"darwin\" }\n",
	Good:   poetryExample + wheelExample + "platform = \"win32\" }\n",
	traits: trait.Declare(trait.Set{ReadsOtherFiles: true, Role: trait.Consequence}),
	run:    runUninstallableDependency,
}

const wheelExample = "alpha = { url = \"https://example.com/alpha-1.0-py3-none-win_amd64.whl\", "

func runUninstallableDependency(p *pass) {
	checkLockedWheels(p)
	locked := sync.OnceValue(func() marker.Marker { return p.Manager.SolvePolicy(p.Project, nil).Environments })
	type mistake struct {
		at      manifest.Span
		message string
	}
	reported := map[mistake]bool{} // one source of uv can serve many entries
	for _, d := range p.Dependencies {
		isFile := d.Origin.Kind == project.URL || d.Origin.Kind == project.Path
		if !isFile || d.Displaced != "" {
			continue
		}
		tags, isWheel := wheel.TagsOf(d.Origin.Location)
		if !isWheel {
			continue
		}
		w := wheelEntry{pass: p, dependency: d, tags: tags, applies: d.When.And(p.Pythons).And(locked())}
		f, isUnfit := w.judge()
		m := mistake{at: cmp.Or(d.OriginAt, project.SpanOf(d.Entry)), message: f.Message}
		if isUnfit && !reported[m] {
			reported[m] = true
			p.report(m.at, d.Entry, f)
		}
	}
}

// wheelEntry is a dependency on one wheel.
type wheelEntry struct {
	pass       *pass
	dependency *project.Dependency
	tags       wheel.Tags
	// applies is where the project installs it.
	applies marker.Marker
}

// judge returns the gravest finding that holds.
func (w wheelEntry) judge() (f Finding, isUnfit bool) {
	// A platform that is not known may be a typo, or a name that another tool gives to a real one.
	known := onPlatforms(suggest.MarkerValues(string(marker.SysPlatform))...)
	needed := w.pass.Realistic(w.applies.And(known))
	if _, isNeeded := needed.Witness(); !isNeeded {
		return Finding{}, false
	}
	pythons := pyrange.Of(w.tags.Interpreters())
	unfitPlatforms := w.unfitPlatforms(needed)
	switch e, held := w.dependency.Entry, wheel.PackageOf(w.dependency.Origin.Location); {
	case held != "" && held != e.Package:
		f = Finding{
			Severity: w.pass.severityFor(e),
			Message:  fmt.Sprintf("the wheel for %s contains the package %s", e.Name.Value, held),
			Help:     fmt.Sprintf("rename the dependency to %q, or use a wheel of %s", held, e.Name.Value),
		}
	case needed.And(pythons).IsEmpty():
		f = w.unfitOn(pyrange.Of(w.applies), w.tags.Python, Warning)
		if w.failsToLock(pythons) {
			f.Severity = Error
			f.Message += fmt.Sprintf(", and %s cannot lock it", w.pass.Manager.Name())
		}
	case needed.And(w.tags.Platforms()).IsEmpty():
		f = w.unfitOn(w.applies.Given(w.applies), w.tags.Platform, Warning)
	case needed.And(w.tags.Environments()).IsEmpty():
		f = w.unfitOn(w.applies, w.tags.Python+"-"+w.tags.ABI+"-"+w.tags.Platform, Warning)
	case !unfitPlatforms.IsEmpty() && w.names(marker.SysPlatform):
		f = w.unfitOn(unfitPlatforms, w.tags.Platform, Warning)
	case !w.unfitMachines(needed).IsEmpty():
		f = w.unfitOn(w.unfitMachines(needed), w.tags.Platform, Warning)
	case !unfitPlatforms.IsEmpty():
		f = w.unfitOn(unfitPlatforms, w.tags.Platform, Note)
	case w.pass.PythonsDeclared && !needed.SubsetOf(pythons):
		f = w.unfitOn(pyrange.Of(w.applies.Without(pythons)), w.tags.Python, Note)
	default:
		return Finding{}, false
	}
	return f, true
}

func (w wheelEntry) unfitOn(where marker.Marker, tag string, severity Severity) Finding {
	witness, _ := project.Witness(w.applies.And(where))
	return Finding{
		Severity: severity,
		Message: fmt.Sprintf("the wheel for %s is tagged %s, so it cannot be installed on %s",
			w.dependency.Entry.Name.Value, tag, where.Describe()),
		Help:    "use a wheel that is built for that, or restrict this one to where it fits",
		Witness: witness,
	}
}

func onPlatforms(names ...string) marker.Marker {
	return marker.ForPlatforms(constraints.Strings(names...))
}

// unfitPlatforms returns the common platforms on which the wheel is needed, and no machine can install it.
func (w wheelEntry) unfitPlatforms(needed marker.Marker) marker.Marker {
	isFine := func(name string) bool {
		there := needed.And(onPlatforms(name))
		return there.IsEmpty() || !there.And(w.tags.Platforms()).IsEmpty()
	}
	return onPlatforms(slices.DeleteFunc([]string{"linux", "darwin", "win32"}, isFine)...)
}

// unfitMachines returns the processors that the entry names, and that cannot install the wheel where it is needed.
func (w wheelEntry) unfitMachines(needed marker.Marker) (unfit marker.Marker) {
	if !w.names(marker.PlatformMachine) {
		return unfit
	}
	for _, name := range suggest.MarkerValues(string(marker.PlatformMachine)) {
		machine := pep508.OneOf(marker.PlatformMachine, name)
		if there := needed.And(machine); !there.IsEmpty() && there.And(w.tags.Platforms()).IsEmpty() {
			unfit = unfit.Or(machine)
		}
	}
	return unfit
}

// names reports whether the entry lists the values of a variable that it is for, rather than those it is not for.
func (w wheelEntry) names(variable marker.Variable) bool {
	return w.pass.Realistic(w.dependency.When.And(pep508.OneOf(variable, "any other value"))).IsEmpty()
}

// failsToLock takes the Pythons that can install the wheel, none of which the entry applies on.
func (w wheelEntry) failsToLock(pythons marker.Marker) bool {
	if !w.pass.ManagerFor(w.dependency.Entry).Habits().ChecksWheelPython || !w.dependency.Group.Installs() {
		return false
	}
	// The check is sure to know only the outer bounds of the project's range, raised to the entry's
	// oldest Python. It never takes a wheel for the stable ABI to be too new.
	bounds := []constraints.Release{w.dependency.When.And(w.pass.Pythons).Pythons()[0]}
	supported := w.pass.Pythons.Pythons()
	if hasUpperBound := len(supported)%2 == 0; hasUpperBound && !w.tags.HasStableABI() {
		bounds = append(bounds, supported[len(supported)-1])
	}
	return pythons.And(marker.ForReleases(bounds...)).IsEmpty()
}
