package tomltree_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestConformanceSuite(t *testing.T) {
	dir := testkit.Shared(t, "toml-test")
	for _, version := range []string{"1.0.0", "1.1.0"} {
		list, err := os.ReadFile(filepath.Join(dir, "files-toml-"+version))
		if err != nil {
			t.Fatal(err)
		}
		for name := range strings.FieldsSeq(string(list)) {
			if !strings.HasSuffix(name, ".toml") {
				continue
			}
			data, err := os.ReadFile(filepath.Join(dir, name))
			if err != nil {
				t.Fatal(err)
			}
			d := tomltree.Parse(data)
			valid := d.Invalid == nil && d.Encoding == nil && (version == "1.1.0" || d.Newer == nil)
			if want := strings.HasPrefix(name, "valid/") && !strings.Contains(name, "utf8-bom"); valid != want {
				t.Errorf("TOML %s, %s: valid is %v (%v, %v)", version, name, valid, d.Invalid, d.Newer)
			}
		}
	}
}

func TestErrorsNameTheCause(t *testing.T) {
	for source, cause := range map[string]string{
		"\ufeffa = 1":                          "byte-order mark",
		"\xff\xfea\x00=\x001\x00":              "UTF-16",
		"\x00a\x00=\x001":                      "UTF-16",
		"\xff\xfe\x00\x00a\x00\x00\x00":        "UTF-32",
		"a = 'caf\xe9'":                        "Windows-1252",
		"a = “1”":                              "curly quote",
		"a = \"1”\n":                           "curly quote",
		"a\u00a0= 1":                           "no-break space",
		"a = 1\rb = 2\r":                       "carriage return",
		"a = 1\n<<<<<<< HEAD\nb = 1\n":         "merge conflict",
		"a = 1\n\n'a' = 2":                     `duplicate key "a", which is already defined on line 1`,
		"a = 1979-02-30":                       "not a valid date",
		"a = " + strings.Repeat("[", 1e6):      "limit of 64",
		strings.Repeat("a.", 1e5) + "a = true": "limit of 64",
	} {
		d := tomltree.Parse([]byte(source))
		fault := d.Invalid
		if fault == nil {
			fault = d.Encoding
		}
		if fault == nil || !strings.Contains(fault.Message, cause) {
			t.Errorf("%.30q: got %v, want %q", source, fault, cause)
		}
	}
}

func TestPositionsCountCharacters(t *testing.T) {
	long := strings.Repeat("é", 700)
	source := "a\r\n" + long + "x\n"
	if line, column := tomltree.NewLines(source).Position(strings.Index(source, "x")); line != 2 || column != 701 {
		t.Fatalf("got %d:%d, want 2:701", line, column)
	}
}

func TestEdits(t *testing.T) {
	type edit func(d *tomltree.Document, a *tomltree.Node) []tomltree.Edit
	item := func(n *tomltree.Node, text string) (found *tomltree.Node) {
		n.Walk(func(n *tomltree.Node) {
			if n.Text == text {
				found = n
			}
		})
		return found
	}
	removeA := func(d *tomltree.Document, a *tomltree.Node) []tomltree.Edit { return d.Remove(a) }
	removeX := func(d *tomltree.Document, a *tomltree.Node) []tomltree.Edit { return d.Remove(item(a, "x")) }
	afterX := func(d *tomltree.Document, a *tomltree.Node) []tomltree.Edit {
		return d.InsertAfter(item(a, "x"), "'y'")
	}
	set := func(d *tomltree.Document, a *tomltree.Node) []tomltree.Edit { return d.SetString(a, "k", "'v'") }
	splice := func(d *tomltree.Document, a *tomltree.Node) []tomltree.Edit {
		return []tomltree.Edit{d.Splice(tomltree.RefTo(a, 2), 1, 2, "Z")}
	}
	rename := func(d *tomltree.Document, a *tomltree.Node) []tomltree.Edit {
		edits, _ := d.Rename(a.Get("b"), "d.e")
		return edits
	}
	for _, test := range []struct {
		edit         edit
		source, want string
	}{
		{removeA, "a = 1\r\nb = 2\r\n", "b = 2\r\n"},
		{removeA, "b = 2\na = 1", "b = 2"},
		{removeA, "b = 2\n[a]\nx = 1\ny = 2", "b = 2"},
		{removeA, "  a = 1  # why\n", "  # why\n"},
		{removeA, "a = [\n 1, # one\n]\nb = 2\n", "# one\nb = 2\n"},
		{removeA, "[[a]]\nx = 1\n[b]\n", "[b]\n"},
		{removeX, "a = ['x', 'y']", "a = ['y']"},
		{removeX, "a = { v = 'y', w = 'x' }", "a = { v = 'y' }"},
		{removeX, "a = [\n  'x',\n  'y',\n]", "a = [\n  'y',\n]"},
		{afterX, "a = ['x']", "a = ['x', 'y']"},
		{afterX, "a = [\n  'x' # c\n]", "a = [\n  'x', # c\n  'y'\n]"},
		{set, `a = "1"`, `a = { version = "1", k = "'v'" }`},
		{set, "a.x = '1' # c\r\nb = 1", "a.x = '1' # c\r\na.k = '\"v\"'\r\nb = 1"},
		{set, "[a]\nk = \"\"", "[a]\nk = \"'v'\""},
		{splice, `a = "\u00e9\tb\"c"`, `a = "\u00e9\tZ\"c"`},
		{splice, "a = \"\"\"\nabc\\\n  de\"\"\"", "a = \"\"\"\nabc\\\n  Ze\"\"\""},
		{rename, "[a.b]\nx.y = 1\n[[a.b.z]]\n", "[a.d.e]\nx.y = 1\n[[a.d.e.z]]\n"},
		{rename, "a.b.x = 1\na.b.y = 2\n", "a.d.e.x = 1\na.d.e.y = 2\n"},
	} {
		d := tomltree.Parse([]byte(test.source))
		if got := tomltree.Apply(test.source, test.edit(d, d.Root.Get("a"))); got != test.want {
			t.Errorf("%q\n got %q\nwant %q", test.source, got, test.want)
		}
	}
}
