package outdir

import (
	"encoding/json"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"soapmap/internal/base/fault"
)

const manifestName = ".soapmap"

// manifest lists the files in a folder that we wrote. While a commit is under
// way it lists the old and the new version of each.
type manifest struct {
	Files []record `json:"soapmap_files"`
}

type record struct {
	Name string `json:"name"`
	Kind string `json:"kind"`
	fingerprint
}

// fingerprint tells a file as we wrote it from one that was edited since.
type fingerprint struct {
	Size int64  `json:"size"`
	CRC  uint32 `json:"crc32c"`
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func (f *fingerprint) Write(p []byte) (int, error) {
	f.Size += int64(len(p))
	f.CRC = crc32.Update(f.CRC, castagnoli, p)
	return len(p), nil
}

func readManifest(dir string) (manifest, error) {
	var m manifest
	path := filepath.Join(dir, manifestName)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return m, nil
	}
	if errors.Is(err, fs.ErrPermission) {
		return m, unusable(dir, err)
	}
	escapes := func(r record) bool { return !isResultName(r.Name) }
	if err != nil || json.Unmarshal(text, &m) != nil || m.Files == nil || slices.ContainsFunc(m.Files, escapes) {
		return m, fault.Input("%s should list the results in its folder, but is damaged or something else; choose another folder with --out", path)
	}
	return m, nil
}

func isResultName(name string) bool { return filepath.IsLocal(name) && name != manifestName }

// draft writes the manifest, ready for its rename. It runs under the folder's
// lock, where writeDraft would wait for ever.
func (m manifest) draft(dir string) (*draft, error) {
	text, err := json.MarshalIndent(manifest{append([]record{}, m.Files...)}, "", " ")
	if err != nil {
		return nil, err
	}
	d := &draft{dir: dir, path: draftPath(dir)}
	if err := os.WriteFile(d.path, append(text, '\n'), 0o666); err != nil {
		d.discard()
		return nil, err
	}
	return d, nil
}

func (m manifest) lists(name string) bool {
	return slices.ContainsFunc(m.Files, func(r record) bool { return r.Name == name })
}

// isUnedited reports whether a file is as we wrote it.
func (m manifest) isUnedited(dir, name string) bool {
	path := filepath.Join(dir, name)
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	var now fingerprint
	if _, err := io.Copy(&now, file); err != nil {
		return false
	}
	return slices.ContainsFunc(m.Files, func(r record) bool { return r.Name == name && r.fingerprint == now })
}

// Results returns the kind of each file that we wrote in dir, by its name with
// slashes. It is nil for a folder without a manifest.
func Results(dir string) (kindByName map[string]string, err error) {
	m, err := readManifest(dir)
	if err != nil || m.Files == nil {
		return nil, err
	}
	kindByName = make(map[string]string, len(m.Files))
	for _, r := range m.Files {
		kindByName[r.Name] = r.Kind
	}
	return kindByName, nil
}
