package dataset

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/dataset/sample"
)

// loneReach, in Å, is more than the spacing of any crystal: caesium's is 5.3.
const loneReach = 6.0

type loneAtom struct {
	structure int
	element   atoms.Element
}

// IsLoneAtom reports whether s is one free atom, as training sets for potentials
// hold. The one-atom cell of a crystal is not.
func IsLoneAtom(s *atoms.Structure) bool {
	if s.Len() != 1 {
		return false
	}
	if kind, _ := s.Property("config_type").(string); strings.EqualFold(strings.ReplaceAll(kind, "_", ""), "IsolatedAtom") {
		return true
	}
	cell := s.Cell.Reduced()
	for axis, vector := range cell.Vectors {
		if cell.Periodic[axis] && vector.Norm() < loneReach {
			return false
		}
	}
	return true
}

// exclude marks the samples of the structures that are kept out of the fit.
func (v *survey) exclude() error {
	reasons := map[int]string{}
	v.excludeLoneAtoms(reasons)
	for _, name := range v.settings.Split.Exclude {
		named := v.framesNamed(name)
		if named == nil {
			return fault.Input("split.exclude: %q names no frame of the input; write FILE:FRAME, as in %s", name, v.FrameName(0))
		}
		for _, i := range named {
			reasons[i] = "named in split.exclude"
		}
	}
	for _, i := range slices.Sorted(maps.Keys(reasons)) {
		v.Excluded = append(v.Excluded, Remark{i, reasons[i]})
	}
	samples := v.Fitted().Samples
	for i := range samples {
		if reasons[samples[i].Structure] != "" {
			samples[i].Split = sample.Excluded
		}
	}
	return nil
}

func (v *survey) excludeLoneAtoms(reasons map[int]string) {
	const mostNamed = 5
	if len(v.lone) == 0 || v.settings.Split.IsolatedAtoms == "" {
		return
	}
	var names []string
	for k, lone := range v.lone[:min(len(v.lone), mostNamed)] {
		where := v.Where(lone.structure)
		if entry := v.Entries[lone.structure]; k > 0 && entry.File == v.Entries[v.lone[k-1].structure].File {
			where = "frame " + strconv.Itoa(entry.Frame)
		}
		names = append(names, fmt.Sprintf("%s (%v)", where, lone.element))
	}
	if len(v.lone) > mostNamed {
		names = append(names, fmt.Sprintf("and %d more", len(v.lone)-mostNamed))
	}
	if v.settings.Split.IsolatedAtoms != config.Exclude {
		v.warn("isolated atoms are fitted like any structure, which can spoil the fit; split.isolated_atoms: exclude keeps them out: %s",
			strings.Join(names, "; "))
		return
	}
	v.warn("isolated atoms are kept out of the fit, its errors and the map's range: %s", strings.Join(names, "; "))
	for _, lone := range v.lone {
		reasons[lone.structure] = fmt.Sprintf("an isolated %v atom", lone.element)
	}
}

// framesNamed returns the structures that FILE:FRAME or FILE stands for. Any end
// of the file's path will do, as will the folder that it is in.
func (v *survey) framesNamed(name string) (named []int) {
	frame := -1
	if colon := strings.LastIndex(name, ":"); colon >= 0 {
		if number, err := strconv.Atoi(name[colon+1:]); err == nil && number >= 0 {
			name, frame = name[:colon], number
		}
	}
	for i, entry := range v.Entries {
		if file := v.Files[entry.File]; (endsWith(file, name) || endsWith(filepath.Dir(file), name)) && (frame < 0 || entry.Frame == frame) {
			named = append(named, i)
		}
	}
	return named
}

func endsWith(path, end string) bool {
	end = strings.TrimLeft(filepath.ToSlash(filepath.Clean(end)), "/")
	for strings.HasPrefix(end, "../") {
		end = end[len("../"):]
	}
	return strings.HasSuffix("/"+filepath.ToSlash(path), "/"+end)
}

// FrameName returns the shortest entry of split.exclude that names one structure.
func (c *Catalogue) FrameName(structure int) string {
	entry := c.Entries[structure]
	parts := strings.Split(filepath.ToSlash(c.Files[entry.File]), "/")
	name := ""
	for first := len(parts) - 1; first >= 0; first-- {
		name = strings.Join(parts[first:], "/")
		if !slices.ContainsFunc(c.Files, func(file string) bool { return file != c.Files[entry.File] && endsWith(file, name) }) {
			break
		}
	}
	return name + ":" + strconv.Itoa(entry.Frame)
}

// HowToExclude returns the flag that leaves some structures out, beside those
// that the config excludes already.
func (c *Catalogue) HowToExclude(settings config.Split, structures ...int) string {
	names := slices.Clone(settings.Exclude)
	for _, i := range structures {
		if name := c.FrameName(i); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	for i, name := range names {
		names[i] = strconv.Quote(name)
	}
	return "--set 'split.exclude=[" + strings.ReplaceAll(strings.Join(names, ", "), "'", `'\''`) + "]'"
}
