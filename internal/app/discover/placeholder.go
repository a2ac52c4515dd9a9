package discover

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// The patterns are compiled on first use, to keep start-up fast.
var (
	// namePlaceholder matches {name}, ${name}, $name, <name>, %name%, %(name)s and @name@.
	namePlaceholder = pattern(`\{.*\}|\$\w|<.+>|%\w+%|%\(\w+\)|@\w+@`)
	// doubledBraces matches the start of an inline table that has a brace too many.
	doubledBraces = pattern(`\{\{\s*[\w"'-]+\s*=[^=]`)
	// variable leaves out ${NAME}, which is more likely an environment variable that someone expects to be filled in.
	variable = pattern(`\$\{[a-z][\w.]*\}`)
)

func pattern(text string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(text) })
}

// hasTag looks for the tags of Jinja, Handlebars and EJS. "${{" is more likely to be a
// secret of GitHub Actions that someone expects to be filled in, which is a mistake worth reporting.
func hasTag(text string) bool {
	if strings.Contains(text, "{%") || strings.Contains(text, "<%") {
		return true
	}
	braces := strings.Count(text, "{{") - strings.Count(text, "${{")
	return braces > 0 && braces > len(doubledBraces().FindAllString(text, -1))
}

func hasTagOrVariable(text string) bool {
	return hasTag(text) || strings.Contains(text, "${") && variable().MatchString(text)
}

// hasPlaceholders reports whether the project's name is a placeholder, or a template's tag or variable is on a line
// that cannot be read. One elsewhere proves nothing: changelog and version tools have them in their settings.
func hasPlaceholders(path string, files fsys.Source) bool {
	data, err := files.ReadFile(path, manifest.MaxSize)
	if err != nil {
		return false
	}
	text := string(data)
	mayHavePlaceholderName := hasPlaceholderInNameLine(text)
	if !mayHavePlaceholderName && !hasTagOrVariable(text) {
		return false // saves parsing most manifests twice
	}
	m, err := manifest.Parse(path, data)
	if err != nil {
		return false
	}
	document := tomltree.DocumentOf(m)
	if document.Invalid != nil {
		line := document.Raw(tomltree.LineAt(document.Source, document.Invalid.Span.Start))
		// A template for Python's str.format doubles its braces, and has {name}.
		return hasTagOrVariable(line) || mayHavePlaceholderName && strings.Contains(line, "{{")
	}
	isPlaceholder := func(p manifest.Problem) bool { return hasTagOrVariable(document.Raw(p.At.Span)) }
	return namePlaceholder().MatchString(m.Name.Value) ||
		slices.ContainsFunc(slices.Concat(m.Problems, m.UV.Problems), isPlaceholder)
}

func hasPlaceholderInNameLine(text string) bool {
	for line := range strings.Lines(text) {
		isSuspect := strings.HasPrefix(line, "name") && strings.ContainsAny(line, "{$<%@")
		if isSuspect && namePlaceholder().MatchString(line) {
			return true
		}
	}
	return false
}
