// Package pkgname checks and normalizes the names of packages, extras and groups.
package pkgname

// IsNameByte reports whether c may stand inside a package, extra or group name.
func IsNameByte(c byte) bool { return isAlphanumeric(c) || isSeparator(c) }

func isAlphanumeric(c byte) bool { return '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z' }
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

// Normalize returns the PEP 503 form of a name, in which equal names are equal text.
func Normalize(name string) string {
	var buffer [64]byte
	normal := buffer[:0]
	for i := range len(name) {
		switch c := name[i]; {
		case 'A' <= c && c <= 'Z':
			normal = append(normal, c|0x20)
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
