package show

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// Filter limits a table to the environments in which marker variables have given values.
type Filter struct {
	environments marker.Marker
	// extras are exactly the selected extras, or nil for any selection.
	extras []string
}

// NewFilter parses the values of --env, which have the form NAME=VALUE.
func NewFilter(settings []string) (Filter, error) {
	f := Filter{environments: marker.Always()}
	for _, setting := range settings {
		name, value, found := strings.Cut(setting, "=")
		if !found {
			return f, fmt.Errorf("--env takes NAME=VALUE, as in sys_platform=linux, not %q", setting)
		}
		comparison := marker.Comparison{Variable: marker.Variable(name), Operator: "==", Value: value}
		parsed, err := marker.Parse(comparison.String())
		switch {
		case err != nil:
			return f, fmt.Errorf("--env %s: %w", setting, err)
		case parsed.IsEmpty():
			return f, fmt.Errorf(
				"--env %s: python_version has no patch number; use python_full_version instead",
				setting,
			)
		case comparison.Variable == marker.Extra:
			f.extras = append(f.extras, value)
		default:
			f.environments = f.environments.And(parsed.Marker)
		}
	}
	return f, nil
}

// matches reports whether when holds in some real environment that passes the filter.
func (f Filter) matches(p *project.Project, when marker.Marker) bool {
	if f.extras != nil {
		when = when.WithExtras(f.extras...)
	}
	return !p.Realistic(when.And(f.environments)).IsEmpty()
}

// selects is false for an extra of the project that the filter leaves out.
func (f Filter) selects(list lockfile.List) bool {
	isNamed := func(extra string) bool { return pkgname.Normalize(extra) == list.Name }
	return list.Kind != lockfile.Extra || f.extras == nil || slices.ContainsFunc(f.extras, isNamed)
}

func (f Filter) isSet() bool { return f.extras != nil || !f.environments.IsAlways() }
