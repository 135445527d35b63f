package reading

import (
	"fmt"

	"soapmap/internal/findings"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
)

const mostSites = 12

// readSites gives the mean contribution of each kind of site on a local-from-global map.
func (r *reader) readSites() {
	if !r.LocalFromGlobal {
		return
	}
	r.found.Sites = map[string][]Site{}
	for k, q := range r.targets() {
		values := valuesAt(q.Values, r.rows)
		sites := findings.Sites(r.samples, values, mostSites)
		if len(sites) == 0 || q.IsText() {
			continue
		}
		table := &report.Table{Header: []string{"Site", "Share of the atoms", style.Label("Mean "+q.Heading, q.Unit)}}
		for _, site := range sites {
			d, share := r.table.Descriptors[site.Descriptor], float64(len(site.Members))/float64(len(r.rows))
			focus := r.use(site.Descriptor)
			focus.Example = &report.Example{Row: r.typical(site.Members)}
			table.Rows = append(table.Rows, report.TableRow{Cells: []string{d.Label, percent(share), style.Typeset(q.digits.Format(site.Mean))}, Focus: focus})
			r.found.Sites[q.key] = append(r.found.Sites[q.key], Site{d.Name, d.Label, share, site.Mean})
		}
		low, high := sites[0], sites[len(sites)-1]
		text := fmt.Sprintf("The mean contribution to %s is %s over all atoms, and %s for %s",
			q.Heading, q.format(findings.Mean(values)), q.format(low.Mean), table.Rows[0].Cells[0])
		if len(sites) > 1 {
			text = fmt.Sprintf("The mean contribution to %s runs from %s for %s to %s for %s",
				q.Heading, q.format(low.Mean), table.Rows[0].Cells[0], q.format(high.Mean), table.Rows[len(sites)-1].Cells[0])
		}
		r.sections = append(r.sections, report.Section{
			ID: "sites-" + q.key, Topic: report.Reading, Title: "Contributions to " + q.Heading + " by site", Table: table,
			Sentences: []report.Sentence{
				{Text: text + ".", Brief: k == 0, Focus: table.Rows[len(sites)-1].Focus},
				{Text: "Contributions are the model's way of sharing out each structure's value, not measurements: of sites that always occur together, only the sum means anything. An atom can be of several kinds."},
			},
		})
	}
}
