package integration_test

import (
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

// indexSpecs are the indexes of each case in testdata/uv-indexes.txt. The user's uv.toml makes PUBLIC stand for PyPI.
var indexSpecs = map[string]string{
	"PUBLIC": "alpha 1\nalpha 2 age=5\nbeta 1 needs secret\nsecret 9\nlib 9\ngamma 1 needs lib\nfresh 1 age=5\npre 1rc1\n",
	"CORP":   "alpha 1\nsecret 1\n",
	"OTHER":  "alpha 1\nalpha 3\nsecret 2\nbeta 1\n",
	"LOCKED": "auth ci:hunter2\nsecret 1\n",
	"PLAIN":  "html\nalpha 1\n",
	// DENIES answers 403 for what it lacks.
	"DENIES": "secret 1\n",
}

// indexCase is a workspace, with what "lint --resolve" and "uv lock" do with it.
type indexCase struct {
	files testkit.Files
	// facts has the lines of the archive's comment, by their first words:
	//
	//	env     variables
	//	asks    for each index, the names that it is sent
	//	uv      the same for uv, where it sends more
	//	says    text in our output
	//	fails   that the workspace cannot be locked
	facts map[string]string
}

func readIndexCases(t *testing.T) map[string]indexCase {
	cases := map[string]indexCase{}
	text := testkit.Read(t, filepath.Join(testkit.Root(), "testdata", "uv-indexes.txt"))
	for _, part := range strings.Split(text, "\n=== ")[1:] {
		name, rest, _ := strings.Cut(part, "\n")
		archive := txtar.Parse([]byte(rest))
		c := indexCase{files: testkit.Files{"config/uv/uv.toml": "index-url = '$PUBLIC'\n"}, facts: map[string]string{}}
		for line := range strings.Lines(string(archive.Comment)) {
			key, value, _ := strings.Cut(strings.TrimSpace(line), " ")
			c.facts[key] = strings.TrimSpace(value)
		}
		for _, file := range archive.Files {
			c.files[file.Name] = string(file.Data)
		}
		cases[name] = c
	}
	return cases
}

// run starts the indexes, and runs a command in the folder app of a new copy of the files.
func (c indexCase) run(t *testing.T, command *exec.Cmd) (asks, output string) {
	dir := t.TempDir()
	values := map[string]string{"WORK": dir}
	indexes := map[string]*testkit.Index{}
	for name, spec := range indexSpecs {
		indexes[name] = &testkit.Index{Spec: spec}
		var handler http.Handler = indexes[name]
		if name == "DENIES" {
			handler = forbidMissing(handler)
		}
		server := httptest.NewServer(handler)
		defer server.Close()
		values[name] = server.URL + "/simple"
		values[name+"_HOST"] = server.Listener.Addr().String()
	}
	expand := func(text string) string {
		return os.Expand(text, func(name string) string {
			if project, isProject := strings.CutPrefix(name, "project "); isProject {
				return "[project]\nname = '" + project + "'\nversion = '1'\nrequires-python = '>=3.10'"
			}
			return values[name]
		})
	}
	files := testkit.Files{}
	for name, text := range c.files {
		files[name] = expand(text)
	}
	if err := files.WriteTo(dir); err != nil {
		t.Fatal(err)
	}
	command.Dir = filepath.Join(dir, "app")
	command.Env = slices.Concat(command.Env, []string{"XDG_CONFIG_HOME=" + filepath.Join(dir, "config")},
		strings.Fields(expand(c.facts["env"])))
	text, _ := command.CombinedOutput() // the caller looks at the exit code
	var lines []string
	for _, name := range slices.Sorted(maps.Keys(indexes)) {
		if names := namesIn(indexes[name].Log()); names != nil {
			lines = append(lines, name+":"+strings.Join(names, ","))
		}
	}
	return strings.Join(lines, " "), string(text)
}

// namesIn leaves out the requests with which an index's kind of failure is found out.
func namesIn(log []string) []string {
	var names []string
	for _, line := range log {
		if name := strings.Fields(line)[0]; name != "simple" && name != "pylint-deps-no-such-package" {
			names = append(names, name)
		}
	}
	return slices.Compact(names)
}

type forbiddingWriter struct{ http.ResponseWriter }

func (w forbiddingWriter) WriteHeader(status int) {
	if status == http.StatusNotFound {
		status = http.StatusForbidden
	}
	w.ResponseWriter.WriteHeader(status)
}

func forbidMissing(index http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { index.ServeHTTP(forbiddingWriter{w}, r) })
}

func TestNamesGoToTheIndexesOfUV(t *testing.T) {
	binary := install(t)
	for name, c := range readIndexCases(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			lint := exec.Command(binary, "lint", "--resolve", "--select", "unresolvable", "--no-cache", "pyproject.toml")
			lint.Env = testkit.IsolatedEnv(t.TempDir())
			asks, output := c.run(t, lint)
			_, fails := c.facts["fails"]
			if asks != c.facts["asks"] || strings.Contains(output, "error[") != fails {
				t.Errorf("lint asks %q:\n%s", asks, output)
			}
			contains(t, output, c.facts["says"])

			update := exec.Command(binary, "update", "--no-cache", "pyproject.toml")
			update.Env = testkit.IsolatedEnv(t.TempDir())
			if asks, output := c.run(t, update); asks != c.facts["asks"] || strings.Contains(output, "hunter2") {
				t.Errorf("update asks %q:\n%s", asks, output)
			}
		})
	}
}

func TestUVAsksTheRecordedIndexes(t *testing.T) {
	uv := testkit.StartUV(t, &testkit.Index{})
	for name, c := range readIndexCases(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			command := uv.Command("", "lock", "--no-cache")
			asks, output := c.run(t, command)
			want, sendsMore := c.facts["uv"]
			if !sendsMore {
				want = c.facts["asks"]
			}
			_, fails := c.facts["fails"]
			if asks != want || !sendsMore && command.ProcessState.Success() == fails {
				t.Errorf("uv asks %q:\n%s", asks, output)
			}
		})
	}
}
