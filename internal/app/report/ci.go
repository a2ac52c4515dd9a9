package report

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/baseline"
	"github.com/pylint-deps/pylint-deps/rules"
)

var (
	gitHubLevels     = levelNames{rules.Note: "notice", rules.Warning: "warning", rules.Error: "error"}
	gitLabLevels     = levelNames{rules.Note: "info", rules.Warning: "minor", rules.Error: "major"}
	checkstyleLevels = levelNames{rules.Note: "info", rules.Warning: "warning", rules.Error: "error"}
)

// writeGitHub writes workflow commands, which GitHub Actions turns into annotations.
func (r Report) writeGitHub(w *bufio.Writer) {
	messageEscaper := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	propertyEscaper := strings.NewReplacer("%", "%25", ":", "%3A", ",", "%2C")
	for _, f := range r.rootedFindings() {
		path := display.Line(f.File)
		file := propertyEscaper.Replace(path)
		fmt.Fprintf(w, "::%s file=%s,line=%d,endLine=%d", gitHubLevels[f.Severity], file, f.Line, f.EndLine)
		if f.Line == f.EndLine { // GitHub accepts columns only within one line
			fmt.Fprintf(w, ",col=%d,endColumn=%d", f.Column, f.EndColumn)
		}
		// A step shows only ten annotations of a level. The others are in the log, which has only the message.
		message := fmt.Sprintf("%s:%d:%d: %s: %s", path, f.Line, f.Column, f.Rule, withHelp(&f, "\n"))
		fmt.Fprintf(w, ",title=%s::%s\n", f.Rule, messageEscaper.Replace(message))
	}
}

// gitLabIssue is one entry of a Code Quality report.
type gitLabIssue struct {
	Description string `json:"description"`
	CheckName   string `json:"check_name"`
	Fingerprint string `json:"fingerprint"`
	Severity    string `json:"severity"`
	Location    struct {
		Path  string `json:"path"`
		Lines struct {
			Begin int `json:"begin"`
			End   int `json:"end"`
		} `json:"lines"`
	} `json:"location"`
}

func (r Report) asGitLab() []gitLabIssue {
	issues := []gitLabIssue{}
	findings := r.rootedFindings()
	for i, fingerprint := range baseline.Fingerprints(findings) {
		f := &findings[i]
		issue := gitLabIssue{
			Description: withHelp(f, "; "),
			CheckName:   f.Rule,
			Fingerprint: fingerprint,
			Severity:    gitLabLevels[f.Severity],
		}
		issue.Location.Path = f.File
		issue.Location.Lines.Begin = f.Line
		issue.Location.Lines.End = f.EndLine
		issues = append(issues, issue)
	}
	return issues
}

func (r Report) writeCheckstyle(w *bufio.Writer) {
	escape := func(text string) string {
		var escaped strings.Builder
		xml.Escape(&escaped, []byte(text))
		return escaped.String()
	}
	w.WriteString(xml.Header + "<checkstyle version=\"4.3\">\n")
	for _, file := range r.Files {
		fmt.Fprintf(w, "  <file name=\"%s\">\n", escape(display.Line(filepath.ToSlash(file.Path))))
		for _, f := range file.Findings {
			fmt.Fprintf(w, "    <error line=\"%d\" column=\"%d\" severity=\"%s\" message=\"%s\" source=\"%s\"/>\n",
				f.Line, f.Column, checkstyleLevels[f.Severity], escape(withHelp(&f, "; ")), f.Rule)
		}
		w.WriteString("  </file>\n")
	}
	w.WriteString("</checkstyle>\n")
}
