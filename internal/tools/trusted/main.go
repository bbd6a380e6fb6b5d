// Command trusted counts the lines of trusted code behind each kind of certificate.
//
//	go run ./internal/tools/trusted          rewrites the tables in docs/trust.md
//	go run ./internal/tools/trusted -check   fails if they are out of date
//	go run ./internal/tools/trusted -v sdp   lists the files behind one kind
//
// It follows references from the checker, the decoder and formats.Open. A file
// counts whole, less blank lines and comments, if any declaration in it is reached.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/conecert/conecert/internal/output/atomicfile"
)

const (
	page      = "docs/trust.md"
	beginMark = "<!-- written by go run ./internal/tools/trusted -->\n"
	endMark   = "<!-- end of the written part -->\n"
)

func main() {
	err := run(".", os.Args[1:], os.Stdout)
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "trusted:", err)
		os.Exit(1)
	}
}

// run works on the module that holds the folder.
func run(folder string, args []string, stdout io.Writer) error {
	flags := flag.NewFlagSet("trusted", flag.ContinueOnError)
	check := flags.Bool("check", false, "change nothing, and fail if "+page+" is out of date")
	listed := flags.String("v", "", "list the files behind this `kind`, and change nothing")
	err := flags.Parse(args)
	if err != nil {
		return err
	}
	if flags.NArg() > 0 {
		return fmt.Errorf("unexpected argument %q; see -help", flags.Arg(0))
	}
	code, err := load(folder)
	if err != nil {
		return err
	}
	if *listed != "" {
		return code.listFiles(stdout, *listed)
	}
	return updatePage(filepath.Join(code.root, page), code.tables(), *check)
}

func updatePage(path, tables string, onlyCheck bool) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	before, rest, begins := strings.Cut(string(text), beginMark)
	present, after, ends := strings.Cut(rest, endMark)
	switch {
	case !begins || !ends:
		return fmt.Errorf("%s must have the line %q, and below it %q", page, strings.TrimSpace(beginMark), strings.TrimSpace(endMark))
	case present == tables:
		return nil
	case onlyCheck:
		return fmt.Errorf("%s is out of date: run go run ./internal/tools/trusted", page)
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, before+beginMark+tables+endMark+after)
		return err
	})
}
