package outdir

import (
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"

	"soapmap/internal/base/fault"
)

type files = map[string]string

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

func stage(dir, kind string, results files) (*Stage, error) {
	s, err := Begin(dir, kind)
	for name, content := range results {
		if err == nil {
			err = s.Write(name, text(content))
		}
	}
	return s, err
}

func run(dir, kind string, results files) error {
	s, err := stage(dir, kind, results)
	if s != nil {
		defer s.Abort()
	}
	if err != nil {
		return err
	}
	return s.Commit()
}

func put(t *testing.T, dir string, own files) {
	t.Helper()
	for name, content := range own {
		must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666))
	}
}

// expect compares all that dir holds, hidden files too, except the manifest.
func expect(t *testing.T, dir string, want files) {
	t.Helper()
	got := files{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && name != manifestName {
			var content []byte
			content, err = os.ReadFile(filepath.Join(dir, name))
			got[name] = string(content)
		}
		return err
	}))
	if !maps.Equal(got, want) {
		t.Errorf("the folder holds %v, want %v", got, want)
	}
}

// bothWays runs a test with this system's drafts, and with named ones.
func bothWays(t *testing.T, test func(t *testing.T, dir string)) {
	t.Run("native", func(t *testing.T) { test(t, t.TempDir()) })
	t.Run("named", func(t *testing.T) {
		openNameless = func(string) (*os.File, error) { return nil, errors.ErrUnsupported }
		defer func() { openNameless = openNamelessFile }()
		test(t, t.TempDir())
	})
}

func TestOnlyStaleResultsOfTheSameKindGo(t *testing.T) {
	bothWays(t, func(t *testing.T, dir string) {
		must(t, run(dir, "run", files{"map.csv": "1", "figures/a.svg": "1", "more/b.svg": "1"}))
		must(t, run(dir, "featurize", files{"features.npy": "f"}))
		put(t, dir, files{"figures/notes.txt": "mine"})
		must(t, run(dir, "run", files{"map.csv": "2"}))
		expect(t, dir, files{"map.csv": "2", "features.npy": "f", "figures/notes.txt": "mine"})
		if exists(filepath.Join(dir, "more")) {
			t.Error("an emptied folder stayed")
		}
		must(t, run(dir, "featurize", files{}))
		expect(t, dir, files{"map.csv": "2", "figures/notes.txt": "mine"})
	})
}

func TestForeignFilesAreRefused(t *testing.T) {
	for name, own := range map[string]files{
		"config.yaml":   {"config.yaml": "mine"},
		"figures/a.svg": {"figures": "a file"},
		"map.csv":       {"map.csv/inside": "a folder"},
	} {
		dir := t.TempDir()
		put(t, dir, own)
		for _, err := range []error{Check(dir, name), run(dir, "run", files{name: "ours", "other": "ours"})} {
			if !fault.IsInput(err) || !strings.Contains(err.Error(), "did not write") {
				t.Errorf("%s: got %v", name, err)
			}
		}
		expect(t, dir, own)
	}
}

func TestAFileThatAppearsDuringTheRunIsSpared(t *testing.T) {
	bothWays(t, func(t *testing.T, dir string) {
		s, err := stage(dir, "run", files{"map.csv": "ours"})
		must(t, err)
		put(t, dir, files{"map.csv": "mine"})
		if err := s.Commit(); !fault.IsInput(err) {
			t.Errorf("got %v", err)
		}
		expect(t, dir, files{"map.csv": "mine"})
	})
}

func TestEditsAreKept(t *testing.T) {
	dir := t.TempDir()
	must(t, run(dir, "run", files{"config.yaml": "a: 1", "stale.csv": "1"}))
	for _, edit := range []string{"a: 2", "a: 3"} {
		put(t, dir, files{"config.yaml": edit, "stale.csv": "2"})
		must(t, run(dir, "run", files{"config.yaml": "a: 1"}))
	}
	expect(t, dir, files{"config.yaml": "a: 1", "config.edited-1.yaml": "a: 2", "config.edited-2.yaml": "a: 3", "stale.csv": "2"})
}

func TestAFailureLeavesNoTrace(t *testing.T) {
	bothWays(t, func(t *testing.T, dir string) {
		full := func(w io.Writer) error {
			return errors.Join(text(strings.Repeat("x", 2*bufferSize))(w), syscall.ENOSPC)
		}
		must(t, run(dir, "run", files{"map.csv": "1", "model.npz": "1"}))
		for _, target := range []string{dir, filepath.Join(dir, "new", "deep")} {
			s, err := stage(target, "run", files{"map.csv": "2"})
			must(t, err)
			if s.Write("model.npz", full) == nil || s.Commit() == nil {
				t.Error("the failure was lost")
			}
		}
		if err := WriteFile(filepath.Join(dir, "map.csv"), full); !errors.Is(err, syscall.ENOSPC) || fault.IsInput(err) {
			t.Errorf("got %v", err)
		}
		expect(t, dir, files{"map.csv": "1", "model.npz": "1"})
		if exists(filepath.Join(dir, "new")) {
			t.Error("the new folder stayed")
		}
	})
}

func TestDraftsOfTheDeadGoAndThoseOfTheLivingStay(t *testing.T) {
	bothWays(t, func(t *testing.T, dir string) {
		dead, err := stage(dir, "run", files{"map.csv": "dead"})
		must(t, err)
		must(t, dead.files["map.csv"].file.Close())
		living, err := stage(dir, "run", files{"map.csv": "living"})
		must(t, err)
		must(t, run(dir, "run", files{"map.csv": "between", "extra": "between"}))
		must(t, living.Commit())
		expect(t, dir, files{"map.csv": "living"})
	})
}

func TestRunsAtOnceDoNotMix(t *testing.T) {
	bothWays(t, func(t *testing.T, dir string) {
		results := func(n string) files { return files{"a": n, "b/c": n, "only" + n: n} }
		var runs sync.WaitGroup
		for n := range 8 {
			runs.Go(func() {
				if err := run(dir, "run", results(strconv.Itoa(n))); err != nil {
					t.Error(err)
				}
			})
		}
		runs.Wait()
		winner, err := os.ReadFile(filepath.Join(dir, "a"))
		must(t, err)
		expect(t, dir, results(string(winner)))
	})
}

func TestAManifestCannotReachOutside(t *testing.T) {
	for _, content := range []string{"", "{}", `{"soapmap_files": [{"name": "../x", "kind": "run"}]}`} {
		dir := t.TempDir()
		put(t, dir, files{manifestName: content})
		if err := Check(dir); !fault.IsInput(err) {
			t.Errorf("%q: got %v", content, err)
		}
	}
}

func TestWriteFileFollowsALink(t *testing.T) {
	bothWays(t, func(t *testing.T, dir string) {
		must(t, WriteFile(filepath.Join(dir, "new", "plan.npz"), text("1")))
		must(t, os.Symlink(filepath.Join("new", "plan.npz"), filepath.Join(dir, "link")))
		must(t, WriteFile(filepath.Join(dir, "link"), text("2")))
		expect(t, dir, files{"new/plan.npz": "2", "link": "2"})
	})
}
