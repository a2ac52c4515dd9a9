// Package constraints models versions and version constraints.
//
// [Parse] reads a constraint in one of three dialects and keeps both what the
// author wrote (its clauses) and what it means (a [Set]). Sets have a canonical
// form, so two sets allow the same versions exactly when they are ==.
// [StringSet] does the same job for unordered values, such as platforms.
//
// Every value is immutable and safe for concurrent use.
package constraints
