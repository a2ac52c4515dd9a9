package cli

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/app/discover"
	"github.com/pylint-deps/pylint-deps/internal/app/report"
	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// checkOutput rejects an --output that would overwrite a project's file, as when it is mistaken for the input.
func checkOutput(path string, in *inputs) error {
	if path == "" {
		return nil
	}
	target := fsys.Physical(path)
	if hasProjectName(path) || hasProjectName(target) || holdsSettings(target) || in.contains(path) {
		return fmt.Errorf("--output is the file for the report, so it would overwrite %s", path)
	}
	return nil
}

func hasProjectName(path string) bool {
	name := filepath.Base(path)
	script, _ := manager.ScriptOfLock(name)
	return name == project.FileName || name == config.FileName || manager.IsLockFile(name) ||
		tomltree.HasScriptExtension(script)
}

// holdsSettings reports whether a file is TOML with at least one key, which an earlier report never is.
func holdsSettings(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() { // it may be a pipe or a terminal
		return false
	}
	data, _ := fsys.Disk{}.ReadFile(path, manifest.MaxSize) // what cannot be read holds none
	document := tomltree.Parse(data)
	for range document.Root.Children() {
		return document.Invalid == nil
	}
	return false
}

// contains reports whether the file at path is one of the manifests, under any name.
func (in *inputs) contains(path string) bool {
	info, err := os.Stat(path)
	if err != nil {
		return false
	}
	return slices.ContainsFunc(in.found, func(f discover.Found) bool {
		other, err := os.Stat(f.Path)
		return err == nil && os.SameFile(info, other)
	})
}

func (s *session) writeReport(c *cli.Context, r report.Report) error {
	format := reportFormat(c)
	nothingWasLinted := len(r.Files) == 0 && s.code == exitFailure
	if nothingWasLinted && format == report.Text {
		return nil // "No findings" would be misleading
	}
	path := c.String("output")
	if path == "" || path == stdinArgument {
		r.Palette = palette(c, s.stdout)
		s.out.Write(s.render(r, format))
		return nil
	}
	if err := s.writeReportFile(c, r, format, path); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, fsys.Cause(err))
	}
	return nil
}

func (s *session) writeReportFile(c *cli.Context, r report.Report, format report.Format, path string) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	r.Palette = c.String("color") == "always" // FORCE_COLOR is meant for logs, not for files
	_, writeErr := file.Write(s.render(r, format))
	return cmp.Or(writeErr, file.Close())
}

// render returns the text of a report, without any file whose findings trigger a bug.
func (s *session) render(r report.Report, format report.Format) []byte {
	pathOf := func(file report.File) string { return file.Path }
	text, err := crash.Isolate(r.Files, pathOf, func(files []report.File) []byte {
		r.Files = files
		var text bytes.Buffer
		w := bufio.NewWriter(&text)
		s.fail(cmp.Or(r.Write(w, format), w.Flush()))
		return text.Bytes()
	})
	s.fail(err)
	return text
}
