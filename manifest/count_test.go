package manifest_test

import (
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/manifest"
)

func TestTooManyValuesAreRefused(t *testing.T) {
	numbers := "a = [" + strings.Repeat("1,", 500_000) + "]\n"
	for path, text := range map[string]string{
		"plain.toml":        "\n" + numbers,
		"after-quotes.toml": `b = ['\', "", "\\", """c"""", '''#'''] ` + "\n" + numbers,
		"script.py":         "# /// script\n# " + numbers + "# ///\n",
	} {
		_, err := manifest.Parse(path, []byte(text))
		if err == nil || !strings.Contains(err.Error(), "line 2: it has more than the limit of about 500000 values") {
			t.Errorf("%s: got the error %v", path, err)
		}
	}
}

func TestPunctuationInTextIsNoValue(t *testing.T) {
	commas := strings.Repeat(",", 600_000)
	for _, form := range []string{`# @`, `a = "\"@"`, `a = '@'`, "a = \"\"\"\n\"@\"\"\"", `a = '''a'@'''`} {
		m, err := manifest.Parse("pyproject.toml", []byte(strings.Replace(form, "@", commas, 1)))
		if err != nil || m.Problems != nil {
			t.Errorf("%s: got the error %v, or a problem", form, err)
		}
	}
}
