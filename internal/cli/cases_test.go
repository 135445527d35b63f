package cli

import (
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"soapmap/internal/base/cache"
	"soapmap/internal/base/sharedtest"
)

// TestSharedCases runs the scripts that need the shared files, which are in $CASES and $DATA.
func TestSharedCases(t *testing.T) {
	cases, data := sharedtest.Path(t, "cases"), sharedtest.Path(t, "data")
	testscript.Run(t, testscript.Params{
		Dir: "testdata/shared",
		Setup: func(env *testscript.Env) error {
			env.Setenv("CASES", cases)
			env.Setenv("DATA", data)
			env.Setenv(cache.DirVariable, filepath.Join(env.WorkDir, ".cache"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"refused": refused},
	})
}
