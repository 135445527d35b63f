package cache

import (
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/memory"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func sum(t *testing.T, b *KeyBuilder) Key {
	t.Helper()
	key, err := b.Sum()
	must(t, err)
	return key
}

func numbered(n, rows int) (Key, *mat.Dense) {
	m := mat.NewDense(rows, 4, nil)
	m.Apply(func(i, j int, _ float64) float64 { return float64(n) + 1/float64(1+i+7*j) }, m)
	return Key{byte(n)}, m
}

func TestDamagedEntriesAreNeverUsed(t *testing.T) {
	c := &Cache{Dir: filepath.Join(t.TempDir(), "new"), Limit: memory.MiB}
	key, m := numbered(1, 3)
	must(t, c.Put(key, m))
	if got := c.Get(key); got == nil || !mat.Equal(got, m) {
		t.Fatalf("got %v", got)
	}
	sound, err := os.ReadFile(c.path(key))
	must(t, err)
	for i := range sound {
		flipped := append([]byte{}, sound...)
		flipped[i] ^= 1 << (i % 8)
		for _, damaged := range [][]byte{flipped, sound[:i]} {
			must(t, os.WriteFile(c.path(key), damaged, 0o666))
			if got := c.Get(key); got != nil && !mat.Equal(got, m) {
				t.Fatalf("damage at byte %d gave other numbers", i)
			}
		}
	}
	must(t, os.WriteFile(c.path(Key{2}), sound, 0o666))
	if c.Get(Key{2}) != nil {
		t.Error("an entry was used under another key")
	}
	must(t, c.Put(key, m))
	if c.Get(key) == nil {
		t.Error("the damaged entry was not replaced")
	}
}

func TestEvictionGoesByLastUseAndSparesOtherFiles(t *testing.T) {
	c := &Cache{Dir: t.TempDir(), Limit: 110 * memory.KiB} // room for three
	foreign := filepath.Join(c.Dir, "mine.npz")
	must(t, os.WriteFile(foreign, make([]byte, memory.MiB), 0o666))
	for n := range 3 {
		must(t, c.Put(numbered(n, 1000)))
		must(t, os.Chtimes(c.path(Key{byte(n)}), time.Time{}, time.Unix(int64(1e9+n), 0)))
	}
	c.Get(Key{0})
	must(t, c.Put(numbered(3, 1000)))
	must(t, c.Put(numbered(4, 10000)))
	for n, want := range []bool{true, false, true, true, false} {
		if got := c.Get(Key{byte(n)}) != nil; got != want {
			t.Errorf("entry %d is kept: %v", n, got)
		}
	}
	if usage, err := c.Clear(); err != nil || usage.Entries != 3 || usage.Bytes < 96000 || usage.Bytes > c.Limit {
		t.Errorf("cleared %+v, %v", usage, err)
	}
	if left, _ := filepath.Glob(filepath.Join(c.Dir, "*")); len(left) != 1 || left[0] != foreign {
		t.Errorf("left %v", left)
	}
}

func TestRunsAtOnce(t *testing.T) {
	c := &Cache{Dir: t.TempDir(), Limit: 110 * memory.KiB}
	var runs sync.WaitGroup
	for run := range 6 {
		runs.Go(func() {
			for step := range 30 {
				key, m := numbered((run+step)%5, 1000)
				if got := c.Get(key); got != nil && !mat.Equal(got, m) {
					t.Error("wrong numbers")
				}
				if err := c.Put(key, m); err != nil {
					t.Error(err)
				}
			}
		})
	}
	runs.Wait()
	if usage, err := c.Info(); err != nil || usage.Bytes > c.Limit {
		t.Errorf("%+v, %v", usage, err)
	}
}

func TestEveryInputChangesTheKey(t *testing.T) {
	builders := []*KeyBuilder{
		NewKey("x"), NewKey("y"),
		NewKey("x").Settings("ab", "c"), NewKey("x").Settings("a", "bc"),
		NewKey("x").Settings(0.3), NewKey("x").Settings(0.30000000000000004),
	}
	seen := make(map[Key]int)
	for i, b := range builders {
		if j, twice := seen[sum(t, b)]; twice {
			t.Errorf("inputs %d and %d share a key", j, i)
		}
		seen[sum(t, b)] = i
	}
	if _, found := seen[sum(t, NewKey("x").Settings(0.3))]; !found {
		t.Error("equal inputs gave another key")
	}
	if _, err := NewKey("x").Settings(func() {}).Sum(); err == nil {
		t.Error("a value that JSON cannot hold gave a key")
	}
}

func TestOpenReadsTheEnvironment(t *testing.T) {
	t.Setenv(DirVariable, "somewhere")
	t.Setenv(LimitVariable, "3MiB")
	if c, err := Open(); err != nil || *c != (Cache{"somewhere", 3 * memory.MiB}) {
		t.Errorf("%+v, %v", c, err)
	}
	t.Setenv(LimitVariable, "plenty")
	if _, err := Open(); !fault.IsInput(err) {
		t.Errorf("got %v", err)
	}
}
