package tomltree_test

import (
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

func TestScriptValuesAreThoseOfTheBlock(t *testing.T) {
	const block = "# /// script\n# a = '''\n# one\n#\n# ///\n#  two'''\n# ///"
	for name, text := range map[string]string{
		"alone":             block,
		"shebang":           "#!/usr/bin/env python\n# coding: latin-1\n" + block + "\nx = '\xe9'\n",
		"byte-order mark":   "\uFEFF" + block + "\n",
		"CRLF":              strings.ReplaceAll(block+"\n", "\n", "\r\n"),
		"comments after it": block + "\n#\n# more\n",
		"unclosed second":   block + "\n\n# /// script\n",
		"other type":        block + "\n\n# /// other\n# b = 1\n# ///\n",
	} {
		d := tomltree.ParseScript([]byte(text))
		n := d.Root.Get("a")
		if got := strings.ReplaceAll(n.String(), "\r", ""); got != "one\n\n///\n two" || d.Root.Len() != 1 {
			t.Fatalf("%s: got %q, %v", name, got, d.Invalid)
		}
		if d.Source != text || d.Raw(n.KeySpan) != "a" || !strings.HasSuffix(d.Raw(n.Span), "\n#  two'''") {
			t.Errorf("%s: the spans are not those of the file: %q", name, d.Raw(n.Extent()))
		}
	}
}

func TestScriptWithoutABlockIsEmpty(t *testing.T) {
	for _, text := range []string{
		"", "print(1)\n", "x = '# /// script'\n", "  # /// script\n", "# /// scripts\n# ///\n", "\xff\xfex\x00",
	} {
		d := tomltree.ParseScript([]byte(text))
		if d.Root == nil || d.Root.Len() > 0 || d.Invalid != nil || d.Script.AlmostOpening.End > 0 {
			t.Errorf("%q: got %v, %v", text, d.Invalid, d.Script)
		}
	}
}

func TestScriptNotesALineThatAlmostOpensABlock(t *testing.T) {
	for _, text := range []string{"# /// script \n# ///\n", "\n# /// script\t\r\n", "#!python\r# /// script\r# ///\r"} {
		if d := tomltree.ParseScript([]byte(text)); d.Raw(d.Script.AlmostOpening) != tomltree.OpeningLine {
			t.Errorf("%q: got %v", text, d.Script.AlmostOpening)
		}
	}
}

func TestScriptFaultsHaveTheirPlace(t *testing.T) {
	const opening = "# /// script\n"
	inUTF16 := "\xff\xfe" + strings.Join(strings.Split(opening+"# ///\n", ""), "\x00") + "\x00"
	for _, test := range []struct {
		text, want   string
		line, column int
	}{
		{"\n" + opening + "# a = 1\n", "is not closed", 2, 1},
		{"\uFEFF" + opening, "is not closed", 1, 1},
		{opening + "\n# ///\n", "line 2 does not start", 1, 1},
		{opening + "#a = 1\n# ///\n", "line 2 does not start", 1, 1},
		{opening + "# /// \n", "extra white space", 2, 1},
		{opening + "<<<<<<< HEAD\n# ///\n", "merge conflict", 2, 1},
		{opening + "# ///\n\n" + opening + "# ///\n", "only one script block", 4, 1},
		{opening + "# ///\n" + opening + "# ///\n", "only one script block", 3, 1},
		{opening + "# ///\n# /// other\n# ///\n", `go on to "# ///" on line 4`, 2, 1},
		{opening + "# pylint-deps: hold\n# ///\n", "read as TOML", 2, 1},
		{"\n" + opening + "# a = 1\n#\n# a = 2\n# ///\n", "already defined on line 3", 5, 3},
		{opening + "# é = 1\n# ///\n", "unexpected character", 2, 3},
		{opening + "# a = '\xe9'\n# ///\n", "not UTF-8", 2, 8},
		{opening + "# a = [\n# ///\n", "array is incomplete", 2, 8},
		{inUTF16, "UTF-16", 1, 1},
	} {
		d := tomltree.ParseScript([]byte(test.text))
		if d.Invalid == nil || d.Root != nil {
			t.Errorf("%q is accepted", test.text)
			continue
		}
		line, column := tomltree.NewLines(d.Source).Position(d.Invalid.Span.Start)
		if !strings.Contains(d.Invalid.Message, test.want) || line != test.line || column != test.column {
			t.Errorf("%q: got %d:%d: %v", test.text, line, column, d.Invalid)
		}
	}
}

func TestScriptEditsKeepTheMargin(t *testing.T) {
	remove := func(d *tomltree.Document, n *tomltree.Node) []tomltree.Edit { return d.Remove(n) }
	removeList := func(d *tomltree.Document, n *tomltree.Node) []tomltree.Edit { return d.Remove(n.Parent) }
	insert := func(d *tomltree.Document, n *tomltree.Node) []tomltree.Edit { return d.InsertAfter(n, "'new'") }
	splice := func(d *tomltree.Document, n *tomltree.Node) []tomltree.Edit {
		return []tomltree.Edit{d.Splice(tomltree.RefTo(n, 0), 1, 2, "z")}
	}
	for _, test := range []struct {
		change       func(*tomltree.Document, *tomltree.Node) []tomltree.Edit
		before, want string
	}{
		{remove, "# a = [\n#   'x',\n#   'y',\n# ]\n", "# a = [\n#   'y',\n# ]\n"},
		{remove, "# a = [\n# 'x',  # why\n# ]\n", "# a = [\n# # why\n# ]\n"},
		{remove, "# a = ['x'\n#\n# , 'y']\n", "# a = [\n#\n#  'y']\n"},
		{removeList, "# a = [ # why\n#   'x', # so\n# ]\n", "# # why\n# # so\n"},
		{insert, "# a = [\n#   'x'  # why\n# ]\n", "# a = [\n#   'x',  # why\n#   'new'\n# ]\n"},
		{splice, "# a = [\"\"\"\n# x\\\n#\n#   y\"\"\"]\n", "# a = [\"\"\"\n# x\\\n#\n#   z\"\"\"]\n"},
	} {
		for _, newline := range []string{"\n", "\r\n"} {
			script := func(block string) string {
				return "#!python\n" + strings.ReplaceAll("# /// script\n"+block+"# ///\n", "\n", newline)
			}
			d := tomltree.ParseScript([]byte(script(test.before)))
			for first := range d.Root.Get("a").Children() {
				if got := tomltree.Apply(d.Source, test.change(d, first)); got != script(test.want) {
					t.Errorf("got %q, want %q", got, script(test.want))
				}
				break
			}
		}
	}
}
