package wheel

import (
	"strconv"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
)

// interpretersOf takes a tag such as "py3" or "cp312", in which only the first digit is the major version.
func interpretersOf(tag string, hasStableABI bool) marker.Marker {
	kind := strings.TrimRight(tag, "0123456789")
	digits := tag[len(kind):]
	implementations, isKnown := implementationsOf(kind)
	if !isKnown || digits == "" {
		return marker.Always()
	}
	major := uint32(digits[0] - '0')
	number, err := strconv.ParseUint(digits[1:], 10, 16)
	if err != nil { // there is no minor version
		return implementations.And(marker.ForReleases(constraints.Release{major}, constraints.Release{major + 1}))
	}
	minor := uint32(number)
	end := constraints.Release{major, minor + 1}
	if worksOnLater := kind == "py" || hasStableABI; worksOnLater {
		end = constraints.Release{major + 1}
	}
	return implementations.And(marker.ForReleases(constraints.Release{major, minor}, end))
}

func implementationsOf(kind string) (implementations marker.Marker, isKnown bool) {
	switch kind {
	case "py":
		return marker.Always(), true
	case "cp":
		return pep508.OneOf(marker.ImplementationName, "cpython"), true
	case "pp":
		return pep508.OneOf(marker.ImplementationName, "pypy"), true
	case "graalpy":
		return pep508.OneOf(marker.ImplementationName, "graalpy"), true
	}
	return marker.Marker{}, false
}
