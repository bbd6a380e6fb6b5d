package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/conecert/conecert/formats"
)

// refuseFlag makes cmd refuse a shared flag that it cannot honour, and say why.
func refuseFlag(cmd *cobra.Command, flag, why string) { annotate(cmd, flag, why) }

func annotate(cmd *cobra.Command, key, text string) {
	if cmd.Annotations == nil {
		cmd.Annotations = map[string]string{}
	}
	cmd.Annotations[key] = text
}

// ignoreFlag makes cmd warn that a shared flag has no effect. Scripts pass one set of flags to many commands,
// and 0.1.0 took these, so they are not refused.
func ignoreFlag(cmd *cobra.Command, flag, why string) { annotate(cmd, ignored+flag, why) }

// ignored sets the annotations of ignoreFlag apart from those of refuseFlag.
const ignored = "ignored "

func (a *app) warnOfIgnoredFlags(cmd *cobra.Command) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		why, isIgnored := cmd.Annotations[ignored+flag.Name]
		if isIgnored {
			a.warn(fmt.Sprintf("--%s has no effect on %s: %s", flag.Name, cmd.CommandPath(), why))
		}
	})
}

// ignoreDigits is for a command that says yes or no, and encloses nothing.
func ignoreDigits(cmd *cobra.Command) { ignoreFlag(cmd, "digits", "it says yes or no, exactly") }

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
