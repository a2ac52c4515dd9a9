package index

import (
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

// netrcCredentials returns the login for a host from the user's .netrc, or nil.
func netrcCredentials(host *url.URL) *url.Userinfo {
	for _, path := range netrcPaths() {
		data, err := fsys.Disk{}.ReadFile(path, maxLocalFile)
		if err != nil {
			continue
		}
		for _, entry := range parseNetrc(string(data)) {
			if strings.EqualFold(entry.machine, host.Hostname()) || strings.EqualFold(entry.machine, host.Host) {
				return url.UserPassword(entry.login, entry.password)
			}
		}
		return nil
	}
	return nil
}

func netrcPaths() []string {
	if path := os.Getenv("NETRC"); path != "" {
		return []string{path}
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return nil
	}
	return []string{filepath.Join(home, ".netrc"), filepath.Join(home, "_netrc")}
}

// netrcEntry is one login. The "default" entry has no machine, so it is never sent to any host.
type netrcEntry struct {
	machine, login, password string
}

// parseNetrc reads a sequence of keywords, most of which are followed by a value.
func parseNetrc(text string) []*netrcEntry {
	var entries []*netrcEntry
	entry := &netrcEntry{} // takes the values before the first "machine"
	scanner := netrcScanner{rest: text}
	for !scanner.done() {
		switch scanner.keyword() {
		case "machine":
			entry = &netrcEntry{machine: scanner.word()}
			entries = append(entries, entry)
		case "default":
			entry = &netrcEntry{}
		case "login", "user":
			entry.login = scanner.word()
		case "password":
			entry.password = scanner.word()
		case "account":
			scanner.word()
		case "macdef":
			scanner.skipMacro()
		}
	}
	return entries
}

const netrcSpace = " \t\r\n"

type netrcScanner struct{ rest string }

// done skips white space and reports whether the text has ended.
func (s *netrcScanner) done() bool {
	s.rest = strings.TrimLeft(s.rest, netrcSpace)
	return s.rest == ""
}

// keyword is like word, but skips comments. A value, such as a password, may start with "#".
func (s *netrcScanner) keyword() string {
	for !s.done() && s.rest[0] == '#' {
		s.line()
	}
	return s.word()
}

// word returns the text up to the next white space, or between double quotes.
func (s *netrcScanner) word() string {
	if s.done() {
		return ""
	}
	if s.rest[0] == '"' {
		return s.quoted()
	}
	end := strings.IndexAny(s.rest, netrcSpace)
	if end < 0 {
		end = len(s.rest)
	}
	word := s.rest[:end]
	s.rest = s.rest[end:]
	return word
}

// quoted reads a word in double quotes, in which a backslash escapes the next character.
func (s *netrcScanner) quoted() string {
	var word strings.Builder
	i := len(`"`)
	for ; i < len(s.rest) && s.rest[i] != '"'; i++ {
		if s.rest[i] == '\\' && i+1 < len(s.rest) {
			i++
		}
		word.WriteByte(s.rest[i])
	}
	s.rest = strings.TrimPrefix(s.rest[i:], `"`)
	return word.String()
}

// line returns the rest of the current line.
func (s *netrcScanner) line() string {
	line, rest, _ := strings.Cut(s.rest, "\n")
	s.rest = rest
	return line
}

// skipMacro skips the name of a macro and its body, which ends at a blank line.
func (s *netrcScanner) skipMacro() {
	s.line()
	for s.rest != "" {
		if strings.TrimSpace(s.line()) == "" {
			return
		}
	}
}
