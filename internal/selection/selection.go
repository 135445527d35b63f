// Package selection picks representative rows of a matrix. Picks come best first,
// and stop short of the count only when all other rows are copies of picked ones.
package selection

import "math/rand/v2"

// Random picks min(count, n) of the indices below n by chance.
func Random(n, count int, seed uint64) []int {
	return rand.New(rand.NewPCG(seed, 0)).Perm(n)[:min(count, n)]
}
