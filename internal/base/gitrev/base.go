package gitrev

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
)

// The operators of a range, with the meaning that they have in "git diff".
const (
	fromMergeBase = "..."
	fromRevision  = ".."
)

// base is what a working tree is compared with.
type base struct {
	// id is that of a commit or a tree.
	id string
	// note tells the user that this is not quite what was asked for, or is empty.
	note string
}

// unknownRevisionError holds a name that a repository does not have.
type unknownRevisionError string

func (e unknownRevisionError) Error() string {
	return fmt.Sprintf("unknown git revision %q; in a shallow clone, fetch it first", string(e))
}

// findBase takes a revision or a range.
func (r repository) findBase(argument string) (base, error) {
	isShallow, err := r.run("rev-parse", "--is-shallow-repository")
	if err != nil {
		return base{}, fmt.Errorf("cannot compare with %s: %w", argument, err)
	}
	from, operator, to := r.splitRange(argument)
	if err := r.checkEnd(argument, from+operator, to); err != nil {
		return base{}, err
	}
	commit := r.resolve(from, "commit")
	if commit == "" {
		return r.baseWithoutCommit(from)
	}
	if operator == fromRevision || from == "HEAD" {
		return base{id: commit}, nil
	}
	mergeBase, err := r.mergeBase(commit)
	if !errors.Is(err, errNo) {
		return base{id: mergeBase}, err
	}

	problem := fmt.Sprintf("%s and HEAD have no commit in common", from)
	remedy := fmt.Sprintf("to compare with %s itself, use %[1]s..HEAD", from)
	if isShallow == "true" {
		problem += " in this shallow clone"
		remedy = `run "git fetch --unshallow", or set "fetch-depth: 0" for actions/checkout`
	}
	if operator == fromMergeBase {
		return base{}, fmt.Errorf("%s; %s", problem, remedy)
	}
	note := fmt.Sprintf("Comparing with %s itself, because %s", from, problem)
	if isShallow == "true" {
		note += ". To use their merge base, " + remedy
	}
	return base{id: commit, note: note + "."}, nil
}

// splitRange returns an empty operator for a single revision. An end that is left out is HEAD.
func (r repository) splitRange(argument string) (from, operator, to string) {
	for _, operator := range []string{fromMergeBase, fromRevision} {
		from, to, isRange := strings.Cut(argument, operator)
		if isRange && r.resolve(argument, "tree") == "" { // a name such as "HEAD^{/wait...}" is not a range
			return cmp.Or(from, "HEAD"), operator, cmp.Or(to, "HEAD")
		}
	}
	return argument, "", "HEAD"
}

// checkEnd rejects a range that does not end at the commit that is checked out.
func (r repository) checkEnd(argument, start, end string) error {
	if end == "HEAD" {
		return nil
	}
	switch r.resolve(end, "commit") {
	case "":
		return unknownRevisionError(end)
	case r.resolve("HEAD", "commit"):
		return nil
	}
	return fmt.Errorf("cannot compare %s, because the new side is always the working tree; check out %s, or use %sHEAD",
		argument, end, start)
}

func (r repository) baseWithoutCommit(name string) (base, error) {
	// Zeros are what hooks and CI services give as the previous commit of a new branch.
	isZeros := name != "" && strings.Trim(name, "0") == ""
	isBeforeFirstCommit := name == "HEAD"
	if isZeros || isBeforeFirstCommit {
		return r.emptyBase()
	}
	if tree := r.resolve(name, "tree"); tree != "" {
		return base{id: tree}, nil
	}
	return base{}, unknownRevisionError(name)
}

// emptyBase is the base against which everything is new. Its ID depends on the repository's hash function.
func (r repository) emptyBase() (base, error) {
	id, err := r.run("hash-object", "-t", "tree", "--stdin")
	return base{id: id}, err
}

// mergeBase returns the last commit that the working tree shares with a commit, or errNo.
func (r repository) mergeBase(commit string) (string, error) {
	head := r.resolve("HEAD", "commit")
	if head == "" {
		return "", errNo
	}
	arguments := []string{"merge-base", commit, head}
	// During a merge, the working tree already has the changes of the other side.
	if merged := r.resolve("MERGE_HEAD", "commit"); merged != "" {
		arguments = append(arguments, merged)
	}
	return r.run(arguments...)
}
