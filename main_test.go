package main

import (
	"errors"
	"fmt"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestMain(m *testing.M) {
	testkit.Seed(300)
	testscript.Main(m, map[string]func(){"pylint-deps": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/scripts",
		UpdateScripts: os.Getenv("UPDATE_GOLDEN") != "",
		Setup: func(env *testscript.Env) error {
			env.Setenv("HOME", env.WorkDir)
			env.Setenv("XDG_CACHE_HOME", env.WorkDir+"/.cache")
			// A script that sets no index would otherwise reach a public one. Nothing listens on this proxy's port.
			closed := httptest.NewServer(nil)
			closed.Close()
			env.Setenv("HTTPS_PROXY", closed.URL)
			env.Setenv("PIP_CONFIG_FILE", os.DevNull) // or it would reach the one in the machine's pip.conf
			env.Setenv("UV_NO_SYSTEM_CONFIG", "1")
			env.Setenv(crash.TracebackVariable, "1")
			binary, err := exec.LookPath("pylint-deps")
			if err != nil {
				return err
			}
			env.Setenv("BINDIR", filepath.Dir(binary))
			env.Values[indexesKey{}] = map[string]*testkit.Index{}
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "serve": serve, "requests": requests, "await": await, "awaitfile": awaitFile, "expand": expand,
		},
	})
}

// exits CODE ARGUMENT… runs pylint-deps and checks its exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	want, arguments := args[0], args[1:]
	err := ts.Exec("pylint-deps", arguments...)
	got := 0
	if failure, ok := errors.AsType[*exec.ExitError](err); ok {
		got = failure.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != want {
		ts.Fatalf("exit code %d, want %s", got, want)
	}
}

type indexesKey struct{}

// indexes returns the indexes that a script has started, by name.
func indexes(ts *testscript.TestScript) map[string]*testkit.Index {
	return ts.Value(indexesKey{}).(map[string]*testkit.Index)
}

// serve NAME starts an index for the file NAME.txt, and puts its URL in $NAME and its host in $NAME_HOST.
func serve(ts *testscript.TestScript, _ bool, args []string) {
	name := args[0]
	index := &testkit.Index{Spec: os.Expand(ts.ReadFile(name+".txt"), ts.Getenv)}
	server := httptest.NewServer(index)
	ts.Defer(server.Close)
	ts.Setenv(name, server.URL+"/simple")
	ts.Setenv(name+"_HOST", server.Listener.Addr().String())
	indexes(ts)[name] = index
}

// requests NAME prints the requests that an index has received, on one line.
func requests(ts *testscript.TestScript, _ bool, args []string) {
	fmt.Fprintf(ts.Stdout(), "[%s]\n", strings.Join(indexes(ts)[args[0]].Log(), ", "))
}

// await NAME COUNT waits until an index has received COUNT requests.
func await(ts *testscript.TestScript, _ bool, args []string) {
	index := indexes(ts)[args[0]]
	count, err := strconv.Atoi(args[1])
	ts.Check(err)
	waitUntil(ts, func() bool { return len(index.Log()) >= count })
}

// awaitfile FILE waits until a file exists.
func awaitFile(ts *testscript.TestScript, _ bool, args []string) {
	waitUntil(ts, func() bool {
		_, err := os.Stat(ts.MkAbs(args[0]))
		return err == nil
	})
}

func waitUntil(ts *testscript.TestScript, isDone func() bool) {
	deadline := time.Now().Add(30 * time.Second)
	for !isDone() {
		if time.Now().After(deadline) {
			ts.Fatalf("gave up waiting")
		}
		time.Sleep(10 * time.Millisecond)
	}
}

// expand FILE… replaces the environment variables in files with their values.
func expand(ts *testscript.TestScript, _ bool, args []string) {
	for _, name := range args {
		ts.Check(os.WriteFile(ts.MkAbs(name), []byte(os.Expand(ts.ReadFile(name), ts.Getenv)), 0o644))
	}
}
