package main

import (
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"
)

// sdist returns the source distribution, which has what a wheel is built from, and no tests.
func (r release) sdist() (file, error) {
	goFiles, err := r.goFiles()
	if err != nil {
		return file{}, err
	}
	manifests, err := readFiles([]string{manifestPath, "go.mod", "go.sum"})
	if err != nil {
		return file{}, err
	}
	about := []file{{"PKG-INFO", 0o644, r.metadata()}, r.readme, r.license}
	members := slices.Concat(about, manifests, goFiles, r.pythonFiles)
	for _, dir := range r.manifest.BuildSystem.BackendPath {
		backend, err := readPython(dir)
		if err != nil {
			return file{}, err
		}
		members = append(members, backend...)
	}
	for i := range members {
		members[i].name = path.Join(r.stem(), members[i].name)
	}
	content, err := packTarGzip(members)
	return file{r.stem() + ".tar.gz", 0o644, content}, err
}

// goFiles returns the module's source for all platforms, with the release's version written into it.
func (r release) goFiles() ([]file, error) {
	names, err := listGoFiles()
	if err != nil {
		return nil, err
	}
	files, err := readFiles(names)
	for i, f := range files {
		if path.Dir(f.name) == versionPackage {
			files[i].content = versionDeclaration.ReplaceAllLiteral(f.content, []byte(`var version = "`+r.version+`"`))
		}
	}
	return files, err
}

func listGoFiles() ([]string, error) {
	const template = `{{$dir := slice .ImportPath (len .Module.Path)}}
{{range .GoFiles}}.{{$dir}}/{{.}} {{end}}
{{range .IgnoredGoFiles}}.{{$dir}}/{{.}} {{end}}
{{range .EmbedFiles}}.{{$dir}}/{{.}} {{end}}`
	command := exec.Command("go", "list", "-buildvcs=false", "-f", template, "./...")
	command.Stderr = os.Stderr
	output, err := command.Output()
	var names []string
	for name := range strings.FieldsSeq(string(output)) {
		if !strings.HasSuffix(name, "_test.go") { // tests for other platforms are among the ignored files
			names = append(names, path.Clean(name))
		}
	}
	slices.Sort(names)
	return names, err
}
