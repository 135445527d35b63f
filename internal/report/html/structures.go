package html

import (
	"slices"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/report/colors"
	"soapmap/internal/report/style"
	"soapmap/internal/structio"
)

// structures holds those of the points. One that there is no room for has no atoms.
type structures struct {
	Files     []file   `json:"files"`
	File      array    `json:"file"`
	Comments  []string `json:"comments"`
	Starts    array    `json:"starts"` // of each one's atoms, and the end of the last
	Periodic  array    `json:"periodic"`
	Cells     array    `json:"cells"`
	Elements  array    `json:"elements"`
	Positions array    `json:"positions"`
	chemistry

	Kinds     []element `json:"kinds"` // by atomic number
	BondWidth float64   `json:"bondWidth"`
}

type file struct {
	Name string `json:"name"` // for people
	CSV  string `json:"csv"`  // its path, as a cell
}

type element struct {
	Symbol string  `json:"symbol"`
	Radius float64 `json:"radius"`
	Colour string  `json:"colour"`
	Rank   int     `json:"rank"` // in a formula
}

// formulaOrder is that of inorganic formulas. Metals and the rest precede these.
var formulaOrder = strings.Fields("B Si C Sb As P N H Te Se S I Br Cl O F")

// structure returns that of an origin, with no atoms if there is no room for them.
func (b *builder) structure(origin int) *atoms.Structure {
	if s := b.input.Structures[origin]; s != nil {
		return s
	}
	return &atoms.Structure{}
}

// atomStarts returns where each structure's atoms start, and where the last one's end.
func (b *builder) atomStarts() []int {
	starts := make([]int, len(b.origins)+1)
	for i, origin := range b.origins {
		starts[i+1] = starts[i] + b.structure(origin).Len()
	}
	return starts
}

func (b *builder) structures() structures {
	list, starts := mapped(b.origins, b.structure), b.atomStarts()
	var (
		periodic  []int
		cells     []float64
		elements  = make([]int, 0, starts[len(list)])
		positions = make([]float64, 0, 3*starts[len(list)])
	)
	for _, s := range list {
		axes := 0
		for axis, vector := range s.Cell.Vectors {
			cells = append(cells, vector[:]...)
			if s.Cell.Periodic[axis] {
				axes |= 1 << axis
			}
		}
		for i, e := range s.Elements {
			elements, positions = append(elements, int(e)), append(positions, s.Positions[i][:]...)
		}
		periodic = append(periodic, axes)
	}
	all := structures{
		Comments: mapped(b.origins, b.comment), Starts: b.whole(starts), Periodic: b.whole(periodic),
		Cells: b.lengths(cells), Elements: b.whole(elements), Positions: b.lengths(positions), BondWidth: style.BondWidth,
	}
	all.Files, all.File = b.files()
	for e := range atoms.LastElement + 1 {
		all.Kinds = append(all.Kinds, element{e.String(), style.BallRadius(e), colors.Hex(colors.Element(e)), slices.Index(formulaOrder, e.String())})
	}
	all.chemistry = b.chemistry(list)
	return all
}

// files returns the files of the structures, and each one's place among them.
func (b *builder) files() ([]file, array) {
	files, index := []file{}, map[string]int{}
	codes := mapped(b.origins, func(origin int) int {
		path := b.frame.Origins[origin].File
		if _, ok := index[path]; !ok {
			run, _ := b.structure(origin).Property(structio.RunProperty).(string)
			index[path], files = len(files), append(files, file{shortPath(path, run), csvText(path)})
		}
		return index[path]
	})
	return files, b.whole(codes)
}
