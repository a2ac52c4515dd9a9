package uv

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

const pypiURL = lockfile.PyPI

var (
	allArchives = project.ArchiveTypes{Extensions: []string{".whl", ".tar.gz", ".zip"}}
	onlyWheels  = project.ArchiveTypes{Extensions: []string{".whl"}}
)

// isIndexList reports whether uv can read the value of the setting "index".
func isIndexList(list *tomltree.Node) bool {
	for table := range list.Children() {
		isValid := table.Get("url").Is(tomltree.String)
		for _, key := range [...]string{"explicit", "default"} {
			isValid = isValid && (table.Get(key) == nil || table.Get(key).Is(tomltree.Bool))
		}
		if !isValid {
			return false
		}
	}
	return list.Is(tomltree.Array)
}

// declaredIndexes returns all indexes in uv's order of precedence. Only those from a file have a table.
func (all *layers) declaredIndexes() []*index {
	var inFiles []*index
	for _, table := range all.items("index") {
		inFiles = append(inFiles, &index{
			table: table, name: table.Get("name").String(), url: table.Get("url").String(),
			isExplicit: isTrue(table.Get("explicit")), isDefault: isTrue(table.Get("default")),
		})
	}
	indexes := slices.Concat(all.indexesInVariables(inFiles), inFiles)
	for _, address := range all.list("extra-index-url", "UV_EXTRA_INDEX_URL") {
		indexes = append(indexes, &index{url: address})
	}
	if address := all.get("index-url", "UV_INDEX_URL").value; address != "" {
		indexes = append(indexes, &index{url: address, isDefault: true})
	}
	isTaken := map[string]bool{}
	return slices.DeleteFunc(indexes, func(x *index) bool {
		isRepeat := isTaken[x.name]
		isTaken[x.name] = x.name != ""
		return isRepeat
	})
}

// indexesInVariables reads words of the forms URL and NAME=URL, and names of the indexes in files.
func (all *layers) indexesInVariables(inFiles []*index) []*index {
	var indexes []*index
	for _, variable := range [...]string{"UV_DEFAULT_INDEX", "UV_INDEX"} {
		for word := range strings.FieldsSeq(all.environment.Getenv(variable)) {
			x := &index{url: word}
			if name, address, isNamed := strings.Cut(word, "="); isNamed && !strings.Contains(name, ":") {
				x = &index{name: name, url: address}
			} else if i := slices.IndexFunc(inFiles, func(x *index) bool { return x.name == word }); i >= 0 {
				x = &index{name: word, url: inFiles[i].url, table: inFiles[i].table}
			}
			x.isDefault = variable == "UV_DEFAULT_INDEX"
			indexes = append(indexes, x)
		}
	}
	return indexes
}

// searchOrder returns the indexes for a package that has no source.
func searchOrder(declared []*index) []*index {
	order := slices.DeleteFunc(slices.Clone(declared), func(x *index) bool { return x.isDefault || x.isExplicit })
	switch i := slices.IndexFunc(declared, func(x *index) bool { return x.isDefault }); {
	case i < 0:
		return append(order, &index{url: pypiURL})
	case declared[i].isExplicit:
		return order
	default:
		return append(order, declared[i])
	}
}

func (x *index) isAt(address string) bool { return bareURL(x.url) == bareURL(address) }

// whyUnreadable says why an index cannot be asked here, or returns "".
func (x *index) whyUnreadable() string {
	switch {
	case x.table.Get("format").String() == "flat":
		return x.String() + " is a flat list of files, which is not read"
	case !standard.IsHTTP(x.url):
		return x.String() + " has no http or https URL, so it is not read"
	}
	return ""
}

// skipsForbidden reports whether uv goes on to the next index after a 403. It knows that of PyTorch's.
func (x *index) skipsForbidden() bool {
	if codes := x.table.Get("ignore-error-codes"); codes != nil {
		return slices.ContainsFunc(oneOrMany(codes), func(code *tomltree.Node) bool { return code.Text == "403" })
	}
	address, err := url.Parse(x.url)
	return err == nil && strings.HasSuffix("."+address.Hostname(), ".pytorch.org")
}

// access returns the credentials and certificates for an index.
func (all *layers) access(name, address string) project.Access {
	e := all.environment
	variable := func(name string) project.Setting {
		if setting, _ := e.Variable(name); setting.Value != "" {
			return setting
		}
		return project.Setting{}
	}
	isOwnHost := func(host string) bool { return namesHost(host, address) }
	access := project.Access{
		CABundle:        cmp.Or(variable("SSL_CERT_FILE"), variable("SSL_CERT_DIR")),
		ClientCert:      variable("SSL_CLIENT_CERT"),
		SkipVerify:      slices.ContainsFunc(all.list("allow-insecure-host", "UV_INSECURE_HOST"), isOwnHost),
		CertificateHelp: "set SSL_CERT_FILE to a file with its CA certificate",
	}
	if name == "" {
		return access
	}
	prefix := "UV_INDEX_" + strings.NewReplacer("-", "_", ".", "_").Replace(strings.ToUpper(name))
	access.Username = e.Getenv(prefix + "_USERNAME")
	access.Password = e.Getenv(prefix + "_PASSWORD")
	access.CredentialsHelp = fmt.Sprintf("check %s_USERNAME and %[1]s_PASSWORD, its URL or .netrc", prefix)
	return access
}

// namesHost takes a host, which may have a scheme and a port.
func namesHost(host, address string) bool {
	parsed, err := url.Parse(address)
	if err != nil {
		return false
	}
	host, _, _ = strings.Cut(strings.TrimPrefix(host, parsed.Scheme+"://"), "/")
	return host == parsed.Host || host == parsed.Hostname()
}

// archives returns the kinds of file that uv can use for a package.
func (all *layers) archives(pkg string) *project.ArchiveTypes {
	isNamed := func(name string) bool { return pkgname.Normalize(name) == pkg }
	if isOn(all.get("no-build", "UV_NO_BUILD").value) ||
		slices.ContainsFunc(all.list("no-build-package", "UV_NO_BUILD_PACKAGE"), isNamed) {
		return &onlyWheels
	}
	return &allArchives
}

// cutoff returns the exclude-newer of a package on the index at an address.
func (all *layers) cutoff(query project.IndexQuery, address string) (project.Cutoff, error) {
	chosen := cmp.Or(
		all.forPackage("exclude-newer-package", query.Dependency.Package),
		all.cutoffOfIndex(address),
		all.get("exclude-newer", "UV_EXCLUDE_NEWER"),
	)
	if chosen.value == "" || chosen.value == "false" {
		return project.Cutoff{}, nil
	}
	parsed, err := parseCutoff(chosen.value)
	if err != nil {
		return project.Cutoff{}, fmt.Errorf("%s is not valid: %w", chosen.written, err)
	}
	moment := cmp.Or(parsed.moment, query.Now.Add(-parsed.span))
	return project.Cutoff{Time: moment.UTC(), Setting: chosen.written}, nil
}

// cutoffOfIndex goes by the URL, as uv does, so the table of a member's index does not count.
func (all *layers) cutoffOfIndex(address string) setting {
	for _, x := range all.declaredIndexes() {
		if !x.isAt(address) {
			continue
		}
		if n := x.table.Get("exclude-newer"); n != nil {
			return setting{value: n.Text, written: fmt.Sprintf("exclude-newer = %s of %s", redact.Quote(n.Text), x)}
		}
		break
	}
	return setting{}
}
