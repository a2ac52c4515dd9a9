// Package poetryhost reaches the Poetry that has started this program through its plugin.
// The other side is python/pylint_deps/_poetry.
package poetryhost

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// Variable is set by the plugin. It holds two command lines in JSON, and no secret.
const Variable = "PYLINT_DEPS_POETRY"

// patience leaves time to unlock a keyring by hand.
const patience = 2 * time.Minute

// Host is the running Poetry. Nil stands for a run without the plugin.
type Host struct {
	// PoetryCommand takes the place of "poetry".
	PoetryCommand []string `json:"poetry"`
	// AccessCommand reads a [Query] and prints an [Access].
	AccessCommand []string `json:"access"`
}

// Find returns the host that the environment names, or nil.
func Find(environment *project.Environment) (*Host, error) {
	text := environment.Getenv(Variable)
	if text == "" {
		return nil, nil
	}
	var host Host
	err := json.Unmarshal([]byte(text), &host)
	if err != nil || len(host.PoetryCommand) == 0 || len(host.AccessCommand) == 0 {
		return nil, fmt.Errorf("%s is only for the Poetry plugin to set; unset it", Variable)
	}
	return &host, nil
}

// Redirect returns a command line with the host in place of the Poetry on the PATH. Other programs stay.
func (h *Host) Redirect(arguments []string) []string {
	if h == nil || arguments[0] != "poetry" {
		return arguments
	}
	return slices.Concat(h.PoetryCommand, arguments[1:])
}

// Source is a source of a project.
type Source struct {
	Name string `json:"name"`
	URL  string `json:"url"`
}

// Query asks how Poetry would connect to a source. Poetry picks the settings by comparing its URL with all sources.
type Query struct {
	Source
	Sources []Source `json:"sources"`
	// LocalSettings is the path of the project's poetry.toml, or "" if it has none.
	LocalSettings string `json:"local_settings"`
}

// Access has the credentials and certificates for one source.
type Access struct {
	Username   string `json:"username"`
	Password   string `json:"password"`
	CABundle   string `json:"ca_bundle"`
	ClientCert string `json:"client_cert"`
	SkipVerify bool   `json:"skip_verify"`
}

// Ask returns Poetry's answer. Both directions use pipes, because other users can see a command line.
func (h *Host) Ask(environment *project.Environment, query Query) (Access, error) {
	request, err := json.Marshal(query)
	if err != nil {
		return Access{}, err
	}
	// The projects of a repository mostly have the same sources, and starting Python is slow.
	return project.LoadOnce(environment, string(request), func() (Access, error) { return h.ask(request) })
}

func (h *Host) ask(request []byte) (Access, error) {
	// The run cannot stop while it waits here.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	tooSlow := fmt.Errorf("the keyring gave no answer in %.0f seconds", patience.Seconds())
	ctx, cancel := context.WithTimeoutCause(ctx, patience, tooSlow)
	defer cancel()
	process := exec.CommandContext(ctx, h.AccessCommand[0], h.AccessCommand[1:]...)
	process.Stdin = bytes.NewReader(request)
	process.Stderr = os.Stderr // a keyring may have to tell the user how to sign in
	// Ctrl-C reaches it too. It is killed only after the delay, so that a password prompt can reset the terminal.
	process.Cancel = nil
	process.WaitDelay = time.Second
	output, err := process.Output()
	if ctx.Err() != nil {
		return Access{}, context.Cause(ctx)
	}
	if err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		return Access{}, err
	}
	var answer struct {
		Access
		Failure string `json:"failure"`
	}
	// The decoder's own message is left out, because it may quote a password.
	if json.Unmarshal(output, &answer) != nil {
		return Access{}, errors.New("its answer is not valid")
	}
	if answer.Failure != "" {
		return Access{}, errors.New(answer.Failure)
	}
	return answer.Access, nil
}
