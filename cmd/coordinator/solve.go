package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/llp/llp/internal/cli"
	"github.com/llp/llp/internal/output"
	"github.com/llp/llp/internal/result"
	"github.com/llp/llp/internal/solve"
)

func solveCommand() *cobra.Command {
	var (
		instance instanceFlags
		engine   engineFlags
		out      outFlags
	)
	cmd := &cobra.Command{
		Use:   "solve FILE...",
		Short: "Find the least feasible vector, check it and print it",
		Example: `  coordinator solve examples/marriage.json --where 'P2 <= P1'
  coordinator solve examples/paths.json --algorithm b --rounds
  coordinator solve examples/jobs.yaml --engine sim --loss 0.2 --crashes 1`,
		Args: needFiles(1, "an instance file, or - for standard input"),
		RunE: func(cmd *cobra.Command, files []string) error {
			if err := out.check(instance.inputs(files)); err != nil {
				return err
			}
			return engine.run(cmd, files, func(ctx context.Context, options solve.Options, shown *progress) error {
				job, err := instance.job(files, options)
				if err != nil {
					return err
				}
				shown.enter("starting")
				found, err := job.Solve(ctx)
				if shown.stop(); err != nil {
					return err
				}
				return printResult(&out, found)
			})
		},
	}
	flags, o := cmd.Flags(), &engine.base
	out.register(cmd, "table", "json", "csv")
	flags.BoolVar(&o.Greatest, "greatest", false, "marriage, market: the greatest solution (best for the receivers; the highest prices)")
	flags.StringVar(&o.Explain, "explain", "", "say why the index with this `NAME` is no lower")
	flags.StringVar(&o.Target, "target", "", "paths: print the route to this `VERTEX`")
	flags.BoolVar(&o.Rounds, "rounds", false, "run in lock step, and give G after each round")
	instance.register(cmd)
	engine.register(cmd, solve.NATS)
	return cmd
}

// printResult writes a result, and returns the exit code of an infeasible one.
func printResult(out *outFlags, found *result.Result) error {
	if err := out.write(func(w io.Writer) error { return output.Result(w, found, out.format()) }); err != nil {
		return err
	}
	if out.format() == output.CSV { // which has no room for it
		for _, line := range found.Explanation {
			cli.Say(line)
		}
	}
	if found.Values != nil {
		return nil
	}
	if out.path != "" {
		cli.Say("infeasible: " + found.Reason)
	}
	return cli.Exit(cli.Infeasible)
}
