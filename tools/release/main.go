// Command release builds the binary for each supported platform, with its
// archive, its Python wheel and their checksums. Run it in the repository's root:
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

	"github.com/pylint-deps/pylint-deps/constraints"
)

const versionVariable = "github.com/pylint-deps/pylint-deps/internal/app/cli.version"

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

// release is what all files of one release share.
type release struct {
	version         string
	readme, license []byte
}

func main() {
	version := flag.String("version", "0.1.0.dev0", "the PEP 440 `version` of the release")
	output := flag.String("output", "dist", "the `directory` to write to")
	only := flag.String("target", "", "build only for this `OS/ARCH`")
	flag.Parse()
	if err := run(*version, *output, *only); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func run(versionText, output, only string) error {
	version, err := constraints.ParseVersion(versionText, constraints.PEP440)
	if err != nil {
		return fmt.Errorf("%q is not a version: %w", versionText, err)
	}
	readme, readmeErr := os.ReadFile("README.md")
	license, licenseErr := os.ReadFile("LICENSE")
	if err := errors.Join(readmeErr, licenseErr, os.MkdirAll(output, 0o755)); err != nil {
		return err
	}
	r := release{version: version.String(), readme: readme, license: license}
	var checksums []byte
	for _, t := range targets {
		if only != "" && only != t.String() {
			continue
		}
		files, err := r.filesFor(t)
		if err != nil {
			return fmt.Errorf("%s: %w", t, err)
		}
		for _, f := range files {
			if err := os.WriteFile(filepath.Join(output, f.name), f.content, f.mode); err != nil {
				return err
			}
			checksums = fmt.Appendf(checksums, "%x  %s\n", sha256.Sum256(f.content), f.name)
		}
	}
	if checksums == nil {
		return fmt.Errorf("unknown target %q; the targets are %v", only, targets)
	}
	return os.WriteFile(filepath.Join(output, "pylint-deps_"+r.version+"_checksums.txt"), checksums, 0o644)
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
