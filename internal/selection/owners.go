package selection

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Field is some points with a score each, which falls as points like them are taken.
type Field interface {
	// Scores returns the field's own slice. A point that scores 0 or less is out.
	Scores() []float64
	// Take takes up to most of the points from lo to hi, the best first, and lowers
	// the scores of all. It returns those that it took.
	Take(lo, hi, most int) []int
}

// Owned is a field whose points belong to owners, as atoms do to structures.
type Owned struct {
	Field
	Owners []int // of each point, ascending
}

// OwnerPick is an owner, with the score that its best point had when it was picked.
type OwnerPick struct {
	Owner int
	Score float64
	Taken [][]int // by field
}

// ByOwner picks up to count owners, each for having the best point of any field.
// Up to most of its points in each field are then taken. Ties go to the first owner.
func ByOwner(fields []Owned, count, most int) (picks []OwnerPick) {
	for len(picks) < count {
		var best OwnerPick
		for _, f := range fields {
			i := floats.MaxIdx(f.Scores())
			if score := f.Scores()[i]; score > best.Score || score == best.Score && f.Owners[i] < best.Owner {
				best.Owner, best.Score = f.Owners[i], score
			}
		}
		if best.Score == 0 {
			break
		}
		best.Taken = make([][]int, len(fields))
		for k, f := range fields {
			lo, _ := slices.BinarySearch(f.Owners, best.Owner)
			if hi, _ := slices.BinarySearch(f.Owners, best.Owner+1); lo < hi {
				best.Taken[k] = f.Take(lo, hi, most)
				clear(f.Scores()[lo:hi])
			}
		}
		picks = append(picks, best)
	}
	return picks
}
