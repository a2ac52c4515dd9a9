// Package trait describes a rule to the fixer, the reports and the baseline, so that none of them names a rule.
package trait

// Set is what a rule declares about itself. The zero value suits most rules.
type Set struct {
	// FixStage says when the rule's unsafe fixes are applied.
	FixStage Stage
	// FixMayChange is all that the rule's unsafe fixes may change about the package that a finding names.
	FixMayChange Changes
	// Role keeps one mistake from giving several findings.
	Role Role
	// FixesEncoding means that the fix converts the file's bytes, so its edits have no line and column.
	FixesEncoding bool
	// JudgesLock means that the findings are about the lock file, which any change of meaning makes stale.
	JudgesLock bool
	// ReadsOtherFiles means that the findings depend on files other than the manifest.
	ReadsOtherFiles bool
	// IsAboutSpelling means that a file can have very many of its notes, which the text output shows as one.
	IsAboutSpelling bool
	// NeedsResolver means that the rule finds nothing unless the indexes are asked.
	NeedsResolver bool
	// Marks is what the findings say about the text that they underline.
	Marks Mark
}

// Mark is a property of text that an editor can show.
type Mark uint8

// The marks.
const (
	Unnecessary Mark = iota + 1 // it has no effect
	Deprecated                  // its tool will stop reading it
)

// Role says how a rule's findings relate to those of others about the same package.
type Role uint8

// The roles.
const (
	// Cause is for a rule which finds that an entry does not apply where it appears to.
	Cause Role = iota + 1
	// Consequence is for a rule about where entries apply. Its advice would keep a Cause, so it waits for that to go.
	Consequence
)

// Changes is a set of ways in which a fix can change what a manifest asks of a package.
type Changes uint8

// The changes.
const (
	Versions Changes = 1 << iota // other versions are allowed
	Origin                       // it comes from another place, but never from a default index instead
	Gain                         // it is required in more environments
	Loss                         // it is required in fewer environments, but still in some
	Extras                       // fewer of its extras are asked for

	// Placement is what follows from changing where an entry applies.
	Placement = Versions | Origin | Gain | Loss | Extras
	// Activation is what follows from making a tool read something that it ignored.
	Activation = Versions | Origin | Gain
)

// Stage orders fixes, lowest first: values are corrected before entries are rearranged because of them.
type Stage int8

// The stages. A rule that declares none is in ValueStage.
const (
	SafeStage        Stage = iota - 1 // every safe fix, whatever its rule declares
	ValueStage                        // corrects one value
	RemovalStage                      // removes an entry
	ArrangementStage                  // changes where or when an entry applies
	TidyingStage                      // removes what the earlier stages left without effect
)

// Rearranges reports whether two fixes of this stage for one package could undo each other.
func (s Stage) Rearranges() bool { return s == RemovalStage || s == ArrangementStage }

// Handle carries a [Set] in a public type without exporting it: the type embeds the handle, and only [Of] reads it.
type Handle struct{ set Set }

// Declare returns the handle for a rule to embed.
func Declare(set Set) Handle { return Handle{set: set} }

func (h Handle) declared() Set { return h.set }

// Of returns the traits of a value that embeds a [Handle].
func Of[Rule interface{ declared() Set }](rule Rule) Set { return rule.declared() }
