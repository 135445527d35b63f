package reading

import "soapmap/internal/findings"

// Findings is the object of findings.json. docs/findings.md describes it.
type Findings struct {
	Groups  []Group             `json:"groups"`
	Drivers map[string][]Driver `json:"drivers"` // by target and by axis
	// DriversByElement is by target, then by element, on a map of atoms of several.
	DriversByElement map[string]map[string][]Driver `json:"drivers_by_element,omitempty"`
	Sites            map[string][]Site              `json:"sites,omitempty"` // by target
	Outliers         []Remark                       `json:"outliers"`
	Excluded         []Remark                       `json:"excluded"`
	Duplicates       [][]int                        `json:"duplicates"`
	Hull             *HullResult                    `json:"hull,omitempty"`

	// Samples counts those that rules and drivers were found from. HeldOut says
	// which of them tested these: the run's "test" samples, or a seeded "half".
	Samples int    `json:"samples"`
	HeldOut string `json:"held_out"`

	descriptors []findings.Column
}

// Conditions returns those that a rule may put on a named descriptor, each with
// what it must gain over the plainest kind to be preferred.
func (f *Findings) Conditions(name string) (conditions []findings.Condition, costs []float64) {
	for _, d := range f.descriptors {
		if d.Name == name {
			conditions = findings.Conditions(d.Descriptor, d.Values)
			for _, c := range conditions {
				costs = append(costs, c.Cost(d.Descriptor))
			}
		}
	}
	return conditions, costs
}

// newFindings has empty lists, which JSON writes as such and not as null.
func newFindings() Findings {
	return Findings{Groups: []Group{}, Drivers: map[string][]Driver{}, Outliers: []Remark{}, Excluded: []Remark{}, Duplicates: [][]int{}}
}

// Group is a dense part of the map. Without a rule it has no conditions, and
// null for their precision and recall.
type Group struct {
	ID             int                 `json:"id"`
	Size           int                 `json:"size"`
	Description    string              `json:"description"`
	Conditions     []Condition         `json:"conditions"`
	Precision      *float64            `json:"precision"`
	Recall         *float64            `json:"recall"`
	TargetMeans    map[string]*float64 `json:"target_means"`
	Representative int                 `json:"representative"`
}

// Condition holds where Min ≤ value ≤ Max. An open end is null.
type Condition struct {
	Descriptor string   `json:"descriptor"`
	Min        *float64 `json:"min"`
	Max        *float64 `json:"max"`
}

// Driver is a findings.Driver, by name.
type Driver struct {
	Descriptor  string   `json:"descriptor"`
	Description string   `json:"description"`
	R2          float64  `json:"r2"`
	Slope       float64  `json:"slope"`
	Gain        float64  `json:"gain"`
	Turn        *float64 `json:"turn,omitempty"`
	Class       string   `json:"class,omitempty"`
}

// Site is a kind of atom, and the mean of their contributions.
type Site struct {
	Descriptor  string  `json:"descriptor"`
	Description string  `json:"description"`
	Share       float64 `json:"share"`
	Mean        float64 `json:"mean"`
}

// Remark says why a sample stands out.
type Remark struct {
	Row    int    `json:"row"`
	File   string `json:"file"`
	Frame  int    `json:"frame"`
	Reason string `json:"reason"`
}

// HullResult lists the rows on the hull, and one of each distinct structure
// among those nearest to it.
type HullResult struct {
	Target     string   `json:"target"`
	Over       []string `json:"over"`
	Vertices   []int    `json:"vertices"`
	Candidates []int    `json:"candidates"`
}
