package main

import (
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// cost is what one run takes. CPU time depends less on what else the machine is doing.
type cost struct{ elapsed, cpu time.Duration }

func measure(command *exec.Cmd) cost {
	start := time.Now()
	check(command.Start())
	_ = command.Wait() // a finding or a refusal is a result too
	return cost{elapsed: time.Since(start), cpu: command.ProcessState.UserTime() + command.ProcessState.SystemTime()}
}

// medians runs the commands in turn, so that a change in the machine's load hits all alike.
func medians(runs int, commands ...[]string) []cost {
	elapsed := make([][]time.Duration, len(commands))
	cpu := make([][]time.Duration, len(commands))
	for range runs {
		for i, words := range commands {
			taken := measure(exec.Command(words[0], words[1:]...))
			elapsed[i] = append(elapsed[i], taken.elapsed)
			cpu[i] = append(cpu[i], taken.cpu)
		}
	}
	middle := make([]cost, len(commands))
	for i := range commands {
		middle[i] = cost{elapsed: median(elapsed[i]), cpu: median(cpu[i])}
	}
	return middle
}

func median(samples []time.Duration) time.Duration {
	slices.Sort(samples)
	return samples[len(samples)/2]
}

// outcome is one run under GNU time, which is needed because a direct child would inherit this process's peak.
type outcome struct {
	cost
	// megabytes is the peak of resident memory, or 0 without GNU time.
	megabytes float64
	exitCode  int
}

func observe(words []string) outcome {
	if _, err := exec.LookPath("time"); err == nil {
		words = append([]string{"time", "--format", "\n%M"}, words...)
	}
	var report strings.Builder
	command := exec.Command(words[0], words[1:]...)
	command.Stderr = &report
	taken := measure(command)
	lines := strings.Split(strings.TrimSpace(report.String()), "\n")
	kilobytes, _ := strconv.ParseFloat(lines[len(lines)-1], 64)
	return outcome{cost: taken, megabytes: kilobytes / 1024, exitCode: command.ProcessState.ExitCode()}
}

func memory(words []string) float64 { return observe(words).megabytes }

func show(d time.Duration) string {
	if d < 10*time.Millisecond {
		return fmt.Sprintf("%.2f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%d ms", d.Milliseconds())
}

// compare prints one row, if that is wanted.
func (b bench) compare(row string, runs int, ours []string, beside string, theirs []string) {
	if !b.wants(row) {
		return
	}
	costs := medians(runs, ours, theirs)
	our, their := costs[0], costs[1]
	fmt.Printf("| %s | %s | %.0f MB | %s | %s | %.3g | %.3g |\n",
		row, show(our.elapsed), memory(ours), beside, show(their.elapsed),
		our.elapsed.Seconds()/their.elapsed.Seconds(), our.cpu.Seconds()/their.cpu.Seconds())
}

func mustSucceed(command *exec.Cmd) {
	if output, err := command.CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v: %v\n%s", command.Args, err, output))
	}
}
