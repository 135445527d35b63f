package workflow

import (
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"

	"soapmap/internal/config"
	"soapmap/internal/dataset"
)

// ListSources prints every file that a fit reads, as a JSON list, so that a
// scheduler can tell when to fit again.
func (e *Env) ListSources(c *config.Config) error {
	in, err := dataset.Open(c.Input, e.Stdin)
	if err != nil {
		return err
	}
	sources := append(in.Sources(), c.FeatureFile())
	files := []string{}
	for _, source := range sources {
		if info, err := os.Stat(source); err == nil && info.IsDir() {
			if files, err = appendFilesBelow(files, source); err != nil {
				return err
			}
		} else if source != "" {
			files = append(files, source)
		}
	}
	return json.NewEncoder(e.Stdout).Encode(files)
}

// appendFilesBelow serves a folder that is one input, as DeePMD's are.
func appendFilesBelow(files []string, folder string) ([]string, error) {
	err := fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if extension := filepath.Ext(name); err == nil && !entry.IsDir() && (extension == ".npy" || extension == ".raw") {
			files = append(files, filepath.Join(folder, name))
		}
		return err
	})
	return files, err
}
