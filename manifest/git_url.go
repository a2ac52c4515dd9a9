package manifest

import (
	"fmt"
	"net/url"
	"strings"
	"unicode"

	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

// checkGitURL records a problem for the git key of a Poetry dependency, if Poetry
// rejects its value or takes it for another address. Git itself accepts far more.
func (r *reader) checkGitURL(e *Entry, text Text) {
	address := strings.TrimSuffix(text.Value, "\n")
	reason, help := gitURLFault(address)
	if reason != "" {
		r.report(e, Problem{
			Kind: BadDependency, At: text, Help: help,
			Message: fmt.Sprintf("Poetry cannot read the git URL %s: %s", redact.Quote(address), reason),
		})
	}
}

// gitURLFault returns "" unless the address is sure to fail.
func gitURLFault(address string) (reason, help string) {
	if strings.Trim(address, " \t") != address {
		return "it starts or ends with a space", "remove the space"
	}
	if strings.HasPrefix(address, "/") || strings.HasPrefix(address, "./") || strings.HasPrefix(address, "../") {
		return "it is a path", `use "file:///" and the absolute path, or path = "…" for a folder`
	}
	_, location, hasScheme := strings.Cut(address, "://")
	if !hasScheme {
		location = address
	}
	authority, path, hasFolder := strings.Cut(location, "/")
	user, hostAndFolder, hasUser := strings.Cut(authority, "@")
	if host, name, hasColon := strings.Cut(hostAndFolder, ":"); !hasScheme && hasUser && hasColon {
		if !hasFolder {
			return "the short form needs a folder before the name", fmt.Sprintf(
				`use "ssh://%s@%s/%s"; for a path in the user's home, put "~/" before the name`, user, host, name)
		}
		path = name + "/" + path
	}
	if end := strings.IndexAny(path, "@#"); end >= 0 { // a reference follows, which may contain anything
		path = path[:end]
	}
	for _, c := range path {
		if !unicode.IsLetter(c) && !unicode.IsNumber(c) && !strings.ContainsRune(`%_~.-+/\$:`, c) {
			return characterFault(address, c)
		}
	}
	return "", ""
}

func characterFault(address string, c rune) (reason, help string) {
	switch {
	case c == '?':
		return "it has a query", `remove it, and use the keys branch, tag or rev for a reference`
	case c == '{':
		return "Poetry does not expand variables", "write the value itself"
	case redact.HasSecret(address): // the character may be part of a password with a slash
		return "it contains a character that must be percent-encoded", `encode it, as in "%20" for a space`
	case c == ' ':
		return "it contains a space", `write "%20" for each space`
	}
	return fmt.Sprintf("it contains %q", string(c)), fmt.Sprintf("write %q for it", url.QueryEscape(string(c)))
}
