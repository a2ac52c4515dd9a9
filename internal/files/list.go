package files

import "os"

// Entry is a name in a folder. A link to a folder is no folder.
type Entry struct {
	Name  string
	IsDir bool
}

// List returns what a folder holds.
func List(dir string) ([]Entry, error) {
	found, err := os.ReadDir(dir)
	entries := make([]Entry, len(found))
	for i, entry := range found {
		entries[i] = Entry{entry.Name(), entry.IsDir()}
	}
	return entries, err
}
