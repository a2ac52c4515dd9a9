package main

import (
	"fmt"
	"net/http/httptest"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"pylint-deps": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/scripts",
		UpdateScripts: os.Getenv("UPDATE_GOLDEN") != "",
		Setup: func(env *testscript.Env) error {
			env.Setenv("HOME", env.WorkDir)
			env.Setenv("XDG_CACHE_HOME", env.WorkDir+"/.cache")
			// A test that forgot its index would otherwise reach a public one. Nothing listens on this port.
			closed := httptest.NewServer(nil)
			closed.Close()
			env.Setenv("HTTPS_PROXY", closed.URL)
			env.Values[indexes{}] = map[string]*testkit.Index{}
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "serve": serve, "requests": requests, "await": await, "expand": expand,
		},
	})
}

// exits CODE ARGUMENT… runs the program and checks its exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if failure, ok := ts.Exec("pylint-deps", args[1:]...).(interface{ ExitCode() int }); ok {
		got = failure.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit code %d, want %s", got, args[0])
	}
}

type indexes struct{}

// serve NAME starts an index for the file NAME.txt, and puts its address in $NAME.
func serve(ts *testscript.TestScript, _ bool, args []string) {
	index := &testkit.Index{Spec: os.Expand(ts.ReadFile(args[0]+".txt"), ts.Getenv)}
	server := httptest.NewServer(index)
	ts.Defer(server.Close)
	ts.Setenv(args[0], server.URL+"/simple")
	ts.Setenv(args[0]+"_HOST", server.Listener.Addr().String())
	ts.Value(indexes{}).(map[string]*testkit.Index)[args[0]] = index
}

func logOf(ts *testscript.TestScript, name string) []string {
	return ts.Value(indexes{}).(map[string]*testkit.Index)[name].Log()
}

// requests NAME prints what an index has been asked, on one line.
func requests(ts *testscript.TestScript, _ bool, args []string) {
	fmt.Fprintf(ts.Stdout(), "[%s]\n", strings.Join(logOf(ts, args[0]), ", "))
}

// await NAME COUNT waits until an index has had so many requests.
func await(ts *testscript.TestScript, _ bool, args []string) {
	for tries := 0; strconv.Itoa(len(logOf(ts, args[0]))) != args[1]; tries++ {
		if time.Sleep(10 * time.Millisecond); tries == 3000 {
			ts.Fatalf("the requests never came")
		}
	}
}

// expand FILE… puts the values of variables into files.
func expand(ts *testscript.TestScript, _ bool, args []string) {
	for _, name := range args {
		ts.Check(os.WriteFile(ts.MkAbs(name), []byte(os.Expand(ts.ReadFile(name), ts.Getenv)), 0o644))
	}
}
