package rules_test

import (
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

// checkUnderlined takes a file in which « and » enclose the span of its only finding about invalid syntax.
func checkUnderlined(t *testing.T, path, marked string) {
	t.Helper()
	text := strings.NewReplacer("«", "", "»", "").Replace(marked)
	m, err := manifest.Parse(path, []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	options := rules.Options{Select: []string{"invalid-requirement", "invalid-constraint", "invalid-marker"}}
	findings, err := rules.NewLinter(fsys.Nowhere{}).Lint(m, options)
	if err != nil || len(findings) != 1 {
		t.Errorf("%s\ngot %v and the error %v, want one finding", text, findings, err)
		return
	}
	at := findings[0].Span
	if got := text[:at.Start] + "«" + text[at.Start:at.End] + "»" + text[at.End:]; got != marked {
		t.Errorf("%s\ngot:\n%s\nwant:\n%s", findings[0].Message, got, marked)
	}
}

func inList(requirement string) string {
	return "[project]\nname = \"demo\"\ndependencies = [" + requirement + "]\n"
}

func TestTheWrongPartOfARequirementIsUnderlined(t *testing.T) {
	for _, requirement := range []string{
		`"alpha«^»1.2"`,
		`"alpha >=1, «=>»2; os_name == 'nt'"`,
		`"alpha>=1 «<»2"`,
		`"alpha>=1 «||» <2"`,
		`"alpha «1.2»"`,
		`"alpha==«latest»"`,
		`"alpha~=«1»"`,
		`"alpha>=1«.*»"`,
		`"alpha«>=»"`,
		`"alpha«>=» ; os_name == 'nt'"`,
		`"alpha (>=«1.2»"`,
		`"alpha[«fast» "`,
		`"alpha[fast «slow»]"`,
		`"«alpha-»>=1"`,
		`"«>=»1"`,
		`«""»`,
		`"alpha«≥»1"`,
		`"alpha«\u00a0»>=1"`,
		`"  alpha«\u000b»>=1"`,
		`"alpha>=1«\n»"`,
		`"alpha>=1 «# why»"`,
		`"«-e» ./alpha"`,
		`«"https://example.com/alpha.zip"»`,
		`"alpha @ https://example.com/a.zip«;» os_name == 'nt'"`,
		`"alpha @ https://example.com/a« »b/c.zip"`,
		`"alpha«;»"`,
		`"alpha; «os_nam» == 'nt'"`,
		`"alpha; os_name «=» 'nt'"`,
		`"alpha; os_name == «nt»"`,
		`"alpha; os_name == «'nt and more»"`,
		`"alpha; os_name == 'nt' «&&» extra == 'a'"`,
		`"alpha; os_name == 'nt' «and»"`,
		`"alpha; (os_name == «'n t'»"`,
		`"alpha; extra == 'a' or «os_name === 'posix'»"`,
		// The span is in the text as it is written.
		`"\u0061lpha; os_name == \"nt\" or extra == «n\u0074»"`,
		`'alpha; os_name == "\t" «&» a'`,
		"\"\"\"\nalpha >=1, \\\n    «=>»2\"\"\"",
		"\"\"\"\r\nalpha >=1, \\\r\n    «=>»\\\r\n  2\"\"\"",
		"'''\nalpha«\n»>=1'''",
	} {
		checkUnderlined(t, "pyproject.toml", inList(requirement))
	}
}

func TestWhatOnlyTheManagerRejectsIsUnderlined(t *testing.T) {
	for _, requirement := range []string{`"alpha>=1,«===»2"`, `"alpha>=1«,» ; os_name == 'nt'"`, `"alpha «()»"`} {
		checkUnderlined(t, "pyproject.toml", inList(requirement)+"[tool.poetry]\n")
	}
	checkUnderlined(t, "pyproject.toml", inList(`"alpha @ «https://example.com/a» ; os_name == 'nt'"`)+"[tool.uv]\n")
	checkUnderlined(t, "pyproject.toml", inList("")+"[tool.uv]\nconstraint-dependencies = [\"alpha«^»1\"]\n")
}

func TestTheWrongPartOfAConstraintOrMarkerIsUnderlined(t *testing.T) {
	for _, entry := range []string{
		`"^1 || «=>»2"`,
		`"1.«x»"`,
		`">=1,«,»<2"`,
		`«"https://example.com/alpha.zip"»`,
		`«" "»`,
		`{ version = "^1", python = ">=«three»" }`,
		`{ version = "^1", platform = "linux «darwin»" }`,
		`{ version = "^1", markers = "os_name == 'nt' or «system» == 'a'" }`,
	} {
		checkUnderlined(t, "pyproject.toml", "[tool.poetry.dependencies]\nalpha = "+entry+"\n")
	}
	checkUnderlined(t, "pyproject.toml", "[project]\nrequires-python = \">=3.9,«^»3.10\"\n")
}

func TestTheWrongPartIsUnderlinedInAScript(t *testing.T) {
	for _, requirement := range []string{`"alpha«^»1"`, "\"\"\"\n# alpha>=1,\\\n#   «=>»2\"\"\""} {
		checkUnderlined(t, "run.py", "import os\n# /// script\n# dependencies = [\n#   "+requirement+",\n# ]\n# ///\n")
	}
}
