package uv

import (
	"fmt"
	"net/url"
	"path"
	"path/filepath"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// whyNotURL says why uv cannot parse a URL, or returns "".
func whyNotURL(address string) (reason, help string) {
	_, rest, hasScheme := strings.Cut(address, "://")
	switch {
	case strings.Contains(address, "${"), strings.HasPrefix(address, "file:"):
		return "", ""
	case !hasScheme && strings.Contains(address, "@"):
		return "it has no scheme", `write it as "ssh://git@host/team/name.git", with "/" in place of ":"`
	case !hasScheme:
		return "it has no scheme", `start it with "https://"`
	}
	authority, _, _ := strings.Cut(rest, "/")
	host := authority[strings.LastIndexByte(authority, '@')+1:]
	_, port, _ := strings.Cut(host[strings.LastIndexByte(host, ']')+1:], ":")
	// A password with a slash ends the authority early, so the text after the colon is not quoted.
	if strings.Trim(port, "0123456789") != "" {
		return `the text after ":" is not a port number`, `put "/" in place of the ":" after the host`
	}
	return "", ""
}

// isArchive reports whether a path, or the path of a URL, names a wheel or a source archive.
func isArchive(address string) bool {
	address, _, _ = strings.Cut(address, "#")
	address, _, _ = strings.Cut(address, "?")
	switch path.Ext(address) {
	case ".whl", ".zip", ".tar", ".tgz", ".tbz", ".txz", ".tlz", ".gz", ".bz2", ".xz", ".zst", ".lz", ".lzma":
		return true
	}
	return strings.Contains(address, "${")
}

// wheelVersion returns the version in the file name of a wheel, or zero for any other origin.
func wheelVersion(origin project.Origin) constraints.Version {
	name, err := url.PathUnescape(path.Base(filepath.ToSlash(origin.Location)))
	parts := strings.Split(name, "-")
	const fewestParts = 5 // the name, the version and three tags
	if err != nil || !origin.IsDirect() || !strings.HasSuffix(name, ".whl") || len(parts) < fewestParts {
		return constraints.Version{}
	}
	version, _ := constraints.ParseVersion(parts[1], constraints.PEP440)
	return version
}

// isRepository reports whether uv takes a URL in a requirement for a git repository, although it lacks "git+".
func isRepository(address string) bool {
	address, _, _ = strings.Cut(address, "#")
	return strings.HasSuffix(address, ".git")
}

// bareURL drops the credentials, the fragment and what else uv does not compare in a URL.
func bareURL(address string) string {
	address, _, _ = strings.Cut(strings.TrimPrefix(address, "git+"), "#")
	parsed, err := url.Parse(address)
	if err != nil {
		return address
	}
	parsed.User = nil
	parsed.Host = strings.ToLower(parsed.Host)
	parsed.RawPath = ""
	defaultPorts := map[string]string{"http": ":80", "https": ":443"}
	parsed.Host = strings.TrimSuffix(parsed.Host, defaultPorts[parsed.Scheme])
	return strings.TrimSuffix(parsed.String(), "/")
}

// checkDirectReference objects to what follows "@" in a requirement string, if uv cannot use it.
func checkDirectReference(p *project.Project, e *manifest.Entry) (objection project.Objection, isFault bool) {
	address := e.Location.Value
	at := p.Document.SpanIn(e.Location.Text, 0, len(address))
	objection = project.Objection{At: at, Dependency: e.Name.Value, Weight: project.Fatal}
	reason, help := whyNotURL(address)
	switch {
	case e.Origin == manifest.Path:
		// A build backend may make a path in [project] absolute, and it alone knows its placeholders.
		isRelative := !strings.HasPrefix(address, "file:") && !strings.ContainsAny(address[:1], "/${") &&
			!filepath.IsAbs(address)
		objection.Message = fmt.Sprintf("uv does not accept a relative path in the requirement for %s", e.Name.Value)
		objection.Help = fmt.Sprintf(`require just %q, and add %s = { path = %s } to [tool.uv.sources]`,
			e.Name.Value, e.Name.Value, redact.Quote(address))
		return objection, isRelative && (p.IsScript() || !project.GroupOf(e.List).IsPublished())
	case reason != "":
		objection.Message = fmt.Sprintf("uv rejects the URL of %s: %s", e.Name.Value, reason)
		objection.Help = help
		return objection, true
	case e.Origin == manifest.URL && !isArchive(address) && !isRepository(address):
		objection.Message = fmt.Sprintf("the URL of %s does not name a wheel or a source archive", e.Name.Value)
		objection.Help = `for a git repository, put "git+" before the URL`
		return objection, true
	}
	return objection, false
}
