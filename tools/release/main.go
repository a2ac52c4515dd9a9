// Command release builds the binary for each supported platform, with its
// archive and its Python wheel, a source distribution, and their checksums.
// The build backend in python/backend uses it too. Run it in the repository's root:
//
//	go run ./tools/release -version 1.2.0
//
// The same source and Go version give the same bytes.
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

// target is a platform that a binary is built for.
type target struct {
	os, arch string
	// wheelTags are the platform tags of its wheel. A static binary needs no C library, so it suits glibc and musl.
	wheelTags []string
}

var targets = []target{
	{"linux", "amd64", []string{"manylinux_2_17_x86_64", "musllinux_1_1_x86_64"}},
	{"linux", "arm64", []string{"manylinux_2_17_aarch64", "musllinux_1_1_aarch64"}},
	{"darwin", "amd64", []string{"macosx_12_0_x86_64"}},
	{"darwin", "arm64", []string{"macosx_12_0_arm64"}},
	{"windows", "amd64", []string{"win_amd64"}},
	{"windows", "arm64", []string{"win_arm64"}},
}

func (t target) String() string { return t.os + "/" + t.arch }

// options are the flags.
type options struct {
	version, output, target, localWheel string
	sdist                               bool
}

func main() {
	var o options
	flag.StringVar(&o.version, "version", "", "the PEP 440 `version` (default: that in the source, with .dev0)")
	flag.StringVar(&o.output, "output", "dist", "the `directory` to write to")
	flag.StringVar(&o.target, "target", "", "build only for this `OS/ARCH`")
	flag.StringVar(&o.localWheel, "local-wheel", "", "build only a wheel for this machine, with this platform `tag`")
	flag.BoolVar(&o.sdist, "sdist", false, "build only the source distribution")
	flag.Parse()
	if err := run(o); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

// run prints the name of each file that it writes.
func run(o options) error {
	r, err := loadRelease(o.version)
	if err != nil {
		return err
	}
	r.version = o.versionOfFiles(r.version)
	files, err := r.chosenFiles(o)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(o.output, 0o755); err != nil {
		return err
	}
	for _, f := range files {
		if err := os.WriteFile(filepath.Join(o.output, f.name), f.content, f.mode); err != nil {
			return err
		}
		fmt.Println(f.name)
	}
	return nil
}

// versionOfFiles marks a release without -version as a development release.
// What the build backend asks for keeps the source's version, so that an sdist and its wheel agree.
func (o options) versionOfFiles(version string) string {
	if o.version != "" || o.sdist || o.localWheel != "" || strings.Contains(version, ".dev") {
		return version
	}
	return version + ".dev0"
}

func (r release) chosenFiles(o options) ([]file, error) {
	switch {
	case o.sdist:
		sdist, err := r.sdist()
		return []file{sdist}, err
	case o.localWheel != "":
		wheel, err := r.localWheel(o.localWheel)
		return []file{wheel}, err
	}
	files, err := r.publishedFiles(o.target)
	if err != nil {
		return nil, err
	}
	return append(files, r.checksums(files)), nil
}

func (r release) localWheel(tag string) (file, error) {
	here := target{runtime.GOOS, runtime.GOARCH, []string{tag}}
	binary, err := r.build(here)
	if err != nil {
		return file{}, err
	}
	return r.wheel(here, binary)
}

// publishedFiles returns the files for only one target, or else those for all and the source distribution.
func (r release) publishedFiles(only string) ([]file, error) {
	var all []file
	for _, t := range targets {
		if only != "" && only != t.String() {
			continue
		}
		files, err := r.filesFor(t)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", t, err)
		}
		all = append(all, files...)
	}
	if all == nil {
		return nil, fmt.Errorf("unknown target %q; the targets are %v", only, targets)
	}
	if only != "" {
		return all, nil
	}
	sdist, err := r.sdist()
	return append(all, sdist), err
}

func (r release) checksums(files []file) file {
	var content []byte
	for _, f := range files {
		content = fmt.Appendf(content, "%x  %s\n", sha256.Sum256(f.content), f.name)
	}
	return file{"pylint-deps_" + r.version + "_checksums.txt", 0o644, content}
}

// filesFor returns the archive and the wheel for one target.
func (r release) filesFor(t target) ([]file, error) {
	binary, err := r.build(t)
	if err != nil {
		return nil, err
	}
	archive, archiveErr := r.archive(t, binary)
	wheel, wheelErr := r.wheel(t, binary)
	return []file{archive, wheel}, errors.Join(archiveErr, wheelErr)
}

func (r release) build(t target) (file, error) {
	dir, err := os.MkdirTemp("", "pylint-deps-release-")
	if err != nil {
		return file{}, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	binary := file{name: "pylint-deps", mode: 0o755}
	if t.os == "windows" {
		binary.name += ".exe"
	}
	path := filepath.Join(dir, binary.name)
	// The build tag leaves out a Markdown renderer that would slow down every start.
	command := exec.Command("go", "build", "-trimpath", "-buildvcs=false", "-tags", "urfave_cli_no_docs",
		"-ldflags", "-s -w -X "+versionVariable+"="+r.version, "-o", path, ".")
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+t.os, "GOARCH="+t.arch)
	command.Stderr = os.Stderr
	if err := command.Run(); err != nil {
		return file{}, err
	}
	binary.content, err = os.ReadFile(path)
	return binary, err
}
