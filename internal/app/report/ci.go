package report

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/baseline"
)

// writeGitHub writes workflow commands, which GitHub Actions turns into annotations.
func (r Report) writeGitHub(w *bufio.Writer) {
	data := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	property := strings.NewReplacer("%", "%25", ":", "%3A", ",", "%2C")
	for f := range r.findings() {
		fmt.Fprintf(w, "::%s file=%s,line=%d,endLine=%d", level(f.Severity, "notice", "warning", "error"), property.Replace(display.Line(slashed(f.File))), f.Line, f.EndLine)
		if f.Line == f.EndLine { // GitHub takes columns only within one line
			fmt.Fprintf(w, ",col=%d,endColumn=%d", f.Column, f.EndColumn)
		}
		fmt.Fprintf(w, ",title=%s::%s\n", f.Rule, data.Replace(withHelp(f, "\n")))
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
	for _, file := range r.Files {
		for i, fingerprint := range baseline.Fingerprints(file.Findings) {
			f := &file.Findings[i]
			issue := gitLabIssue{Description: withHelp(f, "; "), CheckName: f.Rule, Fingerprint: fingerprint, Severity: level(f.Severity, "info", "minor", "major")}
			issue.Location.Path, issue.Location.Lines.Begin, issue.Location.Lines.End = slashed(f.File), f.Line, f.EndLine
			issues = append(issues, issue)
		}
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
		fmt.Fprintf(w, "  <file name=\"%s\">\n", escape(display.Line(slashed(file.Path))))
		for _, f := range file.Findings {
			fmt.Fprintf(w, "    <error line=\"%d\" column=\"%d\" severity=\"%s\" message=\"%s\" source=\"%s\"/>\n",
				f.Line, f.Column, level(f.Severity, "info", "warning", "error"), escape(withHelp(&f, "; ")), f.Rule)
		}
		w.WriteString("  </file>\n")
	}
	w.WriteString("</checkstyle>\n")
}
