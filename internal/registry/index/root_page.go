package index

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"path"

	"golang.org/x/net/html"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
)

// maxRootPage limits how much of an index's list of projects is read. That of a mirror of PyPI is much longer.
const maxRootPage = 4 << 20

// listedProjects returns the normalized names on the root page of the index, as far as it can be read.
func (r *remote) listedProjects(ctx context.Context) []string {
	projects, _ := r.survey.projects.do(ctx, "", func(ctx context.Context) ([]string, error) {
		var names []string
		add := func(name string) {
			if pkgname.Valid(name) {
				names = append(names, pkgname.Normalize(name))
			}
		}
		err := r.get(ctx, r.pageURL(""), pageHeader(), func(response *http.Response) error {
			body := bufio.NewReader(io.LimitReader(response.Body, maxRootPage))
			if peekContent(body) == '{' {
				readJSONProjects(body, add)
			} else {
				readHTMLProjects(body, add)
			}
			return nil
		})
		return names, err
	})
	return projects
}

func readJSONProjects(body io.Reader, add func(name string)) {
	r := newJSONReader(body)
	for key := range r.object {
		if string(key) != "projects" {
			r.value()
			continue
		}
		for range r.array {
			add(r.texts()["name"])
		}
	}
}

func readHTMLProjects(body io.Reader, add func(name string)) {
	tokens := html.NewTokenizer(body)
	for tokens.Next() != html.ErrorToken {
		token := tokens.Token()
		for _, attribute := range token.Attr {
			if token.Data == "a" && attribute.Key == "href" {
				add(path.Base(attribute.Val))
			}
		}
	}
}
