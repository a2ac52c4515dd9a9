package poetry

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// LockFileName is the name of Poetry's lock file.
const LockFileName = "poetry.lock"

// lockFormat implements [lockfile.Format].
type lockFormat struct{}

func (lockFormat) FileName() string { return LockFileName }

func (lockFormat) Command() string { return "poetry lock" }

func (lockFormat) Invalidates(before, after *tomltree.Node) bool {
	return ContentHash(before) != ContentHash(after)
}

// Survives is always true, because only the hash has to change.
func (lockFormat) Survives(_, _ constraints.Constraint) bool { return true }

func (lockFormat) Parse(data []byte) (*lockfile.Lock, error) {
	// These lists are most of a lock file, and are rarely needed.
	document := tomltree.Parse(data,
		tomltree.KeyPath{"package", "files"},
		tomltree.KeyPath{"package", "groups"},
		tomltree.KeyPath{"package", "extras", "*"},
		tomltree.KeyPath{"metadata", "files", "*"},
	)
	if fault := cmp.Or(document.Invalid, document.Encoding); fault != nil {
		return nil, lockfile.ErrorOf(document, fault)
	}
	stamp, err := readStamp(document)
	if err != nil {
		return nil, err
	}
	return lockfile.New(lockfile.Content{
		Freshness: stamp,
		Source:    document.Source,
		All:       lockfile.ReadPackages(document.Root.Get("package"), newLockTables(document).detailsOf),
		Omitted:   stamp.omitted(),
	})
}

// lockStamp is what a lock file says about how it was made. It implements [lockfile.Freshness].
type lockStamp struct {
	document    *tomltree.Document
	contentHash *tomltree.Node
	// lockVersion is 1.0 unless hasLockVersion.
	lockVersion    string
	hasLockVersion bool
	// writer is the version of Poetry that the first line names, or zero.
	writer constraints.Version
}

func readStamp(document *tomltree.Document) (*lockStamp, error) {
	metadata := document.Root.Get("metadata")
	stamp := &lockStamp{
		document:       document,
		contentHash:    metadata.Get("content-hash"),
		lockVersion:    cmp.Or(metadata.Get("lock-version").String(), "1.0"),
		hasLockVersion: metadata.Get("lock-version") != nil,
	}
	switch {
	case metadata == nil:
		return nil, &lockfile.UnreadableError{Source: document.Source, Reason: "it has no [metadata] table"}
	case !slices.Contains([]string{"1.0", "1.1", "2.0", "2.1"}, stamp.lockVersion):
		return nil, lockfile.ErrUnknownVersion
	case !stamp.contentHash.Is(tomltree.String):
		const reason = "[metadata] has no content-hash"
		return nil, &lockfile.UnreadableError{Source: document.Source, At: metadata.Place(), Reason: reason}
	}
	firstLine := document.Raw(tomltree.LineAt(document.Source, 0))
	if _, rest, found := strings.Cut(firstLine, "Poetry "); found {
		version, _, _ := strings.Cut(rest, " ")
		stamp.writer, _ = constraints.ParseVersion(version, constraints.PEP440)
	}
	return stamp, nil
}

// stampOf returns the stamp of a project's poetry.lock, or nil if it has none that can be read.
func stampOf(p *project.Project) *lockStamp {
	if p.Lock == nil {
		return nil
	}
	stamp, _ := p.Lock.Freshness.(*lockStamp)
	return stamp
}

func (s *lockStamp) writtenBefore(version string) bool {
	limit, _ := constraints.ParseVersion(version, constraints.PEP440)
	return !s.writer.IsZero() && s.writer.Compare(limit) < 0
}

func (s *lockStamp) byPoetry1() bool {
	return s.lockVersion != "2.1" && (s.writer.IsZero() || s.writtenBefore("2"))
}

func (s *lockStamp) matches(root *tomltree.Node, scheme hashScheme) bool {
	return scheme.hash(root) == s.contentHash.Text
}

// acceptedScheme returns the scheme by which today's Poetry finds the lock file to match a manifest.
func (s *lockStamp) acceptedScheme(root *tomltree.Node) (scheme hashScheme, ok bool) {
	if s.matches(root, currentScheme) {
		return currentScheme, true
	}
	mayOmitGroups := root.Get("dependency-groups") != nil && s.writtenBefore("2.3")
	return schemeWithoutGroups, mayOmitGroups && s.matches(root, schemeWithoutGroups)
}

// IsFresh reports whether Poetry accepts one of its lock files for the manifest with this root table.
func IsFresh(lock *lockfile.Lock, root *tomltree.Node) bool {
	_, fresh := lock.Freshness.(*lockStamp).acceptedScheme(root)
	return fresh
}

// isFreshForPoetry1 reports whether Poetry 1 wrote the lock file and still accepts it.
func (s *lockStamp) isFreshForPoetry1(root *tomltree.Node) bool {
	return s.byPoetry1() && s.matches(root, poetry1Scheme)
}

// Refresh computes the new hash by the scheme that the old one matched, so that the same releases accept it.
func (s *lockStamp) Refresh(before, after *tomltree.Node) (edit tomltree.Edit, ok bool) {
	scheme, fresh := s.acceptedScheme(before)
	if !fresh {
		if !s.isFreshForPoetry1(before) {
			return tomltree.Edit{}, false
		}
		scheme = poetry1Scheme
	}
	oldHash := s.contentHash.Text
	newHash := scheme.hash(after)
	return s.document.Splice(tomltree.RefTo(s.contentHash, 0), 0, len(oldHash), newHash), newHash != oldHash
}

// omitted returns the packages that the lock file leaves out even if they are required. Version 1 has no installers.
func (s *lockStamp) omitted() []string {
	if strings.HasPrefix(s.lockVersion, "1.") {
		return []string{"pip", "setuptools", "wheel", "distribute"}
	}
	return nil
}
