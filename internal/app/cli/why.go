package cli

import (
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/show"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

func (s *session) whyCommand() *cli.Command {
	return &cli.Command{
		Name:      "why",
		Usage:     "show why a package is in the lock file, and what caps it",
		ArgsUsage: "NAME [PATH]",
		Description: `Shows the chains from the manifest to a locked package. Exits with 1 if the
package is not in the lock file.

   pylint-deps why urllib3
   pylint-deps why colorama --env sys_platform=win32`,
		Flags:  showFlags(),
		Action: s.why,
	}
}

func (s *session) why(c *cli.Context) error {
	name := c.Args().First()
	if !c.Args().Present() {
		return errors.New("why needs the name of a package, as in: pylint-deps why urllib3")
	}
	if !pkgname.Valid(name) {
		return fmt.Errorf("%s is not the name of a package; the path goes after the name", redact.Quote(name))
	}
	return s.withSingleProject(c, c.Args().Tail(), func(p opened, filter show.Filter) error {
		if err := s.checkLock(p); err != nil {
			return err
		}
		why := show.NewWhy(p.Project, pkgname.Normalize(name), filter)
		if len(why.Versions) == 0 {
			s.say("%s is not in %s%s", name, p.LockPath(), suggest.DidYouMean(why.Name, lockedNames(p.Project)))
			s.exit(exitFindings)
		}
		return s.writeShown(c, why)
	})
}

func lockedNames(p *project.Project) []string {
	names := make([]string, len(p.Lock.All))
	for i, locked := range p.Lock.All {
		names[i] = locked.Name
	}
	return names
}

// checkLock returns an error unless the project has a lock file that can be read, and warns of one that may mislead.
func (s *session) checkLock(p opened) error {
	switch path := p.LockPath(); {
	case p.lockErr != nil:
		return p.lockErr
	case !p.HasLock && path != "":
		return fmt.Errorf("there is no %s; run %q first", path, p.Manager.LockFormat().Command())
	case !p.HasLock:
		return fmt.Errorf("%s has no poetry.lock or uv.lock", p.Path)
	case p.LockError != nil:
		line, _ := tomltree.NewLines(p.LockError.Source).Position(p.LockError.At.Start)
		return fmt.Errorf("cannot read %s:%d: %w", path, line, p.LockError)
	case p.Lock == nil:
		return fmt.Errorf("cannot read %s: only known versions of poetry.lock and uv.lock are supported", path)
	case !p.LockIsFresh():
		s.say("%s is out of date, so this shows what was locked before.", path)
	}
	if p.LockGraph().IsCutShort() {
		s.say("%s has too many needs to follow in full.", p.LockPath())
	}
	return nil
}
