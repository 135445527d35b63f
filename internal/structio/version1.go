package structio

import "slices"

// searchAsVersion1 takes the files of the first formats that are eligible.
func (f *finder) searchAsVersion1(files []string, isEligible func(path string) bool) *haul {
	h := new(haul)
	for _, path := range files {
		format, byEnding := formatByName(path)
		if !byEnding || !format.endingSuffices || !format.inFirstRelease {
			format = formatOfFile(path)
		}
		switch {
		case format == nil:
			h.pass(path, whyUnknown(path), nil)
		case holdsNoPositions(path, format):
			h.pass(path, noPositions, nil)
		case format.inFirstRelease && isEligible(path):
			h.taken = append(h.taken, entry{path: path, format: format})
		case isFromVASP(path):
			h.pass(path, notStructures, nil)
		default:
			h.pass(path, notInVersion1, nil)
		}
	}
	return h
}

func hasVersion1Name(path string) bool {
	return slices.ContainsFunc(formats, func(f *format) bool { return f.inFirstRelease && f.hasName(path) })
}
