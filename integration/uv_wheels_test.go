package integration_test

import (
	"archive/zip"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestUVFailsOnExactlyTheWheelsWithErrors(t *testing.T) {
	uv := testkit.StartUV(t, testkit.UVIndex())
	for _, tags := range []string{"py2-none-any", "py313-none-any", "cp310-cp310-win_amd64", "cp313-cp313-win_amd64", "cp313-abi3-win_amd64"} {
		name := "alpha-1.0-" + tags + ".whl"
		wheel := emptyWheel(t, tags)
		for _, pythons := range []string{">=3.10", ">=3.11,<3.13"} {
			for _, list := range []string{
				`dependencies = ["alpha"]`,
				`dependencies = ["alpha; python_version < '3.12'"]`,
				`dependencies = ["alpha; python_version >= '3.11'"]`,
				`dependencies = ["alpha; python_full_version >= '3.11.2' and sys_platform == 'linux'"]`,
				`optional-dependencies.fast = ["alpha; python_version >= '3.11'"]`,
				"[dependency-groups]\ndev = [\"alpha; python_version >= '3.12'\"]",
			} {
				const format = "[project]\nname = 'demo'\nversion = '1'\nrequires-python = %q\n%s\n[tool.uv.sources]\nalpha.path = %q\n"
				files := testkit.Files{"pyproject.toml": fmt.Sprintf(format, pythons, list, name), name: wheel}
				result, err := uv.Run(files, ".", "lock")
				if err != nil {
					t.Fatal(err)
				}
				if findings := lintFiles(t, files, "pyproject.toml"); slices.ContainsFunc(findings, isError) == result.Succeeds {
					t.Errorf("uv locks it: %v\n%s%s%s", result.Succeeds, result.Output, files["pyproject.toml"], describeFindings(findings))
				}
			}
		}
	}
}

func emptyWheel(t *testing.T, tags string) string {
	var content strings.Builder
	archive := zip.NewWriter(&content)
	for name, text := range map[string]string{
		"METADATA": "Metadata-Version: 2.1\nName: alpha\nVersion: 1.0\n",
		"WHEEL":    "Wheel-Version: 1.0\nTag: " + tags + "\n",
		"RECORD":   "",
	} {
		file, err := archive.Create("alpha-1.0.dist-info/" + name)
		if err == nil {
			_, err = io.WriteString(file, text)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return content.String()
}
