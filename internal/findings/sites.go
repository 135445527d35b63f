package findings

import (
	"cmp"
	"math"
	"slices"

	"soapmap/internal/annotate/motifs"
)

// Site is a kind of atom, and the mean of a quantity over such atoms.
type Site struct {
	Descriptor int
	Members    []int
	Mean       float64
}

// Sites returns up to most kinds of atom, by rising mean of y. They are each
// element with each number of bonds, and then the named motifs that account for
// most of the variance of y.
func Sites(s *Samples, y []float64, most int) []Site {
	var sites []Site
	for j, c := range s.Descriptors {
		if c.Form != motifs.Flag || c.Detail != motifs.Plain {
			continue
		}
		if members := Where(s.Len(), func(i int) bool { return c.Values[i] > 0 && isFinite(y[i]) }); len(members) >= fewestInGroup {
			sites = append(sites, Site{j, members, Mean(Pick(y, members))})
		}
	}
	overall := Mean(y)
	weight := func(site Site) float64 {
		share := float64(len(site.Members)) / float64(s.Len())
		if d := s.Descriptors[site.Descriptor]; (d.IsSite || d.IsElement) && share >= leastShare/2 {
			return math.Inf(1)
		}
		return share / (1 - share + 1e-9) * (site.Mean - overall) * (site.Mean - overall)
	}
	slices.SortStableFunc(sites, func(a, b Site) int {
		return cmp.Or(cmp.Compare(weight(b), weight(a)), len(b.Members)-len(a.Members))
	})
	sites = sites[:min(most, len(sites))]
	slices.SortStableFunc(sites, func(a, b Site) int { return cmp.Compare(a.Mean, b.Mean) })
	return sites
}
