package main

import (
	"errors"
	"io"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/formats"
)

// A nameLine is a part in CBF's numbering, or a run of them, and then its name.
var nameLine = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([xX]\d+(?:-[xX]\d+)?|[cC]\d+(?:-[cC]\d+)?)\s+(.+)$`)
})

// readNames reads the file of --names, if there is one.
func (a *app) readNames(path string, problems int) (err error) {
	switch {
	case path == "":
		return nil
	case problems > 1:
		return errors.New("--names is for one problem, and there are several")
	}
	a.names, err = readInput(a, path, parseNames)
	return err
}

func parseNames(source *formats.Source) (*certificates.Names, error) {
	text, err := io.ReadAll(source)
	if err != nil {
		return nil, err
	}
	names := new(certificates.Names)
	for k, line := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "").Replace(string(text)), "\n") {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' {
			continue
		}
		match := nameLine().FindStringSubmatch(line)
		if match == nil || !utf8.ValidString(line) {
			return nil, &formats.Error{File: source.Name(), Line: k + 1, Cause: "expected a part, such as x3, x0-x4, X1, c2 or C0, and then its name in UTF-8"}
		}
		list := &names.Variables
		if line[0] == 'c' || line[0] == 'C' {
			list = &names.Constraints
		}
		*list = append(*list, certificates.Name{Part: match[1], Text: match[2]})
	}
	return names, nil
}
