package testkit

import (
	"fmt"
	"strings"

	"pgregory.net/rapid"

	"github.com/pylint-deps/pylint-deps/manifest"
)

// Manifest draws a valid manifest in varied TOML spellings, with comments and either line end.
func Manifest(t *rapid.T) string {
	quote := func(text string) string {
		if strings.Contains(text, "'") {
			return Pick(t, `"`+text+`"`, "'"+strings.ReplaceAll(text, "'", `"`)+"'", `"`+strings.ReplaceAll(text, "'", `\"`)+`"`)
		}
		return Pick(t, `"`+text+`"`, "'"+text+"'", `"""`+text+`"""`, "'''\n"+text+"'''", fmt.Sprintf(`"\u%04x%s"`, text[0], text[1:]))
	}
	comment := func() string { return Pick(t, "", "", "  # kept >= 1", " #é") }
	pairs := func() []string {
		pairs := []string{"version = " + quote(Constraint(t))}
		switch Pick(t, 0, 1, 2) {
		case 1:
			pairs = append(pairs, "python = "+quote(Pick(t, "<3.11", ">= 3.11", "3.10", ">=3.10, <3.12", "~3.9|^3.12", "<=3.10", ">=3.7")))
		case 2:
			pairs = append(pairs, "markers = "+quote(Marker(t)))
		}
		return pairs
	}
	inline := func() string { return "{ " + strings.Join(pairs(), ", ") + " }" }

	var lines, sections []string
	if Pick(t, false, true) {
		lines = append(lines, "[dependency-groups]"+comment(), "test = ["+comment())
		for range rapid.IntRange(1, 3).Draw(t, "requirements") {
			requirement := fmt.Sprintf(Pick(t, "%s%s", "%s %s", "%s[x] (%s)", "%s%s ; os_name == 'nt'"), Pick(t, "a", "zeta"), Specifier(t))
			lines = append(lines, "\t"+quote(requirement)+","+comment())
		}
		lines = append(lines, "]")
	}
	lines = append(lines, "[tool.poetry.dependencies]", "python = "+quote(Pick(t, "^3.9", ">= 3.9, < 3.14")))
	for _, name := range []string{"a", "b", `"c.d"`}[:rapid.IntRange(1, 3).Draw(t, "dependencies")] {
		switch Pick(t, "string", "inline", "array", "dotted", "section", "sections") {
		case "string":
			lines = append(lines, name+Pick(t, " = ", "=")+quote(Constraint(t))+comment())
		case "inline":
			lines = append(lines, name+" = "+inline()+comment())
		case "array":
			lines = append(lines, name+" = ["+comment(), "  "+inline()+","+comment(), "  "+inline()+Pick(t, "", ",")+comment(), "]")
		case "dotted":
			for _, pair := range pairs() {
				lines = append(lines, name+"."+pair+comment())
			}
		case "section":
			sections = append(sections, "[tool.poetry.dependencies."+name+"]"+comment())
			sections = append(sections, pairs()...)
		default:
			for range 2 {
				sections = append(sections, "[[tool.poetry.dependencies."+name+"]]")
				sections = append(sections, pairs()...)
			}
		}
	}
	text := strings.Join(append(lines, sections...), "\n") + Pick(t, "\n", "")
	return strings.ReplaceAll(text, "\n", Pick(t, "\n", "\r\n"))
}

// T is what a test and a property have in common.
type T interface {
	Fatal(args ...any)
	Fatalf(format string, args ...any)
}

// Parse reads text as the manifest at path.
func Parse(t T, path, text string) *manifest.Manifest {
	m, err := manifest.Parse(path, []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}
