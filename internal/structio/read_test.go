package structio_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding/unicode"

	"soapmap/internal/atoms"
	"soapmap/internal/structio"
)

func asXYZ(all []*atoms.Structure) string {
	var text []byte
	for _, s := range all {
		text = structio.AppendXYZ(text, s)
	}
	return string(text)
}

func compressed[W io.WriteCloser](t *testing.T, text string, newWriter func(io.Writer) (W, error)) string {
	var buffer bytes.Buffer
	w, err := newWriter(&buffer)
	must(t, err)
	_, err = io.WriteString(w, text)
	must(t, err)
	must(t, w.Close())
	return buffer.String()
}

func TestEveryFormatIsFoundByContentHoweverItIsSaved(t *testing.T) {
	for _, name := range samples {
		text := sampleText(t, name)
		want, err := readText(t, name, text, water)
		must(t, err)
		wide, err := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)
		must(t, err)
		for way, saved := range map[string]string{
			"CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "CR": strings.ReplaceAll(text, "\n", "\r"),
			"BOM": "\uFEFF" + text, "UTF-16": wide, "blank lines": "\n\n" + text + "\n \n", "no last newline": strings.TrimSpace(text),
			"gzip": compressed(t, text, func(w io.Writer) (*gzip.Writer, error) { return gzip.NewWriterLevel(w, 1) }),
			"zstd": compressed(t, text, func(w io.Writer) (*zstd.Encoder, error) { return zstd.NewWriter(w) }),
			"xz":   compressed(t, text, xz.NewWriter),
		} {
			if name == "tilted.dump" && way == "no last newline" {
				continue // LAMMPS ends every line, so this one is cut short
			}
			t.Run(name+" "+way, func(t *testing.T) {
				got, err := readText(t, "unnamed", saved, water)
				must(t, err)
				equal(t, asXYZ(got), asXYZ(want))
				got, err = collect([]string{"-"}, structio.Options{Types: water.Types, Stdin: iotest.OneByteReader(strings.NewReader(saved))})
				must(t, err)
				equal(t, asXYZ(got), asXYZ(want))
			})
		}
	}
	equal(t, sample(t, "argon.xyz.bz2", water, 1)[0].Formula(), "Ar")
}

// onlyOneFrame fails the test if the reader asks for more than its text.
type onlyOneFrame struct {
	t    *testing.T
	text io.Reader
}

func (r onlyOneFrame) Read(p []byte) (int, error) {
	n, err := r.text.Read(p)
	if err != nil {
		r.t.Error("the reader waits for more than a frame")
	}
	return n, err
}

func TestAFrameOnAPipeIsYieldedAtOnce(t *testing.T) {
	for name, lines := range map[string]int{"extended.xyz": 4, "plain.xyz": 5, "XDATCAR": 9, "tilted.dump": 11} {
		frame := strings.Join(strings.SplitAfter(sampleText(t, name), "\n")[:lines], "")
		all, err := collect([]string{"-"}, structio.Options{Types: water.Types, Frames: slice(t, ":1"), Stdin: onlyOneFrame{t, strings.NewReader(frame)}})
		must(t, err)
		equal(t, len(all), 1)
	}
}

func TestSlicesAreThoseOfPython(t *testing.T) {
	text := strings.Repeat("1\n\nC 0 0 0\n", 7)
	for spec, want := range map[string]string{
		"": "0123456", "::3": "036", "2": "2", "-1": "6", "-2": "5", "1:5:2": "13", "-3:": "456", ":-5": "01", "-99:2": "01",
		"::-2": "6420", "5:1:-3": "52", "99::-4": "62", "-2:-99:-5": "50", "4:2": "", "2:4:-1": "", "9": "", ":0": "",
	} {
		fromFile, err := readText(t, "a.xyz", text, structio.Options{Frames: slice(t, spec)})
		must(t, err)
		fromPipe, err := fromStdin([]byte(text), structio.Options{Frames: slice(t, spec)})
		must(t, err)
		for _, all := range [][]*atoms.Structure{fromFile, fromPipe} {
			got := ""
			for _, s := range all {
				got += fmt.Sprint(s.Frame)
			}
			equal(t, spec+" "+got, spec+" "+want)
		}
	}
	for _, spec := range []string{"::0", "a", "1:2:3:4", "1.5"} {
		_, err := structio.ParseSlice(spec)
		wantError(t, err, spec)
	}
}

func TestManyFilesComeInNaturalOrder(t *testing.T) {
	dir := t.TempDir()
	for i := range 200 {
		write(t, fmt.Sprintf("%s/run%d.xyz", dir, i), fmt.Sprintf("1\nn=%d\nC 0 0 0\n", i))
	}
	files, err := structio.Expand([]string{dir})
	must(t, err)
	all, err := collect(files, structio.Options{})
	must(t, err)
	equal(t, len(all), 200)
	for i, s := range all {
		equal(t, s.Property("n"), int64(i))
	}
}

func TestExpand(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"a/1.xyz.gz", "a/b/2.CIF", "a/._1.xyz", "a/out/annotated.xyz", "a/out/.soapmap", "a/metrics.json", "a/plot_dump.py", "[x]/3.xyz", "c/notes"} {
		write(t, name, "{}\n")
	}
	write(t, "a/POSCAR_1", "x\n1\n4 0 0\n0 4 0\n0 0 4\nC\n1\nD\n0 0 0\n")
	write(t, "c/frame1", "1\n\nC 0 0 0\n")
	for patterns, want := range map[string]string{
		"a": "a/1.xyz.gz a/POSCAR_1 a/b/2.CIF", "**/*.xyz": "[x]/3.xyz", "[x]/*.xyz - [x]/3.xyz": "[x]/3.xyz -",
		"a/out": "a/out/annotated.xyz", "a/out/*.xyz": "a/out/annotated.xyz", "a/b*": "a/b/2.CIF", "c": "c/frame1",
	} {
		files, err := structio.Expand(strings.Fields(patterns))
		must(t, err)
		equal(t, filepath.ToSlash(strings.Join(files, " ")), want)
	}
	for pattern, want := range map[string]string{"*.cif": "no file matches", "a/b/2.cif.": `did you mean "2.CIF"`, "/no/such/*": "no file matches", t.TempDir(): "no structure files"} {
		_, err := structio.Expand([]string{pattern})
		wantError(t, err, want)
	}
}
