package project

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// LockSetting is a value outside the lists of dependencies that decides what is installed, or from where.
type LockSetting struct {
	// Table is the dotted key that holds it, and Name tells it from the others there.
	Table, Name string
	// Value describes it for people. It may hold a secret, so redact it.
	Value string
	// IsRanked means that the order of the settings in Table matters.
	IsRanked bool
	// Environments is nil unless the value is a set of environments.
	Environments *marker.Marker
}

// IndexOption is a key in the table of an index. Default is the value that means the same as leaving it out, or "".
type IndexOption struct{ Key, Default string }

// IndexSettings returns a setting for each table in an array of indexes, whose dotted key is given.
// Its value is the URL, followed by those of the options that differ from their defaults.
func IndexSettings(p *Project, key string, options ...IndexOption) []LockSetting {
	var settings []LockSetting
	for index := range p.Document.Root.Get(strings.Split(key, ".")...).Children() {
		url := index.Get("url").String()
		parts := []string{url}
		for _, option := range options {
			if n := index.Get(option.Key); n != nil && DescribeValue(n) != option.Default {
				parts = append(parts, option.Key+" = "+DescribeValue(n))
			}
		}
		parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" })
		settings = append(settings, LockSetting{
			Table:    key,
			Name:     cmp.Or(index.Get("name").String(), url),
			Value:    strings.Join(parts, ", "),
			IsRanked: true,
		})
	}
	return settings
}

// DescribeValue writes a TOML value on one line, without its quotes and comments.
func DescribeValue(n *tomltree.Node) string {
	var members []string
	for child := range n.Children() {
		if n.Kind == tomltree.Table {
			members = append(members, child.Key+" = "+DescribeValue(child))
		} else {
			members = append(members, DescribeValue(child))
		}
	}
	switch n.Kind {
	case tomltree.Table:
		slices.Sort(members)
		return "{" + strings.Join(members, ", ") + "}"
	case tomltree.Array:
		return "[" + strings.Join(members, ", ") + "]"
	}
	return n.Text
}
