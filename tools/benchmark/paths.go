package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
)

const (
	chainLength = 500
	// chainLinks is on how many of the packages before it each one depends.
	chainLinks = 3
)

// chainForm is one way to write a package with dependencies by path.
type chainForm struct {
	name string
	// template takes the package's number, its requirements and its sources.
	template string
	// requirement and source take the number of the package that is depended on.
	requirement, source string
}

const standardChainPackage = `[project]
name = "package-%d"
version = "1.0"
requires-python = ">=3.10"
dependencies = [
  "click>=8.1",
  "httpx>=0.25,<1",
  "colorama>=0.4; sys_platform == 'win32'",
%s]

[dependency-groups]
dev = ["pytest>=8"]
`

var chainForms = []chainForm{
	{
		name: "Poetry's tables",
		template: `[tool.poetry]
name = "package-%d"
version = "1.0"

[tool.poetry.group.dev.dependencies]
pytest = "^8"

[tool.poetry.dependencies]
python = "^3.10"
click = "^8.1"
httpx = ">=0.25,<1"
colorama = { version = "^0.4", markers = "sys_platform == 'win32'" }
%s%s`,
		source: "package-%[1]d = { path = \"../package-%[1]d\", develop = true }\n",
	},
	{
		name:        "[project] with Poetry",
		template:    standardChainPackage + "\n[tool.poetry]\n%s",
		requirement: "  \"package-%[1]d @ ../package-%[1]d\",\n",
	},
	{
		name:        "uv's sources",
		template:    standardChainPackage + "\n[tool.uv.sources]\n%s",
		requirement: "  \"package-%d\",\n",
		source:      "package-%[1]d = { path = \"../package-%[1]d\", editable = true }\n",
	},
}

// pathChains times packages that each reach all earlier ones. The target is a ratio of at most 10.
func (b bench) pathChains() {
	for i, form := range chainForms {
		row := fmt.Sprintf("paths: %d packages, in %s", chainLength, form.name)
		if !b.wants(row) {
			continue
		}
		linked := form.writeAll(filepath.Join(b.dir, fmt.Sprint("linked-", i)), chainLinks)
		unrelated := form.writeAll(filepath.Join(b.dir, fmt.Sprint("unrelated-", i)), 0)
		mustSucceed(exec.Command(b.program, "lint", linked, unrelated))
		b.compare(row, 5, b.lint(linked), "unrelated ones", b.lint(unrelated))
	}
}

func (f chainForm) writeAll(dir string, links int) string {
	for i := range chainLength {
		forEachLink := func(format string) string {
			if format == "" {
				return ""
			}
			return repeat(min(links, i), "", func(back int) string { return fmt.Sprintf(format, i-1-back) })
		}
		text := fmt.Sprintf(f.template, i, forEachLink(f.requirement), forEachLink(f.source))
		write(filepath.Join(dir, fmt.Sprint("package-", i), "pyproject.toml"), text)
	}
	return dir
}
