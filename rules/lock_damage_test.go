package rules_test

import (
	"flag"
	"io/fs"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/rules"
)

var damagedPackages = flag.Int("damaged-packages", 2, "how many packages of each real lock file to remove and to move")

// plainLock is a lock file as another TOML parser reads it, so that the graph under test is not its own judge.
type plainLock struct {
	Package []struct {
		Name, Version string
		Source        map[string]any
		// Dependencies is a table in poetry.lock, and an array in uv.lock.
		Dependencies any
	}
}

// alwaysNeeded maps each package that is needed without any marker or extra to the constraints on it that are recorded.
// It leaves out the packages that are locked in several versions, and those that only they need.
func (l plainLock) alwaysNeeded(start map[string][]string) map[string][]string {
	positions := map[string][]int{}
	for i, locked := range l.Package {
		name := pkgname.Normalize(locked.Name)
		positions[name] = append(positions[name], i)
	}
	needed := map[string][]string{}
	var visit func(name string, constraints ...string)
	visit = func(name string, constraints ...string) {
		if len(positions[name]) != 1 {
			return
		}
		_, isKnown := needed[name]
		needed[name] = append(needed[name], constraints...)
		if isKnown {
			return
		}
		switch dependencies := l.Package[positions[name][0]].Dependencies.(type) {
		case map[string]any:
			for other, value := range dependencies {
				if constraint, isPlain := value.(string); isPlain {
					visit(pkgname.Normalize(other), constraint)
				}
			}
		case []any:
			for _, value := range dependencies {
				if table := value.(map[string]any); table["marker"] == nil {
					visit(table["name"].(string))
				}
			}
		}
	}
	for name, constraints := range start {
		visit(name, constraints...)
	}
	return needed
}

// versionOutside returns a version that one of the constraints plainly does not allow, or "".
func versionOutside(constraints []string) string {
	for _, text := range constraints {
		switch {
		case strings.Contains(text, "|"):
		case strings.ContainsAny(text, "<^~") || strings.HasPrefix(text, "=="):
			return "99999.0"
		case strings.HasPrefix(text, ">") && strings.ContainsAny(strings.Split(text, ",")[0], "123456789"):
			return "0.0.0.0.1"
		}
	}
	return ""
}

func freshLocks(t *testing.T, dir string) []*project.Project {
	var projects []*project.Project
	err := filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if name := filepath.Base(path); name != "poetry.lock" && name != "uv.lock" {
			return err
		}
		manifestPath := filepath.Join(filepath.Dir(path), "pyproject.toml")
		p, err := manager.NewLoader(fsys.Disk{}).Open(testkit.Parse(t, manifestPath, testkit.Read(t, manifestPath)))
		if p.LockIsFresh() && p.LockPath() == path {
			projects = append(projects, p)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return projects
}

func mismatchesWith(t *testing.T, p *project.Project, lock string) []rules.Finding {
	linter := rules.NewLinter(fsys.Overlay(fsys.Disk{}, map[string]string{fsys.Absolute(p.LockPath()): lock}))
	findings, err := linter.Lint(p.Manifest, rules.Options{Select: []string{"lock-mismatch"}})
	if err != nil {
		t.Fatal(err)
	}
	return slices.DeleteFunc(findings, func(f rules.Finding) bool { return f.Severity == rules.Note })
}

func TestDamageToRealLocksIsReported(t *testing.T) {
	for _, corpus := range []string{"corpus", "uv-corpus"} {
		t.Run(corpus, func(t *testing.T) {
			t.Parallel()
			random, damaged := rand.New(rand.NewPCG(14, 1)), 0
			projects := freshLocks(t, testkit.Shared(t, corpus))
			for _, p := range projects {
				damaged += checkDamage(t, p, random)
			}
			t.Logf("%d damaged copies of %d lock files", damaged, len(projects))
			if damaged < 2*len(projects) {
				t.Errorf("too few were damaged")
			}
		})
	}
}

// checkDamage returns how many damaged copies it made.
func checkDamage(t *testing.T, p *project.Project, random *rand.Rand) (damaged int) {
	var lock plainLock
	if _, err := toml.Decode(p.Lock.Source, &lock); err != nil {
		t.Fatal(err)
	}
	if found := mismatchesWith(t, p, p.Lock.Source); len(found) > 0 {
		t.Errorf("%s is sound, but: %s", p.LockPath(), found[0].Message)
	}
	start := map[string][]string{}
	for _, d := range p.Dependencies {
		if d.Entry.Restrictions == nil && d.Group.Kind == project.Main {
			start[d.Package] = nil
		}
	}
	needed := lock.alwaysNeeded(start)
	const header = "[[package]]\n"
	blocks := strings.Split(strings.ReplaceAll(p.Lock.Source, "\r\n", "\n"), header)
	tried := 0
	for _, i := range random.Perm(len(lock.Package)) {
		locked := lock.Package[i]
		name := pkgname.Normalize(locked.Name)
		constraints, isNeeded := needed[name]
		if !isNeeded || tried == *damagedPackages || p.IsLockedWith(name) || slices.Contains(p.Lock.Omitted, name) {
			continue
		}
		tried++
		expect := func(what, block string) {
			damaged++
			text := strings.Join(blocks[:i+1], header) + block
			for _, later := range blocks[i+2:] {
				text += header + later
			}
			namesIt := func(f rules.Finding) bool { return strings.Contains(pkgname.Normalize(f.Message), name) }
			if !slices.ContainsFunc(mismatchesWith(t, p, text), namesIt) {
				t.Errorf("%s: %s %s, which is not reported", p.LockPath(), name, what)
			}
		}
		own, rest := splitAtEndOfPackages(blocks[i+1])
		expect("is removed", rest)
		if outside := versionOutside(constraints); outside != "" { // its files go along, as in a merge
			expect("is out of range", header+strings.ReplaceAll(own, locked.Version, outside)+rest)
		} else if locked.Source["registry"] != nil { // uv.lock has no ranges, but the files show the version
			expect("is moved", header+strings.Replace(own, `version = "`+locked.Version, `version = "99999.0`, 1)+rest)
		}
	}
	return damaged
}

// splitAtEndOfPackages separates the last package of a poetry.lock from the tables after it.
func splitAtEndOfPackages(block string) (own, rest string) {
	for _, header := range []string{"\n[extras]\n", "\n[metadata]\n"} {
		if at := strings.Index(block, header); at >= 0 {
			return block[:at], block[at:]
		}
	}
	return block, ""
}
