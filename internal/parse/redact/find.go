package redact

import (
	"slices"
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
		url := text[start : start+urlLength(text[start:])]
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

// urlLength takes the text after a scheme. A space ends the URL, unless it is in a password.
func urlLength(text string) int {
	const ends = " \t\r\n\""
	length := lengthUntil(text, ends)
	user, password, _ := strings.Cut(text[:length], ":")
	isPort := strings.Trim(password, digits+".,;)") == ""
	if isPort || strings.ContainsAny(user+password, "/@[") {
		return length
	}
	at := length + lengthUntil(text[length:], "@/\r\n\"")
	if !strings.HasPrefix(text[at:], "@") {
		return length
	}
	return at + lengthUntil(text[at:], ends)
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
	isPortOrEmpty := strings.Trim(afterColon, digits) == ""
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
	return strings.ContainsAny(user, digits) && !looksLikeEmail && !isMadeOfWords(user)
}

// isMadeOfWords reports whether text is a name such as "example-engineering-2024". In a
// generated token, a part between separators is long, or mixes letters with digits or capitals.
func isMadeOfWords(text string) bool {
	const maxWord, maxNumber = 15, 4
	words := 0
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '-' || r == '_' }) {
		letters := strings.TrimRight(part, digits)
		isWord := letters == "" || strings.Trim(letters[:1], lowercase+uppercase) == "" &&
			strings.Trim(letters[1:], lowercase) == ""
		if !isWord || len(letters) > maxWord || len(part)-len(letters) > maxNumber {
			return false
		}
		if strings.Trim(letters, "abcdef") != "" { // so that it is no hexadecimal number
			words++
		}
	}
	return words >= 2
}

const (
	digits    = "0123456789"
	lowercase = "abcdefghijklmnopqrstuvwxyz"
	uppercase = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
)

// isPlaceholder reports whether text is empty, already redacted, or a variable: $NAME, ${NAME} or {NAME}.
func isPlaceholder(text string) bool {
	if strings.Trim(text, "*") == "" {
		return true
	}
	name, hasDollar := strings.CutPrefix(text, "$")
	if hasDollar && isVariableName(name) {
		return true
	}
	return strings.HasPrefix(name, "{") && strings.HasSuffix(name, "}")
}

// isVariableName takes what follows a "$". A password can start with that too, so
// a name must be in capitals, and one with digits must also say that it holds a credential.
func isVariableName(name string) bool {
	if strings.Trim(name, uppercase+"_") == "" {
		return true
	}
	words := strings.Split(name, "_")
	if strings.Trim(name, uppercase+digits+"_") != "" || strings.IndexAny(name, digits) == 0 {
		return false
	}
	return slices.ContainsFunc(words, func(word string) bool {
		switch word {
		case "TOKEN", "PASSWORD", "PASS", "PWD", "SECRET", "KEY", "PAT", "AUTH", "CREDENTIALS", "USER", "USERNAME":
			return true
		}
		return false
	})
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
