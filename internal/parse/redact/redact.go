// Package redact finds passwords and tokens in URLs, so that they are never printed.
package redact

import (
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// HasSecret reports whether text has a URL with a password or a token.
func HasSecret(text string) bool { return len(find(text)) > 0 }

// Text puts three stars in place of each secret.
func Text(text string) string {
	return replace(text, find(text), func(string) string { return "***" })
}

// MaskSource stars out the secrets of a TOML file byte for byte, so that offsets stay true.
func MaskSource(source string) string {
	stars := func(hidden string) string {
		masked := []byte(hidden)
		for i, c := range masked {
			if c != '\n' && c != '\r' {
				masked[i] = '*'
			}
		}
		return string(masked)
	}
	masked := replace(source, find(source), stars)
	if !strings.Contains(source, `\`) {
		return masked
	}
	// An escape can hide a URL from a search of the text.
	var escaped []tomltree.Edit
	if d := tomltree.Parse([]byte(source)); d.Root != nil && d.Encoding == nil {
		d.Root.Walk(func(n *tomltree.Node) {
			if n.Kind != tomltree.String || !strings.Contains(d.Raw(n.Span), `\`) {
				return
			}
			for _, at := range find(n.Text) {
				edit := d.Splice(tomltree.RefTo(n, 0), at.Start, at.End, "")
				edit.Text = stars(source[edit.Start:edit.End])
				escaped = append(escaped, edit)
			}
		})
	}
	return tomltree.Apply(masked, escaped)
}

func replace(text string, spans []tomltree.Span, with func(string) string) string {
	if spans == nil {
		return text
	}
	edits := make([]tomltree.Edit, len(spans))
	for i, at := range spans {
		edits[i] = tomltree.Edit{Start: at.Start, End: at.End, Text: with(text[at.Start:at.End])}
	}
	return tomltree.Apply(text, edits)
}

func find(text string) []tomltree.Span {
	var spans []tomltree.Span
	for done := 0; ; {
		found := strings.Index(text[done:], "://")
		if found < 0 {
			return spans
		}
		start := done + found + len("://")
		overSSH := strings.HasSuffix(text[:done+found], "ssh")
		done = start + lengthUntil(text[start:], " \t\r\n\"")
		if next := strings.Index(text[start:done], "://"); next >= 0 {
			done = start + next
		}
		url := text[start:done]
		user, isSecret := inUserInfo(url, overSSH)
		if isSecret {
			spans = append(spans, tomltree.Span{Start: start + user.Start, End: start + user.End})
		}
		for _, at := range inQuery(url[user.End:]) {
			spans = append(spans, tomltree.Span{Start: start + user.End + at.Start, End: start + user.End + at.End})
		}
	}
}

func lengthUntil(text, stops string) int {
	if length := strings.IndexAny(text, stops); length >= 0 {
		return length
	}
	return len(text)
}

// inUserInfo looks at a URL without its scheme.
func inUserInfo(url string, overSSH bool) (tomltree.Span, bool) {
	authority := url[:lengthUntil(url, "/")]
	end := strings.LastIndexByte(authority, '@')
	if end < 0 {
		// A password may hold a slash. Then what follows the colon is no port.
		_, port, _ := strings.Cut(authority[strings.IndexByte(authority, ']')+1:], ":")
		if end = strings.IndexByte(url, '@'); end < 0 || overSSH || strings.Trim(port, "0123456789") == "" || isPlaceholder(port) {
			return tomltree.Span{}, false
		}
	}
	user, password, _ := strings.Cut(url[:end], ":")
	switch {
	case !overSSH && isToken(user), password == "x-oauth-basic" && !isPlaceholder(user):
		return tomltree.Span{End: end}, true
	case password == "x-oauth-basic", isPlaceholder(password), user == "{env":
		return tomltree.Span{}, false
	}
	return tomltree.Span{Start: len(user) + 1, End: end}, true
}

// isToken tells a token that stands in for a user name from a real name.
func isToken(user string) bool {
	for _, prefix := range [...]string{"ghp_", "gho_", "ghs_", "ghu_", "github_pat_", "glpat-", "gldt-", "pypi-"} {
		if strings.HasPrefix(user, prefix) {
			return true
		}
	}
	return len(user) >= 20 && strings.ContainsAny(user, "0123456789") && !strings.ContainsAny(user, ".%@") && !isPlaceholder(user)
}

// isPlaceholder recognises what only stands for a secret: nothing, a variable, or our own stars.
func isPlaceholder(text string) bool {
	name, isVariable := strings.CutPrefix(text, "$")
	return strings.Trim(text, "*") == "" ||
		isVariable && strings.Trim(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_") == "" ||
		strings.HasPrefix(name, "{") && strings.HasSuffix(name, "}")
}

func inQuery(url string) []tomltree.Span {
	var spans []tomltree.Span
	for start := lengthUntil(url, "?") + 1; start < len(url); {
		end := start + lengthUntil(url[start:], "&#';")
		key, value, _ := strings.Cut(url[start:end], "=")
		if isSecretKey(strings.ToLower(key)) && !isPlaceholder(value) {
			spans = append(spans, tomltree.Span{Start: end - len(value), End: end})
		}
		start = end + 1
	}
	return spans
}

func isSecretKey(key string) bool {
	for _, suffix := range [...]string{"token", "password", "secret", "signature", "apikey", "api_key", "api-key"} {
		if strings.HasSuffix(key, suffix) {
			return true
		}
	}
	return key == "sig"
}

// Quote puts a user's text in quotes for a message: without secrets, and cut if it is long.
func Quote(text string) string {
	const most = 100
	text = Text(text)
	if characters := []rune(text[:min(len(text), 4*most+4)]); len(characters) > most {
		text = string(characters[:most]) + "…"
	}
	if strings.Contains(text, `"`) && !strings.Contains(text, "'") {
		return "'" + text + "'"
	}
	return `"` + text + `"`
}
