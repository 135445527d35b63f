package store

import (
	"soapmap/internal/fit"
	"soapmap/internal/kpcovr"
	"soapmap/internal/localglobal"
)

func packPiece(owner owner1, piece *fit.Piece) *sumsFile2 {
	file := &sumsFile2{sumsFile1: sumsFile1{owner1: owner}, Shares: shares2(piece.Shares)}
	for k, sums := range piece.Sums {
		if k == 0 {
			file.Sums = (*sums1)(sums)
		} else {
			file.OfElements = append(file.OfElements, (*sums1)(sums))
		}
	}
	if piece.Folds != nil {
		file.Fold = &fold2{packPlacement(piece.Folds[0]), piece.Folds[0].Novelty}
	}
	return file
}

func (s *sumsFile2) unpack() *fit.Piece {
	piece := &fit.Piece{Shares: localglobal.Shares(s.Shares)}
	if s.Sums != nil {
		piece.Sums = fit.Sums{(*kpcovr.Sums)(s.Sums)}
	}
	for _, sums := range s.OfElements {
		piece.Sums = append(piece.Sums, (*kpcovr.Sums)(sums))
	}
	if s.Fold != nil {
		piece.Folds = []*fit.Placement{s.Fold.Placement.unpack(s.Fold.Novelty)}
	}
	return piece
}

func packPlacement(p *fit.Placement) *placement1 {
	return &placement1{p.First, p.Outputs, p.Shown, p.Z, moments1(p.Test)}
}

func (p *placement1) unpack(novelty []float64) *fit.Placement {
	if p == nil {
		return nil
	}
	return &fit.Placement{First: p.First, Outputs: p.Outputs, Novelty: novelty, Shown: p.Shown, Z: p.Z, Test: kpcovr.Moments(p.Test)}
}
