package fixer

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var errSecondParser = errors.New("a second TOML parser refuses the result")

// decode reads text with the second parser. Give it only what the first has found to be within the limits.
func decode(text string) (map[string]any, error) {
	var values map[string]any
	if _, err := toml.Decode(text, &values); err != nil {
		return nil, errSecondParser // its message could quote a secret
	}
	return values, nil
}

func parseTwice(path, text string) (*manifest.Manifest, error) {
	m, err := manifest.Parse(path, []byte(text))
	if err != nil {
		return nil, err
	}
	if invalid := tomltree.DocumentOf(m).Invalid; invalid != nil {
		return nil, fmt.Errorf("the result is not TOML: %w", invalid)
	}
	_, err = decode(m.Source)
	return m, err
}

// proveSame shows, without the loader or the rules, that two manifests differ
// only in the spelling of constraints.
func proveSame(before, after string, poetry bool) error {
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
	return proof{poetry}.compare(nil, old, fixed)
}

type proof struct{ poetry bool }

// compare takes the keys that lead to a value, without the indexes of arrays.
func (p proof) compare(keys []string, old, fixed any) error {
	var same bool
	switch old := old.(type) {
	case map[string]any:
		table, isTable := fixed.(map[string]any)
		same = isTable && len(table) == len(old)
		for key, value := range old {
			if err := p.compare(append(keys, key), value, table[key]); err != nil {
				return err
			}
		}
	case []map[string]any:
		return compareArrays(p, keys, old, fixed)
	case []any:
		if union, isText := fixed.(string); isText && keys[len(keys)-1] == "python" {
			var alternatives []string
			for _, item := range old {
				alternatives = append(alternatives, fmt.Sprint(item))
			}
			return p.compare(keys, strings.Join(alternatives, "||"), union)
		}
		return compareArrays(p, keys, old, fixed)
	case string:
		text, isText := fixed.(string)
		same = isText && (text == old || p.meanSame(keys, old, text))
	default:
		same = fmt.Sprintf("%T %[1]v", old) == fmt.Sprintf("%T %[1]v", fixed)
	}
	if !same {
		return changedMeaning(keys)
	}
	return nil
}

func compareArrays[T any](p proof, keys []string, old []T, fixed any) error {
	items, isArray := fixed.([]T)
	if !isArray || len(items) != len(old) {
		return changedMeaning(keys)
	}
	for i := range old {
		if err := p.compare(keys, old[i], items[i]); err != nil {
			return err
		}
	}
	return nil
}

func changedMeaning(keys []string) error {
	return fmt.Errorf("a safe fix would change the meaning of %s; please report this as a bug", redact.Quote(strings.Join(keys, ".")))
}

func (p proof) meanSame(keys []string, old, fixed string) bool {
	under := func(prefix ...string) bool {
		return len(keys) >= len(prefix) && slices.Equal(keys[:len(prefix)], prefix)
	}
	switch {
	case under("dependencies"):
		return sameConstraint(old, fixed, constraints.SemVer, false)
	case under("project", "requires-python"):
		return p.sameSpecifier(old, fixed)
	case under("build-system", "requires"):
		return proof{}.sameRequirement(old, fixed)
	case under("project", "dependencies"), under("project", "optional-dependencies"), under("dependency-groups"):
		return p.sameRequirement(old, fixed)
	case under("tool", "poetry", "dependencies"), under("tool", "poetry", "dev-dependencies"):
		keys = keys[3:]
	case under("tool", "poetry", "group") && len(keys) > 5 && keys[4] == "dependencies":
		keys = keys[5:]
	default:
		return false
	}
	isPythonKey := len(keys) == 2 && keys[1] == "python"
	return (len(keys) == 1 || isPythonKey || len(keys) == 2 && keys[1] == "version") && sameConstraint(old, fixed, constraints.Poetry, isPythonKey)
}

func (p proof) sameRequirement(old, fixed string) bool {
	a, errA := pep508.Split(old)
	b, errB := pep508.Split(fixed)
	return errA == nil && errB == nil &&
		strings.TrimSpace(old[:a.Specifier.Start]) == strings.TrimSpace(fixed[:b.Specifier.Start]) &&
		old[a.Specifier.End():] == fixed[b.Specifier.End():] && p.sameSpecifier(a.Specifier.Text, b.Specifier.Text)
}

// sameSpecifier holds a specifier in a Poetry project to both readings, for installers read the wheel.
func (p proof) sameSpecifier(old, fixed string) bool {
	_, refused := constraints.Parse(old, constraints.Poetry)
	return sameConstraint(old, fixed, constraints.PEP440, false) && (!p.poetry || refused != nil || sameConstraint(old, fixed, constraints.Poetry, false))
}

func sameConstraint(old, fixed string, dialect constraints.Dialect, isPythonKey bool) bool {
	a, errA := constraints.Parse(old, dialect)
	b, errB := constraints.Parse(fixed, dialect)
	optsIn := func(c constraints.Constraint) bool {
		return slices.ContainsFunc(c.Clauses(), func(c constraints.Clause) bool { return c.Version.IsPrerelease() })
	}
	return errA == nil && errB == nil && a.Set() == b.Set() && optsIn(a) == optsIn(b) && (!isPythonKey || pyrange.OfKey(a).Equal(pyrange.OfKey(b)))
}
