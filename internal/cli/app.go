package cli

import (
	"encoding/json"
	"os"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/memory"
	"soapmap/internal/base/progress"
	"soapmap/internal/workflow"
)

const mostThreads = 4096

// app holds the flags that all commands share.
type app struct {
	out, maxMemory         string
	sets                   []string
	threads                int
	noCache, quiet, dryRun bool

	started bool // the command line was understood
}

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "pipeline",
		Short: "Map structures and see which motifs drive their properties",
		Long: `soapmap reads structures with their properties, describes them with SOAP, and
draws a map (KPCovR) whose axes follow both structure and properties. It names
the groups on the map, and the motifs that go with each property.

Exit codes: 0 on success, 2 for bad usage, config or input, 1 otherwise.`,
		Example: `  pipeline map search.xyz --target energy      a map on good defaults
  pipeline init search.xyz > map.yaml          a config to edit
  pipeline run map.yaml                        the map of that config
  pipeline project out/model.npz new.xyz       new structures on that map`,
		Version: version(), SilenceErrors: true, SilenceUsage: true,
		Args: cobra.ArbitraryArgs, RunE: needsCommand,
	}
	flags := root.PersistentFlags()
	flags.StringVarP(&a.out, "out", "o", "", "write the results to `DIR`")
	flags.StringArrayVar(&a.sets, "set", nil, "change a setting: `key.path=value`, with a YAML value (repeatable)")
	flags.IntVar(&a.threads, "threads", 0, "use `N` threads (default: all)")
	flags.StringVar(&a.maxMemory, "max-memory", "", "plan for at most `SIZE`, such as 4GiB (default: what the machine or job allows)")
	flags.BoolVar(&a.noCache, "no-cache", false, "neither read nor write the feature cache")
	flags.BoolVarP(&a.quiet, "quiet", "q", false, "leave out the progress and the closing summary")

	cobra.EnableCommandSorting = false
	root.AddCommand(a.mapCommand(), a.runCommand(), a.initCommand(), a.inspectCommand(), a.projectCommand(), a.selectCommand(),
		a.compareCommand(), a.featurizeCommand(), a.shardCommand(), a.cacheCommand(), a.schemaCommand(), a.pythonCommand())
	return root
}

// needsCommand runs in place of a group of commands.
func needsCommand(command *cobra.Command, args []string) error {
	if len(args) > 0 {
		var known []string
		for _, sub := range command.Commands() {
			if !sub.Hidden {
				known = append(known, sub.Name())
			}
		}
		return fault.Input("%s has no command %q (it has %s)%s", command.CommandPath(), args[0], strings.Join(known, ", "), fault.Suggest(args[0], known))
	}
	command.SetOut(os.Stderr)
	if err := command.Help(); err != nil {
		return err
	}
	return fault.Input("name a command")
}

// needs checks that a command has at least the named arguments. If the last
// ends in "..." there may be more.
func needs(names ...string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) < len(names) {
			return fault.Input("%s is missing; usage: %s", strings.TrimSuffix(names[len(args)], "..."), command.UseLine())
		}
		if len(args) > len(names) && (len(names) == 0 || !strings.HasSuffix(names[len(names)-1], "...")) {
			return fault.Input("unexpected argument %q; usage: %s", args[len(names)], command.UseLine())
		}
		return nil
	}
}

// run gives an action the environment that the flags ask for.
func (a *app) run(action func(env *workflow.Env, args []string) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) error {
		a.started = true
		if command.Flags().Changed("threads") && (a.threads < 1 || a.threads > mostThreads) {
			return fault.Input("--threads must be from 1 to %d, not %d", mostThreads, a.threads)
		}
		runtime.GOMAXPROCS(a.threads) // 0 changes nothing
		limit := memory.Limit()
		if a.maxMemory != "" {
			var err error
			if limit, err = memory.Parse(a.maxMemory); err != nil {
				return fault.Input("--max-memory: %v", err)
			}
			if limit < memory.MiB {
				return fault.Input("--max-memory %s is only %s of memory; give a unit, as in 4GiB", a.maxMemory, memory.Format(limit))
			}
		}
		memory.TuneCollector(limit)

		reporter := progress.New(os.Stderr, a.quiet)
		defer reporter.Close()
		return action(&workflow.Env{
			Stdin: os.Stdin, Stdout: os.Stdout, Progress: reporter, Version: version(),
			MemoryLimit: limit, NoCache: a.noCache, DryRun: a.dryRun, Quiet: a.quiet,
		}, args)
	}
}

// settings returns the --set flags, and --out as one more.
func (a *app) settings() []string {
	if a.out == "" {
		return a.sets
	}
	quoted, _ := json.Marshal(strings.ReplaceAll(a.out, "$", "$$")) // JSON is YAML
	return append(a.sets, "output.dir="+string(quoted))
}

func (a *app) withDryRun(command *cobra.Command) *cobra.Command {
	command.Flags().BoolVar(&a.dryRun, "dry-run", false, "read the input, print the plan and its memory, and stop")
	return command
}
