package check

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/conecert/conecert/cmd/internal/report"
)

type junitSuite struct {
	XMLName  xml.Name    `xml:"testsuite"`
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string      `xml:"name,attr"`
	Class   string      `xml:"classname,attr"`
	Seconds string      `xml:"time,attr"`
	Failure *junitFault `xml:"failure"`
	Error   *junitFault `xml:"error"`
	Output  string      `xml:"system-out,omitempty"`
}

type junitFault struct {
	Type    string `xml:"type,attr"`
	Message string `xml:"message,attr"`
}

// admitJUnit refuses a missing folder, and a file that is not XML: after --junit *.json, it is a certificate.
func admitJUnit(path string) error {
	if path == "" {
		return nil
	}
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		_, err = os.Stat(filepath.Dir(path))
	}
	if err != nil {
		return fmt.Errorf("--junit: %w", err)
	}
	if info == nil || info.Size() == 0 {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	var first [1]byte
	if _, err := io.ReadFull(file, first[:]); err != nil || first[0] != '<' {
		return fmt.Errorf("--junit would replace %s, which is not an XML file", path)
	}
	return nil
}

// writeJUnit writes a test case for each outcome, if there is a path. An undecided
// check counts as an error: were it skipped, a CI service would show it as harmless.
func writeJUnit(path string, outcomes []outcome) error {
	if path == "" {
		return nil
	}
	suite := junitSuite{Name: "conecert", Tests: len(outcomes)}
	for _, o := range outcomes {
		test := junitCase{Name: report.Printable(o.certificate), Class: "conecert", Seconds: fmt.Sprintf("%.3f", o.took.Seconds())}
		summary := report.Printable(o.summary())
		switch o.code {
		case report.Done:
			test.Output = summary + "\n" + report.Printable(o.report.Proved.Statement())
		case report.Rejected:
			test.Failure = &junitFault{o.verdict(), summary}
			suite.Failures++
		default:
			test.Error = &junitFault{o.verdict(), summary}
			suite.Errors++
		}
		suite.Cases = append(suite.Cases, test)
	}
	text, err := xml.MarshalIndent(suite, "", "  ")
	if err != nil {
		return err
	}
	return os.WriteFile(path, fmt.Appendf(nil, "%s%s\n", xml.Header, text), 0o666)
}
