package index

import (
	"net/url"
	"strings"
)

// netrcEntry returns the login for a host. A default entry is passed over, for it belongs to no host.
func netrcEntry(netrc string, host *url.URL) *url.Userinfo {
	var login, password string
	matches := false
	words := netrcWords(netrc)
	for i := 0; i < len(words); i++ {
		key := words[i]
		if (key == "machine" || key == "default") && matches {
			break
		}
		if key == "default" || i+1 == len(words) {
			continue
		}
		switch i++; key {
		case "machine":
			login, password = "", ""
			matches = strings.EqualFold(words[i], host.Hostname()) || strings.EqualFold(words[i], host.Host)
		case "login", "user":
			login = words[i]
		case "password":
			password = words[i]
		}
	}
	if !matches {
		return nil
	}
	return url.UserPassword(login, password)
}

func netrcWords(netrc string) []string {
	var words []string
	inMacro := false
	for line := range strings.Lines(netrc) {
		line = strings.TrimSpace(line)
		if inMacro = inMacro && line != "" || strings.HasPrefix(line, "macdef"); inMacro {
			continue
		}
		for line != "" && (line[0] != '#' || len(words) > 0 && words[len(words)-1] == "password") {
			var word strings.Builder
			quoted := line[0] == '"'
			i := 0
			if quoted {
				i++
			}
			for ; i < len(line) && (quoted && line[i] != '"' || !quoted && line[i] > ' '); i++ {
				if line[i] == '\\' && quoted && i+1 < len(line) {
					i++
				}
				word.WriteByte(line[i])
			}
			words, line = append(words, word.String()), strings.TrimSpace(line[min(i+1, len(line)):])
		}
	}
	return words
}
