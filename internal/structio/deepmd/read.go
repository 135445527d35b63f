// Package deepmd reads the folders in which DeePMD-kit keeps a system: types,
// and a file of text or numpy data for each quantity.
package deepmd

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// Recognize reports whether a folder is a system: it has types, and coordinates or sets.
func Recognize(dir string) bool {
	texts := listFiles(dir, ".raw")
	return texts["type"] != "" && (texts["coord"] != "" || len(listSets(dir)) > 0)
}

// listSets returns the folders set.000, set.001, ..., in that order.
func listSets(dir string) (sets []string) {
	entries, _ := os.ReadDir(dir) // a folder that cannot be listed has none
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		if info, err := os.Stat(path); strings.HasPrefix(entry.Name(), "set.") && err == nil && info.IsDir() {
			sets = append(sets, path)
		}
	}
	slices.SortStableFunc(sets, func(a, b string) int { return cmp.Compare(len(a), len(b)) })
	return sets
}

// system is what the frames of a folder share.
type system struct {
	*parse.Source
	types      []float64
	names      []string // of the types; nil without type_map.raw
	isPeriodic bool
}

var errStop = errors.New("no more frames are wanted")

// Read emits the frames of every set. A folder that has both sets and text
// files holds the same frames twice, and the sets are read.
func Read(src *parse.Source) error {
	texts := listFiles(src.Name, ".raw")
	_, err := os.Stat(filepath.Join(src.Name, "nopbc"))
	sys := system{Source: src, isPeriodic: err != nil}
	err = sys.readTypes(texts["type"], texts["type_map"])
	sets := listSets(src.Name)
	if err == nil && len(sets) == 0 {
		delete(texts, "type")
		delete(texts, "type_map")
		err = sys.readSet(src.Name, texts)
	}
	for i := 0; i < len(sets) && err == nil; i++ {
		err = sys.readSet(sets[i], listFiles(sets[i], ".npy"))
	}
	if err == nil || errors.Is(err, errStop) {
		return nil
	}
	return fault.Input("%v", err)
}

func (sys *system) readTypes(types, names string) error {
	err := readWords(types, func(word []byte) error {
		number, ok := textio.Float(word) // numpy.savetxt writes 1.0e+00
		if !ok {
			return parse.BadNumber(word, "type")
		} else if len(sys.types) == parse.MaxAtoms {
			return parse.ErrTooManyAtoms
		}
		sys.types = append(sys.types, number)
		return nil
	})
	if err == nil && len(sys.types) == 0 {
		return fmt.Errorf("%s:1: the file is empty; it needs the type of each atom", types)
	} else if err != nil || names == "" {
		return err
	}
	return readWords(names, func(word []byte) error {
		sys.names = append(sys.names, string(word))
		return nil
	})
}

func (sys *system) readSet(dir string, paths map[string]string) error {
	if paths["coord"] == "" {
		return fmt.Errorf("%s: the set has no coord.npy", dir)
	} else if paths["box"] == "" && sys.isPeriodic {
		return fmt.Errorf("%s: there is no box; if the frames are not periodic, put an empty file nopbc beside type.raw", dir)
	}
	// The coordinates lead, as they tell how many frames there are.
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(paths)), func(name string) bool { return name == "coord" })
	var tables []*table
	for _, name := range slices.Insert(names, 0, "coord") {
		t, err := openTable(name, paths[name])
		if err != nil {
			return err
		}
		defer t.close()
		if isEssential(name) || t.array == nil || tables[0].array == nil || t.array.Rows == tables[0].array.Rows {
			tables = append(tables, t)
		}
	}
	return sys.readFrames(tables)
}

// isEssential tells the files that must fit the coordinates from others, such
// as real_atom_numbs.npy, that need not have a row per frame.
func isEssential(name string) bool {
	return slices.Contains([]string{"coord", "box", "real_atom_types", "energy", "force", "virial"}, name)
}

func (sys *system) readFrames(tables []*table) error {
	rows := make([][]float64, len(tables))
	for count := 0; ; count++ {
		isEnd := false
		for i, t := range tables {
			var err error
			rows[i], err = t.next()
			hasEnded := errors.Is(err, io.EOF)
			if isEnd = isEnd || i == 0 && hasEnded; !isEssential(t.name) {
				continue
			}
			switch {
			case err != nil && !hasEnded:
				return err
			case hasEnded && !isEnd:
				return fmt.Errorf("%s: the file ends after %d frames, but %s has more", t.where(), count, filepath.Base(tables[0].path))
			case !hasEnded && isEnd:
				return fmt.Errorf("%s: the file has more frames than the %d of %s", t.where(), count, filepath.Base(tables[0].path))
			}
		}
		if isEnd {
			return nil
		}
		if !sys.emit(tables, rows) {
			return errStop
		}
	}
}

func (sys *system) emit(tables []*table, rows [][]float64) bool {
	if !sys.Wanted(sys.Frame) {
		return sys.Emit(nil, nil)
	}
	s, err := sys.frame(tables, rows)
	if err != nil {
		err = sys.ErrorAt(0, "%v", err)
	}
	return sys.Emit(s, err)
}
