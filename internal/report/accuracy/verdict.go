package accuracy

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"soapmap/internal/report/style"
	"soapmap/internal/target"
)

// A model knows something of geometry if its error is below this share of the
// blind one's.
const clearlyBetter = 0.8

// shareOfBlind returns the model's error over that of one that knows no geometry.
func (t *judged) shareOfBlind() float64 {
	own, blind := t.miss(t.All)
	return own / blind
}

// Verdicts has a line on each target of the user's, if they are few.
func (a *Assessment) Verdicts() (lines []string) {
	all := slices.Concat(a.own, a.ofAtoms)
	for _, t := range all {
		if t.showsBlind() && len(all) <= briefTargets {
			lines = append(lines, t.verdict())
		}
	}
	return lines
}

func (t *judged) verdict() string {
	const blindModel = "a model that knows no geometry"
	share := t.shareOfBlind()
	if t.Classes != nil {
		own, blind := t.All.Accuracy()
		text := fmt.Sprintf("%s is right for %s of the %s samples, ", t.Name, percent(own), t.which)
		if !(share <= clearlyBetter) {
			return text + fmt.Sprintf("which is not clearly better than the %s of %s.", percent(blind), blindModel)
		}
		return text + fmt.Sprintf("against %s for %s.", percent(blind), blindModel)
	}
	var comparison string
	switch {
	case !(share < 1):
		comparison = "no better than"
	case share > clearlyBetter:
		comparison = fmt.Sprintf("only %s better than", percent(1-share))
	case share > 0.5:
		comparison = percent(1-share) + " better than"
	default:
		comparison = twoDigits(1/max(share, 1e-15)) + " times as well as"
	}
	mae, _ := t.miss(t.All)
	return fmt.Sprintf("%s is predicted to %s (MAE), %s by %s%s.",
		t.Name, strings.TrimSpace(style.Rounded(mae)+" "+t.unitOfMiss()), comparison, blindModel, t.coverage())
}

// coverage ends a verdict. It says so if the intervals miss clearly too many values.
func (t *judged) coverage() string {
	const tooFew = 0.8
	share, promised := t.All.Coverage(), target.Coverage
	switch standardError := math.Sqrt(promised * (1 - promised) / float64(t.All.N)); {
	case math.IsNaN(share):
		return ""
	case share < min(tooFew, promised-2*standardError):
		return fmt.Sprintf("; its %s intervals are too narrow, and hold only %s of the %s values", percent(promised), percent(share), t.which)
	}
	return fmt.Sprintf("; its %s intervals hold %s of the %s values", percent(promised), percent(share), t.which)
}

func twoDigits(x float64) string {
	if x < 10 {
		return strings.TrimSuffix(fmt.Sprintf("%.1f", x), ".0")
	}
	return style.Count(int(math.Round(x)))
}
