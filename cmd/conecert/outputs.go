package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/conecert/conecert/internal/output/atomicfile"
)

// inputFiles returns what the arguments and flags of a command may name as a file to read.
func inputFiles(cmd *cobra.Command, args []string) []string {
	// A run may replace the certificate that it resumes.
	notRead := []string{"output", "plot", "write-sdpa", "solution", "resume"}
	words, files := slices.Clone(args), slices.Clone(args)
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		list, isList := flag.Value.(pflag.SliceValue)
		takes, _ := pflag.UnquoteUsage(flag)
		switch {
		case isList:
			words = append(words, list.GetSlice()...)
		case strings.EqualFold(takes, "file") && !slices.Contains(notRead, flag.Name):
			files = append(files, flag.Value.String())
		}
	})
	for _, word := range words {
		file, named := strings.CutPrefix(word, "@")
		if named {
			files = append(files, file)
		}
	}
	if slices.Contains(files, "-") {
		files = append(files, os.Stdin.Name())
	}
	return files
}

// probeOutputs refuses outputs that cannot be written, or that would replace an input or each other.
func probeOutputs(inputs []string, outputs ...string) error {
	for i, output := range outputs {
		if output == "" {
			continue
		}
		for _, other := range append(outputs[:i:i], inputs...) {
			if other != "" && atomicfile.Replaces(output, other) {
				return fmt.Errorf("%s is named twice: writing it would replace an input or another output", output)
			}
		}
		if err := atomicfile.Probe(output); err != nil {
			return err
		}
	}
	return nil
}
