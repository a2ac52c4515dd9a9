package show

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/lockgraph"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

// These keep the answer short where a package has very many chains or dependents.
const (
	maxChains = 20
	maxCaps   = 10
)

// Why says what brings a package into the lock file. It is also the JSON output.
type Why struct {
	Name string `json:"name"`
	// Versions is empty if the package is not in the lock file.
	Versions   []LockedVersion `json:"versions"`
	isFiltered bool
}

// LockedVersion is one version of the package.
type LockedVersion struct {
	Version    string  `json:"version"`
	Source     string  `json:"source,omitempty"`
	Chains     []Chain `json:"chains"`
	MoreChains bool    `json:"more_chains"`
	Caps       []Cap   `json:"caps"`
	// HiddenCaps means that the lock file does not record the constraint of some dependent.
	HiddenCaps bool `json:"hidden_caps"`
	// isOwn means that it is the project itself, or a member of its workspace.
	isOwn bool
}

// Chain leads from an entry of a manifest to the package.
type Chain struct {
	List
	Steps []Step `json:"steps"`
	Condition
}

// Cap is a constraint that keeps the package from being upgraded further.
type Cap struct {
	// By names the dependent, or the list or setting of the project.
	By         string `json:"by"`
	Constraint string `json:"constraint"`
	Condition
}

// NewWhy takes a project with a lock file, and a normalized name.
func NewWhy(p *project.Project, name string, filter Filter) Why {
	v := newLockView(p, filter)
	why := Why{
		Name:       name,
		Versions:   []LockedVersion{},
		isFiltered: filter.isSet(),
	}
	for _, locked := range p.Lock.Packages(name) {
		why.Versions = append(why.Versions, v.lockedVersion(locked))
	}
	// A version that is only for other environments is of no interest, unless all are.
	isUnneeded := func(version LockedVersion) bool { return len(version.Chains) == 0 }
	if needed := slices.DeleteFunc(slices.Clone(why.Versions), isUnneeded); len(needed) > 0 && why.isFiltered {
		why.Versions = needed
	}
	return why
}

func (v lockView) lockedVersion(locked *lockfile.Package) LockedVersion {
	version := LockedVersion{
		Version: locked.Version.String(),
		Source:  sourceOf(locked),
		Chains:  []Chain{},
		Caps:    []Cap{},
		isOwn:   v.isProject(locked),
	}
	chains, hasMore := v.graph.Chains(locked, v.View, maxChains)
	version.MoreChains = hasMore
	for _, found := range chains {
		chain := Chain{List: v.listOf(found.Start()), Condition: v.conditionOf(found.When)}
		for _, l := range found.Links {
			chain.Steps = append(chain.Steps, v.stepOf(l))
		}
		version.Chains = append(version.Chains, chain)
	}
	for _, c := range lockgraph.Tightest(v.graph.Caps(locked, v.Includes)) {
		version.Caps = append(version.Caps, Cap{
			By:         project.CappedBy(c, v.isShared),
			Constraint: redact.Text(c.Constraint),
			Condition:  v.conditionOf(c.When),
		})
	}
	version.HiddenCaps = v.graph.HasHiddenCaps(locked)
	return version
}

// WriteText writes the chains of each version under the lists that they start from.
func (why Why) WriteText(w io.Writer, palette display.Palette) {
	for i, version := range why.Versions {
		if i > 0 {
			fmt.Fprintln(w)
		}
		title := strings.TrimSpace(why.Name + " " + version.Version)
		if version.Source != "" {
			title += " from " + version.Source
		}
		writeLine(w, palette, display.Bold, title)
		why.writeChains(w, palette, version)
		writeCaps(w, palette, version)
	}
}

func (why Why) writeChains(w io.Writer, palette display.Palette, version LockedVersion) {
	var previous List
	for _, chain := range version.Chains {
		if chain.List != previous {
			fmt.Fprintln(w)
			writeLine(w, palette, display.Cyan, chain.title())
			previous = chain.List
		}
		steps := make([]string, len(chain.Steps))
		for i, step := range chain.Steps {
			steps[i] = step.label()
		}
		writeLine(w, palette, display.Plain, "  "+lockgraph.Arrows(steps)+chain.after(", "))
	}
	switch {
	case version.MoreChains:
		fmt.Fprintln(w, "\nThese are the shortest of many chains. \"show --tree\" has every need.")
	case len(version.Chains) > 0:
	case version.isOwn:
		fmt.Fprintln(w, "\nIt is this project, or a member of its workspace.")
	case why.isFiltered:
		fmt.Fprintln(w, "\nIt is locked, but this project does not need it in that environment.")
	default:
		fmt.Fprintln(w, "\nIt is locked, but this project does not need it.")
	}
}

func writeCaps(w io.Writer, palette display.Palette, version LockedVersion) {
	if len(version.Chains) == 0 && len(version.Caps) == 0 {
		return
	}
	fmt.Fprintln(w)
	for _, c := range version.Caps[:min(len(version.Caps), maxCaps)] {
		writeLine(w, palette, display.Yellow, fmt.Sprintf("Capped by %s: %s%s", c.By, c.Constraint, c.after(", ")))
	}
	if more := len(version.Caps) - maxCaps; more > 0 {
		fmt.Fprintf(w, "And by %d more.\n", more)
	}
	if version.HiddenCaps {
		fmt.Fprintln(w, lockgraph.HiddenCapsNote)
	} else if len(version.Caps) == 0 {
		fmt.Fprintln(w, "Nothing caps it.")
	}
}

// label returns the step as in "alpha[fast] 1.4 (^1)". More words about it may follow the constraint.
func (s Step) label(more ...string) string {
	text := s.Name
	if s.Extras != nil {
		text += "[" + strings.Join(s.Extras, ",") + "]"
	}
	if s.Version != "" {
		text += " " + s.Version
	}
	var remarks []string
	if s.Constraint != "" && s.Constraint != "*" {
		remarks = append(remarks, s.Constraint)
	}
	if s.OverriddenBy != "" {
		remarks = append(remarks, "overridden by "+s.OverriddenBy)
	}
	if s.Unmet && s.Version == "" {
		remarks = append(remarks, "not locked")
	} else if s.Unmet {
		remarks = append(remarks, "not met")
	}
	remarks = append(remarks, more...)
	if remarks = slices.DeleteFunc(remarks, func(remark string) bool { return remark == "" }); len(remarks) > 0 {
		text += " (" + strings.Join(remarks, "; ") + ")"
	}
	return text
}

func writeLine(w io.Writer, palette display.Palette, style display.Style, text string) {
	fmt.Fprintln(w, palette.Paint(style, display.Line(text)))
}
