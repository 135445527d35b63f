package cli

import (
	"github.com/spf13/cobra"

	"soapmap/internal/config"
	"soapmap/internal/fit/estimator"
	"soapmap/internal/workflow"
)

// pythonCommand holds what only the Python package calls. Both come in one
// wheel, so these commands may change with it.
func (a *app) pythonCommand() *cobra.Command {
	group := &cobra.Command{Use: "python", Short: "What the Python package calls", Hidden: true, RunE: needsCommand}
	read := &cobra.Command{
		Use: "read CONFIG --out FILE", Short: "Write the input's structures, with nothing lost", Args: needs("CONFIG"),
		RunE: a.run(func(env *workflow.Env, args []string) error {
			if a.out == "" {
				return errNoOut
			}
			c, err := config.Load(args[0], a.sets)
			if err != nil {
				return err
			}
			return env.HandOver(c.Input, a.out)
		}),
	}
	group.AddCommand(read, a.onArrays("fit", "Fit KPCovR on arrays", estimator.FitStep),
		a.onArrays("apply", "Apply such a fit to arrays", estimator.ApplyStep))
	return group
}

func (a *app) onArrays(name, short string, step estimator.Step) *cobra.Command {
	return &cobra.Command{
		Use: name + " ARRAYS --out FILE", Short: short, Args: needs("ARRAYS"),
		RunE: a.toFile(func(env *workflow.Env, args []string) error { return env.OnArrays(step, args[0], a.out) }),
	}
}
