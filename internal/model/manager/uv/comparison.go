package uv

import (
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// ReadComparison follows uv, which silently drops a comparison that makes no sense to it.
func (Manager) ReadComparison(c project.Comparison) project.Reading {
	when, known := c.Standard()
	switch {
	case c.Operator == "===":
		return c.Unknown(project.Rejected)
	case c.Variable == "":
		return c.Unknown(project.Dropped)
	case c.Variable == marker.Extra && !c.IsEquality():
		return c.Unknown(project.Dropped)
	case c.Variable == marker.Extra && !pkgname.Valid(c.Value): // it is never true, even with "!="
		return c.Unknown(project.Misread)
	case c.IsAboutPython(), c.Variable == marker.ImplementationVersion:
		return readVersion(c)
	case c.Operator == "~=":
		return c.Unknown(project.Dropped)
	case known, c.Variable == marker.PlatformRelease, c.Variable == marker.PlatformVersion:
		return project.Reading{When: when}
	}
	return c.Unknown(project.Misread) // ">=" and "<=" become "==", and ">" and "<" are never true
}

// readVersion reads a comparison of a variable whose values uv parses as versions.
func readVersion(c project.Comparison) project.Reading {
	if c.IsMembership() {
		return readVersionList(c)
	}
	if c.Reversed && strings.HasSuffix(c.Value, "*") || !isSpecifier(c.Operator, c.Value) {
		return c.Unknown(project.Dropped)
	}
	isPatchWildcard := strings.HasSuffix(c.Value, "*") && strings.Count(c.Value, ".") > 2
	if c.Variable == marker.PythonVersion && isPatchWildcard { // it is never true, even with "!="
		return c.Unknown(project.Misread)
	}
	// uv keeps only the numbers of a version such as 3.11.0a6.
	release := c.Comparison
	if version, err := constraints.ParseVersion(strings.TrimSpace(c.Value), constraints.PEP440); err == nil {
		release.Value = version.Truncate(version.Precision()).String()
	}
	when, known := project.Comparison{Written: release.String()}.Standard()
	if !known {
		return c.Unknown(0)
	}
	return project.Reading{When: when}
}

// readVersionList reads "in" as equality with one of several versions, which only spaces may separate.
func readVersionList(c project.Comparison) project.Reading {
	if c.Reversed {
		return c.Unknown(project.Dropped)
	}
	versions := strings.Fields(c.Value)
	for _, version := range versions {
		if !isSpecifier("==", version) || strings.HasSuffix(version, "*") {
			return c.Unknown(project.Dropped)
		}
	}
	when, known := c.EqualsAny(versions)
	if _, areWhole := c.Standard(); !known || !areWhole {
		return c.Unknown(project.Misread) // a short version is padded with zeros, and is no prefix
	}
	return project.Reading{When: when}
}

func isSpecifier(op marker.Operator, value string) bool {
	_, err := constraints.Parse(string(op)+" "+value, constraints.PEP440)
	return err == nil && !strings.Contains(value, ",")
}
