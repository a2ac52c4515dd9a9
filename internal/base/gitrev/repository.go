package gitrev

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

// Root returns the top-level directory of the innermost working tree that contains dir, without symbolic links.
// It does not run Git, which may be missing, or may refuse a checkout that belongs to another user.
func Root(dir string) (root string, found bool) {
	dir = physical(dir)
	for root = dir; ; root = filepath.Dir(root) {
		if hasGitEntry(root) || isWorkTreeOfEnvironment(root) {
			return root, true
		}
		if filepath.Dir(root) == root {
			break
		}
	}
	// With only GIT_DIR, Git takes the working directory. That comes last, because Git also sets GIT_DIR for the
	// hooks of a linked working tree, and a hook may change its directory.
	here := fsys.Physical(".")
	if _, isBelow := fsys.Within(here, dir); isBelow && os.Getenv("GIT_DIR") != "" {
		return here, true
	}
	return "", false
}

// OutermostRoot is [Root], but prefers that of a viewpoint if its working tree contains dir.
// So a submodule is part of its superproject for a user who is in that, and is a repository for one who is in it.
func OutermostRoot(dir string, viewpoints ...string) (root string, found bool) {
	root, found = Root(dir)
	if !found {
		return "", false
	}
	for _, viewpoint := range viewpoints {
		outer, hasRoot := Root(viewpoint)
		if _, contains := fsys.Within(outer, root); hasRoot && contains {
			root = outer
		}
	}
	return root, true
}

// hasGitEntry reports whether dir has a repository in .git, or a file of that name that points to one.
func hasGitEntry(dir string) bool {
	info, err := os.Stat(filepath.Join(dir, ".git"))
	if err == nil && info.IsDir() {
		_, err = os.Lstat(filepath.Join(dir, ".git", "HEAD"))
	}
	return err == nil
}

func isWorkTreeOfEnvironment(dir string) bool {
	workTree := os.Getenv("GIT_WORK_TREE")
	return workTree != "" && os.Getenv("GIT_DIR") != "" && fsys.Physical(workTree) == dir
}

// physical returns the absolute path with the symbolic links to directories resolved. The path need not exist.
// A link to a file stays, because that is the name under which Git knows the file.
func physical(path string) string {
	dir, rest := fsys.Absolute(path), ""
	for filepath.Dir(dir) != dir {
		if info, err := os.Stat(dir); err == nil && info.IsDir() {
			break
		}
		rest = filepath.Join(filepath.Base(dir), rest)
		dir = filepath.Dir(dir)
	}
	return filepath.Join(fsys.Physical(dir), rest)
}

// Locate returns the path by which the working tree at root knows a file, and whether the file is in it.
func Locate(root, path string) (inside string, ok bool) { return fsys.Within(root, physical(path)) }

// repositoryVariables tie Git to one repository, whatever directory it runs in. Git sets some of them for hooks.
// They are those of "git rev-parse --local-env-vars", without the configuration, which suits every repository.
var repositoryVariables = []string{
	"GIT_ALTERNATE_OBJECT_DIRECTORIES", "GIT_COMMON_DIR", "GIT_DIR", "GIT_GRAFT_FILE", "GIT_IMPLICIT_WORK_TREE",
	"GIT_INDEX_FILE", "GIT_INTERNAL_SUPER_PREFIX", "GIT_OBJECT_DIRECTORY", "GIT_PREFIX", "GIT_SHALLOW_FILE",
	"GIT_WORK_TREE",
}

// repository is a working tree, named by its [Root].
type repository string

func (r repository) command(arguments ...string) *exec.Cmd {
	root := string(r)
	command := exec.Command("git", append([]string{"-C", root}, arguments...)...)
	command.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains(repositoryVariables, name)
	})
	if isWorkTreeOfEnvironment(root) || !hasGitEntry(root) {
		command.Env = append(command.Env, "GIT_DIR="+fsys.Absolute(os.Getenv("GIT_DIR")), "GIT_WORK_TREE="+root)
	}
	return command
}

// errNo means that Git failed without a message, which is how its commands answer "no" or "none".
var errNo = errors.New("git failed without a message")

// run returns the output of a Git command. If Git fails, the error is the first line of its message.
func (r repository) run(arguments ...string) (string, error) {
	var output, stderr bytes.Buffer
	command := r.command(arguments...)
	command.Stdout = &output
	command.Stderr = &stderr
	err := command.Run()
	if err == nil {
		return strings.TrimSuffix(output.String(), "\n"), nil
	}
	if reason, _, _ := strings.Cut(strings.TrimPrefix(stderr.String(), "fatal: "), "\n"); reason != "" {
		return "", errors.New(reason)
	}
	if _, hasRun := errors.AsType[*exec.ExitError](err); hasRun {
		return "", errNo
	}
	return "", err
}

// resolve returns the ID of the commit or tree that name stands for, or "" if there is none.
func (r repository) resolve(name, objectType string) string {
	// A suffix would become part of the text in a name such as ":/text", so it is added to the ID.
	id, err := r.run("rev-parse", "--verify", "--quiet", "--end-of-options", name)
	if err != nil || strings.HasPrefix(id, "^") {
		return ""
	}
	id, _ = r.run("rev-parse", "--verify", "--quiet", id+"^{"+objectType+"}")
	return id
}

// shown returns the path of the repository for a message.
func (r repository) shown() string { return fsys.Like(".", string(r)) }
