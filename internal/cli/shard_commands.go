package cli

import (
	"github.com/spf13/cobra"

	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/workflow"
)

const mostShards = 1_000_000

func (a *app) shardCommand() *cobra.Command {
	group := &cobra.Command{
		Use:   "shard",
		Short: "Spread a sparse or linear fit over machines",
		Long: `The steps of a sparse or linear fit that is spread over machines. Each goes from
files to a file, and is safe to run twice. workflow/Snakefile runs them on Slurm.

A local-from-global map takes three rounds of accumulate and merge, and
split.folds adds more; "rounds" counts them. Each merge but the last writes the
plan of the next round.`,
		Example: `  pipeline shard prepare config.yaml --shards 8 --out plan.npz
  pipeline shard accumulate plan.npz --shard 0 --out sums-0.npz      (for 0 to 7)
  pipeline shard merge plan.npz sums-*.npz --out solution.npz
  pipeline shard project solution.npz --shard 0 --out part-0.npz     (for 0 to 7)
  pipeline shard gather solution.npz part-*.npz --out out`,
		RunE: needsCommand,
	}
	merge := &cobra.Command{
		Use: "merge PLAN SUMS... --out FILE", Short: "Add up the sums of all shards, and solve", Args: needs("PLAN", "SUMS..."),
		RunE: a.toFile(func(env *workflow.Env, args []string) error { return env.MergeShards(args[0], args[1:], a.out) }),
	}
	gather := &cobra.Command{
		Use: "gather SOLUTION PARTS...", Short: "Join the maps of all shards, and write the results of a run", Args: needs("SOLUTION", "PARTS..."),
		RunE: a.run(func(env *workflow.Env, args []string) error { return env.GatherShards(args[0], args[1:], a.settings()) }),
	}
	inputs := &cobra.Command{
		Use: "inputs CONFIG", Short: "List the files that the fit reads, as JSON", Args: needs("CONFIG"),
		RunE: a.run(func(env *workflow.Env, args []string) error {
			c, err := config.Load(args[0], a.sets)
			if err != nil {
				return err
			}
			return env.ListSources(c)
		}),
	}
	rounds := &cobra.Command{
		Use: "rounds PLAN", Short: "Print how often accumulate and merge must run", Args: needs("PLAN"),
		RunE: a.run(func(env *workflow.Env, args []string) error { return env.PrintRounds(args[0]) }),
	}
	group.AddCommand(a.prepareCommand(), rounds,
		a.perShard("accumulate", "PLAN", "Sum over one shard's training samples", (*workflow.Env).AccumulateShard), merge,
		a.perShard("project", "SOLUTION", "Place one shard's samples on the map", (*workflow.Env).ProjectShard), gather, inputs)
	return group
}

// toFile is run for a step that reads a stored plan, and writes the file --out.
func (a *app) toFile(action func(*workflow.Env, []string) error) func(*cobra.Command, []string) error {
	return a.run(func(env *workflow.Env, args []string) error {
		if len(a.sets) > 0 {
			return fault.Input("the plan fixes the settings; give --set to `pipeline shard prepare`")
		}
		if a.out == "" {
			return errNoOut
		}
		return action(env, args)
	})
}

var errNoOut = fault.Input("name the file to write, with --out FILE")

func (a *app) prepareCommand() *cobra.Command {
	command := &cobra.Command{
		Use: "prepare CONFIG --shards N --out FILE", Short: "Fix the split, the scaling, the active set and the auto settings", Args: needs("CONFIG"),
	}
	shards := command.Flags().Int("shards", 0, "cut the samples into `N` shards")
	command.RunE = a.run(func(env *workflow.Env, args []string) error {
		if *shards < 1 || *shards > mostShards {
			return fault.Input("give the number of shards, from 1 to %d, as in --shards 8", mostShards)
		}
		if a.out == "" && !a.dryRun {
			return errNoOut
		}
		c, err := config.Load(args[0], a.sets)
		if err != nil {
			return err
		}
		return env.PrepareShards(c, *shards, a.out)
	})
	return a.withDryRun(command)
}

func (a *app) perShard(name, input, short string, step func(env *workflow.Env, input string, shard int, out string) error) *cobra.Command {
	command := &cobra.Command{Use: name + " " + input + " --shard I --out FILE", Short: short, Args: needs(input)}
	shard := command.Flags().Int("shard", 0, "work on shard `I`, counted from 0")
	cobra.CheckErr(command.MarkFlagRequired("shard"))
	command.RunE = a.toFile(func(env *workflow.Env, args []string) error { return step(env, args[0], *shard, a.out) })
	return command
}
