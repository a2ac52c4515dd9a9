package testkit

import (
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// Mutant is a project that is often wrong in an unusual way.
type Mutant struct {
	// Path is its manifest or script.
	Path string
	// Files has the text of that, and of the other files that differ from those on the disk.
	Files map[string]string
}

// Mutator draws projects for every package manager, and damages them. It changes whole
// values and lines, because a random change of bytes seldom gets past the TOML parser.
type Mutator struct {
	fixtures []string
	// neighbours has the other files of each fixture, and texts the content of all files.
	neighbours map[string][]string
	texts      map[string]string
	// lines and literals are from all fixtures.
	lines, literals []string
	literal         *regexp.Regexp
}

// NewMutator reads the fixtures.
func NewMutator(t testing.TB) *Mutator {
	m := &Mutator{
		fixtures:   Fixtures(t),
		neighbours: map[string][]string{},
		texts:      map[string]string{},
		literal:    regexp.MustCompile(`"[^"\n]*"`),
	}
	for _, fixture := range m.fixtures {
		err := filepath.WalkDir(filepath.Dir(fixture), func(path string, entry fs.DirEntry, err error) error {
			if err != nil || !entry.Type().IsRegular() || filepath.Ext(path) == ".golden" {
				return err
			}
			m.texts[path] = Read(t, path)
			if path != fixture {
				m.neighbours[fixture] = append(m.neighbours[fixture], path)
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
		m.lines = slices.AppendSeq(m.lines, strings.Lines(m.texts[fixture]))
		m.literals = append(m.literals, m.literal.FindAllString(m.texts[fixture], -1)...)
	}
	for _, all := range []*[]string{&m.lines, &m.literals} {
		slices.Sort(*all)
		*all = slices.Compact(*all)
	}
	return m
}

// Draw returns a project, and the text that its manifest had before it was damaged.
func (m *Mutator) Draw(t *rapid.T) (mutant Mutant, original string) {
	path := pickEvenly(t, m.fixtures)
	neighbours := m.neighbours[path]
	switch Pick(t, "fixture", "fixture", "fixture", "poetry", "standard", "script") {
	case "fixture":
		original = m.texts[path]
	case "poetry":
		original = Manifest(t)
	case "standard":
		original = DrawUniverse(t).Manifest()
	default:
		original = strings.TrimPrefix(DrawUniverse(t).Manifest(), "[project]\nname = \"demo\"\nversion = \"1\"\n")
		_, uvTables, _ := strings.Cut(m.texts[path], "\n[tool.uv")
		if uvTables != "" {
			original += "[tool.uv" + uvTables
		}
		path = filepath.Join(filepath.Dir(path), "script.py")
	}
	text := m.damage(t, withAnotherManager(t, original))
	if filepath.Ext(path) == ".py" {
		text, original = asScript(text), asScript(original)
	}
	text = Pick(t, "", "", "", "", "", "\ufeff") + strings.ReplaceAll(text, "\n", Pick(t, "\n", "\n", "\r\n"))
	mutant = Mutant{Path: path, Files: map[string]string{path: text}}
	if neighbours != nil && Pick(t, false, true) {
		neighbour := pickEvenly(t, neighbours)
		mutant.Files[neighbour] = m.damage(t, m.texts[neighbour])
	}
	return mutant, original
}

// withAnotherManager sometimes adds a table that hands the project to Poetry, uv or PDM.
func withAnotherManager(t *rapid.T, text string) string {
	const pdmGroups = "[tool.pdm.dev-dependencies]\ntest = [\"alpha>=1\", \"-e file:///${PROJECT_ROOT}/lib\"]"
	table := Pick(t, "", "", "", "[tool.uv]", "[tool.poetry]", "[tool.pdm]", pdmGroups)
	if strings.Contains(text, table) {
		return text
	}
	return text + "\n" + table + "\n"
}

func asScript(block string) string {
	return "# /// script\n# " + strings.ReplaceAll(block, "\n", "\n# ") + "\n# ///\nimport alpha\n"
}

// pickEvenly is [Pick] without the preference for the first items, which would starve most of a long list.
func pickEvenly[T any](t *rapid.T, choices []T) T {
	const scatter = 0x9e3779b97f4a7c15
	return choices[rapid.Uint64().Draw(t, "place")*scatter>>32%uint64(len(choices))]
}

func (m *Mutator) damage(t *rapid.T, text string) string {
	for range rapid.IntRange(0, 4).Draw(t, "changes") {
		literals := m.literal.FindAllStringIndex(text, -1)
		if literals == nil || Pick(t, false, false, true) {
			text = m.damageLine(t, text)
			continue
		}
		at := pickEvenly(t, literals)
		text = text[:at[0]] + m.damageLiteral(t, text[at[0]:at[1]]) + text[at[1]:]
	}
	return text
}

func (m *Mutator) damageLine(t *rapid.T, text string) string {
	lines := strings.SplitAfter(text, "\n")
	at := rapid.IntRange(0, len(lines)-1).Draw(t, "line")
	switch Pick(t, "delete", "repeat", "borrow") {
	case "delete":
		lines[at] = ""
	case "repeat":
		lines[at] += lines[at]
	default:
		lines[at] += pickEvenly(t, m.lines)
	}
	return strings.Join(lines, "")
}

// damageLiteral changes a string, which has its quotes.
func (m *Mutator) damageLiteral(t *rapid.T, literal string) string {
	at := Pick(t, len(literal)-1, 1, rapid.IntRange(1, len(literal)-1).Draw(t, "offset"))
	switch pickEvenly(t, []string{"insert", "insert", "cut", "extend", "borrow", "draw", "retype"}) {
	case "insert":
		return literal[:at] + pickEvenly(t, oddFragments) + literal[at:]
	case "cut":
		return Pick(t, literal[:at]+`"`, `"`+literal[at:])
	case "extend":
		stem := pickEvenly(t, []string{"", "alpha", "alpha[x]", "alpha ; os_name == 'nt'", "alpha @ https://example.com/alpha", "1"})
		return `"` + stem + pickEvenly(t, oddFragments) + `"`
	case "borrow":
		return pickEvenly(t, m.literals)
	case "draw":
		return `"` + Pick(t, Constraint(t), Marker(t), "alpha"+Specifier(t)+" ; "+Marker(t), rapid.String().Draw(t, "text")) + `"`
	}
	return pickEvenly(t, []string{`""`, "1", "true", "[]", "{}", "[[]]", "[{}]", "[" + literal + "]", "{ version = " + literal + " }", "2024-01-01"})
}

// oddFragments are in TOML's spelling.
var oddFragments = []string{
	`\n`, `\r`, `\t`, `\u0000`, `\u001b`, `\u00a0`, `\u2028`, `\\`, `\"`, " ", "é", "İ", "😀", "'", ";", ",", "||", "|", "@", "#", "%", "%zz",
	"[", "]", "[]", "[x]", "(", ")", "()", "*", ".*", ".", "..", "/", "://", ":", "-", "_", "+", "!", "=", "===", "~", "^", "<", ">=",
	"0", "99999999999999999999", "1!", ".post1", "+cpu", ".whl", "-1-cp39-abi3-any.whl", "${HOME}", "{{ name }}", " @ ", " @ file:", " and ", " or ", " in ",
	" ; extra == 'x'", " ; python_version < '0'",
}
