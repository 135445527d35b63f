package outdir

import (
	"bufio"
	"crypto/rand"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"
)

const (
	draftPrefix = ".soapmap-"
	draftSuffix = ".part"
	bufferSize  = 1 << 18
)

// A draft is a file that does not have its final name yet. Where the system
// allows it, it has no name at all, so that even kill -9 leaves nothing behind.
// Elsewhere it has a hidden one, and a lock that shows that its writer lives.
type draft struct {
	file *os.File
	dir  string
	path string // "" while it has no name
}

// openNameless is a variable so that tests reach the other way too.
var openNameless = openNamelessFile

// writeDraft fills a new draft in dir, and shows its bytes to observer.
func writeDraft(dir string, observer io.Writer, write func(io.Writer) error) (*draft, error) {
	d, err := newDraft(dir)
	if err != nil {
		return nil, err
	}
	buffered := bufio.NewWriterSize(io.MultiWriter(d.file, observer), bufferSize)
	if err = write(buffered); err == nil {
		err = buffered.Flush()
	}
	if err != nil {
		d.discard()
		return nil, err
	}
	return d, nil
}

func newDraft(dir string) (*draft, error) {
	if file, err := openNameless(dir); err == nil {
		return &draft{file: file, dir: dir}, nil
	}
	defer lockFolder(dir)() // or a sweep could come between creating and locking
	path := draftPath(dir)
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	markInUse(file)
	return &draft{file: file, dir: dir, path: path}, nil
}

func draftPath(dir string) string { return filepath.Join(dir, localPrefix()+rand.Text()+draftSuffix) }

// seal takes every step that can fail for want of space, so that only a rename
// is left. The caller holds the folder's lock until then.
func (d *draft) seal() error {
	if d.path == "" {
		path := draftPath(d.dir)
		if err := giveName(d.file, path); err != nil {
			return err
		}
		d.path = path
	}
	return d.file.Close()
}

func (d *draft) rename(path string) error {
	err := os.Rename(d.path, path)
	if err == nil {
		d.path = ""
	}
	return err
}

// discard does nothing to a draft that was renamed.
func (d *draft) discard() {
	_ = d.file.Close()
	if d.path != "" {
		_ = os.Remove(d.path)
	}
}

// sweep removes the drafts of runs that were killed. Locks may not reach across
// machines, so another machine's draft must also have lain still for a day.
// The caller holds the folder's lock.
func sweep(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, draftPrefix) || !strings.HasSuffix(name, draftSuffix) {
			continue
		}
		info, err := entry.Info()
		if err != nil || !strings.HasPrefix(name, localPrefix()) && time.Since(info.ModTime()) < 24*time.Hour {
			continue
		}
		if path := filepath.Join(dir, name); isAbandoned(path) {
			_ = os.Remove(path)
		}
	}
}

// localPrefix starts the names of this machine's drafts.
func localPrefix() string {
	host, _ := os.Hostname()
	return fmt.Sprintf("%s%08x-", draftPrefix, crc32.ChecksumIEEE([]byte(host)))
}
