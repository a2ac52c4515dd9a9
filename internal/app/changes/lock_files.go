package changes

import (
	"cmp"
	"fmt"
	"maps"
	"net/url"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
)

// compareFiles takes two copies of one release. A file that is gone cannot be installed, and so is no risk.
func (c *lockComparison) compareFiles(old, now *lockfile.Package) {
	oldFiles, files := old.Files(), now.Files()
	oldHashes := map[string]string{}
	for _, file := range oldFiles {
		oldHashes[file.Name] = file.Hash
	}
	var changed, added []lockfile.File
	for _, file := range files {
		if oldHash, existed := oldHashes[file.Name]; !existed {
			added = append(added, file)
		} else if oldHash != file.Hash && oldHash != "" {
			changed = append(changed, file)
		}
	}
	hadHash := slices.ContainsFunc(oldFiles, func(file lockfile.File) bool { return file.Hash != "" })
	switch version := now.Version.String(); {
	case changed != nil:
		from, to := describeHashes(oldHashes[changed[0].Name], changed[0].Hash)
		to += " for " + nameFiles(changed)
		c.add(c.after, now, LockChange{Kind: HashChanged, From: version + ", " + from, To: to})
	case hadHash && files == nil && sameSource(old, now):
		c.add(c.after, now, LockChange{Kind: HashChanged, From: version, To: "no hashes"})
	case hadHash && len(added) == len(files) && sameSource(old, now):
		c.add(c.after, now, LockChange{Kind: HashChanged, From: version, To: "other files: " + nameFiles(added)})
	case added != nil && sameSource(old, now):
		c.add(c.after, now, LockChange{Kind: FilesAdded, From: version, To: nameFiles(added)})
	}
}

func nameFiles(files []lockfile.File) string {
	if len(files) == 1 {
		return files[0].Name
	}
	return fmt.Sprintf("%s and %s", files[0].Name, phrase.Count(len(files)-1, "more file"))
}

// describeHashes shortens two hashes as far as they still differ.
func describeHashes(old, now string) (from, to string) {
	const length = len("sha256:") + 12
	from, to = old[:min(len(old), length)], now[:min(len(now), length)]
	if from == to {
		return old, now
	}
	return from, cmp.Or(to, "no hash")
}

// compareHosts reports a download from a host that the old lock file did not have, although it had the same index.
func (c *lockComparison) compareHosts(now *lockfile.Package) {
	if now.Source().Kind != lockfile.Index {
		return
	}
	known := c.oldHostsOf(comparableSource(now))
	for _, host := range hostsOf(now) {
		if len(known) > 0 && !known[host] {
			from := "files from " + phrase.List(slices.Sorted(maps.Keys(known)), "and")
			c.add(c.after, now, LockChange{Kind: SourceChanged, From: from, To: "files from " + host})
			return
		}
	}
}

// oldHostsOf is nil for a source that the old lock file does not have.
func (c *lockComparison) oldHostsOf(index lockfile.Source) map[string]bool {
	if c.oldHosts == nil && c.before.Lock != nil {
		c.oldHosts = map[lockfile.Source]map[string]bool{}
		for _, old := range c.before.Lock.All {
			source := comparableSource(old)
			if c.oldHosts[source] == nil {
				c.oldHosts[source] = map[string]bool{}
			}
			for _, host := range hostsOf(old) {
				c.oldHosts[source][host] = true
			}
		}
	}
	return c.oldHosts[index]
}

// hostsOf returns the scheme and the host of each file whose address is recorded.
func hostsOf(locked *lockfile.Package) []string {
	var hosts []string
	for _, file := range locked.Files() {
		if file.URL == "" {
			continue
		}
		host := "an invalid address"
		if address, err := url.Parse(file.URL); err == nil {
			host = address.Scheme + "://" + address.Host
		}
		if !slices.Contains(hosts, host) {
			hosts = append(hosts, host)
		}
	}
	return hosts
}
