package project

import (
	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/lockgraph"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Manager is the behaviour of one package manager. It has no state, and is safe for concurrent use.
// Callers ask it what it does, and never which one it is.
type Manager interface {
	// Name is the subject of a sentence in a message.
	Name() string

	Reader
	Critic
	Locker

	// FindConflicts gives the search each set of dependencies that is solved together.
	FindConflicts(p *Project, search *ConflictSearch)
	// Indexes says which indexes serve a package.
	Indexes(p *Project, query IndexQuery) (IndexPlan, error)
	// LockFormat returns the kind of lock file that the manager writes, or nil if it has none.
	LockFormat() lockfile.Format
	// LockPath returns where the manager keeps the project's lock file, or "" if it cannot have one.
	LockPath(p *Project) string
	// AcceptsLock reports whether the manager takes the project's lock file, which is not nil, to be up to date.
	AcceptsLock(p *Project) bool
	// LockGraph returns the graph of the project's lock file, which is not nil. A workspace has one for all members.
	LockGraph(p *Project) *lockgraph.Graph
	// Habits returns the small ways in which managers differ.
	Habits() Habits
}

// Reader says how a package manager reads a manifest.
type Reader interface {
	// Interpret returns what a constraint means to the manager.
	Interpret(c *manifest.Constraint) constraints.Constraint
	// Misreads reports whether that differs from what the constraint appears to say.
	Misreads(c *manifest.Constraint) bool
	// ReadComparison returns what one comparison in a marker means to the manager.
	ReadComparison(c Comparison) Reading
	// OwnLists returns the lists that are read only if this is the manager.
	OwnLists(m *manifest.Manifest) manifest.ToolLists
	// Addresses returns the URLs and paths in the manager's own settings.
	Addresses(p *Project) []Address
	// LockSettings returns the manager's own settings that decide what is locked.
	LockSettings(p *Project) []LockSetting
	// Heeds reports whether the manager ever looks for a version that the constraint of an entry allows.
	Heeds(p *Project, e *manifest.Entry) bool
	// Dependencies returns the entries that count, group by group, and those that the manager ignores.
	Dependencies(p *Project) (counted []*Dependency, ignored []*manifest.Entry)
	// Metadata returns what the built package requires. The marker of an optional requirement names its extras.
	Metadata(p *Project) []Requirement
	// ExtraLists returns the extras that select packages by name from the main dependencies.
	ExtraLists(p *Project) []manifest.Extra
	// FollowPath says what a valid path entry points to.
	FollowPath(p *Project, e *manifest.Entry) Target
}

// Address is a URL or a path in a manifest.
type Address struct {
	manifest.Text
	// Dependency is the name of the package that is there, or "" for an index. Owner names either in a message.
	Dependency, Owner string
	// IsRepository means that it is a git repository. Reference is its branch, tag or commit, if one is set.
	IsRepository bool
	Reference    manifest.Text
}

// Critic says what a package manager rejects.
type Critic interface {
	// Review returns the manager's own objections on a topic, in the order of their discovery.
	Review(p *Project, topic Topic) []Objection
	// Rejects reports whether the manager rejects something that the standards allow.
	Rejects(construct Construct) bool
	// Tolerates reports whether the manager accepts a value that the standards do not allow.
	Tolerates(problem manifest.Problem) bool
	// Excuses reports whether the project is managed by an older release, which accepts what the
	// current one rejects. e is the rejected entry, or nil for a check that the older release lacks.
	Excuses(p *Project, e *manifest.Entry) bool
}

// Construct is something that the standards allow, but a package manager may reject.
type Construct uint8

// The constructs.
const (
	ArbitraryEquality         Construct = iota + 1 // the operator "==="
	TrailingComma                                  // as in "alpha>=1,"
	TrailingPythonComma                            // as in requires-python = ">=3.10,"
	ReversedComparison                             // as in '3.11' > python_version
	EmptyParentheses                               // as in "alpha ()"
	PublishedEmptyParentheses                      // the same in [project], even where the build backend accepts it
	RepeatedInclude                                // a group that includes another one twice
	SelfReference                                  // an extra or a group that requires the project itself
)

// Habits are the small ways in which package managers differ.
type Habits struct {
	// SpecifierDialect is the dialect in which the manager parses a PEP 440 specifier.
	SpecifierDialect constraints.Dialect
	// OwnTable is the table under which the manager has its own dependency tables, or "".
	OwnTable string
	// MainIsGroup means that a group can include the main dependencies under the name "main".
	MainIsGroup bool
	// SolvesGroupsTogether means that all groups and extras must agree, even if they are never installed together.
	SolvesGroupsTogether bool
	// IndependentVariables means that the manager also solves for machines that cannot exist,
	// such as one with sys_platform "win32" and platform_system "Linux".
	IndependentVariables bool
	// HonorsPythonCap means that the upper bound of a release's Requires-Python counts.
	HonorsPythonCap bool
	// AllowsSelfDependency means that even the main list can require the project itself.
	AllowsSelfDependency bool
	// SkipsUnknownExtras means that asking a package for an extra that it lacks only causes a warning.
	SkipsUnknownExtras bool
	// ChecksWheelPython means that locking fails if an entry names a wheel for an unsupported Python.
	ChecksWheelPython bool
	// LockIsOptional means that a project without a lock file is not meant to get one.
	LockIsOptional bool
	// PasswordVariable is the pattern of the environment variables that hold the passwords of indexes, or "".
	PasswordVariable string
}

// ManagerFor returns the manager that reads an entry. Build requirements are read by whichever installer builds
// the project, so only the standards apply to them. The entry is nil for the project's Python range.
func (p *Project) ManagerFor(e *manifest.Entry) Manager {
	if e != nil && e.List.Table == manifest.BuildRequires {
		return p.loader.managers.Standard
	}
	return p.Manager
}

// Interpret returns what a constraint of an entry means. The entry is nil for the project's Python range.
func (p *Project) Interpret(e *manifest.Entry, c *manifest.Constraint) constraints.Constraint {
	return p.ManagerFor(e).Interpret(c)
}
