package main

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/llp/llp/internal/cli"
	"github.com/llp/llp/internal/formats/output"
	"github.com/llp/llp/internal/lab/report"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/solve"
	"github.com/llp/llp/internal/text/atomicfile"
)

func sliceCommand() *cobra.Command {
	var (
		instance instanceFlags
		engine   engineFlags
		out      outFlags
		hasse    string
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
			if err := checkSideFiles(instance.inputs(files), out.path, sideFile{"--report", hasse}); err != nil {
				return err
			}
			draw := func(fill func(io.Writer) error) error {
				if hasse == "" {
					return nil
				}
				return atomicfile.Write(hasse, fill)
			}
			return engine.run(cmd, files, func(ctx context.Context, options solve.Options, shown *progress) error {
				job, err := instance.job(files, oneBlock(options))
				if err != nil {
					return err
				}
				shown.enter("searching")
				slice, err := job.Slice(ctx)
				shown.stop()
				if none, infeasible := errors.AsType[*problem.Infeasible](err); infeasible {
					refuted := job.Refuted(none)
					if err := draw(func(w io.Writer) error { return report.EmptySlice(w, title(files), refuted) }); err != nil {
						return err
					}
					if out.format() == output.DOT {
						cli.Say(none.Error())
						return cli.Exit(cli.Infeasible)
					}
					return printResult(&out, refuted)
				}
				if err == nil {
					err = draw(func(w io.Writer) error { return report.Slice(w, title(files), slice) })
				}
				if err != nil {
					return err
				}
				return out.write(func(w io.Writer) error { return output.Slice(w, slice, out.format()) })
			})
		},
	}
	out.register(cmd, "table", "json", "dot")
	cmd.Flags().StringVar(&hasse, "report", "", "draw the Hasse diagram as a page in this `FILE.html`")
	instance.register(cmd)
	engine.register(cmd, solve.Local)
	return cmd
}
