package testkit

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// uv locks only with an interpreter in the project's range, though all it does with one is to ask what it is.
// So scripts that repeat the answer of the installed Python, with another version, stand in for the rest.

// pythonAnswer is what an interpreter tells uv about itself.
type pythonAnswer map[string]any

// overhearPython has uv question the installed Python through a script that keeps a copy of the answer.
func overhearPython(uv, home string) (pythonAnswer, error) {
	python, err := exec.Command("python3", "-c", "import sys; print(sys.executable, end='')").Output()
	if err != nil {
		return nil, fmt.Errorf("python3: %w", err)
	}
	answerPath := filepath.Join(home, "answer.json")
	scriptPath := filepath.Join(home, "overheard-python")
	script := fmt.Sprintf("#!/bin/sh\n%s \"$@\" | tee %s\n", shellQuote(string(python)), shellQuote(answerPath))
	if err := os.WriteFile(scriptPath, []byte(script), 0o755); err != nil {
		return nil, err
	}
	find := exec.Command(uv, "python", "find", "--no-project", scriptPath)
	find.Dir = home
	find.Env = append(IsolatedEnv(home), "PATH="+os.Getenv("PATH"))
	if output, err := find.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("uv python find: %w\n%s", err, output)
	}
	text, err := os.ReadFile(answerPath)
	if err != nil {
		return nil, err
	}
	var answer pythonAnswer
	err = json.Unmarshal(text, &answer)
	return answer, err
}

// writeStandIn writes a script into dir that uv takes for Python 3.minor.patch.
func (a pythonAnswer) writeStandIn(dir string, minor, patch int) error {
	markers, hasMarkers := a["markers"].(map[string]any)
	if !hasMarkers {
		return fmt.Errorf("no markers in what Python told uv: %v", a)
	}
	path := filepath.Join(dir, fmt.Sprint("python3.", minor))
	fullVersion := fmt.Sprintf("3.%d.%d", minor, patch)
	markers["python_version"] = fmt.Sprint("3.", minor)
	markers["python_full_version"] = fullVersion
	markers["implementation_version"] = fullVersion
	a["sys_executable"] = path
	a["sys_base_executable"] = path
	a["sys_prefix"] = a["sys_base_prefix"] // it is no virtual environment
	text, err := json.Marshal(a)
	if err != nil {
		return err
	}
	script := "#!/bin/sh\nprintf %s " + shellQuote(string(text)) + "\n"
	return os.WriteFile(path, []byte(script), 0o755)
}

func shellQuote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
