package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/conecert/internal/spelling"
	"github.com/conecert/conecert/cmd/internal/check"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/internal/output/atomicfile"
)

func init() { register(newExportCommand) }

// An export holds the files to write. Solution is for the pair of an audit.
type export struct{ problem, solution, lean, explicit string }

func newExportCommand(a *app) *cobra.Command {
	var to export
	cmd := &cobra.Command{
		Use:   "export CERT (--problem FILE | --lean FILE | --explicit FILE)",
		Short: "Write out the problem of a certificate, or its proof for Lean",
		Long: `Write the problem of a certificate as a file that its command reads, with every number exact, and print that command.
The file is read back first, and has the certificate's problem_sha256. For a problem that has no file, such as
kissing 8, it holds the command line. --problem - is standard output. The claim is not checked: use check for that.

--lean checks the claim, and writes it as a Lean 4 theorem with its proof. --explicit writes a semidefinite program's
certificate with a witness that needs no search, for the verified checker conecert-verified. Both need the folder lean.`,
		Example: "  conecert export proof.json --problem out.dat-s\n  conecert export proof.json --lean Claim.lean",
		Args:    arguments(1, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			target := to.problem + to.lean + to.explicit
			if target == "" {
				return errors.New("say where to write it, with --problem FILE, --lean FILE or --explicit FILE")
			}
			if target != cmp.Or(to.problem, to.lean, to.explicit) || to.solution != "" && to.problem == "" {
				return errors.New("give one of --problem, --lean and --explicit; --solution goes with --problem")
			}
			if to.solution == "-" {
				return errors.New("--solution needs a file: only --problem may be standard output")
			}
			files := []string{to.solution}
			if target != "-" {
				files = append(files, target)
			}
			if err := probeOutputs(args, files...); err != nil {
				return err
			}
			certificate, err := a.readCertificate(args[0])
			if err != nil {
				return err
			}
			if to.problem == "" {
				return a.exportFormal(certificate, to)
			}
			return a.export(certificate, to)
		},
	}
	cmd.Flags().StringVar(&to.problem, "problem", "", "write the problem to this `file` (.gz compresses it)")
	cmd.Flags().StringVar(&to.solution, "solution", "", "write the pair of an audit to this `file`, as audit reads it")
	cmd.Flags().StringVar(&to.lean, "lean", "", "write a Lean 4 `file` that ends in the claim as a theorem")
	cmd.Flags().StringVar(&to.explicit, "explicit", "", "write a `file` for conecert-verified")
	refuseFlag(cmd, "output", "it writes no certificate; use --problem")
	refuseFlag(cmd, "title", "it writes no certificate")
	refuseFlag(cmd, "digits", "it writes every number exactly")
	refuseFlag(cmd, "format", "the format follows from the kind, and from the name of the file")
	return cmd
}

func (a *app) export(certificate *certificates.Certificate, to export) error {
	body := certificate.Body
	if to.solution != "" && !strings.HasPrefix(check.Question(body), "audit") {
		return fmt.Errorf("--solution is for a certificate of kind audit, and this one is of kind %s", body.Kind())
	}
	if _, onlyInGo := body.(*certificates.Determinant); onlyInGo {
		return errors.New("kind determinant has no command and no file: read its problem in the certificate, or with package certificates")
	}
	spellings := spelling.Of(body, to.problem)
	command := commandLine(body, to, len(spellings) > 0)
	text := command + "\n"
	if len(spellings) > 0 {
		var err error
		text, err = a.faithful(body, spellings, to.problem)
		if err != nil {
			return err
		}
	}
	if to.solution != "" {
		if err := exportSolution(body, text, to.solution); err != nil {
			return err
		}
	}
	if to.problem == "-" {
		_, err := io.WriteString(a.stdout, text)
		return report.Failure(err)
	}
	if err := writeText(to.problem, text); err != nil {
		return err
	}
	return a.printExport(certificate, command)
}

// exportSolution writes the pair of an audit, in the names that the text of its problem gives.
func exportSolution(body certificates.Body, problem, path string) error {
	given, isProgram := body.(*certificates.ProgramAudit)
	if !isProgram {
		return writeText(path, spelling.Pair(&body.(*certificates.Audit).Problem).Text())
	}
	source, err := formats.NewSource("the exported problem", strings.NewReader(problem))
	if err != nil {
		return err
	}
	named, err := formats.ReadNamedProgram(source, "")
	if err != nil {
		return err
	}
	return writeText(path, spelling.Solution(named, &formats.ProgramSolution{X: given.Problem.X, Multipliers: given.Problem.Y}, "Unknown", 0).Text())
}

// faithful returns the first spelling that, under this name, is read back as the problem.
func (a *app) faithful(body certificates.Body, spellings []spelling.Spelling, name string) (string, error) {
	folder, err := os.MkdirTemp("", "conecert")
	if err != nil {
		return "", report.Failure(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	request := check.Request{Problem: filepath.Join(folder, "problem"+extensions(name)), MaxMemory: a.maxMemory}
	hash, obstacle := certificates.ProblemSHA256(body), ""
	for _, s := range spellings {
		text := s.Text()
		if err := os.WriteFile(request.Problem, []byte(text), 0o600); err != nil {
			return "", report.Failure(err)
		}
		given, err := request.Reread(body)
		switch {
		case err != nil:
			obstacle = strings.ReplaceAll(err.Error(), request.Problem, name)
		case certificates.ProblemSHA256(given) != hash:
			obstacle = check.Difference(body, given)
		default:
			return text, nil
		}
	}
	return "", fmt.Errorf("%s would not be read back as this problem (%s): try a name that ends in .txt; a problem that was built in Go may have no file", name, obstacle)
}

// extensions returns the end of a name that readers go by.
func extensions(name string) string { return filepath.Ext(strings.TrimSuffix(name, ".gz")) }

func writeText(path, text string) error {
	return report.Failure(atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}))
}

// commandLine returns the command that asks the certificate's question of the exported files.
func commandLine(body certificates.Body, to export, hasFile bool) string {
	command, flags, hasFlags := strings.Cut(check.Question(body), " --")
	words := []string{"conecert", command}
	switch body.(type) {
	case *certificates.TrigClaim:
		return "conecert trig claims"
	case *certificates.SOS, *certificates.Minimum, *certificates.Maximum, *certificates.Inequality:
		words = append(words, shellWord("@"+to.problem))
	case *certificates.Audit, *certificates.ProgramAudit:
		words = append(words, shellWord(to.problem), shellWord(cmp.Or(to.solution, "SOLUTION")))
	default:
		if hasFile {
			words = append(words, shellWord(to.problem))
		}
	}
	if hasFlags {
		words = append(words, "--"+flags)
	}
	return strings.Join(words, " ")
}

var plainWord = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\w@./][\w@./+-]*$`) })

func shellWord(word string) string {
	if plainWord().MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

func (a *app) printExport(certificate *certificates.Certificate, command string) error {
	body := certificate.Body
	text := fmt.Sprintf("%-12s %s\n%-12s %s\n", "command", command, "sha256", certificates.ProblemSHA256(body))
	if a.json {
		text = string(report.Object(report.NewField("kind", body.Kind()), report.NewField("question", check.Question(body)),
			report.NewField("command", command), report.NewField("problem_sha256", certificates.ProblemSHA256(body)))) + "\n"
	}
	_, err := io.WriteString(a.stdout, text)
	return report.Failure(err)
}
