package vasp

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/lazy"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// findElements names the species of a VASP 4 file, whose header has only counts.
func (h *header) findElements(src *parse.Source, s *atoms.Structure) ([]atoms.Element, error) {
	if elements := potcarElements(src); len(elements) == len(h.counts) {
		return elements, nil
	}
	if len(src.Types) == len(h.counts) {
		return src.Types, nil
	}
	if elements := h.titleElements(); elements != nil {
		s.Warn("the file has no line of element names, so they were taken from its title: %v", elements)
		return elements, nil
	}
	return nil, src.ErrorAt(h.line, "the file does not name its %d elements; add a line of symbols above the atom counts, or list them in input.types", len(h.counts))
}

// potcarElements reads the POTCAR beside the file, if there is one.
func potcarElements(src *parse.Source) (elements []atoms.Element) {
	path := filepath.Join(filepath.Dir(src.Name), "POTCAR")
	if info, err := os.Stat(path); src.Live || err != nil || !info.Mode().IsRegular() {
		return nil
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil
	}
	for line := range bytes.Lines(data) {
		// TITEL = PAW_PBE Fe_pv 02Aug2007
		if words := textio.Fields(nil, line); len(words) > 3 && string(words[0]) == "TITEL" {
			elements = append(elements, parse.Label(words[3]))
		}
	}
	if slices.Contains(elements, 0) {
		return nil
	}
	return elements
}

var (
	formulaWord = lazy.Regexp(`^([A-Z][a-z]?\d*)+$`)
	formulaPart = lazy.Regexp(`([A-Z][a-z]?)(\d*)`)
)

// titleElements returns the elements in a title such as "Cubic BN", if there is
// one per species and their numbers, if any, are in proportion to the counts.
func (h *header) titleElements() (elements []atoms.Element) {
	var amounts []int
	for _, word := range strings.FieldsFunc(h.title, func(r rune) bool { return strings.ContainsRune(" \t,:;#()[]=_-", r) }) {
		parts := formulaPart().FindAllStringSubmatch(word, -1)
		if !formulaWord().MatchString(word) || slices.ContainsFunc(parts, func(part []string) bool { _, ok := atoms.ElementBySymbol(part[1]); return !ok }) {
			continue
		}
		for _, part := range parts {
			amount, _ := strconv.Atoi(part[2]) // 0 if there is none
			elements, amounts = append(elements, parse.Symbol([]byte(part[1]))), append(amounts, amount)
		}
	}
	if len(elements) != len(h.counts) {
		return nil
	}
	hasAmounts := slices.Max(amounts) > 0
	for i, amount := range amounts {
		if hasAmounts && max(amount, 1)*h.counts[0] != max(amounts[0], 1)*h.counts[i] {
			return nil
		}
	}
	return elements
}
