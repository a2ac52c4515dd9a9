package standard

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/lockgraph"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
)

// UnreadableLock objects to the project's LockError.
func UnreadableLock(p *project.Project, format lockfile.Format) project.Objection {
	return project.Objection{
		At:       p.FirstTable(),
		AtInLock: &p.LockError.At,
		Message:  fmt.Sprintf("%s cannot read %s: %v", p.Manager.Name(), format.FileName(), p.LockError),
		Help:     fmt.Sprintf("restore the file from version control, or delete it, and run %q", format.Command()),
	}
}

// StartOf returns a dependency as the beginning of chains. when is its marker without the tests for extras.
func StartOf(owner *project.Project, d *project.Dependency, when marker.Marker) lockgraph.Start {
	need := lockfile.Need{Package: d.Package, Extras: d.Extras, List: d.Group.LockList()}
	switch {
	case d.Origin.IsDirect():
		need.Location = d.Origin.Location
	case d.Entry.Version != nil:
		need.Constraint = d.Entry.Version.Value
	default:
		need.Constraint = "*"
	}
	return lockgraph.Start{Need: need, When: when, Owner: owner.Manifest, Entry: d.Entry}
}

// BrokenLock says what is wrong in a lock file, and leaves the help and the weight to the package manager.
func BrokenLock(p *project.Project, b lockgraph.Break) project.Objection {
	objection := p.ObjectionAt(b.Chain)
	objection.Message = p.Manager.LockFormat().FileName() + " " + describeBreak(p, b) + b.Chain.Aside()
	if isConditional := p.LockGraph().Describe(b.Chain.When) != ""; isConditional && !p.Lock.PinsNeeds {
		objection.Witness, _ = project.Witness(b.Chain.When)
	}
	remark := project.Remark{IsInLock: true, At: b.Need.At, Message: "needs " + b.Package}
	if b.Dependent == nil {
		remark.At = b.Locked[0].At
		remark.Message = "the locked " + b.Locked[0].String()
	}
	objection.Related = append(objection.Related, remark)
	return objection
}

func describeBreak(p *project.Project, b lockgraph.Break) string {
	dependent := "the project"
	if b.Dependent != nil {
		dependent = b.Dependent.String()
	}
	var versions []string
	for _, locked := range b.Locked {
		versions = append(versions, locked.Version.String())
	}
	has := "has " + b.Package + " " + phrase.List(versions, "and")
	switch b.Kind {
	case lockgraph.OutOfRange:
		return fmt.Sprintf("%s, but %s needs %s %s", has, dependent, b.Package, b.Need.Constraint)
	case lockgraph.Gap:
		return fmt.Sprintf("%s, but no version for %s, where %s needs it", has, p.Describe(b.Chain.When), dependent)
	case lockgraph.Unsupported:
		pythons := pyrange.Of(b.Chain.When).Describe()
		return fmt.Sprintf("%s, but no version that supports %s, where %s needs it", has, pythons, dependent)
	case lockgraph.Ambiguous:
		return fmt.Sprintf("%s, and does not say which of them %s needs", has, dependent)
	case lockgraph.Repeated:
		return has + " twice"
	case lockgraph.Overlapping:
		return has + " for the same environments, so both are installed"
	case lockgraph.OutsideGroup:
		return fmt.Sprintf("%s only for %s, but the group %q needs it too, and is installed without it",
			has, phrase.List(phrase.Quoted(b.Locked[0].Groups()), "and"), b.Group)
	case lockgraph.ForeignFiles:
		return fmt.Sprintf("%s, but with the files of another version, such as %s", has, b.File.Name)
	}
	if b.Locked != nil {
		return fmt.Sprintf("%s, but %s needs %s %s", has, dependent, b.Package, b.Need.Pin)
	}
	return fmt.Sprintf("does not have %s, which %s needs", b.Package, dependent)
}
