package cli

import (
	"path/filepath"

	"github.com/spf13/cobra"

	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/workflow"
)

const (
	formatsHelp = `It reads XYZ, CIF, VASP (POSCAR, XDATCAR, OUTCAR, vasprun.xml), pw.x output, ASE
(.traj, .db, .json), pymatgen, DeePMD, AIRSS and SHELX, SDF, PDB, mol2, .gro, LAMMPS
dumps and data, FHI-aims and chemiscope, compressed or not. A folder gives each
VASP, pw.x or CP2K run once, and all other structure files.`
	targetHelp = "the `NAME` of a property to predict: a number, or text for classes (repeatable)"
	tableHelp  = "a CSV, TSV or .xlsx `FILE` of properties, whose first column names the structures"
)

// onConfig makes a command whose one argument is a config file.
func (a *app) onConfig(command *cobra.Command, action func(*workflow.Env, *config.Config) error) *cobra.Command {
	command.Args = needs("CONFIG")
	command.ValidArgsFunction = cobra.FixedCompletions([]string{"yaml", "yml"}, cobra.ShellCompDirectiveFilterFileExt)
	command.RunE = a.run(func(env *workflow.Env, args []string) error {
		c, err := config.Load(args[0], a.settings())
		if err != nil {
			return err
		}
		return action(env, c)
	})
	return a.withDryRun(command)
}

// onFiles makes a command whose arguments are structure files.
func (a *app) onFiles(command *cobra.Command, action func(*workflow.Env, *config.Config) error) *cobra.Command {
	targets := command.Flags().StringArrayP("target", "t", nil, targetHelp)
	table := command.Flags().String("table", "", tableHelp)
	command.Args = needs("FILE...")
	command.RunE = a.run(func(env *workflow.Env, args []string) error {
		if extension := filepath.Ext(args[0]); extension == ".yaml" || extension == ".yml" {
			return fault.Input("%s: this is a config, not a file of structures; use `pipeline run %[1]s`", args[0])
		}
		c, err := config.FromFlags(args, *targets, *table, a.settings())
		if err != nil {
			return err
		}
		return action(env, c)
	})
	return command
}

func (a *app) mapCommand() *cobra.Command {
	return a.withDryRun(a.onFiles(&cobra.Command{
		Use:   "map FILE...",
		Short: "Make a map of some files, on good defaults",
		Long: `Make a map and a report of some files, globs or folders, with no config.

` + formatsHelp + `

Give total energies as they are. A per-atom target gives a map of atoms, and text
is a class. With no target, the map is KPCA. The results go to ./out, with the
config that gives them again.`,
		Example: `  pipeline map search.xyz --target energy
  pipeline map relaxed/ --table results.xlsx --target gap --set split.folds=5
  pipeline map runs/ --target energy --set 'input.frames="-1:"'
  pipeline map search.xyz --target energy --set samples.level=atom`,
	}, (*workflow.Env).Run))
}

func (a *app) runCommand() *cobra.Command {
	return a.onConfig(&cobra.Command{
		Use:   "run CONFIG",
		Short: "Make the map that a config describes",
		Long:  "Make the map and the report that a YAML config describes. `pipeline init` prints one to start from.",
		Example: `  pipeline run map.yaml
  pipeline run map.yaml --set model.alpha=0.3 --out alpha-0.3`,
	}, (*workflow.Env).Run)
}

func (a *app) compareCommand() *cobra.Command {
	return a.onConfig(&cobra.Command{
		Use:   "compare CONFIG",
		Short: "Fit every method on one split, side by side",
		Long: `Fit PCA, MDS, ridge, PCovR, and full and sparse KPCA, KRR and KPCovR on one split.

Prints a table, and writes compare.csv, compare.json and figures.`,
	}, (*workflow.Env).Compare)
}

func (a *app) featurizeCommand() *cobra.Command {
	return a.onConfig(&cobra.Command{
		Use:   "featurize CONFIG",
		Short: "Write the SOAP vectors and stop",
		Long: `Write features.npy (a row per sample, neither centred nor scaled), features.csv
(a label per column) and samples.csv (what each row belongs to).

Nothing is tuned: the cutoff is 4 Å unless you set it. For the vectors of a fit,
give the config.yaml that it wrote.`,
	}, (*workflow.Env).Featurize)
}

func (a *app) initCommand() *cobra.Command {
	return a.onFiles(&cobra.Command{
		Use:     "init FILE...",
		Short:   "Print a commented config that fits some files",
		Example: "  pipeline init search.xyz --target energy > map.yaml",
	}, (*workflow.Env).Init)
}

func (a *app) inspectCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "inspect FILE...",
		Short: "Show what some files hold: frames, elements, cells, properties",
		Long:  "Show what some files, globs or folders hold, and what is passed over.\n\n" + formatsHelp,
		Args:  needs("FILE..."),
	}
	asJSON := command.Flags().Bool("json", false, "print an object for each frame")
	table := command.Flags().String("table", "", tableHelp)
	command.RunE = a.run(func(env *workflow.Env, args []string) error {
		c, err := config.FromFlags(args, nil, *table, a.sets)
		if err != nil {
			return err
		}
		c.Input.Files = args // named as they were typed
		return env.Inspect(c.Input, *asJSON)
	})
	return command
}
