package workflow

import (
	"fmt"
	"slices"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/outdir"
	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/fit"
	"soapmap/internal/fit/plan"
	"soapmap/internal/kpcovr"
	"soapmap/internal/store"
)

// PrepareShards fixes all that the shards of a fit share, and writes it to out.
func (e *Env) PrepareShards(c *config.Config, shards int, out string) error {
	if !isLinear(c) && c.Model.Active == config.ActiveNone {
		return fault.Input("a full kernel cannot be split into shards; set model.active to a number")
	}
	if !isLinear(c) && c.Model.Active == config.ActiveAuto {
		c.Model.Active = plan.DefaultActive
		e.Progress.Note("a sharded kernel fit is sparse: using model.active: %d", c.Model.Active)
	}
	if err := store.CheckReplaceable(out); err != nil {
		return err
	}
	j, routes, err := e.start(c, true)
	if j != nil {
		defer j.close()
	}
	if err != nil || e.DryRun {
		return err
	}
	p := j.problem(c, routes.Routes[0])
	p.WithNovelty = true
	pilot, err := p.Prepare()
	if err != nil {
		return err
	}
	resolve(c, p)
	prepared := &store.Plan{
		Config: string(c.YAML()), Warnings: e.warnings, Catalogue: j.catalogue, Table: j.table,
		Recipe: j.extractor.Recipe, Pilot: pilot, Bounds: j.shardBounds(shards),
	}
	return e.writeShardFile(out, prepared, fmt.Sprintf("the plan of %s", counted(shards, "shard")))
}

// checkShardable refuses a job whose passes cannot be made by other processes.
func (j *job) checkShardable() error {
	if j.structures != nil {
		return fault.Input("a local-from-global map cannot be split into shards; use `pipeline run`, which streams it")
	}
	if !j.catalogue.Repeatable() {
		return fault.Input("shards read the input again, so it must be files, not a pipe")
	}
	return nil
}

// shardBounds cuts the samples into runs with about equal numbers of centres.
func (j *job) shardBounds(shards int) []int {
	work := make([]int, len(j.table.Samples)+1)
	for i, s := range j.table.Samples {
		if work[i+1] = work[i] + 1; s.Atom < 0 {
			work[i+1] = work[i] + j.catalogue.Entries[s.Structure].Centres
		}
	}
	bounds := make([]int, shards+1)
	for i := range bounds {
		bounds[i], _ = slices.BinarySearch(work, work[len(work)-1]*i/shards)
	}
	return bounds
}

func (e *Env) writeShardFile(path string, file store.ShardFile, what string) error {
	if err := store.CheckReplaceable(path); err != nil {
		return err
	}
	if err := outdir.WriteFile(path, file.Write); err != nil {
		return err
	}
	return e.summarise(fmt.Sprintf("Wrote %s to %s\n", what, path))
}

// resume rebuilds the job of a plan. Close the job after use.
func (e *Env) resume(prepared *store.Plan, sets []string) (*job, *fit.Problem, error) {
	c, err := config.Parse([]byte(prepared.Config), sets)
	if err != nil {
		return nil, nil, err
	}
	in, err := dataset.OpenFiles(prepared.Catalogue.Files, c.Input, nil)
	if err != nil {
		return nil, nil, err
	}
	in.Accept = dataset.Acceptor(c.SOAP.Species, c.SOAP.Centers, "soap.species")
	prepared.Catalogue.Attach(in)
	j := &job{Env: e, config: c, catalogue: prepared.Catalogue, table: prepared.Table}
	e.warnings = prepared.Warnings
	if c.Kernel.Type == config.Precomputed {
		if err := j.loadKernel(); err != nil {
			return nil, nil, err
		}
		prepared.Pilot.Space.Embedding.Kernel.Table = j.kernelTable
	}
	if j.extractor, err = newExtractor(prepared.Recipe, c); err != nil {
		return nil, nil, err
	}
	return j, j.problem(c, plan.Route{Streamed: true}), nil
}

// AccumulateShard writes the sums over one shard's training samples.
func (e *Env) AccumulateShard(planFile string, shard int, out string) error {
	prepared, err := store.ReadPlan(planFile)
	if err != nil {
		return err
	}
	lo, hi, err := prepared.Shard(shard)
	if err != nil {
		return err
	}
	j, p, err := e.resume(prepared, nil)
	if err != nil {
		return err
	}
	defer j.close()
	train := slices.DeleteFunc(fit.Range(lo, hi), func(i int) bool { return j.table.Samples[i].Split != sample.Train })
	sums, err := p.Accumulate(prepared.Pilot, train)
	if err != nil {
		return err
	}
	file := &store.Sums{Piece: store.Piece{Of: prepared.ID, Shard: shard}, Sums: sums}
	return e.writeShardFile(out, file, fmt.Sprintf("the sums of shard %d", shard))
}

// MergeShards adds up the sums of all shards, and solves the fit.
func (e *Env) MergeShards(planFile string, sumFiles []string, out string) error {
	prepared, err := store.ReadPlan(planFile)
	if err != nil {
		return err
	}
	total := &kpcovr.Sums{}
	if err := prepared.EachSums(sumFiles, total.Add); err != nil {
		return err
	}
	solution, err := prepared.Pilot.Solve(total)
	if err != nil {
		return err
	}
	return e.writeShardFile(out, &store.Solved{Plan: prepared, Solution: solution}, "the solution")
}

func (e *Env) resumeSolved(path string, sets []string) (*store.Solved, *job, *fit.Problem, error) {
	solved, err := store.ReadSolved(path)
	if err != nil {
		return nil, nil, nil, err
	}
	j, p, err := e.resume(solved.Plan, sets)
	if err == nil {
		solved.Solution.Model.Embedding.Kernel.Table = j.kernelTable
	}
	return solved, j, p, err
}

// ProjectShard writes the places of one shard's samples.
func (e *Env) ProjectShard(solutionFile string, shard int, out string) error {
	solved, j, p, err := e.resumeSolved(solutionFile, nil)
	if err != nil {
		return err
	}
	defer j.close()
	lo, hi, err := solved.Plan.Shard(shard)
	if err != nil {
		return err
	}
	placement := p.NewPlacement(solved.Solution, lo, hi)
	if err := p.Place(solved.Solution, fit.Range(lo, hi), placement); err != nil {
		return err
	}
	file := &store.Part{Piece: store.Piece{Of: solved.ID, Shard: shard}, Placement: placement}
	return e.writeShardFile(out, file, fmt.Sprintf("the map of shard %d", shard))
}

// GatherShards joins the places of all shards, and writes what a run writes.
// sets may change the output settings.
func (e *Env) GatherShards(solutionFile string, partFiles, sets []string) error {
	if err := checkSets(sets, "the plan", "annotations", "output"); err != nil {
		return err
	}
	solved, j, p, err := e.resumeSolved(solutionFile, sets)
	if err != nil {
		return err
	}
	defer j.close()
	if err := outdir.Check(j.config.Output.Dir, outputNames(j.config)...); err != nil {
		return err
	}
	placement := p.NewPlacement(solved.Solution, 0, len(j.table.Samples))
	if err := solved.EachPart(partFiles, placement.Merge); err != nil {
		return err
	}
	solved.Solution.Orient(placement.Outputs, j.table.In(sample.Train))
	outcome := &fit.Outcome{Solution: solved.Solution, Novelty: solved.Plan.Pilot.Novelty, Placement: placement}
	return (&fitted{job: j, config: j.config, problem: p, outcome: outcome}).publish()
}
