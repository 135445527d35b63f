package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/workflow"
)

// outUnlessStdout returns --out, for the commands that take "-" for standard output.
func (a *app) outUnlessStdout() string {
	if a.out == "-" {
		a.out = ""
	}
	return a.out
}

func (a *app) projectCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "project MODEL FILE...",
		Short: "Place new structures on a saved map, and predict their properties",
		Long: `Place new structures on the map in a model.npz, and predict their properties.

The rows of map.csv, with intervals, group and novelty, go to standard output as
frames arrive. With --out they go to a folder, beside a report that shows the new
points on the old map, and their errors if they have values. The file - is
standard input.`,
		Example: `  pipeline project out/model.npz new.xyz --out new
  tail -n +1 -f md.dump | pipeline project out/model.npz - --set 'input.types=[C]'`,
		Args: needs("MODEL", "FILE..."),
	}
	table := command.Flags().String("table", "", tableHelp)
	command.RunE = a.run(func(env *workflow.Env, args []string) error {
		toFolder := a.outUnlessStdout() != ""
		return env.Project(workflow.Projection{Model: args[0], Files: args[1:], Sets: a.settings(), Table: *table, ToFolder: toFolder})
	})
	return command
}

func (a *app) selectCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "select FILE... --count N",
		Short: "Pick the most diverse or the most novel structures",
		Long: `Pick structures for the next round of calculations, and print them as extended
XYZ, best first. With --out they go to DIR/selected.xyz, or to a named .xyz file.

fps and cur pick diverse structures, on the model's SOAP settings if one is given.
novelty picks those that a model knows least: each pick lowers the novelty of what
resembles it, and none that the model had with a label is picked again.
With --set samples.level=atom, a structure is picked for its most unusual atom.`,
		Example: `  pipeline select search.xyz --count 100 > diverse.xyz
  pipeline select md.xyz --count 20 --method novelty --model out/model.npz > next.xyz
  pipeline select md.xyz --count 20 --known train.xyz --set samples.level=atom > next.xyz
  pipeline select search.xyz --unique > distinct.xyz`,
		Args: needs("FILE..."),
	}
	var request workflow.Selection
	methods := []string{config.FPS, config.CUR, workflow.ByNovelty}
	command.Flags().IntVarP(&request.Count, "count", "n", 0, "pick `N` structures")
	command.Flags().StringVar(&request.Method, "method", config.FPS, "`HOW` to pick: fps, cur or novelty")
	command.Flags().StringVar(&request.Model, "model", "", "a saved `MODEL`, such as out/model.npz")
	command.Flags().StringArrayVar(&request.Known, "known", nil, "a `FILE` of structures that you have: pick none of them, and away from them (repeatable)")
	command.Flags().BoolVar(&request.Unique, "unique", false, "leave one of each set of duplicates; needs no --count")
	cobra.CheckErr(command.RegisterFlagCompletionFunc("method", cobra.FixedCompletions(methods, cobra.ShellCompDirectiveNoFileComp)))
	command.RunE = a.run(func(env *workflow.Env, args []string) error {
		switch {
		case request.Count < 1 && (!request.Unique || command.Flags().Changed("count")):
			return fault.Input("say how many structures to pick, as in --count 100, or ask for all that differ with --unique")
		case !slices.Contains(methods, request.Method):
			return fault.Input("--method must be fps, cur or novelty, not %q%s", request.Method, fault.Suggest(request.Method, methods))
		case request.Method == workflow.ByNovelty && request.Model == "":
			return fault.Input("novelty is measured against a saved map; name it, as in --model out/model.npz")
		}
		request.Files, request.Sets, request.Out = args, a.sets, a.outUnlessStdout()
		return env.Select(request)
	})
	return command
}
