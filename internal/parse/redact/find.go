package redact

import (
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// findSecrets returns the secrets of all URLs in text, in order. It does
// not use net/url, because a malformed URL must be redacted too.
func findSecrets(text string) []tomltree.Span {
	const separator = "://"
	var spans []tomltree.Span
	for pos := 0; ; {
		distance := strings.Index(text[pos:], separator)
		if distance < 0 {
			return spans
		}
		schemeEnd := pos + distance
		isSSH := strings.HasSuffix(text[:schemeEnd], "ssh")
		start := schemeEnd + len(separator)
		url := text[start : start+lengthUntil(text[start:], " \t\r\n\"")]
		url, _, _ = strings.Cut(url, separator) // a nested URL is handled in the next round

		userInfo, isSecret := userInfoSecret(url, isSSH)
		if isSecret {
			spans = append(spans, shift(userInfo, start))
		}
		for _, at := range querySecrets(url[userInfo.End:]) {
			spans = append(spans, shift(at, start+userInfo.End))
		}
		pos = start + len(url)
	}
}

func shift(s tomltree.Span, by int) tomltree.Span {
	return tomltree.Span{Start: s.Start + by, End: s.End + by}
}

// lengthUntil returns the index of the first of the stop bytes, or len(text) if there is none.
func lengthUntil(text, stops string) int {
	if length := strings.IndexAny(text, stops); length >= 0 {
		return length
	}
	return len(text)
}

// userInfoSecret finds the secret before the "@" of a URL whose scheme has been removed.
func userInfoSecret(url string, isSSH bool) (tomltree.Span, bool) {
	end := userInfoEnd(url, isSSH)
	if end < 0 {
		return tomltree.Span{}, false
	}
	user, password, _ := strings.Cut(url[:end], ":")
	isOAuth := password == "x-oauth-basic" // GitHub's dummy password for a token in the user name
	isEnvReference := user == "{env"       // Hatch's {env:NAME}
	switch {
	case !isSSH && isToken(user), isOAuth && !isPlaceholder(user):
		return tomltree.Span{End: end}, true
	case isOAuth, isEnvReference, isPlaceholder(password):
		return tomltree.Span{}, false
	}
	return tomltree.Span{Start: len(user) + len(":"), End: end}, true
}

// userInfoEnd returns the index of the "@" that ends the user name and password, or -1.
func userInfoEnd(url string, isSSH bool) int {
	authority := url[:lengthUntil(url, "/")]
	if end := strings.LastIndexByte(authority, '@'); end >= 0 {
		return end
	}
	// A later "@" usually starts a Git revision, but it can also follow a password that contains
	// a slash. Assume a password if a colon is followed by neither a port nor an SSH path.
	afterIPv6 := authority[strings.IndexByte(authority, ']')+1:]
	_, afterColon, _ := strings.Cut(afterIPv6, ":")
	isPortOrEmpty := strings.Trim(afterColon, "0123456789") == ""
	if isSSH || isPortOrEmpty || isPlaceholder(afterColon) {
		return -1
	}
	return strings.IndexByte(url, '@')
}

// isToken reports whether a user name is really an access token:
// it has a known prefix, or it is long and looks generated.
func isToken(user string) bool {
	for _, prefix := range [...]string{"ghp_", "gho_", "ghs_", "ghu_", "github_pat_", "glpat-", "gldt-", "pypi-"} {
		if strings.HasPrefix(user, prefix) {
			return true
		}
	}
	const minTokenLength = 20
	if len(user) < minTokenLength || isPlaceholder(user) {
		return false
	}
	looksLikeEmail := strings.ContainsAny(user, ".%@")
	return strings.ContainsAny(user, "0123456789") && !looksLikeEmail
}

// isPlaceholder reports whether text is empty, already redacted, or a variable: $NAME, ${NAME} or {NAME}.
func isPlaceholder(text string) bool {
	if strings.Trim(text, "*") == "" {
		return true
	}
	name, hasDollar := strings.CutPrefix(text, "$")
	if hasDollar && strings.Trim(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_") == "" {
		return true
	}
	return strings.HasPrefix(name, "{") && strings.HasSuffix(name, "}")
}

// querySecrets finds the values of query parameters such as "token".
func querySecrets(url string) []tomltree.Span {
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
