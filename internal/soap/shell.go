package soap

import (
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/neighbors"
)

// sortedShell holds the vectors to an atom's neighbours, by species. The harmonics
// of neighbours that are expanded together then share their cache lines.
type sortedShell struct {
	x, y, z []float64              // with room up to the end of their last wide group
	ends    [atoms.LastElement]int // of each species among them
	present []int                  // the species of the neighbours and the centre, ascending

	ranks []rank
	room  []float64
}

// rank is a neighbour's place, counted from the end of its species.
type rank struct{ species, place int32 }

// sort takes the shell of a centre of species own. It may keep the shell's memory.
func (s *sortedShell) sort(shell *neighbors.Shell, elements []atoms.Element, c *Calculator, own int) {
	ends := s.ends[:len(c.species)]
	isSorted := s.countRuns(shell.Atom, elements, c)
	if !isSorted {
		s.rank(shell.Atom, elements, c)
	}
	s.present = s.present[:0]
	end := 0
	for species, count := range ends {
		if count > 0 || species == own {
			s.present = append(s.present, species)
		}
		end += count
		ends[species] = end
	}
	if s.x, s.y, s.z = shell.X, shell.Y, shell.Z; !isSorted {
		s.scatter(shell)
	}
}

// countRuns sets ends to the number of neighbours of each species if they are in
// order, as those of a small structure are, and reports whether they were.
func (s *sortedShell) countRuns(owners []int32, elements []atoms.Element, c *Calculator) bool {
	clear(s.ends[:len(c.species)])
	for first, end := 0, 0; first < len(owners); first = end {
		element := elements[owners[first]]
		for end < len(owners) && elements[owners[end]] == element {
			end++
		}
		if end < len(owners) && elements[owners[end]] < element {
			return false
		}
		s.ends[c.speciesIndex[element]] = end - first
	}
	return true
}

// rank sets the ranks, and ends to the number of neighbours of each species.
func (s *sortedShell) rank(owners []int32, elements []atoms.Element, c *Calculator) {
	s.ranks = slices.Grow(s.ranks[:0], len(owners))[:len(owners)]
	ranks, ends := s.ranks, s.ends[:len(c.species)]
	clear(ends)
	for j, atom := range owners {
		species := c.speciesIndex[elements[atom]]
		ranks[j] = rank{int32(species), int32(ends[species])}
		ends[species]++
	}
}

func (s *sortedShell) scatter(shell *neighbors.Shell) {
	n := len(s.ranks)
	step := roundUp(n+1, wide)
	reserve(&s.room, 3*step)
	x, y, z, fromX, fromY, fromZ := s.room[:n], s.room[step:][:n], s.room[2*step:][:n], shell.X[:n], shell.Y[:n], shell.Z[:n]
	for j, r := range s.ranks {
		place := s.ends[r.species] - 1 - int(r.place)
		x[place], y[place], z[place] = fromX[j], fromY[j], fromZ[j]
	}
	s.x, s.y, s.z = x, y, z
}
