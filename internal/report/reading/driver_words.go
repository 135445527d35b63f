package reading

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"soapmap/internal/annotate/motifs"
	"soapmap/internal/findings"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
)

func (r *reader) driverSentence(e explanation) string {
	subject := e.Heading
	switch {
	case e.Role == report.Axis:
		subject = "The axis " + subject
	case r.LocalFromGlobal:
		subject = "an atom's contribution to " + subject
	}
	if e.among > 0 {
		subject = "Among " + motifs.ElementName(e.among) + " atoms, " + subject
	} else if r.LocalFromGlobal && e.Role != report.Axis {
		subject = "A" + subject[1:]
	}
	switch {
	case e.tooFew:
		return fmt.Sprintf("%s has no drivers to show: that takes %d distinct %ss to fit, and as many to test.", subject, findings.FewestForDrivers, r.noun())
	case len(e.drivers) == 0:
		return subject + " goes with no named descriptor more than chance would have it."
	}
	first, last := e.drivers[0], e.drivers[len(e.drivers)-1]
	text := fmt.Sprintf("%s %s, which explains %s of its variance on held-out %ss.", subject, e.trend(first), percent(first.R2), r.noun())
	if len(e.drivers) > 1 {
		var trends []string
		for _, d := range e.drivers[1:] {
			trends = append(trends, e.trend(d))
		}
		for _, word := range []string{" with ", " for "} { // "rises with a and with b"
			if verb, _, ok := strings.Cut(trends[0], word); ok && len(trends) > 1 && strings.HasPrefix(trends[1], verb+word) {
				trends[1] = strings.TrimPrefix(trends[1], verb+" ")
			}
		}
		text += fmt.Sprintf(" Beyond that it %s (%s in all).", listed(trends), percent(last.R2))
	}
	return text
}

// trend words a driver's direction, as in "falls with the density".
func (e explanation) trend(driver findings.Driver) string {
	d := e.samples.Descriptors[driver.Descriptor].Descriptor
	up, where := driver.Slope > 0, either(d.IsPart || d.Form != motifs.Flag, " with ", " for ")
	switch hasTurn := !math.IsNaN(driver.Turn); {
	case e.IsText() && hasTurn:
		return fmt.Sprintf("is %s often %q where %s is near %s", either(driver.Peak, "most", "least"), e.classes[driver.Output], d.Amount(), turn(d, driver))
	case e.IsText() && d.Form == motifs.Flag:
		return fmt.Sprintf("is %s often %q%s%s", either(up, "more", "less"), e.classes[driver.Output], where, d.Label)
	case e.IsText():
		return fmt.Sprintf("is %s often %q as %s rises", either(up, "more", "less"), e.classes[driver.Output], d.Amount())
	case hasTurn:
		return fmt.Sprintf("is %s where %s is near %s", either(driver.Peak, "highest", "lowest"), d.Amount(), turn(d, driver))
	case d.Form == motifs.Flag:
		return either(up, "is higher", "is lower") + where + d.Label
	}
	return either(up, "rises", "falls") + where + d.Amount()
}

// change words a driver's slope for a round step of its descriptor.
func (e explanation) change(driver findings.Driver) string {
	c := e.samples.Descriptors[driver.Descriptor]
	if !math.IsNaN(driver.Turn) {
		return either(driver.Peak, "highest", "lowest") + " near " + turn(c.Descriptor, driver)
	}
	step, per := 1.0, ""
	switch c.Form {
	case motifs.Count:
		per = " for each"
	case motifs.Share:
		step, per = 0.1, " per 10%"
	case motifs.Measure:
		known := slices.DeleteFunc(slices.Clone(c.Values), math.IsNaN)
		step = findings.RoundStep(stat.StdDev(known, nil) / 2)
		per = " per " + c.Quantity(step)
	case motifs.Flag:
	}
	switch rise := driver.Slope * step; {
	case e.IsText():
		return style.Typeset(fmt.Sprintf("%+.0f%% ", 100*rise)) + e.classes[driver.Output] + per
	case e.Log:
		return "×" + style.Rounded(math.Pow(10, rise)) + per
	case rise > 0:
		return "+" + e.withUnit(style.Rounded(rise)) + per
	default:
		return e.withUnit(style.Rounded(rise)) + per
	}
}

// turn words the place where a trend turns, which is known only roughly.
func turn(d motifs.Descriptor, driver findings.Driver) string {
	switch d.Form {
	case motifs.Count:
		return d.Quantity(math.Round(2*driver.Turn) / 2)
	case motifs.Share:
		return d.Quantity(math.Round(20*driver.Turn) / 20)
	default:
		return d.Quantity(driver.Turn)
	}
}
