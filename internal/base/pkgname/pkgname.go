// Package pkgname checks and normalizes the names of packages, extras and groups.
package pkgname

// IsNameByte reports whether c may appear in a package, extra or group name.
func IsNameByte(c byte) bool { return isAlphanumeric(c) || isSeparator(c) }

func isAlphanumeric(c byte) bool { return isDigit(c) || isLower(c) || isUpper(c) }
func isDigit(c byte) bool        { return '0' <= c && c <= '9' }
func isLower(c byte) bool        { return 'a' <= c && c <= 'z' }
func isUpper(c byte) bool        { return 'A' <= c && c <= 'Z' }
func isSeparator(c byte) bool    { return c == '-' || c == '_' || c == '.' }

// Valid reports whether PEP 508 allows name for a package or an extra.
func Valid(name string) bool {
	for i := range len(name) {
		if !IsNameByte(name[i]) {
			return false
		}
	}
	return name != "" && isAlphanumeric(name[0]) && isAlphanumeric(name[len(name)-1])
}

// Normalize returns the PEP 503 form of a name: lowercase, with each run of separators
// replaced by one "-". It does not allocate for a typical name that is already normalized.
func Normalize(name string) string {
	var buffer [64]byte
	normal := buffer[:0]
	for i := range len(name) {
		switch c := name[i]; {
		case isUpper(c):
			normal = append(normal, c-'A'+'a')
		case !isSeparator(c):
			normal = append(normal, c)
		case i == 0 || !isSeparator(name[i-1]):
			normal = append(normal, '-')
		}
	}
	if string(normal) == name {
		return name
	}
	return string(normal)
}
