package cli

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"soapmap/internal/base/cache"
	"soapmap/internal/base/sharedtest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"pipeline": func() { os.Exit(Main()) }})
}

// TestScripts runs the scripts in testdata, which double as examples. $CARBON
// is the example's file of structures.
func TestScripts(t *testing.T) {
	root := sharedtest.ModuleRoot(t)
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("ROOT", root)
			env.Setenv("CARBON", filepath.Join(root, "examples", "carbon", "structures.xyz"))
			env.Setenv(cache.DirVariable, filepath.Join(env.WorkDir, ".cache"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"refused": refused},
	})
}

// refused runs `pipeline ARGS`, and wants exit code 2.
func refused(ts *testscript.TestScript, _ bool, args []string) {
	var exit *exec.ExitError
	if err := ts.Exec("pipeline", args...); !errors.As(err, &exit) || exit.ExitCode() != exitBadInput {
		ts.Fatalf("got %v, want exit code %d", err, exitBadInput)
	}
}
