package workflow

import (
	"fmt"

	"soapmap/internal/base/outdir"
	"soapmap/internal/config"
	"soapmap/internal/fit"
	"soapmap/internal/report/style"
	"soapmap/internal/store"
)

// PrepareShards fixes all that the shards of a fit share, and writes it to out.
func (e *Env) PrepareShards(c *config.Config, shards int, out string) error {
	if err := store.CheckReplaceable(out); err != nil {
		return err
	}
	j, err := e.read(c)
	if err != nil {
		return err
	}
	defer j.Close()
	if err := j.CheckShardable(); err != nil {
		return err
	}
	routes, err := j.prepare(true)
	if err != nil || e.DryRun {
		return err
	}
	sharded, err := j.Job.PrepareShards(routes, shards)
	if err != nil {
		return err
	}
	return e.writeShardFile(out, j.storedPlan(sharded), "the plan of "+style.Counted(shards, "shard"))
}

func (j *job) storedPlan(sharded *fit.Sharded) *store.Plan {
	return &store.Plan{
		Config: string(j.Config.YAML()), Warnings: j.warnings, Reasons: j.Reasons, Data: j.Data, Recipe: j.Extractor.Recipe, Sharded: sharded,
	}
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

// resume rebuilds the job of a plan. Close it after use.
func (e *Env) resume(prepared *store.Plan, sets []string) (*job, error) {
	c, err := config.Parse([]byte(prepared.Config), sets)
	if err != nil {
		return nil, err
	}
	resumed, err := fit.Resume(c, prepared.Data, prepared.Recipe, e.machine())
	if err != nil {
		return nil, err
	}
	e.warnings, resumed.Reasons = prepared.Warnings, prepared.Reasons
	return &job{e, resumed}, nil
}

// onPlan runs a step on the job of a stored plan.
func (e *Env) onPlan(path string, step func(*job, *store.Plan) error) error {
	prepared, err := store.ReadPlan(path)
	if err != nil {
		return err
	}
	j, err := e.resume(prepared, nil)
	if err != nil {
		return err
	}
	defer j.Close()
	return step(j, prepared)
}

// onSolution runs a step on the job of a stored solution.
func (e *Env) onSolution(path string, sets []string, step func(*job, *store.Solved) error) error {
	solved, err := store.ReadSolved(path)
	if err != nil {
		return err
	}
	j, err := e.resume(solved.Plan, sets)
	if err != nil {
		return err
	}
	defer j.Close()
	return step(j, solved)
}

// PrintRounds prints how often accumulate and merge must run, from a plan on.
func (e *Env) PrintRounds(planFile string) error {
	prepared, err := store.ReadPlan(planFile)
	if err == nil {
		_, err = fmt.Fprintln(e.Stdout, prepared.Rounds())
	}
	return err
}

// AccumulateShard writes what one shard gives in the plan's round.
func (e *Env) AccumulateShard(planFile string, shard int, out string) error {
	return e.onPlan(planFile, func(j *job, prepared *store.Plan) error {
		piece, err := j.Accumulate(prepared.Sharded, shard)
		if err != nil {
			return err
		}
		return e.writeShardFile(out, prepared.PieceFile(shard, piece), fmt.Sprintf("the sums of shard %d", shard))
	})
}

// MergeShards adds up the sums of all shards. It writes the solution after the
// last round, and else the plan of the next.
func (e *Env) MergeShards(planFile string, sumFiles []string, out string) error {
	return e.onPlan(planFile, func(j *job, prepared *store.Plan) error {
		total := &fit.Piece{}
		if err := prepared.EachPiece(sumFiles, total.Add); err != nil {
			return err
		}
		solution, err := j.Merge(prepared.Sharded, total)
		switch {
		case err != nil:
			return err
		case solution == nil:
			return e.writeShardFile(out, j.storedPlan(prepared.Sharded), "the plan of the next round, to accumulate and merge again,")
		}
		return e.writeShardFile(out, &store.Solved{Plan: prepared, Solution: solution}, "the solution")
	})
}

// ProjectShard writes the places of one shard's samples.
func (e *Env) ProjectShard(solutionFile string, shard int, out string) error {
	return e.onSolution(solutionFile, nil, func(j *job, solved *store.Solved) error {
		placement, err := j.PlaceShard(solved.Plan.Sharded, solved.Solution, shard)
		if err != nil {
			return err
		}
		return e.writeShardFile(out, solved.PartFile(shard, placement), fmt.Sprintf("the map of shard %d", shard))
	})
}

// GatherShards joins the places of all shards, and writes what a run writes.
// sets may change the output settings.
func (e *Env) GatherShards(solutionFile string, partFiles, sets []string) error {
	if err := checkSets(sets, "the plan", "annotations", "output"); err != nil {
		return err
	}
	return e.onSolution(solutionFile, sets, func(j *job, solved *store.Solved) error {
		if err := checkResults(j.Config, outdir.Fit); err != nil {
			return err
		}
		result, err := j.Gather(solved.Plan.Sharded, solved.Solution, func(visit func(*fit.Placement)) error { return solved.EachPart(partFiles, visit) })
		if err != nil {
			return err
		}
		return j.publish(result)
	})
}
