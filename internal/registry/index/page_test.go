package index

import (
	"fmt"
	"html"
	"net/url"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func parse(text, pkg string) (Page, error) {
	address := &url.URL{Scheme: "https", Host: "index.example.com", Path: "/simple/" + pkg + "/"}
	return parsePage(strings.NewReader(text), "", address, pkg)
}

func summary(text string) string {
	page, err := parse(text, "a-b")
	if err != nil {
		return err.Error()
	}
	var releases []string
	for _, r := range Releases(page.Files) {
		_, pythons := r.Pythons()
		release := fmt.Sprint(r.Version, " ", pythons)
		if r.Yanked() {
			release += " yanked"
		}
		if _, dated := r.Uploaded(); dated {
			release += " dated"
		}
		releases = append(releases, release)
	}
	return strings.Join(releases, "; ")
}

func TestReleasesOnPages(t *testing.T) {
	const cut = "the page is truncated"
	tests := []struct{ name, page, want string }{
		{"spellings of one release", `<A HREF=a.b-1.0.tar.gz data-requires-python='&gt;=3.8' data-yanked>x</A>
			<a href="a-b-2.zip"></a><a href="A_B-1.0.0-1-py3-none-any.whl"></a>`, "2 *; 1.0 *"},
		{
			"escaped name", `<a href="/f/a_b-2.0%2Bcpu-py3-none-any.whl#sha256=0" data-yanked="why">x</a>`,
			"2.0+cpu * yanked",
		},
		{"other files", `<a href="a-b-c-1.zip">x</a><a href="?id=1">a-b-1.zip</a><a href="a-b-2.exe">x</a>`, "1 *"},
		{"escaped twice", `<a href="a-b-1.zip" data-requires-python="&amp;gt;=3.8">x</a>`, "1 >=3.8"},
		{"comment", `<!-- <a href="a-b-9.zip">x</a> --><a href="a-b-1.zip">x</a>`, "1 *"},
		{"script", `<script>write('<a href="a-b-9.zip">x</a>')</script><a href="a-b-1.zip">x</a>`, "1 *"},
		{"bare bracket", `1 < 2 <a href="a-b-1.zip">x</a>`, "1 *"},
		{"cut in a tag", `<a href="a-b-1.zip">x</a><a href="a-b-2.z`, cut},
		{"cut in a link", `<a href="a-b-1.zip">x</a><a href="a-b-2.zip">a-b`, cut},
		{"cut in a comment", `<a href="a-b-1.zip">x</a><!-- <br>`, cut},
		{"cut in a script", `<a href="a-b-1.zip">x</a><script>x`, cut},
		{
			"newer HTML", `<meta name="pypi:repository-version" content="2.0">`,
			`the page uses version "2.0" of the Simple API, and only version 1 is supported`,
		},
		{
			"JSON", "\uFEFF " + `{"meta": {"api-version": "1.1"}, "versions": ["1"], "files": [
			{"filename": "a_b-2.tar.gz", "yanked": "why", "requires-python": null, "size": null},
			{"filename": "a_b-1.tar.gz", "requires-python": ">=3.6.*", "upload-time": "2020-01-01T00:00:00.123456Z"}]}`,
			"2 * yanked; 1 >=3.6.* dated",
		},
		{"cut JSON", `{"files": [{"filename": "a_b-2.tar.gz"}]`, errInvalidJSON.Error()},
		{"other JSON", `{"error": "no"}`, `the page has no "files", so it is not the JSON of the Simple API`},
		{"links that grow", `<base href="/` + strings.Repeat("x", 1<<20) + `/">` +
			strings.Repeat(`<a href="a-b-1.zip"></a>`, 65), "the page lists too many files"},
	}
	for _, test := range tests {
		if got := summary(test.page); got != test.want {
			t.Errorf("%s: got %q, want %q", test.name, got, test.want)
		}
	}
}

func TestDetailsOfHTML(t *testing.T) {
	got, err := parse(`<meta name="pypi:project-status" content="archived">
		<meta name="pypi:project-status-reason" content="Use b &amp; c">
		<base href="/files/"><base href="/ignored/">
		<a href="a-1.zip#sha256=AB" data-core-metadata="sha256=cd" data-dist-info-metadata="false">x</a>
		<a href="https://user:secret@cdn.example.com/a-2.zip#crc=1" data-dist-info-metadata="true">x</a>
		<a href="file:///a-3.zip">x</a>`, "a")
	want := Page{Status: Archived, StatusReason: "Use b & c", Files: []File{
		{
			Name: "a-1.zip", Version: "1", URL: "https://index.example.com/files/a-1.zip",
			Hash: "sha256=ab", HasMetadata: true, MetadataHash: "sha256=cd",
		},
		{Name: "a-2.zip", Version: "2", URL: "https://cdn.example.com/a-2.zip", HasMetadata: true},
		{Name: "a-3.zip", Version: "3"},
	}}
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Error(err, diff)
	}
}

func TestDetailsOfJSON(t *testing.T) {
	got, err := parse(`{"project-status": {"status": "quarantined", "reason": "malware"}, "files": [
		{"filename": "a-1.zip", "url": "../../f/1", "size": 7, "hashes": {"md5": "01", "sha256": "ab"},
		 "core-metadata": {"sha512": "cd"}, "upload-time": "2020-01-01T00:00:00Z"},
		{"filename": "a-2.zip", "url": "ftp://example.com/2", "dist-info-metadata": true},
		{"filename": "a-3.zip", "core-metadata": false, "dist-info-metadata": true}]}`, "a")
	want := Page{Status: Quarantined, StatusReason: "malware", Files: []File{
		{
			Name: "a-1.zip", Version: "1", URL: "https://index.example.com/f/1", Size: 7, Hash: "sha256=ab",
			HasMetadata: true, MetadataHash: "sha512=cd", Uploaded: time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC),
		},
		{Name: "a-2.zip", Version: "2", HasMetadata: true},
		{Name: "a-3.zip", Version: "3"},
	}}
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Error(err, diff)
	}
}

func TestReleasesLeavesThePageAlone(t *testing.T) {
	files := []File{{Version: "1"}, {Version: "2"}, {Version: "1.0"}}
	releases := Releases(files)
	if len(releases) != 2 || len(releases[1].Files) != 2 || files[1].Version != "2" {
		t.Errorf("got %v from %v", releases, files)
	}
}

// The expected counts come from a search of each page's text.
func TestRealPages(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testkit.Shared(t, "index"), "*", "*.*"))
	archive := regexp.MustCompile(
		`(?:"filename": "|href="(?:[^"]*/)?)([^"/]+?)-(\d[^"/#]*?)(?:-[^"/#]*\.whl|\.tar\.gz|\.tar\.bz2|\.zip)["#]`)
	yank := regexp.MustCompile(`data-yanked|"yanked": ["t]`)
	for _, path := range paths {
		text := testkit.Read(t, path)
		want := map[string]int{}
		for _, match := range archive.FindAllStringSubmatch(text, -1) {
			if _, err := constraints.ParseVersion(match[2], constraints.PEP440); err == nil {
				want[pkgname.Normalize(match[1])]++
			}
		}
		yanked := 0
		for pkg, count := range want {
			page, err := parse(text, pkg)
			if err != nil || len(page.Files) != count {
				t.Errorf("%s: %d files of %s, want %d (%v)", path, len(page.Files), pkg, count, err)
			}
			for _, f := range page.Files {
				if f.Yanked {
					yanked++
				}
				hasPythons := strings.Contains(html.UnescapeString(text), f.RequiresPython)
				if !hasPythons || f.Uploaded.IsZero() == strings.Contains(text, "upload-time") || f.URL == "" {
					t.Errorf("%s: %+v is not what the page says", path, f)
				}
			}
		}
		if len(want) == 0 || yanked != len(yank.FindAllString(text, -1)) {
			t.Errorf("%s: %d packages and %d yanked files", path, len(want), yanked)
		}
	}
}

// largePages returns a page as large as botocore's, in JSON and in HTML.
func largePages() (asJSON, asHTML string) {
	var items, links []string
	for i := range 5000 {
		name := fmt.Sprintf("botocore-1.%d.%d-py3-none-any.whl", i/100, i%100/2)
		digest := strings.TrimPrefix(string(sha256Of(name)), "sha256=")
		address := "https://files.example.com/packages/" + digest + "/" + name
		items = append(items, fmt.Sprintf(
			`{"core-metadata":{"sha256":%[1]q},"data-dist-info-metadata":{"sha256":%[1]q},`+
				`"filename":%[2]q,"hashes":{"sha256":%[1]q},"provenance":null,"requires-python":">=3.8","size":12345678,`+
				`"upload-time":"2024-01-01T00:00:00.123456Z","url":%[3]q,"yanked":false}`, digest, name, address))
		links = append(links, fmt.Sprintf(`<a href="%[3]s#sha256=%[1]s" data-requires-python="&gt;=3.8" `+
			`data-dist-info-metadata="sha256=%[1]s" data-core-metadata="sha256=%[1]s">%[2]s</a><br />`,
			digest, name, address))
	}
	return `{"files":[` + strings.Join(items, ",") + "]}", strings.Join(links, "\n")
}

func BenchmarkLargePage(b *testing.B) {
	asJSON, asHTML := largePages()
	for name, text := range map[string]string{"json": asJSON, "html": asHTML} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if page, err := parse(text, "botocore"); err != nil || len(Releases(page.Files)) != 2500 {
					b.Fatal(err)
				}
			}
		})
	}
	b.Run("cached", func(b *testing.B) {
		page, _ := parse(asJSON, "botocore")
		cache := diskCache{dir: b.TempDir()}
		cache.writePage(pageKey{}, pageEntry{page: page})
		for b.Loop() {
			if len(Releases(cache.readPage(pageKey{}).page.Files)) != 2500 {
				b.Fatal("the page is not in the cache")
			}
		}
	})
}
