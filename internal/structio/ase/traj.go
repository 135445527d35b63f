package ase

import (
	"cmp"
	"os"
	"slices"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/structio/jsonio"
	"soapmap/internal/structio/parse"
)

const pickleMagic = "PickleTr"

// RecognizeTrajectory reports whether the file is in ASE's binary container.
func RecognizeTrajectory(src *parse.Source) bool {
	return slices.Contains([]string{"- of Ulm", "AFFormat", pickleMagic}, string(src.Head(8)))
}

// ReadTrajectory emits the images of a .traj file.
func ReadTrajectory(src *parse.Source) error {
	if string(src.Head(8)) == pickleMagic {
		return fault.Input("%s: this is a pickled trajectory of ASE 3.9 or earlier; convert it with `python -m ase.io.trajectory`", src.Name)
	} else if !RecognizeTrajectory(src) {
		return cmp.Or(src.Broken(), fault.Input(`%s: not a trajectory of ASE, which starts with "- of Ulm"`, src.Name))
	}
	return src.WithFile(func(file *os.File) error {
		info, err := file.Stat()
		if err != nil {
			return err
		}
		u, err := openULM(file, info.Size())
		if err != nil {
			return fault.Input("%s: %v", src.Name, err)
		}
		if tag := strings.TrimSpace(u.tag); tag != "ASE-Trajectory" {
			return fault.Input("%s: the file holds %q, not a trajectory; write its atoms with ase.io.write", src.Name, tag)
		}
		return emitImages(src, u)
	})
}

func emitImages(src *parse.Source, u *ulm) error {
	var first header
	for index := range u.count() {
		if index > 0 && !src.Wanted(index) {
			if !src.Emit(nil, nil) {
				break
			}
			continue
		}
		it, err := u.item(index)
		if index == 0 && err == nil {
			first, err = readHeader(it)
		}
		var s *atoms.Structure
		if err == nil {
			s, err = readImage(it, first)
		}
		if err != nil {
			err = src.ErrorAt(0, "%v", err)
		}
		if !src.Emit(s, err) {
			break
		}
	}
	return nil
}

// trajectoryArrays maps the names of an image's own arrays to those of a database.
var trajectoryArrays = [][2]string{{"magmoms", "initial_magmoms"}, {"charges", "initial_charges"}, {"momenta", "momenta"}, {"tags", "tags"}}

// header is what the images take from the first, unless they have their own.
type header struct{ numbers, pbc, masses []float64 }

func readHeader(it item) (header, error) {
	numbers, errNumbers := it.numbers("numbers")
	pbc, errPBC := it.numbers("pbc")
	masses, errMasses := it.numbers("masses")
	return header{numbers, pbc, masses}, cmp.Or(errNumbers, errPBC, errMasses)
}

func readImage(it item, h header) (_ *atoms.Structure, err error) {
	if it.members["numbers."].Exists() || it.members["numbers"].Exists() {
		h, err = readHeader(it)
	}
	get := func(from item, name string) []float64 {
		values, failure := from.numbers(name)
		err = cmp.Or(err, failure)
		return values
	}
	im := image{h.numbers, get(it, "positions"), get(it, "cell"), h.pbc}
	if err != nil {
		return nil, err
	}
	s, err := im.structure()
	if err != nil {
		return nil, err
	}
	set := func(name string, values []float64) { err = cmp.Or(err, setArray(s, name, values)) }
	calculator := it.child("calculator")
	for _, name := range results {
		set(name, get(calculator, name))
	}
	for _, names := range trajectoryArrays {
		set(names[1], get(it, names[0]))
	}
	set("masses", slices.Clone(h.masses))
	jsonio.SetProperties(s, it.members["info"])
	return s, err
}
