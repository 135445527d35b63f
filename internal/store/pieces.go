package store

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"soapmap/internal/base/fault"
	"soapmap/internal/fit"
	"soapmap/internal/kpcovr"
)

type fileWriter func(w io.Writer) error

func (f fileWriter) Write(w io.Writer) error { return f(w) }

// PieceFile returns the file of what one shard gives in the plan's round.
func (p *Plan) PieceFile(shard int, piece *fit.Piece) ShardFile {
	return fileWriter(func(w io.Writer) error { return write(w, sumsKind, Version, packPiece(owner1{p.ID, shard}, piece)) })
}

// PartFile returns the file of the places of one shard's samples.
func (s *Solved) PartFile(shard int, placement *fit.Placement) ShardFile {
	return fileWriter(func(w io.Writer) error {
		return write(w, partKind, Version, &partFile2{partFile1{owner1{s.ID, shard}, packPlacement(placement)}, placement.Novelty})
	})
}

// EachPiece visits the pieces of all shards, in the order of the shards.
func (p *Plan) EachPiece(paths []string, visit func(*fit.Piece)) error {
	return eachFile(paths, sumsKind, p.ID, "plan", p.Shards(), func(path string, shard int) error {
		file := &sumsFile2{}
		if _, err := read(path, sumsKind, &file.sumsFile1, file); err != nil {
			return err
		}
		piece := file.unpack()
		if !p.fits(piece, shard) {
			return damaged(path, errors.New("its sums have the wrong shape"))
		}
		visit(piece)
		return nil
	})
}

func (p *Plan) fits(piece *fit.Piece, shard int) bool {
	lo, hi := p.Span(p.Data, shard)
	if p.Pilot == nil {
		entries, shares, centres, targets := p.Data.Entries[lo:hi], piece.Shares, 0, p.Structures.Targets
		for _, entry := range entries {
			centres += entry.Centres
		}
		return hasShape(shares.Outputs, len(entries), targets.Width()) && len(shares.Novelty) == len(entries) &&
			hasShape(shares.Contributions, centres, len(targets))
	}
	for k, part := range p.Pilot.Parts {
		if len(piece.Sums) != len(p.Pilot.Parts) || !sumsFit(piece.Sums[k], part) {
			return false
		}
	}
	if p.Folds.Previous == nil {
		return piece.Folds == nil
	}
	return piece.Folds != nil && placementFits(piece.Folds[0], p.Folds.Previous, lo, hi) && len(piece.Folds[0].Novelty) == hi-lo && piece.Folds[0].Shown == nil
}

func placementFits(part *fit.Placement, solution *fit.Solution, lo, hi int) bool {
	_, outputs := dims(solution.Map.Model.Weights)
	_, basis := dims(solution.Map.ToBasis)
	return part != nil && part.First == lo && hasShape(part.Outputs, hi-lo, outputs) && hasShape(part.Z, len(part.Shown), basis) &&
		(part.Novelty == nil || len(part.Novelty) == hi-lo)
}

func sumsFit(s *kpcovr.Sums, part fit.PilotPart) bool {
	width := rowWidth(part.Space.Embedding)
	return s != nil && (s.Count == 0 ||
		len(s.Rows) == width && hasShape(s.Scatter, width, width) && hasShape(s.Cross, width, len(part.Targets.Mean)))
}

// EachPart visits the places of all shards, in the order of the shards.
func (s *Solved) EachPart(paths []string, visit func(*fit.Placement)) error {
	return eachFile(paths, partKind, s.ID, "solution", s.Plan.Shards(), func(path string, shard int) error {
		file := &partFile2{}
		if _, err := read(path, partKind, &file.partFile1, file); err != nil {
			return err
		}
		part := file.Placement.unpack(file.Novelty)
		if !placementFits(part, s.Solution, s.Plan.Bounds[shard], s.Plan.Bounds[shard+1]) {
			return damaged(path, errors.New("its map has the wrong shape"))
		}
		visit(part)
		return nil
	})
}

// eachFile first checks that paths hold each shard of one whole exactly once.
func eachFile(paths []string, kind, id, whole string, shards int, visit func(path string, shard int) error) error {
	byShard := make([]string, shards)
	for _, path := range paths {
		var piece owner1
		if _, err := read(path, kind, &piece, &piece); err != nil {
			return err
		}
		if piece.Of != id || piece.Shard < 0 || piece.Shard >= shards {
			return fault.Input("%s: mismatched: it belongs to another %s; make it again from this one", path, whole)
		}
		if other := byShard[piece.Shard]; other != "" {
			return fault.Input("%s: shard %d is repeated, as %s holds it too; give each shard once", path, piece.Shard, other)
		}
		byShard[piece.Shard] = path
	}
	var missing []string
	for shard, path := range byShard {
		if path == "" {
			missing = append(missing, fmt.Sprint(shard))
		}
	}
	if missing != nil {
		return fault.Input("of the %d shards, these are missing: %s; run them, and give their files too", shards, strings.Join(missing, ", "))
	}
	for shard, path := range byShard {
		if err := visit(path, shard); err != nil {
			return err
		}
	}
	return nil
}
