package index

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"os"
	"path/filepath"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

// cached is what is kept of a page. It has no address, so no credentials can be in it.
type cached struct {
	ETag  string `json:"etag"`
	Files []File `json:"files"`
}

func (c *Client) cachePath(page, pkg string) string {
	sum := sha256.Sum256([]byte(page + " " + pkg))
	return filepath.Join(c.CacheDir, "pages-v1", hex.EncodeToString(sum[:16])+".json")
}

// readCache returns nothing for an entry that is missing or damaged.
func (c *Client) readCache(page, pkg string) cached {
	var entry cached
	if c.CacheDir == "" {
		return entry
	}
	data, err := fsys.Disk{}.ReadFile(c.cachePath(page, pkg), maxPageSize)
	if err != nil || json.Unmarshal(data, &entry) != nil {
		return cached{}
	}
	return entry
}

// writeCache does what it can: a cache that cannot be written only costs time.
func (c *Client) writeCache(page, pkg string, entry cached) {
	path := c.cachePath(page, pkg)
	if c.CacheDir == "" || entry.ETag == "" || os.MkdirAll(filepath.Dir(path), 0o700) != nil {
		return
	}
	file, err := os.CreateTemp(filepath.Dir(path), "partial-*")
	if err != nil {
		return
	}
	err = json.NewEncoder(file).Encode(entry)
	if file.Close() != nil || err != nil || os.Rename(file.Name(), path) != nil {
		_ = os.Remove(file.Name())
	}
}
