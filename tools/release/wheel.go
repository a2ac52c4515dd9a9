package main

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// stem starts the name of a wheel or a source distribution.
func (r release) stem() string { return importName + "-" + r.version }

// wheel holds the binary as a script, so that running it from the PATH does not start Python.
func (r release) wheel(t target, binary file) (file, error) {
	description := []byte("Wheel-Version: 1.0\nGenerator: pylint-deps-release\nRoot-Is-Purelib: false\n")
	for _, tag := range t.wheelTags {
		description = fmt.Appendf(description, "Tag: py3-none-%s\n", tag)
	}
	members := []file{{r.stem() + ".data/scripts/" + binary.name, binary.mode, binary.content}}
	for _, f := range r.pythonFiles {
		f.name = strings.TrimPrefix(f.name, pythonRoot+"/")
		members = append(members, f)
	}
	info := r.stem() + ".dist-info/"
	members = append(members,
		file{info + r.license.name, 0o644, r.license.content},
		file{info + "METADATA", 0o644, r.metadata()},
		file{info + "WHEEL", 0o644, description},
		file{info + "entry_points.txt", 0o644, r.entryPoints()},
	)
	content, err := packZip(append(members, record(info+"RECORD", members)))
	return file{r.stem() + "-py3-none-" + strings.Join(t.wheelTags, ".") + ".whl", 0o644, content}, err
}

func (r release) metadata() []byte {
	project := r.manifest.Project
	text := fmt.Appendf(nil, `Metadata-Version: 2.2
Name: %s
Version: %s
Summary: %s
License: %s
Keywords: %s
Requires-Python: %s
`, project.Name, r.version, project.Description, project.License,
		strings.Join(project.Keywords, ","), project.RequiresPython)
	for _, classifier := range project.Classifiers {
		text = fmt.Appendf(text, "Classifier: %s\n", classifier)
	}
	return fmt.Appendf(text, "Description-Content-Type: text/markdown\n\n%s", r.readme.content)
}

func (r release) entryPoints() []byte {
	var text []byte
	groups := r.manifest.Project.EntryPoints
	for _, group := range slices.Sorted(maps.Keys(groups)) {
		text = fmt.Appendf(text, "[%s]\n", group)
		for _, name := range slices.Sorted(maps.Keys(groups[group])) {
			text = fmt.Appendf(text, "%s = %s\n", name, groups[group][name])
		}
	}
	return text
}

// record lists the members of a wheel with their hashes, and itself without one.
func record(name string, members []file) file {
	var content []byte
	for _, m := range members {
		sum := sha256.Sum256(m.content)
		digest := base64.RawURLEncoding.EncodeToString(sum[:])
		content = fmt.Appendf(content, "%s,sha256=%s,%d\n", m.name, digest, len(m.content))
	}
	return file{name, 0o644, fmt.Appendf(content, "%s,,\n", name)}
}
