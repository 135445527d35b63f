// Package cli turns a command line into a call of package workflow, and its
// error into an exit code.
package cli

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"runtime/pprof"
	"syscall"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/outdir"
	"soapmap/internal/workflow"
)

// profileVariable names a file to write a CPU profile to.
const profileVariable = "SOAPMAP_CPU_PROFILE"

// The exit codes.
const (
	exitFailure  = 1
	exitBadInput = 2
)

// Main runs the command in os.Args, and returns its exit code.
func Main() int {
	exitOnSignal()
	stop, err := startProfile(os.Getenv(profileVariable))
	if err != nil {
		return report(err)
	}
	defer stop()

	a := &app{}
	command, err := a.root().ExecuteC()
	if err != nil && !a.started && !fault.IsInput(err) { // cobra's own errors are about usage
		err = fault.Input("%v\nRun '%s --help' for usage.", err, command.CommandPath())
	}
	return report(err)
}

func report(err error) int {
	if err == nil {
		return 0
	}
	if !errors.Is(err, syscall.EPIPE) {
		fmt.Fprintln(os.Stderr, "error:", workflow.Shorten(err.Error()))
	}
	if fault.IsInput(err) {
		return exitBadInput
	}
	return exitFailure
}

// exitOnSignal ends the program at once, unless results are being put in place.
func exitOnSignal() {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		outdir.Freeze()
		fmt.Fprintln(os.Stderr, "\nerror: interrupted")
		os.Exit(exitFailure)
	}()
}

func startProfile(path string) (stop func(), err error) {
	if path == "" {
		return func() {}, nil
	}
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	return func() {
		pprof.StopCPUProfile()
		report(file.Close())
	}, pprof.StartCPUProfile(file)
}

// release is the version of the source; a build in a clone adds its commit.
const release = "0.1.0"

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return fmt.Sprintf("%s+%.7s", release, setting.Value)
			}
		}
	}
	return release
}
