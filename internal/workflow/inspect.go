package workflow

import (
	"soapmap/internal/atoms"
	"soapmap/internal/config"
	"soapmap/internal/dataset/inspect"
	"soapmap/internal/report/style"
)

// starterAtoms is as much of the input as init looks at closely.
const starterAtoms = 2_000_000

// Inspect prints what the input holds.
func (e *Env) Inspect(settings config.Input, asJSON bool) error {
	in, err := e.openInput(settings)
	if err != nil {
		return err
	}
	describe := inspect.Summary
	if asJSON {
		describe = inspect.JSON
	}
	if err := describe(e.Stdout, in.Structures()); err != nil {
		return err
	}
	for _, warning := range in.TableWarnings() {
		e.warn("%s", warning)
	}
	return nil
}

// Init prints a commented config that fits the input.
func (e *Env) Init(c *config.Config) error {
	in, err := e.openInput(c.Input)
	if err != nil {
		return err
	}
	var structures []*atoms.Structure
	atomCount := 0
	for s, err := range in.Structures() {
		if err != nil {
			return err
		}
		structures = append(structures, s)
		if atomCount += s.Len(); atomCount > starterAtoms {
			e.Progress.Note("the config is fitted to the first %s", style.Counted(len(structures), "structure"))
			break
		}
	}
	_, err = e.Stdout.Write(config.Starter(c, structures))
	return err
}
