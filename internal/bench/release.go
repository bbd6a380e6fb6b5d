package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

func init() { register(releaseCommand) }

// lastRelease is the commit of 0.1.0.
const lastRelease = "8d27e657a6b8d052438d20b35cd3c41a26f19316"

// A releaseRace compares the programs of a commit with those of this clone.
type releaseRace struct {
	*bench
	commit, problems, only string
	digits, runs           int
	scale                  float64
	folders                [2]string // of the old programs and of the new
}

func releaseCommand(b *bench) *cobra.Command {
	r := releaseRace{bench: b}
	cmd := &cobra.Command{
		Use:   "release [NAME[:DIGITS]]...",
		Short: "Time solving and checking beside an earlier commit",
		Long: "Builds a commit from the history of this clone, and runs its programs and the present ones in turn: on generated\n" +
			"problems of each family, and on the named files NAME.dat-s of --problems, or all of them. Each checks its own certificates.\n" +
			"Needs git, tar and cp. With --conecert, conecert-check must be in the same folder.",
		Example: "  go run ./internal/bench release --problems sdplib theta3 arch0 control3:5",
		RunE:    func(cmd *cobra.Command, names []string) error { return r.run(cmd.OutOrStdout(), names) },
	}
	cmd.Flags().StringVar(&r.commit, "commit", lastRelease, "the commit to compare with")
	cmd.Flags().StringVar(&r.problems, "problems", "", "a folder of SDPA files")
	cmd.Flags().IntVar(&r.digits, "digits", 7, "digits to prove of those files, where a name does not say")
	cmd.Flags().StringVar(&r.only, "only", "", "run only the problems whose name matches this regular expression")
	cmd.Flags().IntVar(&r.runs, "runs", 3, "runs of each program, of which the least figures count")
	cmd.Flags().Float64Var(&r.scale, "scale", 1, "multiplies the size of every generated problem")
	return cmd
}

func (r *releaseRace) run(w io.Writer, names []string) error {
	if r.runs < 1 {
		return errors.New("--runs must be at least 1")
	}
	cases, err := r.cases(names)
	if err != nil {
		return err
	}
	err = r.buildBoth()
	if err != nil {
		return err
	}
	solves := newComparison(w, "solve")
	var certified []int
	for i, c := range cases {
		pair, err := r.race(func(side int) (outcome, error) {
			args := slices.Concat(c.args, []string{"-o", certificateName(i, side)})
			return r.askProgram(r.measure, filepath.Join(r.folders[side], "conecert"), args...)
		})
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		solves.add(c.name, pair)
		if pair.old.Answer.Status != "unproved" && pair.new.Answer.Status != "unproved" {
			certified = append(certified, i)
		}
	}
	solves.finish()
	checks := newComparison(w, "check")
	for _, i := range certified {
		pair, err := r.race(func(side int) (outcome, error) { return r.check(side, certificateName(i, side)) })
		if err != nil {
			return fmt.Errorf("checking %s: %w", cases[i].name, err)
		}
		checks.add(cases[i].name, pair)
	}
	checks.finish()
	return nil
}

func certificateName(index, side int) string {
	return fmt.Sprintf("certificate-%d-%d.json", index, side)
}

func (r *releaseRace) check(side int, certificate string) (outcome, error) {
	out, err := r.askProgram(r.measure, filepath.Join(r.folders[side], "conecert-check"), certificate)
	if err == nil && out.Run.Code != 0 {
		err = fmt.Errorf("exit code %d: %s", out.Run.Code, out.Answer.Reason)
	}
	return out, err
}

// cases returns the problems that --only selects.
func (r *releaseRace) cases(names []string) ([]releaseCase, error) {
	selected, err := regexp.Compile(r.only)
	if err != nil {
		return nil, err
	}
	cases, err := r.fileCases(names)
	if err != nil {
		return nil, err
	}
	generated, err := r.generatedCases()
	if err != nil {
		return nil, err
	}
	cases = slices.DeleteFunc(append(cases, generated...), func(c releaseCase) bool { return !selected.MatchString(c.name) })
	if len(cases) == 0 {
		return nil, fmt.Errorf("no problem's name matches %s", r.only)
	}
	return cases, nil
}

// race alternates the two sides, so that a change in the machine's load falls on both.
func (r *releaseRace) race(runSide func(side int) (outcome, error)) (outcomePair, error) {
	var best [2]outcome
	for round := range r.runs {
		for side := range best {
			out, err := runSide(side)
			if err != nil {
				return outcomePair{}, err
			}
			if round == 0 {
				best[side] = out
			}
			least := &best[side].Run
			least.Seconds = min(least.Seconds, out.Run.Seconds)
			least.UserSeconds = min(least.UserSeconds, out.Run.UserSeconds)
			least.PeakMB = min(least.PeakMB, out.Run.PeakMB)
		}
	}
	idle, err := r.measure(filepath.Join(r.folders[0], "conecert-check"), "--version")
	return outcomePair{old: best[0], new: best[1], floorMB: idle.PeakMB}, err
}

func (r *releaseRace) buildBoth() error {
	root, err := runIn("", "git", "rev-parse", "--show-toplevel")
	if err != nil {
		return err
	}
	source, archive := filepath.Join(r.scratch, "source"), filepath.Join(r.scratch, "source.tar")
	built := [2]string{filepath.Join(r.scratch, "old"), filepath.Join(r.scratch, "new")}
	err = os.Mkdir(source, 0o700)
	if err != nil {
		return err
	}
	// With -trimpath, Go's cache serves the commit again in the next run's folder.
	steps := [][]string{
		{"git", "archive", "-o", archive, r.commit},
		{"tar", "-xf", archive, "-C", source},
		{"go", "-C", source, "build", "-trimpath", "-o", built[0] + "/", "./cmd/..."},
	}
	if r.program == "" {
		steps = append(steps, []string{"go", "build", "-trimpath", "-o", built[1] + "/", "./cmd/..."})
	} else {
		program, err := r.conecert()
		if err != nil {
			return err
		}
		built[1] = filepath.Dir(program)
	}
	// On Linux a file fresh from the linker showed a peak 2 MB above that of its copy, so both sides run copies.
	for side, folder := range built {
		r.folders[side] = filepath.Join(r.scratch, fmt.Sprint("programs-", side))
		err = os.Mkdir(r.folders[side], 0o700)
		if err != nil {
			return err
		}
		steps = append(steps, []string{"cp", filepath.Join(folder, "conecert"), filepath.Join(folder, "conecert-check"), r.folders[side]})
	}
	for _, step := range steps {
		_, err = runIn(root, step...)
		if err != nil {
			return err
		}
	}
	return nil
}

// runIn returns the output of a command that must succeed.
func runIn(folder string, command ...string) (string, error) {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir = folder
	output, err := cmd.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", strings.Join(command, " "), err, output)
	}
	return strings.TrimSpace(string(output)), nil
}
