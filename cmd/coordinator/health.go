package main

import (
	"github.com/spf13/cobra"

	"github.com/llp/llp/internal/cluster/metrics"
)

func healthCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "health HOST:PORT",
		Short: "Exit 0 if a broker, process or coordinator says that it is well",
		Long: `Ask /healthz at the address that a program was given with --metrics, or a broker
with --monitor. It is for health checks in images that have no shell or curl.`,
		Example: "  coordinator health 127.0.0.1:8222",
		Args:    cobra.ExactArgs(1),
		RunE:    func(cmd *cobra.Command, args []string) error { return metrics.Probe(cmd.Context(), args[0]) },
	}
}
