// Package resolve finds out whether a project can be locked, as its package
// manager would: for all supported Pythons and platforms at once, with the
// requirements of published releases read from the indexes.
//
// It never builds or runs anything. Where requirements cannot be read, it goes
// on without them and reports a [Gap].
package resolve

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
)

// Client reads from indexes. It is [*index.Client], except in tests.
type Client interface {
	Page(ctx context.Context, source index.Source, pkg string) (index.Page, error)
	Metadata(ctx context.Context, source index.Source, pkg string, release index.Release) (index.Metadata, error)
}

// Resolver holds what the projects of one run share. It is safe for concurrent use.
type Resolver struct {
	client Client
	// background is the context of prefetching, which ends with [Resolver.Close].
	background context.Context
	stop       context.CancelFunc

	listings memo[listingKey, *listing]
	pythons  memo[string, pythonRange]
	parsed   memo[string, parsedRequirement]
}

// New returns a resolver that fetches ahead until ctx ends or it is closed.
func New(ctx context.Context, client Client) *Resolver {
	background, stop := context.WithCancel(index.Speculative(ctx))
	return &Resolver{client: client, background: background, stop: stop}
}

// Close stops the prefetching.
func (r *Resolver) Close() { r.stop() }

// memo is a map for concurrent use in which the first value for a key stays.
type memo[K comparable, V any] struct {
	mutex  sync.RWMutex
	values map[K]V
}

func (m *memo[K, V]) get(key K) (V, bool) {
	m.mutex.RLock()
	defer m.mutex.RUnlock()
	value, known := m.values[key]
	return value, known
}

// keep returns the value that the key has from now on, and whether that is the given one.
func (m *memo[K, V]) keep(key K, value V) (kept V, isNew bool) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if earlier, known := m.values[key]; known {
		return earlier, false
	}
	if m.values == nil {
		m.values = map[K]V{}
	}
	m.values[key] = value
	return value, true
}

// compute does not hold a lock while it works, so two callers may both do the work.
func (m *memo[K, V]) compute(key K, work func() V) V {
	value, known := m.get(key)
	if !known {
		value, _ = m.keep(key, work())
	}
	return value
}

// listing has the releases of a package on indexes of equal priority, the newest first.
type listing struct {
	releases []*release
	// indexes names those that were asked.
	indexes []string
	// err is the failure of one of the indexes. Then there are no releases, so that no other index stands in.
	err error
}

type listingKey struct {
	pkg string
	// The round's indexes, with their settings. A slice cannot be part of a key, so all but the first are text.
	first       index.Source
	others      string
	isOnlyRound bool
}

func keyOf(pkg string, rounds [][]index.Source, round int) listingKey {
	key := listingKey{pkg: pkg, first: rounds[round][0], isOnlyRound: len(rounds) == 1}
	if others := rounds[round][1:]; len(others) > 0 {
		key.others = fmt.Sprintf("%#v", others)
	}
	return key
}

// list asks one round of indexes for a package.
func (r *Resolver) list(ctx context.Context, pkg string, rounds [][]index.Source, round int) *listing {
	key := keyOf(pkg, rounds, round)
	if known, ok := r.listings.get(key); ok {
		return known
	}
	answers, err := Ask(ctx, r.client, rounds[round], pkg)
	l := &listing{err: err}
	for _, answer := range answers {
		l.indexes = append(l.indexes, answer.Source.String())
	}
	for _, each := range Merge(answers) {
		listed := &release{pkg: pkg, version: each.Version, source: each.Source, listed: each.Release}
		l.releases = append(l.releases, listed)
	}
	if ctx.Err() != nil {
		return l
	}
	setSpans(l.releases, key.isOnlyRound)
	l, _ = r.listings.keep(key, l)
	return l
}

// listedPythons returns what the index's page says about a release. Its metadata may say more.
func (r *Resolver) listedPythons(listed *release) pythonRange {
	files := listed.listed.Files
	differs := func(f index.File) bool { return f.RequiresPython != files[0].RequiresPython || f.Yanked }
	read := func() pythonRange {
		versions, text := listed.listed.Pythons()
		return pythonRange{marker.ForPythons(versions), text}
	}
	if len(files) == 0 || slices.ContainsFunc(files, differs) {
		return read()
	}
	return r.pythons.compute(files[0].RequiresPython, read)
}

// metadataOf returns what a listed release asks for.
func (r *Resolver) metadataOf(ctx context.Context, listed *release) *contents {
	if known := listed.metadata.Load(); known != nil {
		return known
	}
	metadata, err := r.client.Metadata(ctx, listed.source, listed.pkg, listed.listed)
	c := r.parseMetadata(listed, metadata)
	if err != nil {
		c.gap = &Gap{Kind: IndexFailure, Package: listed.pkg, Version: listed.version, Err: err}
	}
	switch {
	case errors.Is(err, index.ErrNoMetadata):
		c.gap.Kind = NoMetadata
	case errors.Is(err, index.ErrBadMetadata):
		c.gap.Kind = BrokenMetadata
	case ctx.Err() != nil:
		return c
	}
	listed.metadata.CompareAndSwap(nil, c)
	return listed.metadata.Load()
}
