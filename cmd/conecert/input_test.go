package main

import (
	"bufio"
	"errors"
	"io"
	"os/exec"
	"strings"
	"testing"
)

// startOnPipe runs the program with a standard input that stays open until the test closes it.
func startOnPipe(t *testing.T, args ...string) (cmd *exec.Cmd, stdin io.WriteCloser, output *bufio.Scanner) {
	t.Helper()
	cmd = exec.CommandContext(t.Context(), "conecert", args...)
	stdin, inErr := cmd.StdinPipe()
	stdout, outErr := cmd.StdoutPipe()
	cmd.Stderr = cmd.Stdout
	if err := errors.Join(inErr, outErr, cmd.Start()); err != nil {
		t.Fatal(err)
	}
	return cmd, stdin, bufio.NewScanner(stdout)
}

func awaitLine(t *testing.T, output *bufio.Scanner, want string) {
	t.Helper()
	for output.Scan() {
		if strings.Contains(output.Text(), want) {
			return
		}
		t.Log(output.Text())
	}
	t.Fatalf("no line holds %q", want)
}

func awaitExit(t *testing.T, cmd *exec.Cmd, want int) {
	t.Helper()
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != want {
		t.Fatalf("ended with %v, want exit code %d", err, want)
	}
}

func TestOpenPipeIsAnsweredLineByLine(t *testing.T) {
	cmd, stdin, output := startOnPipe(t, "stable", "-", "--json", "--time-limit", "1m")
	for _, c := range []struct{ graph, want string }{{"A_\n", `"upper":"1"`}, {"Dhc\n", `"upper":"2"`}} {
		if _, err := io.WriteString(stdin, c.graph); err != nil {
			t.Fatal(err)
		}
		awaitLine(t, output, c.want)
	}
	_ = stdin.Close()
	awaitExit(t, cmd, 0)
}

func TestTimeLimitEndsTheWaitForInput(t *testing.T) {
	for _, args := range [][]string{{"psd", "-"}, {"verify", "-", "solution"}, {"sos", "@-"}} {
		t.Run(args[0], func(t *testing.T) {
			t.Parallel()
			cmd, _, output := startOnPipe(t, append(args, "--time-limit", "1ms")...)
			awaitLine(t, output, "an interrupt, while reading")
			awaitExit(t, cmd, 3)
		})
	}
}

func TestMemoryLimitEndsTheReading(t *testing.T) {
	cmd, stdin, output := startOnPipe(t, "psd", "-", "--max-memory", "50MB")
	go func() {
		defer func() { _ = stdin.Close() }()
		endlessLine := strings.Repeat("1 ", 1<<19)
		for range 400 {
			if _, err := io.WriteString(stdin, endlessLine); err != nil {
				return
			}
		}
	}()
	awaitLine(t, output, "reading it needs more memory than the limit of 50 MB")
	awaitExit(t, cmd, 2)
}
