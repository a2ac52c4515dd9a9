package fsys

import "io/fs"

// Overlay returns a source in which some files have another text. The keys are absolute paths of files that exist.
func Overlay(source Source, texts map[string]string) Source {
	return overlay{Source: source, texts: texts}
}

type overlay struct {
	Source
	texts map[string]string
}

func (o overlay) ReadFile(path string, limit int) ([]byte, error) {
	if text, ok := o.texts[Absolute(path)]; ok {
		return []byte(text), nil
	}
	return o.Source.ReadFile(path, limit)
}

func (o overlay) ReadDir(path string) ([]fs.DirEntry, error) { return List(o.Source, path) }
