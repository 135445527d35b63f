//go:build !unix

package outdir

import "os"

// Windows does not remove a file that is open, which is all the locking that a
// draft needs.

func lockFolder(string) (unlock func()) { return func() {} }

func markInUse(*os.File) {}

func isAbandoned(string) bool { return true }
