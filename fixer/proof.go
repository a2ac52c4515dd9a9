package fixer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

// proof checks that a safe fix changes only the spelling of constraints. It uses neither the loader
// nor the rules, so that a bug in them cannot both cause a wrong fix and approve it.
// A value at a key that it does not know must stay exactly the same.
type proof struct {
	// specifierDialect is the dialect in which the package manager parses a PEP 440 specifier.
	specifierDialect constraints.Dialect
	// isScript means that the TOML is the block of a script.
	isScript bool
}

// proveSame returns an error unless the two manifests mean the same.
func (p proof) proveSame(before, after string) error {
	if before == after {
		return nil
	}
	old, err := decode(before)
	if err != nil {
		return err
	}
	fixed, err := decode(after)
	if err != nil {
		return err
	}
	return p.compare(nil, old, fixed)
}

// keyPath is the keys that lead to a value, without the indexes of arrays.
type keyPath []string

// cut returns what follows a prefix, in which "*" matches any one key.
func (path keyPath) cut(prefix ...string) (rest keyPath, found bool) {
	if len(path) < len(prefix) {
		return nil, false
	}
	for i, key := range prefix {
		if key != "*" && key != path[i] {
			return nil, false
		}
	}
	return path[len(prefix):], true
}

func (path keyPath) startsWith(prefix ...string) bool {
	_, found := path.cut(prefix...)
	return found
}

func (path keyPath) is(pattern ...string) bool {
	return len(path) == len(pattern) && path.startsWith(pattern...)
}

// compare compares two values as the TOML decoder returns them.
func (p proof) compare(path keyPath, old, fixed any) error {
	switch old := old.(type) {
	case map[string]any:
		return p.compareTables(path, old, fixed)
	case []map[string]any:
		return compareArrays(p, path, old, fixed)
	case []any:
		// One fix replaces the obsolete python = ["a", "b"] with python = "a || b".
		if _, isString := fixed.(string); isString && path[len(path)-1] == "python" {
			return p.compare(path, unionOf(old), fixed)
		}
		return compareArrays(p, path, old, fixed)
	case string:
		if text, isString := fixed.(string); isString && (text == old || p.sameString(path, old, text)) {
			return nil
		}
	default:
		// Comparing the printed form makes NaN equal to itself, and ignores the pointer in a time zone.
		if fmt.Sprintf("%T %[1]v", old) == fmt.Sprintf("%T %[1]v", fixed) {
			return nil
		}
	}
	return changedMeaning(path)
}

func (p proof) compareTables(path keyPath, old map[string]any, fixed any) error {
	table, isTable := fixed.(map[string]any)
	for key, value := range old {
		if err := p.compare(append(path, key), value, table[key]); err != nil {
			return err
		}
	}
	if !isTable || len(table) != len(old) {
		return changedMeaning(path)
	}
	return nil
}

func compareArrays[T any](p proof, path keyPath, old []T, fixed any) error {
	items, isArray := fixed.([]T)
	if !isArray || len(items) != len(old) {
		return changedMeaning(path)
	}
	for i := range old {
		if err := p.compare(path, old[i], items[i]); err != nil {
			return err
		}
	}
	return nil
}

func unionOf(items []any) string {
	alternatives := make([]string, len(items))
	for i, item := range items {
		alternatives[i] = fmt.Sprint(item)
	}
	return strings.Join(alternatives, "||")
}

func changedMeaning(path keyPath) error {
	key := redact.Quote(strings.Join(path, "."))
	return fmt.Errorf("a safe fix would change the meaning of %s; please report this as a bug", key)
}

// sameString reports whether two different strings at path mean the same.
func (p proof) sameString(path keyPath, old, fixed string) bool {
	switch {
	case p.isScript && path.is("dependencies"):
		return sameRequirement(old, fixed, p.specifierDialect)
	case p.isScript && path.is("requires-python"):
		return sameSpecifier(old, fixed, p.specifierDialect)
	case p.isScript && !path.startsWith("tool", "uv"):
		return false
	case path.startsWith("dependencies"):
		return sameConstraint(old, fixed, constraints.SemVer)
	case path.startsWith("project", "requires-python"):
		return sameSpecifier(old, fixed, p.specifierDialect)
	case path.startsWith("build-system", "requires"): // these are read by an installer, not the package manager
		return sameRequirement(old, fixed, constraints.PEP440)
	case path.startsWith("project", "dependencies"),
		path.startsWith("project", "optional-dependencies"),
		path.startsWith("dependency-groups"),
		path.is("tool", "uv", "dev-dependencies"),
		path.is("tool", "uv", "constraint-dependencies"),
		path.is("tool", "pdm", "dev-dependencies", "*"),
		path.is("tool", "uv", "build-constraint-dependencies"),
		path.is("tool", "uv", "override-dependencies"),
		path.is("tool", "uv", "override-dependencies", "dependencies"):
		return sameRequirement(old, fixed, p.specifierDialect)
	}
	inTable := insidePoetryTable(path)
	switch {
	case inTable.is("*"), inTable.is("*", "version"):
		return sameConstraint(old, fixed, constraints.Poetry)
	case inTable.is("*", "python"):
		return sameConstraint(old, fixed, constraints.Poetry) && samePythonKey(old, fixed)
	}
	return false
}

// insidePoetryTable returns the part of path from the package's name on,
// or nil if path is not in one of Poetry's dependency tables.
func insidePoetryTable(path keyPath) keyPath {
	for _, table := range [...][]string{
		{"tool", "poetry", "dependencies"},
		{"tool", "poetry", "dev-dependencies"},
		{"tool", "poetry", "group", "*", "dependencies"},
	} {
		if rest, found := path.cut(table...); found {
			return rest
		}
	}
	return nil
}

// sameRequirement allows changes only to the specifier and to the spaces before it.
func sameRequirement(old, fixed string, managerDialect constraints.Dialect) bool {
	oldParts, oldErr := pep508.Split(old)
	fixedParts, fixedErr := pep508.Split(fixed)
	if oldErr != nil || fixedErr != nil {
		return false
	}
	a, b := oldParts.Specifier, fixedParts.Specifier
	samePrefix := strings.TrimSpace(old[:a.Start]) == strings.TrimSpace(fixed[:b.Start])
	sameSuffix := old[a.End():] == fixed[b.End():]
	return samePrefix && sameSuffix && sameSpecifier(a.Text, b.Text, managerDialect)
}

// sameSpecifier requires the same meaning both to the package manager
// and under PEP 440, which is how installers read it from the built wheel.
func sameSpecifier(old, fixed string, managerDialect constraints.Dialect) bool {
	if !sameConstraint(old, fixed, constraints.PEP440) {
		return false
	}
	if managerDialect == constraints.PEP440 {
		return true
	}
	_, err := constraints.Parse(old, managerDialect)
	managerRejectsOld := err != nil // then it has no meaning to preserve
	return managerRejectsOld || sameConstraint(old, fixed, managerDialect)
}

// sameConstraint requires the same versions. Because naming a pre-release
// makes a resolver consider pre-releases, either both must name one or neither.
func sameConstraint(old, fixed string, dialect constraints.Dialect) bool {
	a, errA := constraints.Parse(old, dialect)
	b, errB := constraints.Parse(fixed, dialect)
	if errA != nil || errB != nil {
		return false
	}
	return a.Set() == b.Set() && namesPrerelease(a) == namesPrerelease(b)
}

func namesPrerelease(c constraints.Constraint) bool {
	return slices.ContainsFunc(c.Clauses(), func(c constraints.Clause) bool { return c.Version.IsPrerelease() })
}

// samePythonKey compares the python keys of an entry, where "3.9" means every 3.9.x and "3.9.0" does not.
func samePythonKey(old, fixed string) bool {
	a, errA := constraints.Parse(old, constraints.Poetry)
	b, errB := constraints.Parse(fixed, constraints.Poetry)
	return errA == nil && errB == nil && pyrange.OfKey(a).Equal(pyrange.OfKey(b))
}
