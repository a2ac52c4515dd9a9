package index

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"hash"
	"strings"
)

// Hash is a file's hash as in "sha256=1d85…", or "" if the index gives none with a known algorithm.
// Of several, one from the strongest family is kept.
type Hash string

// parseHash reads "algorithm=digest".
func parseHash(text string) Hash {
	algorithm, digest, _ := strings.Cut(text, "=")
	if digest == "" || hashConstructor(algorithm) == nil {
		return ""
	}
	return Hash(algorithm + "=" + strings.ToLower(digest))
}

func hashConstructor(algorithm string) func() hash.Hash {
	switch algorithm {
	case "sha256":
		return sha256.New
	case "sha512":
		return sha512.New
	case "sha384":
		return sha512.New384
	case "sha224":
		return sha256.New224
	case "sha1":
		return sha1.New
	case "md5":
		return md5.New
	}
	return nil
}

// verifier checks that the bytes written to it have a hash. If none is expected, any bytes pass.
type verifier struct {
	algorithm, expected string
	state               hash.Hash
}

func newVerifier(expected Hash) verifier {
	algorithm, digest, _ := strings.Cut(string(expected), "=")
	v := verifier{algorithm: algorithm, expected: digest}
	if construct := hashConstructor(algorithm); construct != nil {
		v.state = construct()
	}
	return v
}

func (v verifier) Write(p []byte) (int, error) {
	if v.state == nil {
		return len(p), nil
	}
	return v.state.Write(p)
}

func (v verifier) check(filename string) error {
	if v.state == nil || hex.EncodeToString(v.state.Sum(nil)) == v.expected {
		return nil
	}
	return badMetadata("%s does not have the %s hash that the index lists for it", filename, v.algorithm)
}
