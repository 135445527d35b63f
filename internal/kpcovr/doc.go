// Package kpcovr fits kernel principal covariates regression and its corners:
// PCA and KPCA (α = 1), PCovR (a linear kernel), ridge regression (no map) and
// the sparse forms (PCovR on Nyström features). The symbols are those of
// Helfrecht, Cersonsky, Fraux and Ceriotti (2020); docs/method.md has the
// equations.
//
// Read FitPlain first: it is the whole method in twenty lines, and the tests hold
// the fast routes to it. Those solve in sample space from a Gram matrix
// (SolveFull), or in feature space from sums over batches (FeatureSpace.Solve).
// Either gives a Solution, whose Model is linear in the rows of an Embedding.
//
//	Symbol      In Plain   On the fast routes
//	W, Ŷ        W, YHat    ridgeWeights; solveRidge in feature space
//	K̃           KTilde     modifiedKernel, which is never formed
//	P_KT, P_TY  PKT, PTY   Projectors, from spectrum.pKT and spectrum.pTY
//	the losses  Losses     Moments.Losses
package kpcovr
