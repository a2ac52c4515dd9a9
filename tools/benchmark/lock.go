package main

import (
	"crypto/sha256"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/model/manager/poetry"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

const typicalLockSize = 400 << 10

// locks times what a lock file adds to a run, and why on a graph with very many paths.
func (b bench) locks() {
	plain := write(filepath.Join(b.dir, "plain", "pyproject.toml"), typical)
	locked, tenfold := b.lockedManifest(typicalLockSize), b.lockedManifest(10*typicalLockSize)
	mustSucceed(exec.Command(b.program, "lint", "--fail-on", "note", locked, tenfold))
	b.compare("lock: 400 KB", 501, b.lint(locked), "no lock file", b.lint(plain))
	b.compare("lock: 4 MB", 101, b.lint(tenfold), "400 KB", b.lint(locked))
	if row := "lock: why on 4 MB"; b.wants(row) {
		why := []string{b.program, "why", "last", tenfold}
		mustSucceed(exec.Command(why[0], why[1:]...))
		b.compare(row, 11, why, "lint", b.lint(tenfold))
	}
}

// lockedManifest writes the typical manifest with a fresh lock file of about that size, and returns its path.
func (b bench) lockedManifest(size int) string {
	dir := filepath.Join(b.dir, fmt.Sprint("locked-", size))
	write(filepath.Join(dir, "poetry.lock"), freshLock(size))
	return write(filepath.Join(dir, "pyproject.toml"), typical)
}

// freshLock is mostly hashes, as a real one is. Each package needs three later ones, so the number of paths
// is exponential. One has only wheels, as pywin32 does.
func freshLock(size int) string {
	const bytesPerPackage = 3100
	m := must(manifest.Parse("", []byte(typical)))
	var names, versions, details []string
	for _, list := range m.Lists {
		for _, e := range list.Entries {
			if e.Version != nil && e.List.Table != manifest.BuildRequires {
				names = append(names, e.Package)
				details = append(details, detailsOf(e))
				versions = append(versions, e.Version.Parsed.Clauses()[0].Version.String())
			}
		}
	}
	direct := len(names)
	for i := direct; i < size/bytesPerPackage; i++ {
		names = append(names, fmt.Sprint("indirect-", i))
		versions = append(versions, fmt.Sprintf("%d.5", 1+i%30))
		details = append(details, allGroups)
	}
	names[len(names)-1] = "last"
	var text strings.Builder
	for i, name := range names {
		writeLockedPackage(&text, name, versions[i], details[i])
		text.WriteString("\n[package.dependencies]\n")
		first := max(i+1, direct)
		for other := first; other < min(first+3, len(names)); other++ {
			fmt.Fprintf(&text, "%s = \">=%d.%d,<99\"\n", names[other], 1+other%30, i%4)
		}
		if i%10 == 0 {
			text.WriteString(`windows-only = {version = "*", markers = "sys_platform == \"win32\""}` + "\n")
		}
		text.WriteString("\n[package.extras]\ntoml = [\"pytest (>=7)\", \"coverage[toml]\"]\n")
	}
	text.WriteString("\n[[package]]\nname = \"windows-only\"\nversion = \"1\"\n" +
		allGroups + "markers = \"sys_platform == 'win32'\"\n" +
		"files = [\n    {file = \"windows_only-1-cp39-abi3-win_amd64.whl\", hash = \"sha256:0\"},\n]\n")
	hash := poetry.ContentHash(tomltree.DocumentOf(m).Root)
	return fmt.Sprintf("%s\n[metadata]\nlock-version = \"2.1\"\ncontent-hash = %q\n", text.String(), hash)
}

const allGroups = `groups = ["main", "dev", "docs"]` + "\n"

// detailsOf returns the lines that say where the package of an entry is installed.
func detailsOf(e *manifest.Entry) string {
	text := fmt.Sprintf("groups = [%q]\n", project.GroupOf(e.List).Name)
	if !e.When.IsAlways() {
		text += fmt.Sprintf("markers = %q\n", e.When)
	}
	return text
}

func writeLockedPackage(text *strings.Builder, name, version, details string) {
	fmt.Fprintf(text, "\n[[package]]\nname = %q\nversion = %q\ndescription = \"One of the packages that are locked\"\n"+
		"optional = false\npython-versions = \">=3.9\"\n%sfiles = [\n", name, version, details)
	const wheels = 18
	for i := range wheels + 1 {
		end := fmt.Sprintf("-cp3%d-cp3%[1]d-manylinux_2_17_x86_64.whl", i)
		if i == wheels {
			end = ".tar.gz"
		}
		file := name + "-" + version + end
		fmt.Fprintf(text, "    {file = %q, hash = \"sha256:%x\"},\n", file, sha256.Sum256([]byte(file)))
	}
	text.WriteString("]\n")
}
