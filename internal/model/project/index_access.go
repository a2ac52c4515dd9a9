package project

import (
	"cmp"
	"fmt"
	"net/url"
	"time"

	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

// Index is a package index, with the way in which the package manager uses it for one package. It is comparable.
type Index struct {
	Name string // "" for an index that the project does not declare
	URL  string
	// Noun is the manager's word for a named index, if that is not "source".
	Noun string

	Access Access
	// Archives are the types of file that count as a release. Nil stands for all that are known.
	Archives *ArchiveTypes
	// MinAge is how many days (of 24 hours) ago all files of a release must have been uploaded
	// for the package manager to lock it. A file without an upload time is old enough.
	MinAge int
	Cutoff Cutoff

	// Final means that no later index of the round is asked if this one has a page for the package.
	Final bool
	// FinalIfForbidden means the same if it answers 403, even though that is its answer for all that it lacks.
	FinalIfForbidden bool
}

// Cutoff hides each file that is not known to have been uploaded before a time. The zero value hides nothing.
type Cutoff struct {
	Time time.Time
	// Setting names its cause in a sentence.
	Setting string
}

// String names the index without its credentials.
func (i Index) String() string {
	address := "an invalid URL" // in which a secret cannot be told from the rest
	if parsed, err := url.Parse(i.URL); err == nil && parsed.Opaque == "" {
		parsed.User = nil
		parsed.RawQuery = ""
		parsed.Fragment = ""
		address = redact.Text(parsed.String())
	}
	if i.Name == "" {
		return address
	}
	return fmt.Sprintf("the %s %s (%s)", cmp.Or(i.Noun, "source"), i.Name, address)
}

// ArchiveTypes lists the extensions of wheels and source archives.
type ArchiveTypes struct{ Extensions []string }

// Access is what it takes to connect to an index.
type Access struct {
	// Username and Password count unless the URL has its own. If neither has any, .netrc is read.
	Username, Password string
	// CABundle replaces the system's certificates for every host, and OwnCABundle replaces that for the index's own.
	CABundle, OwnCABundle Setting
	// SkipVerify accepts any certificate from the index's own host.
	SkipVerify bool
	// ClientCert is a PEM file with a certificate and its key, for the index's own host.
	ClientCert Setting

	// CredentialsHelp and CertificateHelp tell the user what to change if the index rejects us, or we reject it.
	CredentialsHelp, CertificateHelp string
}

// Setting is a value from the user's configuration.
type Setting struct {
	Value string
	// Place is the variable, or the file, line and key, for messages.
	Place string
}
