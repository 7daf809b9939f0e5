package main

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/llp/llp/internal/cli"
	"github.com/llp/llp/internal/output"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/solve"
)

func sliceCommand() *cobra.Command {
	var (
		instance instanceFlags
		engine   engineFlags
		out      outFlags
	)
	cmd := &cobra.Command{
		Use:     "slice FILE...",
		Short:   "Print the poset of join-irreducible solutions, whose order ideals are all solutions",
		Example: "  coordinator slice examples/marriage.json --format dot",
		Args:    needFiles(1, "an instance file, or - for standard input"),
		RunE: func(cmd *cobra.Command, files []string) error {
			if err := out.check(instance.inputs(files)); err != nil {
				return err
			}
			return engine.run(cmd, files, func(ctx context.Context, options solve.Options, shown *progress) error {
				job, err := instance.job(files, oneBlock(options))
				if err != nil {
					return err
				}
				shown.enter("searching")
				slice, err := job.Slice(ctx)
				shown.stop()
				switch none, infeasible := errors.AsType[*problem.Infeasible](err); {
				case infeasible && out.format() == output.DOT:
					cli.Say(none.Error())
					return cli.Exit(cli.Infeasible)
				case infeasible:
					return printResult(&out, job.Refuted(none))
				case err != nil:
					return err
				}
				return out.write(func(w io.Writer) error { return output.Slice(w, slice, out.format()) })
			})
		},
	}
	out.register(cmd, "table", "json", "dot")
	instance.register(cmd)
	engine.register(cmd, solve.Local)
	return cmd
}
