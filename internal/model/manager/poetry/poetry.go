// Package poetry is the behaviour of Poetry: how it reads a manifest, what it
// rejects, how it solves, which sources it asks, and its lock file.
package poetry

import (
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Manager implements [project.Manager].
type Manager struct{}

// Name is "Poetry".
func (Manager) Name() string { return "Poetry" }

// Interpret reads a PEP 440 specifier with Poetry's own parser. The two differ only on capital letters.
func (Manager) Interpret(c *manifest.Constraint) constraints.Constraint {
	if c.Dialect != constraints.PEP440 || strings.ToLower(c.Value) == c.Value {
		return c.Parsed
	}
	parsed, err := constraints.Parse(c.Value, constraints.Poetry)
	if err != nil {
		return c.Parsed
	}
	return parsed
}

// Misreads reports whether the constraint has a clause such as "<>1.2", which Poetry reads as "==1.2".
func (m Manager) Misreads(c *manifest.Constraint) bool { return spelling.Misread(m.Interpret(c)) }

// Rejects lists where Poetry is stricter than the standards.
func (Manager) Rejects(construct project.Construct) bool {
	switch construct {
	case project.ArbitraryEquality, project.TrailingComma, project.ReversedComparison,
		project.EmptyParentheses, project.PublishedEmptyParentheses, project.RepeatedInclude, project.SelfReference:
		return true
	}
	return false
}

// Tolerates reports whether Poetry's own parser accepts the value.
func (Manager) Tolerates(problem manifest.Problem) bool { return problem.PoetryAccepts }

// Excuses reports whether Poetry 1 wrote the lock file. It has fewer checks, and does not read the standard lists.
func (Manager) Excuses(p *project.Project, e *manifest.Entry) bool {
	stamp := stampOf(p)
	return stamp != nil && stamp.byPoetry1() && (e == nil || project.IsRequirement(e))
}

// LockFormat is that of poetry.lock.
func (Manager) LockFormat() lockfile.Format { return lockFormat{} }

// LockPath is next to the manifest.
func (Manager) LockPath(p *project.Project) string { return p.Beside(LockFileName) }

// AcceptsLock compares the hash in the lock file.
func (Manager) AcceptsLock(p *project.Project) bool { return IsFresh(p.Lock, p.Document.Root) }

// OwnLists is empty, because Poetry's tables are part of every manifest's lists.
func (Manager) OwnLists(*manifest.Manifest) manifest.ToolLists { return manifest.ToolLists{} }

// Addresses returns the URLs of the sources.
func (Manager) Addresses(p *project.Project) []project.Address {
	var addresses []project.Address
	for _, source := range p.Sources {
		addresses = append(addresses, project.Address{Text: source.URL, Owner: "the source " + source.Name.Value})
	}
	return addresses
}

// Heeds is always true.
func (Manager) Heeds(*project.Project, *manifest.Entry) bool { return true }

// Habits returns Poetry's habits.
func (Manager) Habits() project.Habits {
	return project.Habits{
		SpecifierDialect:     constraints.Poetry,
		OwnTable:             "tool.poetry",
		MainIsGroup:          true,
		SolvesGroupsTogether: true,
		IndependentVariables: true,
		HonorsPythonCap:      true,
		PasswordVariable:     "POETRY_HTTP_BASIC_<NAME>_PASSWORD",
	}
}
