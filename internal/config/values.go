package config

// The values of the keys that offer a choice.
const (
	Automatic = "auto" // samples.level, soap.compression

	Runs     = "runs" // input.folders
	Version1 = "version1"

	Skip = "skip" // input.on_error
	Log  = "log"  // a target's transform

	None     = "none" // soap.compression
	OneSided = "one_sided"

	Structure = "structure" // samples.level, split.by
	Atom      = "atom"
	Sample    = "sample"

	Mean = "mean" // samples.pooling
	Sum  = "sum"

	RBF         = "rbf" // kernel.type
	Linear      = "linear"
	Polynomial  = "polynomial"
	Precomputed = "precomputed"

	KPCovR = "kpcovr" // model.method
	PCovR  = "pcovr"
	KPCA   = "kpca"
	PCA    = "pca"
	MDS    = "mds"
	KRR    = "krr"
	Ridge  = "ridge"

	FPS    = "fps" // model.selection, soap.select.method
	CUR    = "cur"
	Random = "random"
)

// Auto is a number, or "auto" for one that the run chooses. The zero value is
// auto.
type Auto[T int | float64] struct {
	Value T
	IsSet bool
}

// Fixed returns an Auto that holds value.
func Fixed[T int | float64](value T) Auto[T] { return Auto[T]{value, true} }

// IsAuto reports whether the number is still to be chosen.
func (a Auto[T]) IsAuto() bool { return !a.IsSet }

// Active is the size of a sparse model's active set if it is positive.
type Active int

// The values of Active that are not a size.
const (
	ActiveAuto Active = 0
	ActiveNone Active = -1
)

// UsesKernel reports whether the method works on a kernel, not on features.
func (m Model) UsesKernel() bool {
	return m.Method == KPCovR || m.Method == KPCA || m.Method == KRR
}

// MakesMap reports whether the method gives coordinates, not just predictions.
func (m Model) MakesMap() bool { return m.Method != KRR && m.Method != Ridge }
