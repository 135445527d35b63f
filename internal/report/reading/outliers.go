package reading

import (
	"fmt"
	"math"
	"slices"

	"soapmap/internal/findings"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
)

const (
	// mostOutliers bounds those of each kind.
	mostOutliers = 20
	// A sample is unlike the others at novelFactor times the usual novelty.
	novelFactor = 20
	// oddDeviations is how far out a descriptor must be, to be given as the likely reason.
	oddDeviations = 4
)

func (r *reader) readOutliers() {
	remarks := slices.Clone(r.Outliers)
	for _, kind := range [][]findings.Remark{r.conflictingCopies(), r.novelSamples(), r.isolatedSamples()} {
		for _, remark := range kind {
			if !slices.ContainsFunc(remarks, func(earlier findings.Remark) bool { return earlier.Row == remark.Row }) {
				remarks = append(remarks, remark)
			}
		}
	}
	r.found.Outliers = r.listRemarks("outliers", "Outliers", "stands out", "stand out", remarks)
	r.found.Excluded = r.listRemarks("excluded", "Kept out of the fit", "was kept out of the fit", "were kept out of the fit", r.Excluded)
}

// listRemarks adds a section, unless there are none, and returns them for findings.json.
func (r *reader) listRemarks(id, title, one, many string, remarks []findings.Remark) []Remark {
	entries := []Remark{}
	if len(remarks) == 0 {
		return entries
	}
	table := &report.Table{Header: []string{"Sample", "Why"}}
	var rows []int
	for k, remark := range remarks {
		origin := r.Origins[r.Samples[remark.Row].Structure]
		entries = append(entries, Remark{remark.Row, origin.File, origin.Frame, remark.Reason})
		var focus report.Focus
		if r.takesPart(remark.Row) {
			focus, rows = pointAt(remark.Row), append(rows, remark.Row)
		}
		if k < mostListed {
			table.Rows = append(table.Rows, report.TableRow{Cells: []string{r.sampleName(remark.Row), remark.Reason}, Focus: focus})
		}
	}
	text := fmt.Sprintf("%s %s.", r.counted(len(remarks)), many)
	if len(remarks) == 1 {
		text = fmt.Sprintf("%s %s: %s.", r.counted(1), one, r.sampleName(remarks[0].Row))
	} else if len(remarks) > mostListed {
		text += " findings.json lists them all."
	}
	slices.Sort(rows)
	r.sections = append(r.sections, report.Section{
		ID: id, Topic: report.Reading, Title: title, Table: table,
		Sentences: []report.Sentence{{Text: text, Focus: report.Focus{Rows: r.shownOf(rows)}}},
	})
	return entries
}

// conflictingCopies finds the duplicates whose target differs from that of
// their copies by more than half the width of the bulk of all values.
func (r *reader) conflictingCopies() (remarks []findings.Remark) {
	for _, q := range r.structureTargets() {
		all := valuesAt(q.Values, r.rows)
		limit := (findings.Quantile(all, 0.95) - findings.Quantile(all, 0.05)) / 2
		for _, set := range r.found.Duplicates {
			values := valuesAt(q.Values, set)
			usual := slices.Index(values, findings.Quantile(values, 0.49))
			for k, y := range values {
				if usual >= 0 && limit > 0 && math.Abs(y-values[usual]) > limit && len(remarks) < mostOutliers {
					remarks = append(remarks, findings.Remark{Row: set[k], Reason: fmt.Sprintf("its %s is %s, but that of the same structure in %s is %s",
						q.Heading, q.format(y), r.sampleName(set[usual]), q.format(values[usual]))})
				}
			}
		}
	}
	return remarks
}

func (r *reader) novelSamples() []findings.Remark {
	novelty := r.Columns.Of(report.Novelty)
	if len(novelty) == 0 {
		return nil
	}
	outliers := findings.Beyond(len(r.Samples), func(row int) float64 { return either(r.takesPart(row), novelty[0].Number(row), math.NaN()) }, novelFactor)
	return r.oneEach(outliers, func(o findings.Outlier) string {
		return fmt.Sprintf("unlike the training data (novelty %s times the 95th percentile)", style.Count(int(o.Times)))
	})
}

func (r *reader) isolatedSamples() []findings.Remark {
	outliers := findings.Isolated(r.place, r.Seed)
	for k, o := range outliers {
		outliers[k].Index = r.rows[o.Index]
	}
	return r.oneEach(outliers, func(findings.Outlier) string { return "far from the others on the map" })
}

// oneEach words the first outlier of each structure and its copies. Their indices are rows.
func (r *reader) oneEach(outliers []findings.Outlier, reason func(findings.Outlier) string) (remarks []findings.Remark) {
	seen := map[int]bool{}
	for _, o := range outliers {
		if structure := r.original(r.Samples[o.Index].Structure); !seen[structure] && len(remarks) < mostOutliers {
			seen[structure], remarks = true, append(remarks, r.odd(o.Index, reason(o)))
		}
	}
	return remarks
}

// odd adds to a reason the descriptor in which the sample is most unusual.
func (r *reader) odd(row int, reason string) findings.Remark {
	if i, ok := slices.BinarySearch(r.rows, row); ok {
		if c, ok := findings.Distinction(r.samples, []int{i}, r.sameElement(i), oddDeviations); ok {
			r.use(c.Descriptor)
			reason += "; " + r.contrast(c, "")
		}
	}
	return findings.Remark{Row: row, Reason: reason}
}
