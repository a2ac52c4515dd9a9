package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
)

// indexFlags are those of every command that asks an index.
func indexFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "index-url", Usage: "use the index at `URL` in place of PyPI; other indexes stay"},
		&cli.Float64Flag{Name: "timeout", Value: 10, Usage: "give up on an index that does not answer for `SECONDS`"},
		switchFlag("no-cache", "do not read or write the cache of index pages and metadata"),
	}
}

func checkTimeout(c *cli.Context) error {
	const longestTimeout = 3600
	seconds := c.Float64("timeout")
	if isValid := seconds > 0 && seconds <= longestTimeout; !isValid { // also false for NaN
		return fmt.Errorf("--timeout takes a number of seconds above 0 and up to %d", longestTimeout)
	}
	return nil
}

func newIndexClient(c *cli.Context) (*index.Client, error) {
	if err := checkTimeout(c); err != nil {
		return nil, err
	}
	client := index.NewClient("pylint-deps/"+version, time.Duration(c.Float64("timeout")*float64(time.Second)))
	if dir, err := os.UserCacheDir(); err == nil && !c.Bool("no-cache") {
		client.CacheDir = filepath.Join(dir, "pylint-deps")
	}
	return client, nil
}

// showProgress keeps a line on the terminal up to date until the returned function is called.
// The total grows as the resolver finds more packages, so there is no bar.
func (s *session) showProgress(client *index.Client) (stop func()) {
	if !display.IsTerminal(s.stderr) {
		return func() {}
	}
	const clearLine = "\r\x1b[K"
	done, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		ticker := time.NewTicker(100 * time.Millisecond)
		defer ticker.Stop()
		start := time.Now()
		for {
			started, finished := client.Requests()
			fmt.Fprintf(s.stderr, "%sAsking the indexes: %d/%d requests, %.1fs",
				clearLine, finished, started, time.Since(start).Seconds())
			select {
			case <-ticker.C:
			case <-done:
				fmt.Fprint(s.stderr, clearLine)
				return
			}
		}
	}()
	return func() {
		close(done)
		<-stopped
	}
}
