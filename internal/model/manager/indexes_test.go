package manager_test

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

const (
	poetryManifest = `tool.poetry.dependencies.alpha-beta = "^1"
tool.poetry.source = [{ name = "my-corp.eu", url = "https://corp.invalid/simple/" }, { name = "PyPI" }]`
	standardManifest = `project.dependencies = ["alpha-beta>=1"]`
	defaultIndexURL  = "https://default.invalid"
)

type texts = map[string]string

// machine stands in for the user's, so that no test sees real settings. Its files are named by absolute path.
type machine struct {
	os               string
	variables, files texts
	hasIndexURLFlag  bool
}

type machineFiles struct{ files fstest.MapFS }

func (m machineFiles) ReadFile(path string, _ int) ([]byte, error) {
	return m.files.ReadFile(strings.TrimPrefix(filepath.ToSlash(path), "/"))
}

func (m machineFiles) Stat(path string) (fs.FileInfo, error) {
	return m.files.Stat(strings.TrimPrefix(filepath.ToSlash(path), "/"))
}

func (m machine) plan(t *testing.T, manifest string) (project.IndexPlan, error) {
	t.Helper()
	files := fstest.MapFS{}
	for path, text := range m.files {
		files[strings.TrimPrefix(path, "/")] = &fstest.MapFile{Data: []byte(text)}
	}
	variables := texts{"HOME": "/home"}
	maps.Copy(variables, m.variables)
	lookup := func(name string) (string, bool) {
		value, isSet := variables[name]
		return value, isSet
	}
	p, err := manager.NewLoader(fsys.Nowhere{}).Open(testkit.Parse(t, "/app/pyproject.toml", manifest))
	if err != nil {
		t.Fatal(err)
	}
	return p.Manager.Indexes(p, project.IndexQuery{
		Dependency:      p.Dependencies[0],
		DefaultURL:      defaultIndexURL,
		DefaultIsChosen: m.hasIndexURLFlag,
		Environment:     &project.Environment{LookupEnv: lookup, Files: machineFiles{files}, OS: m.os},
	})
}

func (m machine) indexes(t *testing.T, manifest string) []project.Index {
	t.Helper()
	plan, err := m.plan(t, manifest)
	if err != nil || len(plan.Rounds) != 1 {
		t.Fatalf("got %v, %v", plan, err)
	}
	return plan.Rounds[0]
}

func poetryLogin(username string) string {
	return fmt.Sprintf("[http-basic.'my-corp.eu']\nusername = %q\n", username)
}

func TestOrderOfPoetrySettings(t *testing.T) {
	order := []string{"/app/poetry.toml", "/home/.config/pypoetry/auth.toml", "/home/.config/pypoetry/config.toml"}
	m := machine{files: texts{}}
	for _, path := range order {
		m.files[path] = poetryLogin(path)
	}
	m.files[order[2]] += "password = 'from the last file'"
	check := func(username string) {
		t.Helper()
		indexes := m.indexes(t, poetryManifest)
		if got := indexes[0].Access; got.Username != username || got.Password != "from the last file" {
			t.Errorf("got %+v, want the user %q", got, username)
		}
		if got := indexes[1].Access; got != (project.Access{}) {
			t.Errorf("the default index got %+v", got)
		}
	}
	for _, name := range []string{"POETRY_HTTP_BASIC_MY_CORP.EU_USERNAME", "POETRY_HTTP_BASIC_MY_CORP_EU_USERNAME"} {
		for _, value := range []string{"from the environment", ""} {
			m.variables = texts{name: value}
			check(value)
		}
	}
	m.variables = nil
	for _, path := range order {
		check(path)
		delete(m.files, path)
	}
}

func TestPoetryConfigDir(t *testing.T) {
	for dir, m := range map[string]machine{
		"/chosen":                {variables: texts{"POETRY_CONFIG_DIR": "/chosen", "XDG_CONFIG_HOME": "/xdg"}},
		"/xdg/pypoetry":          {variables: texts{"XDG_CONFIG_HOME": "/xdg"}},
		"/home/.config/pypoetry": {variables: texts{"POETRY_HOME": "/elsewhere"}},
		"/roaming/pypoetry":      {os: "windows", variables: texts{"APPDATA": "/roaming"}},

		"/home/Library/Application Support/pypoetry": {os: "darwin"},
	} {
		m.files = texts{dir + "/auth.toml": poetryLogin("ci")}
		access := m.indexes(t, poetryManifest)[0].Access
		if access.Username != "ci" || !strings.Contains(access.CredentialsHelp, "keyring is not read") {
			t.Errorf("%s: got %+v", dir, access)
		}
	}
}

func TestCertificateSettings(t *testing.T) {
	poetryFile := func(text string) machine {
		return machine{files: texts{"/app/poetry.toml": "[certificates.'my-corp.eu']\n" + text}}
	}
	path := func(text string) project.Setting { return project.Setting{Value: text} }
	bundles := texts{"REQUESTS_CA_BUNDLE": "/requests", "CURL_CA_BUNDLE": "/curl"}
	tests := []struct {
		manifest string
		machine  machine
		want     project.Access
	}{
		{poetryManifest, poetryFile("cert = 'ca.pem'\nclient-cert = 'me.pem'"), project.Access{
			OwnCABundle: path(filepath.Join("/app", "ca.pem")), ClientCert: path(filepath.Join("/app", "me.pem")),
		}},
		{poetryManifest, poetryFile("cert = false"), project.Access{SkipVerify: true}},
		{poetryManifest, poetryFile("cert = false\nverify = true"), project.Access{}},
		{poetryManifest, machine{variables: bundles}, project.Access{CABundle: path("/requests")}},
		{poetryManifest, machine{variables: texts{"PIP_CERT": "/pip"}}, project.Access{}},
		{
			standardManifest,
			machine{variables: texts{"REQUESTS_CA_BUNDLE": "", "CURL_CA_BUNDLE": "/curl"}},
			project.Access{CABundle: path("/curl")},
		},
		{
			standardManifest,
			machine{
				variables:       bundles,
				files:           texts{"/etc/pip.conf": "[global]\ncert = ~/ca.pem\nclient-cert = /me.pem"},
				hasIndexURLFlag: true,
			},
			project.Access{CABundle: path(filepath.Join("/home", "ca.pem")), ClientCert: path("/me.pem")},
		},
	}
	ignoreMessages := cmp.Options{
		cmpopts.IgnoreFields(project.Access{}, "CredentialsHelp", "CertificateHelp"),
		cmpopts.IgnoreFields(project.Setting{}, "Place"),
	}
	for _, test := range tests {
		if diff := cmp.Diff(test.want, test.machine.indexes(t, test.manifest)[0].Access, ignoreMessages); diff != "" {
			t.Errorf("%v: %s", test.machine, diff)
		}
	}
}

func TestMinReleaseAge(t *testing.T) {
	tests := []struct {
		setting, variable, value string
		corp, pypi               int
	}{
		{corp: 7, pypi: 7},
		{variable: "POETRY_SOLVER_MIN_RELEASE_AGE", value: "2", corp: 2, pypi: 2},
		{setting: "min-release-age-exclude = ['Alpha_Beta']"},
		{setting: "min-release-age-exclude = ['alpha']", corp: 7, pypi: 7},
		{variable: "POETRY_SOLVER_MIN_RELEASE_AGE_EXCLUDE", value: "gamma, alpha.beta"},
		{setting: "min-release-age-exclude-source = ['MY-CORP.eu']", pypi: 7},
		{setting: "min-release-age-exclude-source = ['https://corp.invalid/simple']", pypi: 7},
		{variable: "POETRY_SOLVER_MIN_RELEASE_AGE_EXCLUDE_SOURCE", value: "pypi", corp: 7},
	}
	for _, test := range tests {
		indexes := machine{
			files:     texts{"/app/poetry.toml": "[solver]\nmin-release-age = 7\n" + test.setting},
			variables: texts{test.variable: test.value},
		}.indexes(t, poetryManifest)
		if indexes[0].MinAge != test.corp || indexes[1].MinAge != test.pypi {
			t.Errorf("%+v: got %d and %d", test, indexes[0].MinAge, indexes[1].MinAge)
		}
	}
}

func TestOnlyPipAcceptsTgz(t *testing.T) {
	for manifest, want := range map[string]bool{poetryManifest: false, standardManifest: true} {
		extensions := machine{}.indexes(t, manifest)[0].Archives.Extensions
		if strings.Contains(strings.Join(extensions, " "), ".tgz") != want {
			t.Errorf("%s: got %v", manifest, extensions)
		}
	}
}

func pipIndex(section, name string) string {
	return fmt.Sprintf("[%s]\nindex-url = https://pip.invalid/%s\n", section, name)
}

func TestOrderOfPipFiles(t *testing.T) {
	variables := texts{
		"VIRTUAL_ENV": "/venv", "PIP_CONFIG_FILE": "/chosen",
		"USERPROFILE": "/home", "APPDATA": "/roaming", "ProgramData": "/data",
	}
	for system, order := range map[string][]string{
		"linux": {
			"/chosen", "/venv/pip.conf", "/home/.config/pip/pip.conf", "/home/.pip/pip.conf",
			"/etc/pip.conf", "/etc/xdg/pip/pip.conf",
		},
		"darwin": {
			"/chosen", "/venv/pip.conf", "/home/Library/Application Support/pip/pip.conf",
			"/home/.config/pip/pip.conf", "/home/.pip/pip.conf", "/Library/Application Support/pip/pip.conf",
		},
		"windows": {"/chosen", "/venv/pip.ini", "/roaming/pip/pip.ini", "/home/pip/pip.ini", "/data/pip/pip.ini"},
	} {
		m := machine{os: system, variables: variables, files: texts{}}
		for i, path := range order {
			m.files[path] = pipIndex("global", fmt.Sprint(i))
		}
		for i, path := range order {
			if got := m.indexes(t, standardManifest)[0].URL; got != fmt.Sprint("https://pip.invalid/", i) {
				t.Errorf("%s: got %s, want the index of %s", system, got, path)
			}
			delete(m.files, path)
		}
	}
}

func TestPipIndexes(t *testing.T) {
	const user = "/home/.config/pip/pip.conf"
	tests := []struct {
		name    string
		machine machine
		want    string
	}{
		{"no settings", machine{}, defaultIndexURL},
		{"variable", machine{
			variables: texts{"PIP_INDEX_URL": "https://pip.invalid/a"}, files: texts{user: pipIndex("install", "b")},
		}, "a"},
		{"empty variable", machine{
			variables: texts{"PIP_INDEX_URL": ""}, files: texts{user: pipIndex("global", "b")},
		}, "b"},
		{"sections", machine{files: texts{
			"/etc/pip.conf": pipIndex("install", "a"), user: pipIndex("global", "b") + pipIndex("download", "c"),
		}}, "a"},
		{"inherited", machine{files: texts{user: pipIndex("DEFAULT", "a") + "[global]"}}, "a"},
		{"syntax", machine{files: texts{user: "\uFEFF; comment\r\n[global]\r\n  Index_URL: https://pip.invalid/a\r\n" +
			"  --extra-index-url =\r\n    https://pip.invalid/b\r\n# comment\r\n\r\n    https://pip.invalid/a " +
			"https://pip.invalid/c\r\n  timeout = 3"}}, "a b c"},
		{"only extra", machine{
			variables: texts{"PIP_EXTRA_INDEX_URL": "https://pip.invalid/a"},
		}, defaultIndexURL + " a"},
		{"files off", machine{
			variables: texts{"PIP_CONFIG_FILE": os.DevNull}, files: texts{"/etc/pip.conf": pipIndex("global", "a")},
		}, defaultIndexURL},
		{"chosen file hides the user's", machine{
			variables: texts{"PIP_CONFIG_FILE": "/chosen"}, files: texts{"/chosen": "", user: pipIndex("global", "a")},
		}, defaultIndexURL},
		{"flag", machine{hasIndexURLFlag: true, variables: texts{
			"PIP_INDEX_URL": "https://pip.invalid/a", "PIP_EXTRA_INDEX_URL": "https://pip.invalid/b",
			"PIP_NO_INDEX": "1",
		}}, defaultIndexURL},
	}
	for _, test := range tests {
		var got []string
		for _, index := range test.machine.indexes(t, standardManifest) {
			got = append(got, strings.TrimPrefix(index.URL, "https://pip.invalid/"))
		}
		if strings.Join(got, " ") != test.want {
			t.Errorf("%s: got %v, want %s", test.name, got, test.want)
		}
	}
}

func TestBrokenSettings(t *testing.T) {
	const poetryFile = "/app/poetry.toml"
	const pipFile = "/etc/pip.conf"
	tests := []struct{ path, text, want string }{
		{poetryFile, poetryLogin("ci") + "password = hunter2", "poetry.toml:3:12: invalid TOML"},
		{poetryFile, poetryLogin("ci") + "password = ['hunter2']", "my-corp.eu.password must be a string"},
		{poetryFile, "http-basic = 'hunter2'", ":1: http-basic must be a table"},
		{poetryFile, "solver.min-release-age = '7'", ":1: solver.min-release-age must be a whole number of days"},
		{poetryFile, "[solver]\nmin-release-age = 7\nmin-release-age-exclude = 'a'", "must be an array of strings"},
		{poetryFile + "/inside", "", "cannot read"},
		{pipFile, "index-url = https://ci:hunter2@pip.invalid", "pip.conf:1: expected a section"},
		{pipFile, "[global]\nindex-url https://ci:hunter2@pip.invalid", `pip.conf:2: expected "key = value"`},
		{pipFile, "[global]\nhunter2", `pip.conf:2: expected "key = value"`},
		{pipFile, "[global]\n[global]", "pip.conf:2: this section appears twice"},
		{pipFile, "[global]\nindex-url = ci:hunter2@pip.invalid", ":2: index-url must be one http or https URL"},
		{pipFile, "[global]\nextra-index-url = /wheels", "pip.conf:2: extra-index-url must be http or https URLs"},
		{pipFile, "[global]\nno-index = hunter2", "pip.conf:2: no-index must be true or false"},
		{pipFile + "/inside", "", "cannot read"},
	}
	for _, test := range tests {
		manifest := poetryManifest
		if strings.HasPrefix(test.path, pipFile) {
			manifest = standardManifest
		}
		plan, err := machine{files: texts{test.path: test.text}}.plan(t, manifest)
		message := fmt.Sprint(err)
		if plan.Rounds != nil || !strings.Contains(message, test.want) || strings.Contains(message, "hunter2") {
			t.Errorf("%s: got %v and %q, want %q", test.text, plan, message, test.want)
		}
	}
}
