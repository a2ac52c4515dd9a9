// Package wheel works out from the name of a wheel where it can be installed.
//
// Markers cannot express all that a tag does, such as the version of the C library. So the environments of a
// wheel include every one that can install it, and maybe more. A tag that is not known rules nothing out.
package wheel

import (
	"net/url"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
)

// Tags are the last three parts of a wheel's name. Each may list several tags, separated by dots.
type Tags struct{ Python, ABI, Platform string }

// TagsOf reads the tags from a file name, a path or a URL. ok is false unless that is a wheel's.
func TagsOf(location string) (tags Tags, ok bool) {
	parts := partsOf(location)
	if parts == nil {
		return Tags{}, false
	}
	last := parts[len(parts)-3:]
	return Tags{Python: last[0], ABI: last[1], Platform: last[2]}, true
}

// TagsIn returns the tags of each wheel whose name ends a quoted string in text.
func TagsIn(text string) []Tags {
	var all []Tags
	for quoted := range strings.SplitSeq(text, `"`) {
		stem, isWheel := strings.CutSuffix(quoted, ".whl")
		if !isWheel {
			continue
		}
		stem = stem[strings.LastIndexByte(stem, '/')+1:]
		if strings.Count(stem, "-") < 4 {
			continue
		}
		var tags Tags
		stem, tags.Platform = cutLastPart(stem)
		stem, tags.ABI = cutLastPart(stem)
		_, tags.Python = cutLastPart(stem)
		all = append(all, tags)
	}
	return all
}

func cutLastPart(name string) (before, last string) {
	at := strings.LastIndexByte(name, '-')
	return name[:at], strings.ToLower(name[at+1:])
}

// PackageOf returns the normalized name of the package in a wheel, or "" if the location does not show it.
func PackageOf(location string) string {
	parts := partsOf(location)
	// With six parts, the first two may be a name whose "-" was not replaced.
	if len(parts) != 5 || !pkgname.Valid(parts[0]) {
		return ""
	}
	return pkgname.Normalize(parts[0])
}

// partsOf returns the package, the version, an optional build number and the three tags, or nil.
func partsOf(location string) []string {
	if end := strings.IndexAny(location, "?#"); end >= 0 {
		location = location[:end]
	}
	name := location[strings.LastIndexAny(location, `/\`)+1:]
	if unescaped, err := url.PathUnescape(name); err == nil {
		name = unescaped
	}
	stem, isWheel := strings.CutSuffix(strings.ToLower(name), ".whl")
	parts := strings.Split(stem, "-")
	if !isWheel || len(parts) != 5 && len(parts) != 6 {
		return nil
	}
	return parts
}

// Environments returns where the wheel can be installed.
func (t Tags) Environments() marker.Marker { return t.Interpreters().And(t.Platforms()) }

// Interpreters returns the versions and implementations of Python that can install the wheel.
func (t Tags) Interpreters() marker.Marker {
	return anyOf(t.Python, func(tag string) marker.Marker { return interpretersOf(tag, t.HasStableABI()) })
}

// HasStableABI reports whether a compiled wheel also works on the Pythons after the one that it was built for.
func (t Tags) HasStableABI() bool { return strings.Contains(t.ABI, "abi3") }

// Platforms returns the operating systems and processors that can install the wheel.
func (t Tags) Platforms() marker.Marker { return anyOf(t.Platform, platformsOf) }

func anyOf(tags string, environmentsOf func(tag string) marker.Marker) marker.Marker {
	const maxTags = 32 // real wheels have at most a handful
	if strings.Count(tags, ".") >= maxTags {
		return marker.Always()
	}
	var environments []marker.Marker
	for tag := range strings.SplitSeq(tags, ".") {
		environments = append(environments, environmentsOf(tag))
	}
	return marker.AnyOf(environments...)
}
