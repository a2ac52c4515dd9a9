package main

import (
	"crypto/sha256"
	_ "embed"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/model/manager/poetry"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

//go:embed typical.toml
var typical string

const header = "[tool.poetry.dependencies]\npython = \">=3.9\"\n"

func repeat(count int, separator string, item func(i int) string) string {
	items := make([]string, count)
	for i := range items {
		items[i] = item(i)
	}
	return strings.Join(items, separator)
}

func dependencies(count int) string {
	return header + repeat(count, "\n", func(i int) string { return fmt.Sprintf(`p%d = ">=1.%d,<2"`, i, i) })
}

func array(count int, entry func(i int) string) string {
	return header + "alpha = [\n" + repeat(count, ",\n", entry) + "\n]\n"
}

func disjointArray(count int) string {
	return array(count, func(i int) string {
		return fmt.Sprintf(`{ version = "^%d", python = ">=3.9.%d,<3.9.%d" }`, i+1, i, i+1)
	})
}

func overlappingArray(count int) string {
	return array(count, func(i int) string { return fmt.Sprintf(`{ version = ">=1.%d", python = ">=3.9.%d" }`, i, i) })
}

// freshLock returns a lock of about 400 KB for the typical manifest, mostly hashes as in a real one.
func freshLock() string {
	m := must(manifest.Parse("", []byte(typical)))
	var text strings.Builder
	add := func(name, version string) {
		fmt.Fprintf(&text, "\n[[package]]\nname = %q\nversion = %q\ndescription = \"One of the packages that are locked\"\n"+
			"optional = false\npython-versions = \">=3.9\"\ngroups = [\"main\"]\nfiles = [\n", name, version)
		for i := range 21 {
			fmt.Fprintf(&text, "    {file = \"%s-%s-cp3%d-cp3%[3]d-manylinux_2_17_x86_64.whl\", hash = \"sha256:%x\"},\n", name, version, i, sha256.Sum256([]byte{byte(i)}))
		}
		text.WriteString("]\n\n[package.dependencies]\nidna = \">=2.8\"\n\n[package.extras]\ntoml = [\"tomli (>=1)\"]\n")
	}
	for _, list := range m.Lists {
		for _, e := range list.Entries {
			if e.Version != nil {
				add(e.Package, e.Version.Parsed.Clauses()[0].Version.String())
			}
		}
	}
	for i := 0; text.Len() < 400<<10; i++ {
		add(fmt.Sprint("indirect-", i), "1.0")
	}
	return fmt.Sprintf("%s\n[metadata]\nlock-version = \"2.1\"\ncontent-hash = %q\n", text.String(), poetry.ContentHash(tomltree.DocumentOf(m).Root))
}

func write(path, text string) string {
	check(os.MkdirAll(filepath.Dir(path), 0o755))
	check(os.WriteFile(path, []byte(text), 0o644))
	return path
}

// tree makes so many typical manifests, each with a name and versions of its own.
func tree(dir string, count int) string {
	for i := range count {
		text := strings.NewReplacer(`"demo"`, fmt.Sprintf(`"demo%d"`, i), `.7"`, fmt.Sprintf(`.%d"`, i)).Replace(typical)
		write(filepath.Join(dir, fmt.Sprint(i/100), fmt.Sprint(i), "pyproject.toml"), text)
	}
	return dir
}
