package uv

import (
	"sync"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
)

// believed returns the environments that uv takes to be possible. It knows less than [marker.Plausible] does.
var believed = sync.OnceValue(func() marker.Marker {
	is := func(variable marker.Variable, values ...string) marker.Marker {
		var anyOf marker.Marker
		for _, value := range values {
			parsed, _ := marker.Parse(marker.Comparison{Variable: variable, Operator: "==", Value: value}.String())
			anyOf = anyOf.Or(parsed.Marker)
		}
		return anyOf
	}
	possible := marker.Always()
	// uv rewrites these values of platform_system to sys_platform.
	for _, names := range [...][2]string{
		{"Linux", "linux"},
		{"Darwin", "darwin"},
		{"Windows", "win32"},
		{"AIX", "aix"},
		{"Android", "android"},
		{"Emscripten", "emscripten"},
	} {
		system, platform := is(marker.PlatformSystem, names[0]), is(marker.SysPlatform, names[1])
		possible = possible.Without(system.Without(platform)).Without(platform.Without(system))
	}
	unixes := is(marker.PlatformSystem, "FreeBSD", "NetBSD", "OpenBSD", "SunOS")
	appleDevices := is(marker.PlatformSystem, "iOS", "iPadOS")
	return possible.Without(marker.AnyOf(
		is(marker.OSName, "nt").And(is(marker.SysPlatform, "linux", "darwin", "ios")),
		is(marker.OSName, "posix").And(is(marker.SysPlatform, "win32")),
		unixes.And(is(marker.SysPlatform, "ios", "cygwin", "wasi")),
		appleDevices.And(is(marker.SysPlatform, "cygwin", "wasi")),
	))
})

// asBelieved drops the environments that uv knows to be impossible.
func asBelieved(m marker.Marker) marker.Marker {
	// Everything that uv knows relates sys_platform to one of these two, so most markers need no work.
	if m.Mentions(marker.PlatformSystem) || m.Mentions(marker.OSName) {
		return m.And(believed())
	}
	return m
}

// isPossible reports whether uv surely takes a marker to hold somewhere.
func isPossible(m marker.Marker) bool {
	if m.IsAlways() {
		return true
	}
	_, found := asBelieved(m).Witness()
	return found
}

// differWithin reports whether uv surely tells two markers apart on some Pythons.
func differWithin(a, b, pythons marker.Marker) bool {
	return !a.Equal(b) && (isPossible(a.And(pythons).Without(b)) || isPossible(b.And(pythons).Without(a)))
}

// fromOldest returns the oldest Python of m and all later ones.
func fromOldest(m marker.Marker) marker.Marker {
	flips := m.Pythons()
	return marker.ForReleases(flips[:min(len(flips), 1)]...)
}

// outerBounds returns the Pythons from the oldest to the newest of m, which is all that uv keeps of a range.
func outerBounds(m marker.Marker) marker.Marker {
	flips := m.Pythons()
	if len(flips) == 0 || len(flips)%2 == 1 {
		return fromOldest(m)
	}
	return marker.ForReleases(flips[0], flips[len(flips)-1])
}
