package motifs

// index is a map from keys to places. Nearly every atom repeats the keys of the
// one before, so a small cache in front spares most of the hashing.
type index struct {
	places map[key]int
	recent [256]struct {
		key   key // 0 is no key, as an element is never 0
		place int
	}
}

func (x *index) reset() {
	clear(x.places)
	clear(x.recent[:])
}

// place returns that of k, which newPlace gives when k is first seen.
func (x *index) place(k key, newPlace func(key) int) int {
	slot := &x.recent[k*0x9e3779b97f4a7c15>>56]
	if slot.key == k {
		return slot.place
	}
	place, ok := x.places[k]
	if !ok {
		if x.places == nil {
			x.places = map[key]int{}
		}
		place = newPlace(k)
		x.places[k] = place
	}
	slot.key, slot.place = k, place
	return place
}
