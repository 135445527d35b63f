package canvas

import (
	"bytes"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

var page = vg.Point{X: 60, Y: 30}

func install(t *testing.T, fonts map[string][]byte) {
	t.Helper()
	dir, before := t.TempDir(), installed
	for name, data := range fonts {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	installed = &fontShelf{folders: func() []string { return []string{dir, filepath.Join(dir, "absent")} }}
	t.Cleanup(func() { installed = before })
}

func write(c Canvas, line string) {
	style := text.Style{Color: color.Black, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: 16}, Handler: Lettering}
	Lettering.Draw(c, line, style, vg.Point{X: 5, Y: 5})
}

// ink returns the box around the dark pixels, and their number.
func ink(r *Raster) (box image.Rectangle, count int) {
	for y := range r.Pixels.Rect.Dy() {
		for x := range r.Pixels.Rect.Dx() {
			if r.Pixels.RGBAAt(x, y).R < 128 {
				box, count = box.Union(image.Rect(x, y, x+1, y+1)), count+1
			}
		}
	}
	return box, count
}

func TestOutlineLooksLikeTheLetterThatTheFontLibraryDraws(t *testing.T) {
	install(t, map[string][]byte{"broken.ttf": []byte("no font"), "sans.ttf": liberationsansregular.TTF})
	face := plot.DefaultTextHandler.Cache().Lookup(font.Font{Typeface: "Liberation", Variant: "Sans"}, 16)
	outlined, drawn := NewRaster(page, printDPI), NewRaster(page, printDPI)
	outline := slices.Clone(installed.find('g').outline) // which has a hole and a descender
	for i := range outline {
		outline[i].Pos = vg.Point{X: 12, Y: 12}.Add(outline[i].Pos.Scale(16))
	}
	outlined.Fill(outline)
	drawn.FillString(face, vg.Point{X: 12, Y: 12}, "g")
	got, gotCount := ink(outlined)
	want, wantCount := ink(drawn)
	if !got.In(want.Inset(-2)) || !want.In(got.Inset(-2)) || 10*max(gotCount-wantCount, wantCount-gotCount) > wantCount {
		t.Errorf("%d pixels in %v, want %d in %v", gotCount, got, wantCount, want)
	}
}

// onlyInMono returns a character that the built-in font lacks and Go Mono has.
func onlyInMono(t *testing.T) string {
	t.Helper()
	has := func(data []byte) func(rune) bool {
		face, err := sfnt.Parse(data)
		if err != nil {
			t.Fatal(err)
		}
		return func(r rune) bool { index, _ := face.GlyphIndex(nil, r); return index != 0 }
	}
	mono, sans := has(gomono.TTF), has(liberationsansregular.TTF)
	for r := rune(0x100); r < 0x10000; r++ {
		if mono(r) && !sans(r) {
			return string(r)
		}
	}
	t.Fatal("the fonts have the same characters")
	return ""
}

func TestLackingCharacterComesFromAnInstalledFontOrIsReported(t *testing.T) {
	line := "a" + onlyInMono(t)
	for _, format := range Formats {
		var files [2][]byte
		var misprinted [2]bool
		for i, fonts := range []map[string][]byte{nil, {"mono.ttf": gomono.TTF}} {
			install(t, fonts)
			c := format.New(page)
			write(c, line)
			files[i], _ = c.Encode()
			misprinted[i] = slices.Equal(c.Misprints(), []string{line})
		}
		isText := format.Extension == ".svg"
		if misprinted != [2]bool{!isText, false} || bytes.Equal(files[0], files[1]) != isText || isText && !bytes.Contains(files[0], []byte(line)) {
			t.Errorf("%s: misprinted %v without and with the font; same file: %t", format.Extension, misprinted, bytes.Equal(files[0], files[1]))
		}
	}
}

func TestScriptThatRunsFromRightToLeftIsReported(t *testing.T) {
	c := NewRaster(page, printDPI)
	write(c, "γ Å")
	if write(c, "אנרגיה"); !slices.Equal(c.Misprints(), []string{"אנרגיה"}) {
		t.Errorf("misprints %q", c.Misprints())
	}
}
