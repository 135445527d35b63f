// Package cache keeps matrices between runs, under a digest of their inputs.
//
// An entry is one file that appears by a rename and never changes, so runs that
// share the cache need no lock.
package cache

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/lazy"
	"soapmap/internal/base/memory"
	"soapmap/internal/base/npy"
	"soapmap/internal/base/outdir"
)

// The environment variables that set the folder and the size limit.
const (
	DirVariable   = "SOAPMAP_CACHE_DIR"
	LimitVariable = "SOAPMAP_CACHE_SIZE"
)

const (
	defaultLimit = 2 * memory.GiB
	entrySuffix  = ".soapmap.npz"
	overhead     = 2 * memory.KiB // at least an entry's size beyond its numbers
)

// entryName keeps eviction and Clear away from other files in the folder.
var entryName = lazy.Regexp(`^[0-9a-f]{64}` + regexp.QuoteMeta(entrySuffix) + `$`)

// Cache is a folder of entries that take at most Limit bytes together.
type Cache struct {
	Dir   string
	Limit int64
}

// Open returns the cache that the environment names. It creates nothing.
func Open() (*Cache, error) {
	c := &Cache{Dir: os.Getenv(DirVariable), Limit: defaultLimit}
	if text := os.Getenv(LimitVariable); text != "" {
		var err error
		if c.Limit, err = memory.Parse(text); err != nil {
			return nil, fault.Input("%s: %w", LimitVariable, err)
		}
	}
	if c.Dir == "" {
		base, err := os.UserCacheDir()
		if err != nil {
			return nil, fmt.Errorf("no folder for the cache: %w; set %s", err, DirVariable)
		}
		c.Dir = filepath.Join(base, "soapmap")
	}
	return c, nil
}

func (c *Cache) path(key Key) string { return filepath.Join(c.Dir, key.String()+entrySuffix) }

// Get returns the matrix stored under key, or nil if there is no sound one.
func (c *Cache) Get(key Key) *mat.Dense {
	if c.Limit == 0 {
		return nil
	}
	entry, err := npy.OpenArchive(c.path(key))
	if err != nil {
		return nil
	}
	defer entry.Close()
	if entry.Text("key") != key.String() {
		return nil
	}
	m := entry.Matrix("matrix", npy.Any, npy.Any) // nil if its checksum fails
	if m != nil {
		_ = os.Chtimes(c.path(key), time.Now(), time.Now()) // eviction goes by last use
	}
	return m
}

// Put stores a matrix, and evicts the entries that were used longest ago. One
// that exceeds the limit is left out. A run should survive an error here.
func (c *Cache) Put(key Key, m *mat.Dense) error {
	rows, cols := m.Dims()
	size := 8*int64(rows)*int64(cols) + overhead
	if size > c.Limit {
		return c.shrink(c.Limit)
	}
	if err := os.MkdirAll(c.Dir, 0o777); err != nil {
		return err
	}
	if err := c.shrink(c.Limit - size); err != nil {
		return err
	}
	err := outdir.WriteFile(c.path(key), func(w io.Writer) error {
		entry := npy.NewArchiveWriter(w)
		entry.Text("key", key.String())
		entry.Matrix("matrix", m)
		return entry.Close()
	})
	if err != nil {
		return fmt.Errorf("cannot write to %s: %w", c.Dir, rootCause(err))
	}
	return c.shrink(c.Limit) // another run may have added its own meanwhile
}

// rootCause drops the advice that is meant for results, not for the cache.
func rootCause(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}

// Usage is what a cache holds.
type Usage struct {
	Entries int
	Bytes   int64
}

// Info returns what the cache holds.
func (c *Cache) Info() (Usage, error) {
	entries, err := c.entries()
	return usageOf(entries), err
}

// Clear removes every entry, and no other file. It returns what it found.
func (c *Cache) Clear() (Usage, error) {
	usage, err := c.Info()
	return usage, cmp.Or(err, c.shrink(-1))
}

func usageOf(entries []fs.FileInfo) Usage {
	usage := Usage{Entries: len(entries)}
	for _, entry := range entries {
		usage.Bytes += entry.Size()
	}
	return usage
}

// entries lists the entries, from the one that was used longest ago.
func (c *Cache) entries() ([]fs.FileInfo, error) {
	files, err := os.ReadDir(c.Dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var entries []fs.FileInfo
	for _, file := range files {
		if info, err := file.Info(); err == nil && info.Mode().IsRegular() && entryName().MatchString(file.Name()) {
			entries = append(entries, info)
		}
	}
	slices.SortFunc(entries, func(a, b fs.FileInfo) int { return a.ModTime().Compare(b.ModTime()) })
	return entries, err
}

func (c *Cache) shrink(limit int64) error {
	entries, err := c.entries()
	size := usageOf(entries).Bytes
	for _, entry := range entries {
		if size <= limit {
			break
		}
		if err := os.Remove(filepath.Join(c.Dir, entry.Name())); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		size -= entry.Size()
	}
	return err
}
