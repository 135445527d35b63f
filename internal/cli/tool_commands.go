package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"soapmap/internal/base/cache"
	"soapmap/internal/base/memory"
	"soapmap/internal/config"
	"soapmap/internal/workflow"
)

func (a *app) cacheCommand() *cobra.Command {
	group := &cobra.Command{
		Use:   "cache",
		Short: "Show or clear the feature cache",
		Long:  fmt.Sprintf("Show or clear the feature cache. %s moves it, and %s bounds it.", cache.DirVariable, cache.LimitVariable),
		RunE:  needsCommand,
	}
	group.AddCommand(
		a.onCache("info", "Show where the cache is and what it holds", "holds", (*cache.Cache).Info),
		a.onCache("clear", "Remove every entry", "was cleared of", (*cache.Cache).Clear))
	return group
}

func (a *app) onCache(name, short, verb string, action func(*cache.Cache) (cache.Usage, error)) *cobra.Command {
	return &cobra.Command{Use: name, Short: short, Args: needs(), RunE: a.run(func(env *workflow.Env, _ []string) error {
		store, err := cache.Open()
		if err != nil {
			return err
		}
		usage, err := action(store)
		if err != nil {
			return err
		}
		_, err = fmt.Fprintf(env.Stdout, "%s %s %s (entries: %d, limit: %s)\n",
			store.Dir, verb, memory.Format(usage.Bytes), usage.Entries, memory.Format(store.Limit))
		return err
	})}
}

func (a *app) schemaCommand() *cobra.Command {
	return &cobra.Command{
		Use: "schema", Short: "Print the JSON Schema of the config, for editors", Args: needs(),
		RunE: a.run(func(env *workflow.Env, _ []string) error {
			_, err := env.Stdout.Write(config.Schema())
			return err
		}),
	}
}
