// Package cp2k knows the files of a CP2K run. Its trajectory is XYZ without a
// cell, which has to come from the files beside it.
package cp2k

import (
	"path/filepath"

	"soapmap/internal/base/lazy"
	"soapmap/internal/base/textio"
)

// What the files that CP2K writes as XYZ hold.
const (
	Positions  = "positions"
	Forces     = "forces"
	Velocities = "velocities"
)

var (
	// trajectoryName matches PROJECT-pos-1.xyz and PROJECT-frc-Replica_nr_2-1.xyz.
	trajectoryName = lazy.Regexp(`^(.+)-(pos|frc|vel)-(?:Replica_nr_\d+-)?(\d+)\.(?:xyz|pdb)$`)
	contents       = map[string]string{"pos": Positions, "frc": Forces, "vel": Velocities}
)

// Content returns what a file of this name holds if CP2K wrote it, or "".
func Content(file string) string {
	_, content := parseName(file)
	return content
}

// parseName returns the path of the run's other files, less their endings.
func parseName(file string) (stem, content string) {
	match := trajectoryName().FindStringSubmatch(textio.PlainName(filepath.Base(file)))
	if match == nil {
		return "", ""
	}
	return filepath.Join(filepath.Dir(file), match[1]+"-"+match[3]), contents[match[2]]
}

// CellFiles returns the names of the files that OpenCells looks for.
func CellFiles(trajectory string) (cell, restart string) {
	stem, _ := parseName(trajectory)
	return stem + ".cell", stem + ".restart"
}
