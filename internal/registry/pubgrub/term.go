package pubgrub

// Set is a set of versions. Its zero value is empty, and equal sets are ==.
type Set[S any] interface {
	comparable
	Intersect(S) S
	Union(S) S
	Complement() S
}

// Term is a statement about one package. It holds if the package is selected
// at one of Versions or, with OrAbsent, if it is not selected at all.
type Term[P comparable, S Set[S]] struct {
	Package  P
	Versions S
	OrAbsent bool
}

// Selected returns the term that holds if the package is selected at one of the versions.
func Selected[P comparable, S Set[S]](pkg P, versions S) Term[P, S] {
	return Term[P, S]{Package: pkg, Versions: versions}
}

// Not returns the term that holds exactly where t does not.
func (t Term[P, S]) Not() Term[P, S] {
	return Term[P, S]{Package: t.Package, Versions: t.Versions.Complement(), OrAbsent: !t.OrAbsent}
}

func (t Term[P, S]) and(other Term[P, S]) Term[P, S] {
	t.Versions = t.Versions.Intersect(other.Versions)
	t.OrAbsent = t.OrAbsent && other.OrAbsent
	return t
}

func (t Term[P, S]) or(other Term[P, S]) Term[P, S] {
	t.Versions = t.Versions.Union(other.Versions)
	t.OrAbsent = t.OrAbsent || other.OrAbsent
	return t
}

func (t Term[P, S]) implies(other Term[P, S]) bool { return t.and(other) == t }

func (t Term[P, S]) neverHolds() bool { return t == Term[P, S]{Package: t.Package} }

func (t Term[P, S]) alwaysHolds() bool { return t.OrAbsent && t.Not().neverHolds() }

// anything returns the term that says nothing about a package.
func anything[P comparable, S Set[S]](pkg P) Term[P, S] { return Term[P, S]{Package: pkg}.Not() }
