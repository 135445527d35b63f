package workflow

import (
	"cmp"
	"io"
	"math"
	"path/filepath"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/base/memory"
	"soapmap/internal/base/outdir"
	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/fit"
	"soapmap/internal/kernels"
	"soapmap/internal/report/publish"
	"soapmap/internal/report/style"
	"soapmap/internal/structio"
)

// ByNovelty is the method of selection that needs a model.
const ByNovelty = "novelty"

const selectedFile = "selected.xyz"

// Selection asks for some of the input's structures.
type Selection struct {
	Files, Sets []string
	Count       int
	Method      string // fps, cur or ByNovelty
	Model       string // gives fps and cur their features; may be "" for those
	Out         string // a folder, a file that ends in xyz, or "" for standard output
}

// Select writes the most diverse or the most novel structures, best first.
func (e *Env) Select(request Selection) error {
	pick := e.mostDiverse
	if request.Method == ByNovelty {
		pick = e.mostNovel
	}
	picked, err := pick(request)
	if err != nil {
		return err
	}
	if len(picked) < request.Count {
		e.warn("selected %d of the %d structures that were asked for, as the input has no others that differ", len(picked), request.Count)
	}
	var text []byte
	for _, s := range picked {
		text = structio.AppendXYZ(text, withProperties(s, atoms.Property{Name: "source_file", Value: s.File},
			atoms.Property{Name: "source_frame", Value: int64(s.Frame)}))
	}
	write := func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	}
	switch extension := filepath.Ext(request.Out); {
	case request.Out == "":
		return write(e.Stdout)
	case extension == ".xyz" || extension == ".extxyz":
		return e.writeOwnFile(request.Out, write)
	}
	return e.writeOwnFile(filepath.Join(request.Out, selectedFile), write)
}

// writeOwnFile writes a file unless that would replace someone else's.
func (e *Env) writeOwnFile(path string, write func(io.Writer) error) error {
	dir, name := filepath.Dir(path), filepath.Base(path)
	if err := outdir.CheckFor(dir, "file "+name, name); err != nil {
		return err
	}
	out, err := publish.Begin(dir, "file "+name, e.Progress)
	if err != nil {
		return err
	}
	defer out.Abort()
	if err := out.Files(publish.File{Name: name, Write: write}); err != nil {
		return err
	}
	return e.summarise("Wrote " + path + "\n")
}

// withProperties returns a copy of s in which properties replace any of their names.
func withProperties(s *atoms.Structure, properties ...atoms.Property) *atoms.Structure {
	changed := *s
	changed.Properties = append(slices.DeleteFunc(slices.Clone(s.Properties), func(old atoms.Property) bool {
		return slices.ContainsFunc(properties, func(p atoms.Property) bool { return p.Name == old.Name })
	}), properties...)
	return &changed
}

func selectionConfig(request Selection) (*config.Config, error) {
	if request.Model == "" {
		return config.FromFlags(request.Files, nil, "", request.Sets)
	}
	saved, err := readModel(request.Model)
	if err != nil {
		return nil, err
	}
	c, err := modelConfig(saved, request.Files, request.Sets, "")
	if err == nil {
		c.Samples.Limit, c.SOAP.Select.Count = 0, 0
	}
	return c, err
}

func (e *Env) mostDiverse(request Selection) ([]*atoms.Structure, error) {
	c, err := selectionConfig(request)
	if err != nil {
		return nil, err
	}
	c.Targets, c.Samples.Level, c.Split = nil, config.Structure, config.Split{Seed: c.Split.Seed, By: config.Structure, Group: config.None}
	j, err := e.read(c.WithoutFit())
	if err != nil {
		return nil, err
	}
	defer j.Close()
	n := len(j.Data.Table.Samples)
	if needed := 2 * 8 * int64(n) * int64(j.Extractor.Width()); needed > e.MemoryLimit {
		return nil, fault.Input("selecting among %s needs about %s of memory, and the limit is %s; thin them with input.frames or "+
			"samples.limit, or raise --max-memory", style.Counted(n, "structure"), memory.Format(needed), memory.Format(e.MemoryLimit))
	}
	if err := j.SearchFeatures(); err != nil {
		return nil, err
	}
	if err := j.PrepareFeatures(true); err != nil {
		return nil, err
	}
	stage := e.Progress.Stage("select", n)
	all, err := j.Source().Gather(dataset.Range(0, n), stage.Add)
	if err != nil {
		return nil, err
	}
	// Structures that are all alike cannot be centred, and any one stands for them.
	_, _ = j.Extractor.Standardise(all, 1)
	kernel := kernels.Kernel{Type: kernels.Type(c.Kernel.Type)}
	j.Extractor.Bind(&kernel)
	rank := map[int]int{}
	for position, i := range kernel.Pick(all.X, kernels.Selection(request.Method), request.Count, 0) {
		rank[j.Data.Table.Samples[i].Structure] = position
	}
	stage.Done()

	picked := make([]*atoms.Structure, len(rank))
	return picked, j.Data.Each(0, len(j.Data.Entries), func(index int, s *atoms.Structure) error {
		if position, ok := rank[index]; ok {
			picked[position] = s
		}
		return nil
	})
}

// mostNovel ranks a structure of an atom map by its most novel atom.
func (e *Env) mostNovel(request Selection) ([]*atoms.Structure, error) {
	p, err := e.openProjection(Projection{Model: request.Model, Files: request.Files, Sets: request.Sets})
	if err != nil {
		return nil, err
	}
	defer p.Extractor.Close()
	type candidate struct {
		structure *atoms.Structure
		novelty   float64
	}
	var best []candidate
	// The last candidate stays last, as more of its atoms may follow.
	prune := func(open int) {
		closed := best[:len(best)-open]
		slices.SortStableFunc(closed, func(a, b candidate) int { return cmp.Compare(b.novelty, a.novelty) })
		best = slices.Delete(best, min(len(closed), request.Count), len(closed))
	}
	err = p.each(func(batch *fit.Projected) error {
		for i, s := range batch.Samples {
			if math.IsNaN(batch.Novelty[i]) {
				return fault.Input("%s: novelty needs a last column with each row's kernel with itself", p.Config.Kernel.File)
			}
			if structure := batch.Structures[s.Structure]; len(best) == 0 || best[len(best)-1].structure != structure {
				best = append(best, candidate{structure: structure})
			}
			best[len(best)-1].novelty = max(best[len(best)-1].novelty, batch.Novelty[i])
		}
		prune(1)
		return nil
	})
	if err != nil {
		return nil, err
	}
	prune(0)
	picked := make([]*atoms.Structure, len(best))
	for i, c := range best {
		picked[i] = withProperties(c.structure, atoms.Property{Name: "novelty", Value: c.novelty})
	}
	return picked, nil
}
