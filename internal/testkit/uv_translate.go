package testkit

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/BurntSushi/toml"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
)

// poetryTables has what the manifest of a [RealProject] may have.
type poetryTables struct {
	Dependencies poetryList
	Extras       map[string][]string
	Group        map[string]struct{ Dependencies poetryList }
}

type poetryList map[string]poetryEntries

// poetryEntries is a string, a table or an array of those.
type poetryEntries []poetryEntry

type poetryEntry struct {
	Version, Python, Platform, Markers string
	Extras                             []string
	Optional                           bool
}

// UnmarshalTOML brings each form into that of an array of tables, and decodes that.
func (e *poetryEntries) UnmarshalTOML(value any) error {
	items, isArray := value.([]any)
	if !isArray {
		items = []any{value}
	}
	for i, item := range items {
		if version, isString := item.(string); isString {
			items[i] = map[string]string{"version": version}
		}
	}
	text, err := toml.Marshal(map[string]any{"entries": items})
	if err != nil {
		return err
	}
	var document struct{ Entries []poetryEntry }
	err = toml.Unmarshal(text, &document)
	*e = document.Entries
	return err
}

// ForUV returns the manifest as that of a uv project, with the same extras and groups.
func (p RealProject) ForUV() (string, error) {
	var document struct{ Tool struct{ Poetry poetryTables } }
	if _, err := toml.Decode(p.Manifest, &document); err != nil {
		return "", err
	}
	poetry := document.Tool.Poetry
	m := &uvManifest{folder: ".", name: "demo", version: "1.0.0"}
	for _, python := range poetry.Dependencies["python"] {
		m.python = strings.Join(pep440Clauses(python.Version), ",")
	}
	delete(poetry.Dependencies, "python")

	isRequired := func(_ string, e poetryEntry) bool { return !e.Optional }
	err := poetry.Dependencies.addTo(m.list(uvMain, ""), isRequired)
	for _, extra := range slices.Sorted(maps.Keys(poetry.Extras)) {
		listed := mapped(poetry.Extras[extra], pkgname.Normalize)
		isListed := func(name string, e poetryEntry) bool {
			return e.Optional && slices.Contains(listed, pkgname.Normalize(name))
		}
		err = errors.Join(err, poetry.Dependencies.addTo(m.list(uvExtra, pkgname.Normalize(extra)), isListed))
	}
	isAny := func(string, poetryEntry) bool { return true }
	for _, group := range slices.Sorted(maps.Keys(poetry.Group)) {
		list := m.list(uvGroup, pkgname.Normalize(group))
		err = errors.Join(err, poetry.Group[group].Dependencies.addTo(list, isAny))
	}
	return m.String(), err
}

func (l poetryList) addTo(list *uvList, belongs func(name string, e poetryEntry) bool) error {
	for _, name := range slices.Sorted(maps.Keys(l)) {
		for _, e := range keep(l[name], func(e poetryEntry) bool { return belongs(name, e) }) {
			where, err := e.marker()
			if err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			list.add(uvEntry{name: name, extras: e.Extras, clauses: pep440Clauses(e.Version), marker: where})
		}
	}
	return nil
}

func (e poetryEntry) marker() (string, error) {
	var conditions []string
	if e.Python != "" {
		pythons, err := constraints.Parse(e.Python, constraints.Poetry)
		if err != nil {
			return "", err
		}
		if where := marker.ForPythons(pythons.Set()); !where.IsAlways() {
			conditions = append(conditions, where.String())
		}
	}
	if e.Platform != "" {
		conditions = append(conditions, "sys_platform == '"+e.Platform+"'")
	}
	if e.Markers != "" {
		conditions = append(conditions, e.Markers)
	}
	if len(conditions) > 1 {
		return "(" + strings.Join(conditions, ") and (") + ")", nil
	}
	return strings.Join(conditions, ""), nil
}

// pep440Clauses translates a constraint without "||", and keeps the spelling of its comparisons.
func pep440Clauses(constraint string) []string {
	var clauses []string
	for clause := range strings.SplitSeq(strings.ReplaceAll(constraint, " ", ""), ",") {
		switch {
		case clause == "" || clause == "*":
		case clause[0] == '^' || clause[0] == '~' && !strings.HasPrefix(clause, "~="):
			clauses = append(clauses, ">="+clause[1:], "<"+endOfRange(clause))
		case strings.ContainsAny(clause, "<>") || strings.LastIndex(clause, "=") == 1:
			clauses = append(clauses, clause)
		default:
			clauses = append(clauses, "=="+strings.TrimPrefix(clause, "="))
		}
	}
	return clauses
}

// endOfRange returns the first version that a caret or a tilde excludes.
func endOfRange(clause string) string {
	release := clause[1:]
	if suffix := strings.IndexFunc(release, unicode.IsLetter); suffix >= 0 {
		release = strings.TrimRight(release[:suffix], ".-")
	}
	segments := strings.Split(release, ".")
	raised := min(1, len(segments)-1)
	if clause[0] == '^' {
		raised = slices.IndexFunc(segments[:len(segments)-1], func(segment string) bool { return segment != "0" })
	}
	if raised < 0 {
		raised = len(segments) - 1
	}
	number, _ := strconv.Atoi(segments[raised]) // Poetry has locked it
	segments[raised] = strconv.Itoa(number + 1)
	return strings.Join(segments[:raised+1], ".")
}
