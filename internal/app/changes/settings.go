package changes

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

type settingKey struct{ table, name string }

// settings has those of one version of a manifest.
type settings struct {
	// keys are in written order.
	keys  []settingKey
	byKey map[settingKey]project.LockSetting
}

// settingsOf joins the settings that have the same name, such as two exclusions of one package.
func settingsOf(p *project.Project) settings {
	all := settings{byKey: map[settingKey]project.LockSetting{}}
	keyOf := func(s project.LockSetting) settingKey { return settingKey{table: s.Table, name: s.Name} }
	for _, same := range project.GroupBy(slices.Concat(includesOf(p), p.Manager.LockSettings(p)), keyOf, 1) {
		var values []string
		for _, each := range same {
			values = append(values, each.Value)
		}
		slices.Sort(values)
		joined := same[0]
		joined.Value = strings.Join(slices.Compact(values), "; ")
		all.keys = append(all.keys, keyOf(joined))
		all.byKey[keyOf(joined)] = joined
	}
	return all
}

// includesOf returns a setting for each group that another one includes, whichever table says so.
func includesOf(p *project.Project) []project.LockSetting {
	var includes []project.LockSetting
	for _, list := range p.Lists {
		for _, included := range list.Includes {
			includes = append(includes, project.LockSetting{
				Table: project.GroupOf(list).Name,
				Name:  "group " + pkgname.Normalize(included.Value),
				Value: "included",
			})
		}
	}
	return includes
}

// compareSettings returns a change for each setting that differs, and one if the indexes are asked in another order.
func compareSettings(before, after settings) []Change {
	var changes []Change
	removed := slices.DeleteFunc(slices.Clone(before.keys), after.has)
	for _, key := range slices.Concat(removed, after.keys) {
		from, to := before.byKey[key], after.byKey[key]
		d := difference{existedBefore: before.has(key), existsAfter: after.has(key), gained: true, lost: true}
		if d.existedBefore && d.existsAfter && from.Value == to.Value {
			continue
		}
		c := Change{Kind: d.kind(), From: from.Value, To: to.Value, Where: everywhere}
		if from.Environments != nil && to.Environments != nil {
			c = compareRanges(
				environmentRange{text: from.Value, covers: *from.Environments},
				environmentRange{text: to.Value, covers: *to.Environments},
			)
		}
		c.Dependency = key.name
		c.Group = key.table
		changes = append(changes, c)
	}
	if from, to := before.rankedAlsoIn(after), after.rankedAlsoIn(before); !slices.Equal(from, to) {
		changes = append(changes, Change{
			Dependency: "order", Group: to[0].table, Kind: Moved,
			From: namesOf(from), To: namesOf(to), Where: everywhere,
		})
	}
	for i, c := range changes {
		changes[i].Dependency = redact.Text(c.Dependency) // an index without a name goes by its URL
		changes[i].From = redact.Text(c.From)
		changes[i].To = redact.Text(c.To)
	}
	return changes
}

func (s settings) has(key settingKey) bool {
	_, found := s.byKey[key]
	return found
}

func (s settings) rankedAlsoIn(other settings) []settingKey {
	isLeftOut := func(key settingKey) bool { return !s.byKey[key].IsRanked || !other.has(key) }
	return slices.DeleteFunc(slices.Clone(s.keys), isLeftOut)
}

func namesOf(keys []settingKey) string {
	names := make([]string, len(keys))
	for i, key := range keys {
		names[i] = key.name
	}
	return strings.Join(names, ", ")
}
