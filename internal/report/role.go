package report

// Role says what a column is, and so what each writer does with it.
type Role string

// The roles. A class target has a Value and a Prediction with Categories.
const (
	Axis Role = "axis" // a component of the map, named t1, t2, …

	// The columns of a target, which all have its Name.
	Value       Role = "value"       // NAME; on a local-from-global map, the atom's contribution
	Prediction  Role = "prediction"  // NAME_pred
	Low         Role = "low"         // NAME_low
	High        Role = "high"        // NAME_high
	Excess      Role = "excess"      // NAME_excess; see ExcessOf
	Probability Role = "probability" // NAME_probability, of the predicted class

	Annotation Role = "annotation" // one that the config asks for
	Novelty    Role = "novelty"
	Group      Role = "group"      // numbers from 1, missing outside all groups
	Link       Role = "link"       // the number of another row, such as duplicate_of
	Measure    Role = "measure"    // any further result, such as hull_distance
	Motif      Role = "motif"      // a named descriptor that a finding uses: in motifs.csv, not map.csv
	Descriptor Role = "descriptor" // any other named descriptor: a colour in the page, and in no table
	Element    Role = "element"    // of an atom, as symbols: a colour in the page, and in no table

	// The view adds these for pictures; a Frame has none of them.
	Split           Role = "split"
	Error           Role = "error"            // NAME_error: prediction minus value
	PredictedExcess Role = "predicted excess" // NAME_excess_pred
	Input           Role = "input"            // a property of the input
)

// traits are what writers need to know of a role.
type traits struct {
	// place orders the columns; within a place they go by target, or as they came.
	// Columns claim their headings in that order too.
	place       int
	ofTarget    bool
	suffix      string // of the heading
	inMap       bool   // in map.csv and annotated.xyz
	description string
	// inTargetUnits marks a value that the target itself could have.
	inTargetUnits bool
	// whole numbers are integers in XYZ, where an atom without one has none.
	whole bool
	none  int64
}

// Scripts read map.csv by position too, so a new role comes after the old ones.
var roles = map[Role]traits{
	Axis:            {place: 0, inMap: true, description: "component of the map"},
	Value:           {place: 1, inMap: true, ofTarget: true, inTargetUnits: true, description: "target"},
	Prediction:      {place: 1, inMap: true, ofTarget: true, inTargetUnits: true, suffix: "_pred", description: "prediction"},
	Annotation:      {place: 2, inMap: true, description: "annotation"},
	Novelty:         {place: 3, inMap: true, description: "distance from the training data"},
	Low:             {place: 4, inMap: true, ofTarget: true, inTargetUnits: true, suffix: "_low", description: "lower end of the 90% interval"},
	High:            {place: 4, inMap: true, ofTarget: true, inTargetUnits: true, suffix: "_high", description: "upper end of the 90% interval"},
	Excess:          {place: 4, inMap: true, ofTarget: true, suffix: "_excess", description: "target less the baseline of its elements"},
	Probability:     {place: 4, inMap: true, ofTarget: true, suffix: "_probability", description: "probability of the predicted class"},
	Group:           {place: 5, inMap: true, whole: true, none: 0, description: "group on the map"},
	Link:            {place: 6, inMap: true, whole: true, none: -1, description: "row of map.csv, from 0"},
	Measure:         {place: 7, inMap: true},
	Motif:           {place: 8, description: "named descriptor"},
	Descriptor:      {place: 8, description: "named descriptor"},
	Element:         {place: 8, description: "element"},
	Error:           {place: 9, ofTarget: true, suffix: "_error", description: "prediction minus value"},
	PredictedExcess: {place: 9, ofTarget: true, suffix: "_excess_pred", description: "prediction less the baseline of its elements"},
	Split:           {place: 10, description: "part of the data"},
	Input:           {place: 10, description: "from the input"},
}

// OfTarget reports whether a column of this role belongs to the target that it names.
func (r Role) OfTarget() bool { return roles[r].ofTarget }

// InMap reports whether map.csv has the columns of this role.
func (r Role) InMap() bool { return roles[r].inMap }

// Suffix returns what follows a target's name in a heading.
func (r Role) Suffix() string { return roles[r].suffix }

// Description says in a few words what the columns of this role hold.
func (r Role) Description() string { return roles[r].description }
