package testkit

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// UVCase is a generated project with the verdict of the real uv.
type UVCase struct {
	// Seed and Number decide what is generated.
	Seed   int `json:"seed"`
	Number int `json:"number"`
	// Steps names the features and faults of the project, or the edits since it was locked.
	Steps []string `json:"steps"`
	Files Files    `json:"files"`
	// Manifests are those whose errors count, the top one first.
	Manifests []string `json:"manifests"`
	// Passes says that the project locks, or that its lock is fresh.
	Passes bool `json:"passes"`
	// Message is the start of uv's error.
	Message string `json:"message,omitempty"`
	// BeforeEdits has the edited files as they were locked.
	BeforeEdits Files `json:"before_edits,omitempty"`
}

// UVJudge generates a project and asks uv about it. It returns nil for one that is of no use.
type UVJudge func(uv *UVRunner, seed, number int) (*UVCase, error)

// JudgeUVLock is the [UVJudge] that asks "uv lock".
func JudgeUVLock(uv *UVRunner, seed, number int) (*UVCase, error) {
	g := newUVGenerator(seed, number)
	if g.chance(22) {
		g.applyOneOf(uvFaults)
	}
	if !g.hasPythonRange() {
		return nil, nil
	}
	c := &UVCase{Seed: seed, Number: number, Steps: g.steps, Files: g.files()}
	result, err := uv.Run(c.Files, ".", "lock")
	if err != nil {
		return nil, fmt.Errorf("%w\n%s", err, c)
	}
	if result.TriesToBuild() {
		return nil, nil
	}
	c.Passes = result.Succeeds
	c.Message = uvErrorMessage(result.Output)
	c.Manifests = mapped(g.withRole(uvMember), (*uvManifest).path)
	for _, m := range g.withRole(uvPathPackage) {
		counts, err := uv.countsPathPackage(c.Files, m.folder, result)
		if err != nil {
			return nil, fmt.Errorf("%w\n%s", err, c)
		}
		if counts {
			c.Manifests = append(c.Manifests, m.path())
		}
	}
	return c, nil
}

// hasPythonRange reports whether the verdict is the same under every interpreter.
func (p *uvProject) hasPythonRange() bool {
	return slices.ContainsFunc(p.packages(uvMember), func(m *uvManifest) bool { return m.python != "" })
}

// countsPathPackage reports whether an error in a path package would be about the top project's verdict.
// Where that locks, the package may be unused, or have a fault that shows only when it is locked by itself.
func (r *UVRunner) countsPathPackage(files Files, folder string, top UVResult) (bool, error) {
	if !top.Succeeds {
		return true, nil
	}
	if !strings.Contains(top.Lock, `"`+folder+`" }`) {
		return false, nil
	}
	alone, err := r.Run(files, folder, "lock")
	return alone.Succeeds, err
}

// JudgeUVCheck is the [UVJudge] that locks a project, edits it and asks "uv lock --check".
func JudgeUVCheck(uv *UVRunner, seed, number int) (*UVCase, error) {
	g := newUVGenerator(seed, number)
	// These are there for the edits that take them away.
	if g.chance(35) {
		editEntry((*uvGenerator).addRedundantClause)(g)
	}
	if g.chance(35) {
		editList((*uvGenerator).splitEntry)(g)
	}
	before := g.files()
	lock, err := uv.freshLock(before)
	if err != nil || lock == "" {
		return nil, err
	}
	g.steps = nil
	if g.chance(40) {
		g.applyOneOf(uvHarmlessEdits)
	}
	g.applyOneOf(draw(g, uvHarmlessEdits, uvMeaningfulEdits))

	c := &UVCase{Seed: seed, Number: number, Steps: g.steps, Files: g.files(), Manifests: []string{g.top().path()}}
	c.Files["uv.lock"] = lock
	result, err := uv.Run(c.Files, ".", "lock", "--check")
	if err != nil {
		return nil, fmt.Errorf("%w\n%s", err, c)
	}
	if !result.Succeeds && !strings.Contains(result.Output, "needs to be updated") {
		return nil, nil
	}
	c.Passes = result.Succeeds
	c.Message = uvErrorMessage(result.Output)
	c.Files["uv.lock"] = uvLockedFiles.ReplaceAllString(lock, "")
	maps.DeleteFunc(before, func(name, text string) bool { return c.Files[name] == text })
	c.BeforeEdits = before
	return c, nil
}

// freshLock returns "" if the project does not lock, or if uv finds the lock that it has just written stale.
func (r *UVRunner) freshLock(files Files) (string, error) {
	locked, err := r.Run(files, ".", "lock")
	if err != nil || !locked.Succeeds {
		return "", err
	}
	withLock := maps.Clone(files)
	withLock["uv.lock"] = locked.Lock
	checked, err := r.Run(withLock, ".", "lock", "--check")
	if err != nil || !checked.Succeeds {
		return "", err
	}
	return locked.Lock, nil
}

var (
	uvLockedFiles = regexp.MustCompile(`(?m)^wheels = \[\n(.+,\n)+\]\n`)
	uvErrorStart  = regexp.MustCompile(`(?m)^\s*(error:|×)`)
)

func uvErrorMessage(output string) string {
	const mostLines = 8
	start := uvErrorStart.FindStringIndex(output)
	if start == nil {
		return ""
	}
	lines := strings.Split(strings.TrimSpace(output[start[0]:]), "\n")
	return strings.Join(lines[:min(len(lines), mostLines)], "\n")
}

// String shows the whole case.
func (c *UVCase) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "seed %d, number %d: %s\n", c.Seed, c.Number, strings.Join(c.Steps, "; "))
	for _, name := range slices.Backward(slices.Sorted(maps.Keys(c.Files))) {
		fmt.Fprintf(&text, "-- %s --\n%s", name, c.Files[name])
		if before, isEdited := c.BeforeEdits[name]; isEdited {
			fmt.Fprintf(&text, "-- %s, when it was locked --\n%s", name, before)
		}
	}
	fmt.Fprintf(&text, "-- uv passes it: %v --\n%s", c.Passes, c.Message)
	return text.String()
}
