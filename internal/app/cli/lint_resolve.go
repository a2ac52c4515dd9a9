package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/registry/resolve"
	"github.com/pylint-deps/pylint-deps/rules"
)

// lintResolver is what "lint --resolve" adds to a run. Nil stands for a run without the flag.
type lintResolver struct {
	ctx         context.Context
	resolver    *resolve.Resolver
	indexURL    string
	environment *project.Environment
	now         time.Time
	// stop ends the progress display and all requests.
	stop func()

	// problems are those of all manifests in the run, of which some may have another behind a path.
	problems []*resolve.Problem
	// diagnoses has a function for each [workspaceKey], so that the members share one solve.
	diagnoses sync.Map

	mutex sync.Mutex
	// failures are those of indexes, and notes say what could not be checked.
	failures, notes []string
}

func (s *session) newLintResolver(c *cli.Context) (*lintResolver, error) {
	if !c.Bool("resolve") {
		return nil, nil
	}
	client, err := newIndexClient(c)
	if err != nil {
		return nil, err
	}
	ctx, cancel := interruptible()
	stopProgress := s.showProgress(client)
	stop := func() {
		stopProgress()
		cancel()
	}
	return &lintResolver{
		ctx:         ctx,
		resolver:    resolve.New(ctx, client),
		indexURL:    c.String("index-url"),
		environment: project.SystemEnvironment(),
		now:         time.Now(),
		stop:        stop,
	}, nil
}

// readRun reads all manifests before any name is sent, because one of them can make a name private in another.
func (r *lintResolver) readRun(in *inputs) {
	if r == nil || len(in.found) < 2 {
		return
	}
	loader := manager.NewLoader(in.files)
	isRead := map[*project.Workspace]bool{}
	for _, found := range in.found {
		// Linting the manifest reports the same failure.
		_ = crash.Catch(found.Path, func() error {
			file, err := in.load(found)
			if err != nil {
				return err
			}
			p := openProject(loader, file.manifest)
			if w := p.Manager.Workspace(p); w == nil || !isRead[w] {
				isRead[w] = true
				indexes := r.indexesOf(p, cmp.Or(r.indexURL, file.config.Update.IndexURL))
				r.problems = append(r.problems, r.resolver.NewProblem(indexes))
			}
			return nil
		})
	}
}

func (r *lintResolver) indexesOf(p *project.Project, indexURL string) resolve.Indexes {
	return resolve.Indexes{Project: p, DefaultURL: indexURL, Environment: r.environment, Now: r.now}
}

// attach returns a linter that also resolves the given manifest.
func (r *lintResolver) attach(linter *rules.Linter, file input, reportsDoubts bool) *rules.Linter {
	if r == nil {
		return linter
	}
	resolving := *linter
	indexURL := cmp.Or(r.indexURL, file.config.Update.IndexURL)
	project.SetResolver(&resolving, fileResolver{run: r, indexURL: indexURL, reportsDoubts: reportsDoubts})
	return &resolving
}

// fileResolver implements [project.Resolver] for one manifest.
type fileResolver struct {
	run      *lintResolver
	indexURL string
	// reportsDoubts is false for an old revision, whose doubts are of no interest.
	reportsDoubts bool
}

type workspaceKey struct {
	workspace *project.Workspace
	indexURL  string
}

func (r fileResolver) Faults(p *project.Project) []project.Unresolvable {
	indexes := r.run.indexesOf(p, r.indexURL)
	indexes.Users = resolve.UsersOf(p, r.run.problems)
	diagnose := func() (resolve.Diagnosis, error) { return r.run.resolver.NewProblem(indexes).Diagnose(r.run.ctx) }
	subject := p
	if w := p.Manager.Workspace(p); w.IsShared() {
		subject = w.Root()
		shared, _ := r.run.diagnoses.LoadOrStore(workspaceKey{w, r.indexURL}, sync.OnceValues(diagnose))
		diagnose = shared.(func() (resolve.Diagnosis, error))
	}
	diagnosis, err := diagnose()
	if r.reportsDoubts {
		r.run.noteDoubts(subject, diagnosis, err)
	}
	return diagnosis.UnresolvableIn(p)
}

func (r *lintResolver) noteDoubts(p *project.Project, diagnosis resolve.Diagnosis, err error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if errors.Is(err, resolve.ErrLimit) {
		r.failures = append(r.failures, fmt.Sprintf("cannot tell whether %s can be locked: %v", p.Path, err))
	}
	if diagnosis.Solution == nil {
		return
	}
	for _, gap := range diagnosis.Solution.Gaps {
		if gap.Kind == resolve.IndexFailure {
			r.failures = append(r.failures, gap.Err.Error())
		}
	}
	if doubts := resolve.DescribeGaps(diagnosis.Solution.Gaps); doubts != nil {
		r.notes = append(r.notes, fmt.Sprintf("%s was not fully resolved: %s.", p.Path, strings.Join(doubts, "; ")))
	}
}

// finishResolving reports what could not be checked, in an order that does not depend on timing.
func (s *session) finishResolving(r *lintResolver) error {
	if r == nil {
		return nil
	}
	wasInterrupted := r.ctx.Err() != nil
	r.stop()
	if wasInterrupted {
		return errors.New("interrupted")
	}
	slices.Sort(r.failures)
	for _, failure := range slices.Compact(r.failures) {
		s.fail(errors.New(failure))
	}
	slices.Sort(r.notes)
	for _, note := range slices.Compact(r.notes) {
		s.say("%s", note)
	}
	return nil
}
