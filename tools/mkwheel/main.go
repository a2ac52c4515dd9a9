// Command mkwheel packs a built program into a Python wheel, so that pip can install it.
// Run it in the repository's root:
//
//	go run ./tools/mkwheel PROGRAM OS/ARCH VERSION FOLDER
package main

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/pylint-deps/pylint-deps/constraints"
)

// A static program needs no particular C library, so one Linux wheel serves glibc and musl.
var platforms = map[string]string{
	"linux/amd64":   "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
	"linux/arm64":   "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
	"darwin/amd64":  "macosx_12_0_x86_64",
	"darwin/arm64":  "macosx_12_0_arm64",
	"windows/amd64": "win_amd64",
	"windows/arm64": "win_arm64",
}

func main() {
	err := errors.New("usage: mkwheel PROGRAM OS/ARCH VERSION FOLDER")
	if len(os.Args) == 5 {
		err = build(os.Args[1], os.Args[2], os.Args[3], os.Args[4])
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "mkwheel:", err)
		os.Exit(1)
	}
}

type member struct {
	name    string
	mode    fs.FileMode
	content []byte
}

func build(programPath, target, versionText, folder string) error {
	platform, known := platforms[target]
	if !known {
		return fmt.Errorf("there is no wheel platform for %s", target)
	}
	version, badVersion := constraints.ParseVersion(versionText, constraints.PEP440)
	program, badProgram := os.ReadFile(programPath)
	readme, badReadme := os.ReadFile("README.md")
	licence, badLicence := os.ReadFile("LICENSE")
	if err := errors.Join(badVersion, badProgram, badReadme, badLicence); err != nil {
		return err
	}
	name := "pylint_deps-" + version.String()
	wheel := "Wheel-Version: 1.0\nGenerator: mkwheel\nRoot-Is-Purelib: false\nTag: py3-none-" + strings.ReplaceAll(platform, ".", "\nTag: py3-none-") + "\n"
	metadata := fmt.Appendf(nil, "Metadata-Version: 2.1\nName: pylint-deps\nVersion: %s\nLicense: MIT\n"+
		"Summary: Lint, fix and update the dependencies in pyproject.toml\nDescription-Content-Type: text/markdown\n\n%s", version, readme)
	archive, err := pack(name+".dist-info/RECORD", []member{
		{name + ".data/scripts/" + filepath.Base(programPath), 0o755, program},
		{name + ".dist-info/LICENSE", 0o644, licence},
		{name + ".dist-info/METADATA", 0o644, metadata},
		{name + ".dist-info/WHEEL", 0o644, []byte(wheel)},
	})
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, name+"-py3-none-"+platform+".whl"), archive, 0o644)
}

// pack zips the members, and after them the record of their hashes.
func pack(recordName string, members []member) ([]byte, error) {
	var record []byte
	for _, m := range members {
		sum := sha256.Sum256(m.content)
		record = fmt.Appendf(record, "%s,sha256=%s,%d\n", m.name, base64.RawURLEncoding.EncodeToString(sum[:]), len(m.content))
	}
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for _, m := range append(members, member{recordName, 0o644, fmt.Appendf(record, "%s,,\n", recordName)}) {
		// A fixed time makes the wheel the same on every build.
		header := &zip.FileHeader{Name: m.name, Method: zip.Deflate, Modified: time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)}
		header.SetMode(m.mode)
		file, err := w.CreateHeader(header)
		if err == nil {
			_, err = file.Write(m.content)
		}
		if err != nil {
			return nil, err
		}
	}
	err := w.Close()
	return archive.Bytes(), err
}
