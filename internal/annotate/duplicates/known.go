package duplicates

import (
	"cmp"
	"errors"
	"slices"

	"soapmap/internal/base/parallel"
)

// copyTolerance allows for coordinates with three decimals. It is about 0.004 Å
// between bonded atoms.
const copyTolerance = 8

// IsCopy is a stricter Matches: the two differ by no more than a file's rounding.
func (a Signature) IsCopy(b Signature) bool {
	if !a.Matches(b) {
		return false
	}
	for k, size := range a.sizes {
		if abs(int(size)-int(b.sizes[k])) > copyTolerance {
			return false
		}
	}
	return true
}

// Among reports for each signature whether it is the same as one of the known, by
// Signature.Matches or Signature.IsCopy.
func Among(known, signatures []Signature, same func(a, b Signature) bool) []bool {
	index, found := newSizeIndex(known), make([]bool, len(signatures))
	parallel.For(len(signatures), func(_, i int) {
		found[i] = index.anyNear(signatures[i], func(j int) bool { return same(signatures[i], known[j]) })
	})
	return found
}

// Copies reports for each signature whether it is a copy of an earlier one that is
// no copy itself.
func Copies(signatures []Signature) []bool {
	index, found := newSizeIndex(signatures), make([]bool, len(signatures))
	for i, s := range signatures {
		found[i] = index.anyNear(s, func(j int) bool { return j < i && !found[j] && s.IsCopy(signatures[j]) })
	}
	return found
}

// sizeIndex lists signatures by their kind and the total of their sizes.
type sizeIndex []sizeKey

type sizeKey struct {
	kind            uint64
	total, position int
}

func (a Signature) key(position int) sizeKey {
	key := sizeKey{kind: a.kind, position: position}
	for _, size := range a.sizes {
		key.total += int(size)
	}
	return key
}

func (a sizeKey) compare(b sizeKey) int {
	return cmp.Or(cmp.Compare(a.kind, b.kind), a.total-b.total, a.position-b.position)
}

func newSizeIndex(signatures []Signature) sizeIndex {
	index := make(sizeIndex, len(signatures))
	for i, s := range signatures {
		index[i] = s.key(i)
	}
	slices.SortFunc(index, sizeKey.compare)
	return index
}

// anyNear tries those that are nearest in size first, as a true copy is.
func (index sizeIndex) anyNear(s Signature, holds func(position int) bool) bool {
	const mostSteps = 1000
	key := s.key(0)
	at, _ := slices.BinarySearchFunc(index, key, sizeKey.compare)
	isNear := func(k int) bool {
		return k >= 0 && k < len(index) && index[k].kind == key.kind && abs(index[k].total-key.total) <= extremeTolerance*len(s.sizes)
	}
	for step := range mostSteps {
		above, below := isNear(at+step), isNear(at-1-step)
		if above && holds(index[at+step].position) || below && holds(index[at-1-step].position) {
			return true
		}
		if !above && !below {
			break
		}
	}
	return false
}

// sizesPerWord is the number of 16-bit sizes in a stored integer.
const sizesPerWord = 4

// AppendWords appends the stored form of a signature: its kind, its leeway times
// 2¹⁶ plus its number of sizes, and the sizes from the lowest bits up. Saved maps
// hold it, so a change to what Sign returns needs a new format version.
func (a Signature) AppendWords(words []int) []int {
	words = append(words, int(a.kind), int(a.leeway)<<16|len(a.sizes))
	for sizes := range slices.Chunk(a.sizes, sizesPerWord) {
		word := 0
		for k, size := range sizes {
			word |= int(size) << (16 * k)
		}
		words = append(words, word)
	}
	return words
}

// FromWords returns the signatures that AppendWords stored.
func FromWords(words []int) (signatures []Signature, err error) {
	for len(words) > 0 {
		n := int(uint16(words[min(1, len(words)-1)]))
		end := 2 + (n+sizesPerWord-1)/sizesPerWord
		if end > len(words) || n%3 != 0 {
			return nil, errors.New("the signatures of its structures do not add up")
		}
		s := Signature{kind: uint64(words[0]), leeway: uint16(words[1] >> 16)}
		if n > 0 {
			s.sizes = make([]uint16, n)
		}
		for k := range s.sizes {
			s.sizes[k] = uint16(words[2+k/sizesPerWord] >> (16 * (k % sizesPerWord)))
		}
		signatures, words = append(signatures, s), words[end:]
	}
	return signatures, nil
}
