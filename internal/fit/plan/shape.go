package plan

import (
	"fmt"
	"strings"

	"soapmap/internal/base/memory"
	"soapmap/internal/kpcovr"
)

// Shape is the size of one fit.
type Shape struct {
	Name            string
	Samples, Train  int
	Rows, TrainRows int // the same in centres, for an additive kernel
	Width           int // of a feature vector
	BatchRows       int
	Outputs         int // components and the targets' columns
	Targets         int
	Pictures        bool // whether a report, figures or findings are made
	Findings        bool
	Linear          bool
	Elements        []int // the training samples of each element that has its own predictor
	Tunes           bool
	// Input is the memory of what was read: structures, a held matrix of
	// features, or a precomputed kernel.
	Input int64
}

const (
	adviseSparse = "set model.active to auto or to a number, for a sparse fit"
	adviseFewer  = "lower samples.limit"
	adviseNarrow = "lower soap.n_max or soap.l_max, or set soap.compression: one_sided"
)

// part is a share of a fit's peak memory.
type part struct {
	name   string
	bytes  float64
	advice string
}

// tuning is larger for a linear fit, which has only λ to find: on about as many
// samples as features it would find one that is far too large for all of them.
func (s Shape) tuning() int {
	if s.Linear {
		return min(max(1200, s.Train/3), max(2000, min(3*s.Width, 5000)))
	}
	return min(max(1200, s.Train/3), 2000)
}

func (s Shape) fullWork() float64 {
	if s.Linear {
		return 0
	}
	train, rows, trainRows := float64(s.Train), float64(s.Rows), float64(s.TrainRows)
	const perValue = 30 // an exponential, in the time of so many operations of a product
	work := (2*rows-trainRows)*trainRows*(float64(s.Width)+perValue) + train*train*train/3
	shares := 1.0
	for _, own := range s.Elements {
		shares += float64(own) * float64(own) / (train * train)
	}
	return work * shares
}

const (
	number = 8 // bytes
)

// table is what grows with the samples. It is counted exactly and holds no
// pointers, so it needs no slack for the collector.
func (s Shape) table() part {
	// Beside its values and outputs, a sample has its entry, its novelty, and a
	// place in one list of indices at a time.
	const perSample = 16 + number + number
	// The findings add its element and its group.
	const ofFindings = 1 + 4
	bytes := perSample + number*(s.Targets+s.Outputs)
	if s.Findings {
		bytes += ofFindings
	}
	return part{"the table of samples", float64(s.Samples) * float64(bytes), adviseFewer}
}

// pictures is what the report needs once the fit is done: a sample that is drawn
// has its place at 21 α, its descriptors, and its entries in each file.
func (s Shape) pictures() part {
	const fixed, perShown, mostShown = 32 << 20, 1500, 50_000
	if !s.Pictures {
		return part{}
	}
	return part{"the report", fixed + float64(min(s.Samples, mostShown))*float64(perShown+21*number*s.Outputs), "set output.write: [map, metrics, model]"}
}

// parts lists what is in memory at the peak.
func (s Shape) parts(route Route) []part {
	const program = 96 << 20
	parts := []part{
		{"the program", program, ""},
		{"the input", float64(s.Input), "split the input, or thin it with input.frames"},
		s.table(),
		{"a batch of features", number * float64(min(s.BatchRows, s.Rows)) * float64(s.Width), adviseNarrow},
	}
	if route.Streamed && s.Targets > 0 {
		rows := min(s.TrainRows, route.Calibrated())
		for _, own := range s.Elements {
			rows += min(own, route.Calibrated())
		}
		parts = append(parts, part{"the calibration samples", number * float64(rows) * float64(s.Width), adviseNarrow})
	}
	holding, solving := s.fitting(route)
	if pictures := s.pictures(); pictures.bytes > 0 {
		// By then only the model is left of the fit: all of a streamed one's solving, and a full one's features.
		kept, dropped := holding, solving
		if route.Streamed {
			kept, dropped = solving, holding
		}
		if pictures.bytes > dropped.bytes {
			return append(parts, kept, pictures)
		}
	}
	return append(parts, holding, solving)
}

// fitting returns the features that a fit holds, and the largest of its steps.
func (s Shape) fitting(route Route) (holding, solving part) {
	const (
		// The eigensolver keeps this many vectors.
		krylovVectors = 600
		// From this size on, a full fit has a preconditioner of this share of its kernel.
		leastIterated, preconditioner = 6000, 0.19
	)
	width, batch, calibrated := float64(s.Width), float64(min(s.BatchRows, s.Rows)), float64(route.Calibrated())
	// Novelty from landmarks of its own has their factor, their features, and a batch of rows.
	landmarks := float64(min(Landmarks(s.Samples), s.Train))
	novelty := number * float64(1+len(s.Elements)) * landmarks * (landmarks + width + max(batch, min(calibrated, float64(s.Train))))
	held, tuned := float64(s.TrainRows), float64(min(s.Train, route.Tuning))
	switch {
	case !route.Streamed:
		n := float64(s.Train)
		solving = part{"the kernel", number * n * (max(n, batch) + krylovVectors + min(n, kpcovr.NoveltyLandmarks)), adviseSparse}
		if n >= leastIterated {
			solving.bytes += number * preconditioner * n * n
		}
		if s.Linear {
			solving.advice = adviseFewer
		}
	case route.Active > 0:
		m := float64(min(route.Active, s.TrainRows))
		solving = part{"the active set", number * m * (5*m + 2*width + max(batch, calibrated)), "lower model.active"}
		for _, own := range s.Elements {
			m = float64(min(route.ElementActive, own, own*route.Subsample/s.Train))
			solving.bytes += number * m * (4*m + 2*width + batch)
		}
		if route.Active < LeastLandmarks && !route.ByElement {
			solving.bytes += novelty
		}
	default:
		solving = part{"the covariance", number*(4+float64(len(s.Elements)))*width*width + novelty, adviseNarrow}
	}
	if tuning := number * tuned * (4*tuned + width); s.Tunes && tuning > solving.bytes {
		solving = part{"tuning", tuning, "give kernel.gamma, model.alpha and model.regularization as numbers"}
	}
	holding = part{"the training features", number * held * width, adviseSparse}
	if route.Streamed {
		most := route.Subsample
		if s.TrainRows > s.Train {
			most *= CentresPerSample
		}
		holding = part{"the subsample's features", number * min(held, float64(most)) * width, "lower model.subsample"}
	} else if s.Linear {
		holding.advice = adviseNarrow
	}
	if s.Elements != nil { // each element has a copy of its own
		holding.bytes *= 2
	}
	return holding, solving
}

func (s Shape) bytes(route Route) int64 {
	const slack = 1.15 // for the garbage collector
	total := 0.0
	for _, part := range s.parts(route) {
		total += part.bytes
	}
	return int64(min(total*slack-s.table().bytes*(slack-1), 1<<62))
}

// Describe says in a few words how fit i is made.
func (p *Plan) Describe(i int) string {
	shape, route := p.shapes[i], p.Routes[i]
	switch {
	case route.Active > 0 && route.ByElement:
		return fmt.Sprintf("sparse kernel with %d active samples for the map and up to %d for each element, streamed", route.Active, route.ElementActive)
	case route.Active > 0:
		return fmt.Sprintf("sparse kernel with %d active samples, streamed", min(route.Active, shape.TrainRows))
	case route.Streamed:
		return "linear in feature space, streamed"
	case shape.Linear:
		return "linear in sample space, in memory"
	}
	return "full kernel, in memory"
}

// String lists each fit's route and the parts of its memory.
func (p *Plan) String() string {
	var text strings.Builder
	for i, shape := range p.shapes {
		fmt.Fprintf(&text, "%s: %s\n", shape.Name, p.Describe(i))
		fmt.Fprintf(&text, "  %d samples, %d for training; %d numbers in each feature vector\n", shape.Samples, shape.Train, shape.Width)
		for _, part := range shape.parts(p.Routes[i]) {
			fmt.Fprintf(&text, "  %-26s %10s\n", part.name, memory.Format(int64(part.bytes)))
		}
	}
	if p.Reason != "" {
		fmt.Fprintf(&text, "Sparse, because %s\n", p.Reason)
	}
	fmt.Fprintf(&text, "Peak memory: about %s, of a limit of %s\n", memory.Format(p.Bytes), memory.Format(p.Limit))
	return text.String()
}
