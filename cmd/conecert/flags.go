package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/formats"
)

// refuseFlag makes cmd refuse a shared flag that it cannot honour, and say why.
func refuseFlag(cmd *cobra.Command, flag, why string) {
	if cmd.Annotations == nil {
		cmd.Annotations = map[string]string{}
	}
	cmd.Annotations[flag] = why
}

func checkRefusedFlags(cmd *cobra.Command) error {
	for _, flag := range []string{"json", "output", "digits", "format", "title"} {
		if why, refused := cmd.Annotations[flag]; refused && cmd.Flags().Changed(flag) {
			return fmt.Errorf("--%s does not apply to %s: %s", flag, cmd.CommandPath(), why)
		}
	}
	if flag := cmd.Flag("output"); flag.Changed && flag.Value.String() == "" {
		return errors.New("-o needs the name of a file")
	}
	return nil
}

// onlyINE makes a reader of polytopes refuse a --format that it would ignore.
func onlyINE[P any](format string, read func(*formats.Source) (P, error)) func(*formats.Source) (P, error) {
	return func(source *formats.Source) (none P, _ error) {
		if format != "" && format != "ine" {
			return none, fmt.Errorf("%s: unknown format %q: use ine", source.Name(), format)
		}
		return read(source)
	}
}
